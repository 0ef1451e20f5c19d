//! The worst real data on a ring of cells.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rayon::prelude::*;

use super::symbol::{NOISE, Symbol};
use crate::model::State;
use crate::{Error, Result};

/// Real data that one step amplifies as much as their wave number allows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorstData {
    /// The wave number times Δx.
    pub xi: f64,
    /// The predicted ratio of the norms after and before the step.
    pub norm: f64,
    /// The data, with u = Σ Δc f.
    pub state: State,
}

impl Symbol {
    /// The data on a ring of `cells` that grow most in one step: uniform ones, if nothing grows.
    ///
    /// # Errors
    /// The ring has no cell, or more than a state may hold.
    pub fn worst_data(&self, cells: usize) -> Result<WorstData> {
        self.worst_wave(cells, self.worst_periods(cells)?)
    }

    /// How many periods the worst wave on a ring of `cells` has.
    pub(crate) fn worst_periods(&self, cells: usize) -> Result<usize> {
        State::require_size(self.kinetics.model.grid(), cells)?;
        let norm = |periods| self.norm(ring_xi(cells, periods));
        let norms = (0..cells / 2 + 1).into_par_iter().with_min_len(256).map(|periods| (norm(periods), periods));
        let worst = norms.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        Ok(worst.filter(|&(size, _)| size > norm(0) * (1.0 + NOISE)).map_or(0, |(_, periods)| periods))
    }

    /// The data that grow most among those with `periods` periods on a ring of `cells`.
    ///
    /// # Errors
    /// The ring has no cell, or more than a state may hold.
    pub fn worst_wave(&self, cells: usize, periods: usize) -> Result<WorstData> {
        let grid = self.kinetics.model.grid();
        State::require_size(grid, cells)?;
        let periods = periods % cells;
        let xi = ring_xi(cells, periods);
        let mode = self.worst_mode(xi).ok_or_else(|| Error::Failed(format!("no singular vector found at ξ = {xi}")))?;
        // At ξ = 0 and π only the real part survives. This phase makes it the larger one.
        let phase = Complex64::cis(-0.5 * mode.iter().map(|v| v * v).sum::<Complex64>().arg());
        let amplitudes: Vec<Complex64> =
            mode.iter().zip(grid.norm_scales()).map(|(v, scale)| phase * v / scale).collect();
        let mut f = Vec::with_capacity(cells * amplitudes.len());
        for cell in 0..cells as u64 {
            let wave = Complex64::cis(TAU * ((cell * periods as u64 % cells as u64) as f64 / cells as f64));
            f.extend(amplitudes.iter().map(|amplitude| (amplitude * wave).re));
        }
        Ok(WorstData { xi, norm: self.norm(xi), state: State::constrained(grid.velocities(), f) })
    }
}

/// The ξ of a wave with `periods` periods on a ring of `cells`.
pub(crate) fn ring_xi(cells: usize, periods: usize) -> f64 {
    PI * (2.0 * periods as f64 / cells as f64)
}
