//! The verdict on each claim about one scheme for a gas.

use std::cell::LazyCell;
use std::collections::{BTreeMap, btree_map};

use super::claim::GasClaimId;
use super::proof::Prover;
use super::sizes;
use super::survey::Survey;
use crate::Result;
use crate::claims::ledger::{CheckOptions, Entry, require_cases};
use crate::claims::verdict::Verdict;
use crate::gas::{GasHunt, GasWitness};
use crate::scheme::gas::{GasFault, GasSettings, GasSubject};

/// One line of the ledger of a scheme for a gas.
pub type GasEntry = Entry<GasClaimId, GasWitness>;

/// What to check of a scheme for a gas, and how hard.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GasCheckOptions {
    /// The claims; by default all.
    pub claims: Vec<GasClaimId>,
    /// The scheme and the parameters to hold fixed. The grid, γ, the flow, Δt/τ and Δt are otherwise searched.
    pub pins: GasSettings,
    /// The same seed gives the same ledger, on any number of threads.
    pub seed: u64,
    /// The cases to draw for each claim. The search for the worst wave takes a share of them.
    pub cases: u64,
}

impl GasCheckOptions {
    /// All claims, for the scheme and within the pins of `pins`.
    pub fn new(pins: GasSettings) -> Self {
        Self { claims: GasClaimId::ALL.to_vec(), pins, seed: 0, cases: CheckOptions::default().cases }
    }
}

/// Checks each claim on a scheme for a gas: by a search in floating point, and by an exact proof beside it.
///
/// ```
/// use ugks_verify::claims::{GasCheckOptions, GasClaimId, Verdict, check_gas};
/// use ugks_verify::gas::{GasScheme, GasSettings};
///
/// let mut options = GasCheckOptions::new(GasSettings::new(GasScheme::Split));
/// (options.claims, options.cases) = (vec![GasClaimId::MainTheorem], 100);
/// assert_eq!(check_gas(&options)?[0].verdict, Verdict::Proved);
/// # Ok::<(), ugks_verify::Error>(())
/// ```
///
/// # Errors
/// A pinned parameter or the number of cases is invalid.
pub fn check_gas(options: &GasCheckOptions) -> Result<Vec<GasEntry>> {
    check_gas_with_progress(options, &|| ())
}

/// [`check_gas`], calling `finished` after each claim.
pub(crate) fn check_gas_with_progress(options: &GasCheckOptions, finished: &dyn Fn()) -> Result<Vec<GasEntry>> {
    ledger(GasSubject { scheme: options.pins.scheme, fault: None }, options, finished)
}

/// The ledger of a broken scheme in one dimension, from so many `cases`.
pub fn check_gas_fault(fault: GasFault, seed: u64, cases: u64) -> Result<Vec<GasEntry>> {
    let options = GasCheckOptions { seed, cases, ..GasCheckOptions::new(GasSettings::new(fault.scheme())) };
    ledger(GasSubject { scheme: fault.scheme(), fault: Some(fault) }, &options, &|| ())
}

fn ledger(subject: GasSubject, options: &GasCheckOptions, finished: &dyn Fn()) -> Result<Vec<GasEntry>> {
    require_cases(options.cases)?;
    let hunt = GasHunt { pins: options.pins.clone(), seed: options.seed, cases: options.cases };
    let example = hunt.case(0)?;
    let mut prover = Prover::new(subject, example.model());
    let flaw_at_some_size = LazyCell::new(|| sizes::flaw(subject, example.gas().dim(), options.seed));
    let mut surveys = BTreeMap::new();
    let mut survey_of = |claim: GasClaimId| -> Result<Survey> {
        if let btree_map::Entry::Vacant(place) = surveys.entry(claim) {
            place.insert(Survey::of(subject, claim, &hunt)?);
        }
        Ok(surveys[&claim].clone())
    };

    let mut entry = |claim: GasClaimId| -> Result<GasEntry> {
        let bare =
            |verdict, scope| Entry { claim, verdict, scope, cases: 0, closest: None, witness: None, proof: None };
        if !claim.applies_to(example.model()) {
            return Ok(bare(
                Verdict::NotApplicable,
                "the energy is that of central DUGKS, in 1-D with BGK collisions".into(),
            ));
        }
        if claim.assumes_cfl() && example.cfl() > 1.0 {
            return Ok(bare(
                Verdict::HypothesisUnmet,
                format!("the CFL number is {}, and the claim is for up to 1", example.cfl()),
            ));
        }
        let survey = survey_of(claim)?;
        let (mut verdict, mut scope) = conclude(&survey);
        let mut proof = prover.prove(claim);
        if let Some(proof) = proof.as_mut().filter(|proof| proof.holds_on_symbols()) {
            proof.gaps.extend(flaw_at_some_size.clone());
            for &link in proof.lemmas.iter().chain([&claim]) {
                proof.gaps.extend(contradiction(link, &survey_of(link)?));
            }
            match proof.gaps.first() {
                None => (verdict, scope) = (Verdict::Proved, scope_of_a_proof(example.gas().dim(), &survey)),
                Some(gap) => scope += &format!("; the algebra holds, but is no proof, since {gap}"),
            }
        }
        Ok(Entry { claim, verdict, scope, cases: survey.cases, closest: survey.worst, witness: survey.witness, proof })
    };
    options.claims.iter().map(|&claim| entry(claim).inspect(|_| finished())).collect()
}

/// What double precision alone has shown.
fn conclude(survey: &Survey) -> (Verdict, String) {
    let Survey { cases, searched, undecided, growing, .. } = *survey;
    let tested = match searched {
        0 => format!("in f64, on random data in {cases} cases"),
        _ => format!("in f64, in {cases} cases, with the worst of the sampled waves in {searched} of them"),
    };
    match (&survey.witness, survey.worst) {
        (Some(witness), _) => (Verdict::Refuted, format!("in f64, by time stepping: {}", witness.finding())),
        (None, Some(seen)) if seen.violates() => (Verdict::Refuted, format!("{tested}: {seen}")),
        (None, Some(seen)) if !seen.holds() => (Verdict::Undecided, format!("{tested}: {seen}")),
        _ if cases == 0 => (Verdict::Undecided, "the eigenvalues of a broken scheme are not searched".to_owned()),
        _ if undecided + growing > 0 => (
            Verdict::Undecided,
            format!("{tested}; in {}, growth was neither excluded nor confirmed", undecided + growing),
        ),
        _ => (Verdict::Tested, tested),
    }
}

/// What keeps a proof on symbols from speaking for the running code.
fn contradiction(claim: GasClaimId, survey: &Survey) -> Option<String> {
    let fails = survey.growing > 0 || survey.worst.is_some_and(|seen| !seen.holds());
    survey.departure.map(str::to_owned).or_else(|| fails.then(|| format!("{claim} does not pass in f64")))
}

fn scope_of_a_proof(dim: usize, survey: &Survey) -> String {
    let everywhere = "for every velocity grid, projection, periodic grid and Δt/τ";
    format!("in exact arithmetic, in {dim}-D with BGK collisions, {everywhere}; also {} cases in f64", survey.cases)
}
