//! The verdict on each claim about one scheme.

use super::proof::Prover;
use super::search::Search;
use super::subject::Subject;
use super::{ClaimId, Measurement, ProofSummary, Witness};
use crate::data::Space;
use crate::model::{Settings, named_enum};
use crate::scheme::Scheme;
use crate::{Error, Result};

/// The most cases that a check draws for one claim.
const MAX_CASES: u64 = 1_000_000_000;

named_enum! {
    /// What was shown of a claim.
    pub enum Verdict {
        /// In exact arithmetic, for all parameters in the scope.
        Proved = "proved",
        /// In interval arithmetic, over a stated box.
        Certified = "certified",
        /// No violation in a stated number of cases.
        Tested = "tested",
        /// A witness meets every hypothesis and violates the claim.
        Refuted = "refuted",
        /// The pinned parameters are outside the claim.
        HypothesisUnmet = "hypothesis-unmet",
        /// The search or the precision ran out.
        Undecided = "undecided",
        /// The scheme has no such part.
        NotApplicable = "not-applicable",
    }
}

/// What to check, and how hard.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The claims; by default those of the paper.
    pub claims: Vec<ClaimId>,
    /// The parameters to hold fixed; the rest are searched. Its `scheme` is not used.
    pub pins: Settings,
    /// The same seed gives the same ledger, on any number of threads.
    pub seed: u64,
    /// The cases to draw for each claim. The costliest checkers take a fixed share of them.
    pub cases: u64,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self { claims: ClaimId::of_paper(), pins: Settings::default(), seed: 0, cases: 2000 }
    }
}

/// One line of a ledger.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The claim.
    pub claim: ClaimId,
    /// The verdict.
    pub verdict: Verdict,
    /// What was shown, in which arithmetic and over which range.
    pub scope: String,
    /// The floating-point cases that met the hypotheses.
    pub cases: u64,
    /// The most severe of them: the closest approach, unless the claim is refuted.
    pub closest: Option<Measurement>,
    /// The shrunk counterexample of a refuted claim.
    pub witness: Option<Witness>,
    /// The exact proof or its broken links, if the claim has a proof to try.
    pub proof: Option<ProofSummary>,
}

/// Checks each claim on `scheme`: by a search in floating point, and by an exact proof beside it.
///
/// # Errors
/// A pinned parameter or the number of cases is invalid.
pub fn check(scheme: &impl Scheme, options: &CheckOptions) -> Result<Vec<Entry>> {
    check_with_progress(scheme, options, &|_| ())
}

/// [`check`], calling `finished` after each claim.
pub(crate) fn check_with_progress(
    scheme: &impl Scheme,
    options: &CheckOptions,
    finished: &dyn Fn(ClaimId),
) -> Result<Vec<Entry>> {
    ledger(scheme, options, finished)
}

fn ledger(scheme: &dyn Subject, options: &CheckOptions, finished: &dyn Fn(ClaimId)) -> Result<Vec<Entry>> {
    if !(1..=MAX_CASES).contains(&options.cases) {
        return Err(Error::parameter("cases", format!("must be from 1 to {MAX_CASES}, not {}", options.cases)));
    }
    let space = Space::new(Settings { scheme: scheme.variant(), ..options.pins })?;
    let mut prover = Prover::new(scheme);
    let entries = options.claims.iter().map(|&claim| {
        let entry = judge(&Search::new(scheme, claim, space), options, &mut prover);
        finished(claim);
        entry
    });
    entries.collect()
}

fn judge(search: &Search, options: &CheckOptions, prover: &mut Prover) -> Result<Entry> {
    let claim = search.claim;
    let bare = |verdict, scope| Entry { claim, verdict, scope, cases: 0, closest: None, witness: None, proof: None };
    if !claim.applies_to(search.scheme.variant().kind) {
        return Ok(bare(Verdict::NotApplicable, "this scheme has no such part".to_owned()));
    }
    let mut survey = search.survey(options.seed, options.cases);
    if let Some(miss) = survey.unmet()? {
        return Ok(bare(Verdict::HypothesisUnmet, miss));
    }
    let (cases, closest) = (survey.cases, survey.worst.as_ref().map(|(seen, _)| *seen));
    let witness = survey.worst.take_if(|(seen, _)| seen.violates()).map(|(_, case)| search.shrink(case));
    let proof = prover.prove(claim);
    let (mut verdict, mut scope) = survey.conclude(witness.as_ref(), search);
    match (verdict, proof.as_ref().is_some_and(ProofSummary::is_complete)) {
        (Verdict::Tested, true) => {
            verdict = Verdict::Proved;
            scope = format!(
                "in exact arithmetic, for every K, ring and parameter within the hypotheses; also {cases} cases in f64"
            );
        }
        (Verdict::Refuted, true) => {
            scope += "; the exact proof holds, so the fault lies in floating point or in the coefficients"
        }
        _ => {}
    }
    Ok(Entry { claim, verdict, scope, cases, closest, witness, proof })
}

impl Entry {
    /// The entry as `check --json` and `report.json` hold it; `witness` is the path of its file.
    pub(crate) fn to_json(&self, kind: crate::model::SchemeKind, witness: Option<&str>) -> serde_json::Value {
        serde_json::json!({
            "id": self.claim,
            "verdict": self.verdict,
            "scope": self.scope,
            "witness": witness,
            "statement": self.claim.statement(kind),
            "cases": self.cases,
            "closest": self.closest,
            "proof": self.proof,
        })
    }
}
