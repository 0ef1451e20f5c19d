//! Fourier analysis of a running scheme: step data, then transform.

use std::cell::RefCell;
use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlannerScalar;

use crate::model::{State, VelocityGrid};
use crate::stability::dense::Matrix;

/// The unitary Fourier transform of each of several `signals`, which hold `cells` values each.
pub(crate) fn spectra(signals: impl IntoIterator<Item = f64>, cells: usize) -> Vec<Complex64> {
    // The scalar planner rounds alike on every processor, so reports reproduce.
    thread_local!(static PLANNER: RefCell<FftPlannerScalar<f64>> = RefCell::new(FftPlannerScalar::new()));
    let unitary = 1.0 / (cells as f64).sqrt();
    let mut values: Vec<Complex64> = signals.into_iter().map(|x| (x * unitary).into()).collect();
    PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(cells)).process(&mut values);
    values
}

/// The spectrum of f·`scales` along the ring, velocity by velocity.
pub(crate) fn spectra_by_velocity(state: &State, scales: &[f64]) -> Vec<Complex64> {
    let signals = scales.iter().enumerate().flat_map(|(k, scale)| state.rows().map(move |row| row[k] * scale));
    spectra(signals, state.cells())
}

/// ξ of a mode on a ring.
pub(crate) fn wave_number(mode: usize, cells: usize) -> f64 {
    TAU * mode as f64 / cells as f64
}

/// The response of `advance` to a unit impulse in cell 0 at each velocity, in the coordinates
/// f·√(Δc/ω) in which the norm is Euclidean.
pub(crate) fn impulse_responses(grid: &VelocityGrid, cells: usize, advance: impl Fn(&State) -> State) -> Vec<State> {
    let scales = grid.norm_scales();
    let respond = |(k, scale): (usize, &f64)| {
        let mut f = vec![0.0; cells * scales.len()];
        f[k] = 1.0 / scale;
        advance(&State::constrained(grid.velocities(), f))
    };
    scales.iter().enumerate().map(respond).collect()
}

/// The amplification matrix of `advance` for one mode, in the same coordinates.
pub(crate) fn symbol(grid: &VelocityGrid, cells: usize, mode: usize, advance: impl Fn(&State) -> State) -> Matrix {
    let scales = grid.norm_scales();
    let responses = impulse_responses(grid, cells, advance);
    let columns: Vec<_> = responses.iter().map(|response| spectra_by_velocity(response, &scales)).collect();
    // Every mode of a unit impulse has the amplitude 1/√cells.
    Matrix::from_fn(scales.len(), scales.len(), |k, l| columns[l][k * cells + mode] * (cells as f64).sqrt())
}
