//! The flux is the time average of the integral solution.

use super::prelude::*;
use crate::numeric::integral;

pub(super) static CLAIM: Claim = Claim {
    place: Some(cite!("Section 3.2, "["numerical-flux:f"])),
    applies: |kind| kind != SchemeKind::Dvm,
    prove: Some(prove),
    ..Claim::new(
        "The interface distribution is the average over the step of (1 − exp(−t/τ))·g + exp(−t/τ)·f, with f taken upwind.",
        measure,
    )
};

/// Eight ε each for the quadrature, the exponential, the scheme's weights and its combination.
const TOLERANCE: f64 = 32.0 * f64::EPSILON;

fn measure(trial: &Trial) -> Measurement {
    let (left, right) = (trial.state.row(0), trial.state.row(1 % trial.state.cells()));
    let [equilibrium, averaged] = trial.scheme.interface(&trial.running, left, right);
    let [decayed, grown] = time_averages(trial.params.ratio());
    let errors = trial.model.velocities.iter().enumerate().map(|(k, v)| {
        let from_left = 0.5 + 0.5 * f64::from(v.sign as i32);
        let terms = [grown * equilibrium[k], decayed * from_left * left[k], decayed * (1.0 - from_left) * right[k]];
        // Each velocity is held to its own terms, so a tiny 1 − W must be right to its last digits.
        let underflow = f64::MIN_POSITIVE * (1.0 + equilibrium[k].abs() + left[k].abs() + right[k].abs());
        (averaged[k] - terms.iter().sum::<f64>()).abs() / (terms.map(f64::abs).iter().sum::<f64>() + underflow)
    });
    Measurement::new("the flux's relative distance from the time average", largest(errors), TOLERANCE)
}

/// The averages of e^(−r·t) and of 1 − e^(−r·t) over 0 ≤ t ≤ 1, by quadrature.
fn time_averages(ratio: f64) -> [f64; 2] {
    // Past r·t = 48 what is left of the exponential is far below ε.
    let span = ratio.min(48.0);
    let share = (48.0 / ratio).min(1.0);
    let decayed = integral(1.0, |t| libm::exp(-span * t));
    let grown = integral(1.0, |t| -libm::expm1(-span * t));
    [share * decayed, share * grown + (1.0 - share)]
}

fn prove(proof: &mut Proof) {
    proof.trust(Fact::TimeAverage);
    let (m, ring) = (proof.model(), proof.ring());
    let [equilibrium, averaged] = proof.interface(ring.row(0), ring.row(1));
    for (k, v) in m.velocities.iter().enumerate() {
        let (left, right) = (&ring.row(0)[k], &ring.row(1)[k]);
        let jump = (right.clone() - left) * Polynomial::integer(v.sign as i32);
        let upwind = (left.clone() + right - jump) * Polynomial::fraction(1, 2);
        let expected = m.relaxation.collided.clone() * &equilibrium[k] + upwind * &m.relaxation.free;
        proof.identity("f* = (1 − W)·g + W·f", averaged[k].clone(), expected);
    }
}
