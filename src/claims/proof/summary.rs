//! What an attempt at a proof reports.

use crate::scheme::ClaimId;

/// The outcome of an attempt to prove a claim exactly.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ProofSummary<Id = ClaimId> {
    /// The claim's own identities and certificates that were verified.
    pub steps: Vec<String>,
    /// Where the proof fails, in this claim or in one that it rests on. Empty for a proof.
    pub broken_links: Vec<BrokenLink<Id>>,
    /// The hypotheses that the proof uses. Without any one of them it fails.
    pub needs: Vec<&'static str>,
    /// What is taken on trust.
    pub trusts: Vec<&'static str>,
    /// Exact parameters that meet all the hypotheses, so that the proof is not vacuous.
    pub instance: Option<&'static str>,
    /// Every claim beneath this one. These are the paper's lemmas, unless a direct proof took their place.
    pub lemmas: Vec<Id>,
    /// Why algebra that holds does not speak for the code that runs in floating point. Empty for a proof.
    pub gaps: Vec<String>,
}

impl<Id> ProofSummary<Id> {
    /// Whether every link holds, and speaks for the running code.
    pub fn is_complete(&self) -> bool {
        self.holds_on_symbols() && self.gaps.is_empty()
    }

    pub(crate) fn holds_on_symbols(&self) -> bool {
        self.broken_links.is_empty() && self.instance.is_some()
    }
}

/// A step of a proof that does not hold.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct BrokenLink<Id = ClaimId> {
    /// The claim that the step belongs to.
    pub claim: Id,
    /// The step.
    pub step: String,
    /// The left side minus the right, with κ = 1/(1 + r) and S = sin²(ξ/2); or the reason in words.
    pub leftover: String,
}
