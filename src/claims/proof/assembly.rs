//! Putting a claim's proof together from those that it rests on.

use std::collections::{BTreeMap, BTreeSet};

use super::obligations::Record;
use super::setting::Setting;
use super::{Fact, Proof, structure};
use crate::claims::ClaimId;
use crate::claims::subject::Subject;
use crate::model::SchemeKind;
use crate::scheme::Part;

/// The outcome of an attempt to prove a claim exactly.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ProofSummary {
    /// The claim's own identities and certificates that were verified.
    pub steps: Vec<String>,
    /// Where the proof fails, in this claim or in one that it rests on. Empty for a proof.
    pub broken_links: Vec<BrokenLink>,
    /// The hypotheses that the proof uses. Without any one of them it fails.
    pub needs: Vec<&'static str>,
    /// What is taken on trust.
    pub trusts: Vec<&'static str>,
    /// Exact parameters that meet all the hypotheses, so that the proof is not vacuous.
    pub instance: Option<&'static str>,
}

impl ProofSummary {
    /// Whether every link holds.
    pub fn is_complete(&self) -> bool {
        self.broken_links.is_empty() && self.instance.is_some()
    }
}

/// A step of a proof that does not hold.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct BrokenLink {
    /// The claim that the step belongs to.
    pub claim: ClaimId,
    /// The step.
    pub step: String,
    /// The left side minus the right, with κ = 1/(1 + r) and S = sin²(ξ/2); or the reason in words.
    pub leftover: String,
}

/// Proves claims about one scheme, each at most once.
pub(in crate::claims) struct Prover<'a> {
    scheme: &'a dyn Subject,
    generic: Setting,
    instance: Setting,
    records: BTreeMap<ClaimId, Record>,
    flaws: BTreeMap<Part, Option<&'static str>>,
}

impl<'a> Prover<'a> {
    pub fn new(scheme: &'a dyn Subject) -> Self {
        Self {
            scheme,
            generic: Setting::generic(),
            instance: Setting::instance(),
            records: BTreeMap::new(),
            flaws: BTreeMap::new(),
        }
    }

    /// The proof of `claim`, or `None` if there is none to try.
    pub fn prove(&mut self, claim: ClaimId) -> Option<ProofSummary> {
        claim.claim().prove?;
        let kind = self.scheme.variant().kind;
        let mut all = Record { facts: BTreeSet::from([Fact::Uniformity]), ..Record::default() };
        let mut broken_links = Vec::new();
        for link in chain(claim, kind) {
            let record = self.record(link);
            broken_links.extend(record.failed.into_iter().map(|(step, leftover)| BrokenLink {
                claim: link,
                step,
                leftover,
            }));
            all.equations.extend(record.equations);
            all.facts.extend(record.facts.into_iter().chain(record.signs.iter().filter_map(|sign| sign.fact())));
            all.signs.extend(record.signs);
            all.shown = record.shown;
        }
        let inequalities = all.signs.iter().filter_map(|sign| sign.hypothesis(kind));
        Some(ProofSummary {
            steps: all.shown,
            broken_links,
            needs: all.equations.iter().map(|equation| equation.name()).chain(inequalities).collect(),
            trusts: all.facts.iter().map(|fact| fact.name()).collect(),
            instance: self.instance.meets_the_premises(self.scheme).then_some(Setting::INSTANCE),
        })
    }

    fn record(&mut self, claim: ClaimId) -> Record {
        if !self.records.contains_key(&claim) {
            let record = self.attempt(claim);
            self.records.insert(claim, record);
        }
        self.records[&claim].clone()
    }

    /// The claim's own obligations.
    fn attempt(&mut self, claim: ClaimId) -> Record {
        let scheme = self.scheme;
        let Some(prove) = claim.claim().prove.filter(|_| claim.applies_to(scheme.variant().kind)) else {
            let failed = vec![("the lemma".to_owned(), "this scheme has no such part".to_owned())];
            return Record { failed, ..Record::default() };
        };
        let run = |setting| {
            let mut proof = Proof::new(scheme, setting, claim.claim().hypotheses);
            prove(&mut proof);
            proof.record
        };
        let mut record = run(&self.generic);
        if record.failed.is_empty() {
            // Five actual velocities check the formal sums, and code that goes by a velocity's index.
            record.failed = run(&self.instance).failed;
        }
        for &part in &record.parts {
            let flaw = self.flaws.entry(part).or_insert_with(|| structure::flaw(scheme, part, &self.generic));
            record.failed.extend(flaw.map(|flaw| (format!("the form of the {part}"), flaw.to_owned())));
        }
        record
    }
}

/// Every claim that `claim` rests on, each after its own supports, and then `claim`.
fn chain(claim: ClaimId, kind: SchemeKind) -> Vec<ClaimId> {
    let mut links = Vec::new();
    if claim.applies_to(kind) {
        // The proofs that use the interface lemma verify that its weight is 0 for `dvm`.
        let needed = |&&support: &&ClaimId| (kind, support) != (SchemeKind::Dvm, ClaimId::InterfaceCollision);
        for link in claim.rests_on().iter().filter(needed).flat_map(|&support| chain(support, kind)) {
            if !links.contains(&link) {
                links.push(link);
            }
        }
    }
    links.push(claim);
    links
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_claim_assumes_all_that_its_supports_assume() {
        for &claim in ClaimId::ALL {
            for support in chain(claim, SchemeKind::Corrected) {
                let assumed = |hypothesis| claim.claim().hypotheses.contains(hypothesis);
                assert!(support.claim().hypotheses.iter().all(assumed), "{claim} rests on {support}");
            }
        }
    }
}
