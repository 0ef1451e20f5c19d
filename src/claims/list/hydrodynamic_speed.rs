//! The scheme advects at the speed of the equation that it approximates.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    hypotheses: &[Hypothesis::Quadrature, Hypothesis::Cfl],
    prove: Some(prove),
    ..Claim::new(
        "From equilibrium, the centre of mass moves at speed a, as in advection–diffusion. The speed depends on Δt/τ alone, so no mesh mends an error.",
        measure,
    )
};

const STEPS: usize = 4;

fn measure(trial: &Trial) -> Measurement {
    let m = &trial.model;
    // A bump with the data's envelope, and room to spread without going round the ring.
    let bump = trial.state.rows().map(|row| euclidean_norm(trial.scaled(row.iter().copied()).into_iter()) / trial.size);
    let u: Vec<f64> = [0.0; STEPS].into_iter().chain(bump).chain([0.0; STEPS]).collect();
    let before = State::equilibrium(&m.velocities, u);
    let after = (0..STEPS).fold(before.clone(), |state, _| trial.advance(Part::Step, &state));
    let moment =
        compensated_sum(differences(after.u(), before.u()).enumerate().map(|(cell, change)| cell as f64 * change));
    // In cells a step, as is the error: each step's rounding has a lever of at most the ring's length.
    let shift = moment / compensated_sum(before.u().iter().copied()) / STEPS as f64;
    let unit = m.lambda * m.s;
    let tolerance = trial.tolerance * before.cells() as f64 / unit;
    Measurement::new("|speed − a|/s", (shift - m.lambda * m.a).abs() / unit, tolerance)
}

fn unit_response(proof: &mut Proof) -> State<Polynomial> {
    let equilibrium: Vec<_> = proof.model().velocities.iter().map(|v| v.omega.clone()).collect();
    proof.response(Part::Step, &equilibrium)
}

/// The speed of the centre of mass of an equilibrium.
pub(super) fn exact_speed(proof: &mut Proof) -> Polynomial {
    let after = unit_response(proof);
    (after.u()[2].clone() - &after.u()[0]) / &proof.model().lambda
}

fn prove(proof: &mut Proof) {
    let (m, after) = (proof.model(), unit_response(proof));
    // The speed depends on the sums over the ring alone, so it stays the same in later steps.
    proof.identity(
        "the sum of u over the ring stays",
        after.u()[0].clone() + &after.u()[1] + &after.u()[2],
        Polynomial::integer(1),
    );
    for (k, v) in m.velocities.iter().enumerate() {
        let total = after.rows().fold(Polynomial::integer(0), |sum, row| sum + &row[k]);
        proof.identity("the sum of f over the ring stays in equilibrium", total, v.omega.clone());
    }
    let speed = exact_speed(proof);
    proof.identity("the centre of mass moves at a", speed, m.a.clone());
}
