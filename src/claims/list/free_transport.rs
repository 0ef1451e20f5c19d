//! Free transport is stable.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    place: Some("Lemma 4.4"),
    hypotheses: OF_THE_THEOREM,
    rests_on: &[ClaimId::UpwindFactor],
    bounds: Some(Part::FreeTransport),
    prove: Some(prove),
    ..Claim::new("Free transport does not increase the weighted norm.", |trial| trial.growth(Part::FreeTransport))
};

/// No mode of any velocity grows, and the norm adds the velocities up with positive weights.
fn prove(proof: &mut Proof) {
    proof.trust(Fact::Parseval);
    for (k, v) in proof.model().velocities.iter().enumerate() {
        let certificate = Certificate::square(Polynomial::integer(1) / &v.omega) * Sign::Mass(k);
        proof.non_negative("the norm's weight", proof.scheme.claimed_norm_weight(v), certificate);
    }
}
