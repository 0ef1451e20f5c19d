//! Which identities prove which claim.

use std::collections::BTreeMap;

use super::claim::GasClaimId::{self, Conservation, EnergyBounds, EnergyIdentity, MainTheorem, VonNeumann};
use super::terms::{AnyGrid, Identity, data, symbolic_coefficients};
use super::{theorem_a, theorem_b};
use crate::claims::proof::summary::{BrokenLink, ProofSummary};
use crate::numeric::{Operator, Scalar};
use crate::scheme::gas::{GasModel, GasSubject};

pub(super) type Proof = ProofSummary<GasClaimId>;

const OPERATORS: &str =
    "P is an orthogonal projection, C and H are diagonal, and shifts are orthogonal and commute with them";
const POWERS: &str = "a matrix whose powers are bounded has no eigenvalue outside the unit circle";
const INSTANCE: &str = "the velocities −1, 0, 1, 2, 3 with binomial weights, three invariants, λ = 1/3 and r = 1000";

/// Tries the proofs on the step of one scheme, each once.
pub(super) struct Prover<'a> {
    subject: GasSubject,
    model: &'a GasModel,
    tried: BTreeMap<GasClaimId, Proof>,
}

impl<'a> Prover<'a> {
    pub fn new(subject: GasSubject, model: &'a GasModel) -> Self {
        Self { subject, model, tried: BTreeMap::new() }
    }

    /// The attempt to prove `claim`. There is none for Shakhov collisions, which have two rates.
    pub fn prove(&mut self, claim: GasClaimId) -> Option<Proof> {
        (self.model.gas().prandtl() == 1.0).then(|| self.attempt(claim))
    }

    fn attempt(&mut self, claim: GasClaimId) -> Proof {
        if let Some(known) = self.tried.get(&claim) {
            return known.clone();
        }
        let (subject, dim) = (self.subject, self.model.dim());
        let proof = match claim {
            Conservation => summary(claim, vec![conservation(subject, dim)], None),
            MainTheorem => summary(claim, theorem_a::identities(subject, dim), Some(theorem_a::TRUSTS)),
            EnergyIdentity => summary(claim, theorem_b::energy_falls(subject), None),
            EnergyBounds => summary(claim, theorem_b::energy_is_bounded(subject), None),
            VonNeumann if EnergyIdentity.applies_to(self.model) => self.bounded_powers(&[EnergyIdentity, EnergyBounds]),
            VonNeumann => self.bounded_powers(&[MainTheorem]),
        };
        self.tried.entry(claim).or_insert(proof).clone()
    }

    /// No eigenvalue grows if the `lemmas` give a norm that does not.
    fn bounded_powers(&mut self, lemmas: &[GasClaimId]) -> Proof {
        let mut proof = summary(VonNeumann, Vec::new(), Some(POWERS));
        for lemma in lemmas.iter().map(|&lemma| self.attempt(lemma)) {
            proof.broken_links.extend(lemma.broken_links);
            proof.trusts.extend(lemma.trusts.into_iter().filter(|trust| *trust != OPERATORS));
        }
        let names: Vec<&str> = lemmas.iter().map(|lemma| lemma.name()).collect();
        if proof.broken_links.is_empty() {
            proof.steps.push(format!("by {}, the powers of the step are bounded", names.join(" and ")));
        }
        Proof { lemmas: lemmas.to_vec(), ..proof }
    }
}

fn summary(claim: GasClaimId, identities: Vec<Identity>, trust: Option<&'static str>) -> Proof {
    let (holding, broken): (Vec<_>, Vec<_>) = identities.into_iter().partition(|identity| identity.leftover.is_zero());
    let link =
        |Identity { words, leftover }| BrokenLink { claim, step: String::from(words), leftover: leftover.to_string() };
    Proof {
        steps: holding.iter().map(|identity| identity.words.to_owned()).collect(),
        broken_links: broken.into_iter().map(link).collect(),
        needs: claim.assumes_cfl().then_some("the CFL condition").into_iter().collect(),
        trusts: [OPERATORS].into_iter().chain(trust).collect(),
        instance: Some(INSTANCE),
        lemmas: Vec::new(),
        gaps: Vec::new(),
    }
}

fn conservation(subject: GasSubject, dim: usize) -> Identity {
    let (m, v) = (symbolic_coefficients(dim), data("v"));
    let change = m.maxwellian(&(subject.step(&m, &AnyGrid, &v) - &v));
    Identity::of_forms(
        "Σ P(v′ − v) = 0, summed over the cells",
        change.values[0].summed_over_cells(),
        Operator::integer(0),
    )
}
