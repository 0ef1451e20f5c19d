//! The verdict on each claim about one scheme.

use super::proof::sizes;
use std::collections::BTreeMap;

use super::fidelity;
use super::measurement::Measurement;
use super::proof::assembly::Prover;
use super::proof::summary::ProofSummary;
use super::search::sample::Search;
use super::search::survey::Survey;
use super::subject::Subject;
use super::verdict::Verdict;
use super::witness::Witness;
use crate::data::Space;
use crate::model::Settings;
use crate::scheme::{ClaimId, Scheme};
use crate::{Error, Result};

/// The most cases that a check draws for one claim.
const MAX_CASES: u64 = 1_000_000_000;

/// The fewest cases, free of all pins, that stand behind a proof.
const BACKING_CASES: u64 = 48;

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
pub struct Entry<Id = ClaimId, Counterexample = Witness> {
    /// The claim.
    pub claim: Id,
    /// The verdict.
    pub verdict: Verdict,
    /// What was shown, in which arithmetic and over which range.
    pub scope: String,
    /// The floating-point cases that met the hypotheses.
    pub cases: u64,
    /// The most severe of them: the closest approach, unless the claim is refuted.
    pub closest: Option<Measurement>,
    /// The shrunk counterexample of a refuted claim.
    pub witness: Option<Counterexample>,
    /// The exact proof or its broken links, if the claim has a proof to try.
    pub proof: Option<ProofSummary<Id>>,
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
    require_cases(options.cases)?;
    let space = Space::new(Settings { scheme: scheme.variant(), ..options.pins })?;
    let mut judge = Judge {
        scheme,
        options,
        space,
        prover: Prover::new(scheme),
        backing: BTreeMap::new(),
        under_pins: BTreeMap::new(),
        departure: None,
    };
    let entries = options.claims.iter().map(|&claim| {
        let entry = judge.entry(claim);
        finished(claim);
        entry
    });
    entries.collect()
}

pub(super) fn require_cases(cases: u64) -> Result<()> {
    let problem = || Error::parameter("cases", format!("must be from 1 to {MAX_CASES}, not {cases}"));
    (1..=MAX_CASES).contains(&cases).then_some(()).ok_or_else(problem)
}

/// Gives the verdicts on one scheme, and remembers what several of them need.
struct Judge<'a> {
    scheme: &'a dyn Subject,
    options: &'a CheckOptions,
    space: Space,
    prover: Prover<'a>,
    /// The search of each claim over all parameters.
    backing: BTreeMap<ClaimId, Survey>,
    /// The search of each claim within the pins, if there are any.
    under_pins: BTreeMap<ClaimId, Survey>,
    /// How the scheme's coefficients depart from the model's, once they have been compared.
    departure: Option<Option<String>>,
}

impl<'a> Judge<'a> {
    fn entry(&mut self, claim: ClaimId) -> Result<Entry> {
        let bare =
            |verdict, scope| Entry { claim, verdict, scope, cases: 0, closest: None, witness: None, proof: None };
        if let Some(reason) = self.scheme.exemption(claim) {
            return Ok(bare(Verdict::NotApplicable, reason.to_owned()));
        }
        let search = self.search(claim, self.space);
        let mut survey = if self.space.is_pinned() || self.options.cases < BACKING_CASES {
            search.survey(self.options.seed, self.options.cases)
        } else {
            self.backing(claim).clone()
        };
        if let Some(miss) = survey.unmet()? {
            return Ok(bare(Verdict::HypothesisUnmet, miss));
        }
        if self.space.is_pinned() {
            self.under_pins.insert(claim, survey.clone());
        }
        let witness = survey.counterexample().map(|case| search.shrink(case.clone()));
        let (mut verdict, mut scope) = survey.conclude(witness.as_ref());
        let mut proof = self.prover.prove(claim);
        if let Some(proof) = proof.as_mut().filter(|proof| proof.holds_on_symbols()) {
            proof.gaps = self.gaps(claim, &proof.lemmas);
            match (verdict, proof.gaps.first()) {
                (Verdict::Tested, None) => {
                    verdict = Verdict::Proved;
                    scope = self.scope_of_a_proof();
                    scope += &format!("; also {} cases in f64", survey.cases);
                }
                (Verdict::Tested, Some(gap)) => scope += &format!("; the algebra holds, but is no proof, since {gap}"),
                (Verdict::Refuted, _) => {
                    scope += "; the algebra holds, so the fault lies in floating point or in the coefficients";
                }
                _ => {}
            }
        }
        let closest = survey.worst.map(|(seen, _)| seen);
        Ok(Entry { claim, verdict, scope, cases: survey.cases, closest, witness, proof })
    }

    /// The formulas of a built-in scheme can be read. Other code is known only where it was run.
    fn scope_of_a_proof(&self) -> String {
        let everywhere = "in exact arithmetic, for every K, periodic grid and parameter within the hypotheses";
        if self.scheme.is_ours() {
            return everywhere.to_owned();
        }
        let compared = format!("{}, and {}", sizes::compared(), fidelity::COMPARED);
        format!(
            "{everywhere}, for the formula that the code gives on three cells; the code was compared with it {compared}"
        )
    }

    fn search(&mut self, claim: ClaimId, space: Space) -> Search<'a> {
        Search::new(self.scheme, claim, space).with_suspect(self.prover.suspect(claim))
    }

    fn backing(&mut self, claim: ClaimId) -> &Survey {
        if !self.backing.contains_key(&claim) {
            let search = self.search(claim, self.space.unpinned());
            self.backing.insert(claim, search.survey(self.options.seed, self.options.cases.max(BACKING_CASES)));
        }
        &self.backing[&claim]
    }

    /// What keeps `claim` from having passed, without the pins or within them.
    fn failure(&mut self, claim: ClaimId) -> Option<String> {
        let unpinned = self.backing(claim).failure();
        if unpinned.is_some() || !self.space.is_pinned() {
            return unpinned;
        }
        if !self.under_pins.contains_key(&claim) {
            let survey = self.search(claim, self.space).survey(self.options.seed, self.options.cases);
            self.under_pins.insert(claim, survey);
        }
        // Pins that few draws fit may leave a lemma without a case, which is no failure.
        Some(&self.under_pins[&claim]).filter(|survey| survey.cases > 0)?.failure()
    }

    /// A proof on symbols is about all parameters. It speaks for the running code only if the
    /// coefficients are what the symbols stand for, and if the claim and its lemmas pass everywhere.
    fn gaps(&mut self, claim: ClaimId, lemmas: &[ClaimId]) -> Vec<String> {
        let Self { scheme, space, options, .. } = *self;
        let departure =
            self.departure.get_or_insert_with(|| fidelity::departure(scheme, space, options.seed, options.cases));
        if let Some(departure) = departure {
            return vec![departure.clone()];
        }
        let failure = |&link: &ClaimId| Some(format!("{link} {}", self.failure(link)?));
        lemmas.iter().chain([&claim]).filter_map(failure).collect()
    }
}

impl<Id: serde::Serialize, Counterexample> Entry<Id, Counterexample> {
    /// The entry as `check --json` and `report.json` hold it; `witness` is the path of its file.
    pub(crate) fn to_json(&self, statement: &str, witness: Option<&str>) -> serde_json::Value {
        serde_json::json!({
            "id": self.claim,
            "verdict": self.verdict,
            "scope": self.scope,
            "witness": witness,
            "statement": statement,
            "cases": self.cases,
            "closest": self.closest,
            "proof": self.proof,
        })
    }
}
