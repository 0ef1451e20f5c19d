//! The density is bounded by the distribution.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    place: Some(cite!("Theorem 4.2, "["ineq-main-u"])),
    hypotheses: OF_THE_THEOREM,
    rests_on: &[ClaimId::Constraint, ClaimId::MainTheorem],
    bounds: Some(Part::Step),
    prove: Some(prove),
    ..Claim::new("The new ‖u‖ is at most the new weighted norm, and so at most the old one.", measure)
};

fn measure(trial: &Trial) -> Measurement {
    let after = trial.after(Part::Step);
    let density = euclidean_norm(after.u().iter().copied());
    let overshoot = (density - trial.claimed_norm(&after)) / trial.claimed_norm(trial.state);
    let (first, both) = (
        trial.relative("the new ‖u‖'s excess over the new norm", overshoot),
        trial.growth_to("the new ‖u‖'s relative excess over the old norm", density),
    );
    if first.holds() && both.holds() { both } else { both.or_worse(first) }
}

fn prove(proof: &mut Proof) {
    let (m, ring) = (proof.model(), proof.ring());
    let slack = proof.energy(ring.row(1)) - ring.u()[1].squared();
    proof.non_negative("‖U‖² − u² in a cell", slack, Certificate::variance(m, ring.row(1)));
}
