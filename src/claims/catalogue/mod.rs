//! Broken schemes and claims, to measure what the checkers catch.

mod broken;
mod fault;

use std::collections::HashMap;

use rayon::prelude::*;

use super::ledger::{CheckOptions, Entry, check};
use super::verdict::Verdict;
use crate::Result;
use crate::model::Variant;
use crate::scheme::ClaimId;
pub(crate) use fault::Fault;

/// What the checkers made of one fault.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Detection {
    pub fault: Fault,
    /// The claims that hold for the sound scheme and are refuted with the fault.
    pub refuted: Vec<ClaimId>,
    /// The claims that are proved for the sound scheme, and whose proof on symbols fails with the fault.
    pub unproved: Vec<ClaimId>,
}

/// Puts every fault through every checker, with `cases` cases each.
pub(crate) fn detect(seed: u64, cases: u64) -> Result<Vec<Detection>> {
    let options = CheckOptions { claims: ClaimId::ALL.to_vec(), seed, cases, ..CheckOptions::default() };
    let mut sound: HashMap<Variant, Vec<Entry>> = HashMap::new();
    for base in Fault::ALL.iter().map(|fault| Variant::new(fault.base_kind())) {
        if let std::collections::hash_map::Entry::Vacant(slot) = sound.entry(base) {
            slot.insert(check(&base, &options)?);
        }
    }
    let examine = |&fault: &Fault| {
        let broken = check(&fault, &options)?;
        let lost = |test: fn(&Entry, &Entry) -> bool| {
            let pairs = sound[&Variant::new(fault.base_kind())].iter().zip(&broken);
            pairs.filter(|(sound, broken)| test(sound, broken)).map(|(sound, _)| sound.claim).collect()
        };
        Ok(Detection {
            fault,
            refuted: lost(|sound, broken| sound.verdict != Verdict::Refuted && broken.verdict == Verdict::Refuted),
            unproved: lost(|sound, broken| {
                sound.verdict == Verdict::Proved && !broken.proof.as_ref().is_some_and(|proof| proof.holds_on_symbols())
            }),
        })
    };
    Fault::ALL.par_iter().map(examine).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::claims::proof::assembly::Prover;

    #[test]
    fn every_fault_is_caught_and_every_checker_catches_one() {
        let detections = detect(1, 150).unwrap();
        assert!(detections.len() >= 25);
        for Detection { fault, refuted, unproved } in &detections {
            assert!(!refuted.is_empty(), "{fault} is not caught");
            assert_eq!(!unproved.is_empty(), fault.is_algebraic(), "{fault} breaks the proofs of {unproved:?}");
        }
        // Faults too slight to blow up, each of which only a sharp checker catches.
        for (fault, claim) in [
            (Fault::SwappedShares, ClaimId::ConvergenceOrder),
            (Fault::SubtractedShare, ClaimId::FluxAverage),
            (Fault::FluxCoefficient, ClaimId::KineticFactor),
            (Fault::MacroscopicFlux, ClaimId::HydrodynamicSpeed),
            (Fault::GenerousCfl, ClaimId::FreeTransport),
            (Fault::RecomputedDensity, ClaimId::Constraint),
            (Fault::SinglePrecision, ClaimId::ChapmanEnskog),
            (Fault::ShortErf, ClaimId::KineticFactor),
            (Fault::TiledRing, ClaimId::MainTheorem),
            (Fault::RatioCfl, ClaimId::MainTheorem),
            (Fault::CentralDensity, ClaimId::SharpCondition),
            (Fault::LeftDensity, ClaimId::SharpCondition),
            (Fault::RestingLeft, ClaimId::SharpCondition),
            (Fault::FluxCoefficient, ClaimId::EntropyIdentity),
            (Fault::GenerousCfl, ClaimId::EntropyIdentity),
        ] {
            assert!(
                detections.iter().any(|found| found.fault == fault && found.refuted.contains(&claim)),
                "{claim} misses {fault}"
            );
        }
        for claim in ClaimId::ALL {
            assert!(detections.iter().any(|found| found.refuted.contains(claim)), "{claim} catches nothing");
            let has_proof = claim.claim().prove.is_some();
            assert_eq!(
                detections.iter().any(|found| found.unproved.contains(claim)),
                has_proof,
                "the proof of {claim}"
            );
        }
        // What a wrong formula makes false must not keep its proof. Explicit collisions are left out:
        // they multiply rounding errors by r, and so lose in f64 the mass that they keep exactly.
        let exact = |found: &&Detection| found.fault.is_algebraic() && found.fault != Fault::ExplicitCollisions;
        for Detection { fault, refuted, unproved } in detections.iter().filter(exact) {
            let kept = |claim: &&ClaimId| claim.claim().prove.is_some() && !unproved.contains(claim);
            for &claim in refuted.iter().filter(kept) {
                assert!(
                    !Prover::new(fault).prove(claim).unwrap().is_complete(),
                    "{fault} refutes {claim}, which is still proved"
                );
            }
        }
    }
}
