//! The amplification factor of free transport.

use num_complex::Complex64;

use super::prelude::*;
use crate::fourier::measured::{spectra_by_velocity, wave_number};

pub(super) static CLAIM: Claim = Claim {
    place: Some(cite!("Appendix A, "["upwind factor"])),
    hypotheses: &[Hypothesis::Cfl],
    prove: Some(prove),
    ..Claim::new(
        "Free transport multiplies a mode by λₖ, with |λₖ|² = 1 − 4η(1 − η)·sin²(ξ/2) ≤ 1 and η = |cₖ|·Δt/Δx.",
        measure,
    )
};

fn squared_modulus<T: Scalar>(courant: T, sine_squared: &T) -> T {
    T::integer(1) - T::integer(4) * &courant * (T::integer(1) - &courant) * sine_squared
}

fn measure(trial: &Trial) -> Measurement {
    let cells = trial.state.cells();
    let scales: Vec<f64> = trial.scales.iter().map(|scale| scale / trial.size).collect();
    let [before, after] =
        [trial.state, &trial.after(Part::FreeTransport)].map(|state| spectra_by_velocity(state, &scales));
    let errors = before.iter().zip(&after).enumerate().map(|(at, (old, new))| {
        let (v, xi) = (&trial.model.velocities[at / cells], wave_number(at % cells, cells));
        let courant = trial.model.lambda * v.c.abs();
        let factor = 1.0 - courant * (1.0 - Complex64::cis(-xi * v.c.signum()));
        let modulus = squared_modulus(courant, &(0.5 * xi).sin().powi(2));
        [(new - factor * old).norm(), (new.norm_sqr() - modulus * old.norm_sqr()).abs(), new.norm() - old.norm()]
    });
    let worst = |which: usize| largest(errors.clone().map(|errors| errors[which]));
    (trial.relative("a mode's distance from λₖ times the old one", worst(0)))
        .or_worse(trial.relative("the error in the formula for |λₖ|²", worst(1)))
        .or_worse(trial.relative("a mode's growth", worst(2)))
}

fn prove(proof: &mut Proof) {
    let (m, ring) = (proof.model(), proof.ring());
    let after = proof.advance(Part::FreeTransport, &ring);
    let response = proof.response(Part::FreeTransport, &vec![Polynomial::integer(1); m.velocities.len()]);
    for (k, v) in m.velocities.iter().enumerate() {
        let column = |state: &State<Polynomial>| [0, 1, 2].map(|cell| state.row(cell)[k].clone());
        let modulus = proof.squared_factor(column(&response), column(&ring), after.row(1)[k].clone());
        let expected = squared_modulus(m.lambda.clone() * v.speed(), &proof.sine_squared());
        proof.identity("|λₖ|² = 1 − 4η(1 − η)·S", modulus.clone(), expected);
        let room = Certificate::from(Sign::Lambda) * Sign::BelowFastest(k) + Sign::TransportCfl;
        let certificate = Certificate::constant(4) * Sign::Lambda * Sign::Speed(k) * Sign::Sine * room;
        proof.non_negative("1 − |λₖ|²", Polynomial::integer(1) - modulus, certificate);
    }
}
