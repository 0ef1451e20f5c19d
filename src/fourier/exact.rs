//! The exact solution of the discrete-velocity BGK equation, one Fourier mode at a time.

use num_complex::Complex64;

use crate::model::VelocityGrid;

/// exp(M) times `mode`, in the coordinates f·√(Δc/ω), where M = −i·`phase`·diag(c) + `collisions`·(e·eᵀ − I).
/// After a time t, `phase` is the wave number times t and `collisions` is t/τ. The cost grows with both.
pub(crate) fn evolve(grid: &VelocityGrid, phase: f64, collisions: f64, mode: &[Complex64]) -> Vec<Complex64> {
    let velocities = grid.velocities();
    let e: Vec<f64> = velocities.iter().map(|v| v.mass().sqrt()).collect();
    // Each piece has a norm of at most ½, so sixteen terms of its series reach rounding.
    let fastest = grid.a().abs() + grid.reach();
    let pieces = (2.0 * (phase.abs() * fastest + collisions)).ceil().max(1.0);
    let mut state = mode.to_vec();
    for _ in 0..pieces as u64 {
        // Horner's rule, from the last term of the series to the first.
        let mut tail = state.clone();
        for term in (1..=16).rev() {
            let density: Complex64 = tail.iter().zip(&e).map(|(value, e)| value * e).sum();
            for (k, value) in tail.iter_mut().enumerate() {
                let loss = Complex64::new(-collisions, -phase * velocities[k].c);
                let image = loss * *value + collisions * e[k] * density;
                *value = state[k] + image / (pieces * f64::from(term));
            }
        }
        state = tail;
    }
    state
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Quadrature;

    #[test]
    fn pure_transport_and_pure_relaxation_have_their_closed_forms() {
        let grid = VelocityGrid::new(Quadrature::GaussHermite, 0.5, 2.0, 1, None).unwrap();
        let mode = [1.0.into(), Complex64::ZERO, Complex64::ZERO];
        assert!((evolve(&grid, 3.0, 0.0, &mode)[0] - Complex64::cis(-3.0 * (0.5 - 3f64.sqrt()))).norm() < 1e-14);
        // The first velocity holds a sixth of the equilibrium.
        assert!((evolve(&grid, 0.0, 2.0, &mode)[0] - (1.0 + 5.0 * (-2f64).exp()) / 6.0).norm() < 1e-14);
    }
}
