//! The worst data, and running the solver on them.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::operator::{MAX_NOISE, Operator, Step};
use super::probe::solver::{Solver, distance};
use super::result::factor;
use super::spectrum::Scan;
use super::{Audit, Severity, WorstData};
use crate::Result;
use crate::numeric::{euclidean_norm, largest, significant};
use crate::stability::dense::{self, Matrix};

/// The longest ring tried for a wave that fits no shorter one.
const MAX_CELLS: usize = 4096;

/// Which amplification the data are to show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Norm,
    SpectralRadius,
}

impl Aim {
    fn gain(self, symbol: &Matrix) -> f64 {
        if self == Self::Norm { dense::norm(symbol) } else { dense::spectral_radius(symbol) }
    }

    fn direction(self, symbol: &Matrix) -> Option<Vec<Complex64>> {
        if self == Self::Norm {
            return dense::top_singular_vector(symbol);
        }
        let eigen = symbol.is_all_finite().then(|| symbol.eigen().ok()).flatten()?;
        let values = eigen.S().column_vector();
        let top = (0..values.nrows()).max_by(|&x, &y| values[x].norm().total_cmp(&values[y].norm()))?;
        Some(eigen.U().col(top).iter().copied().collect())
    }
}

impl WorstData {
    /// The real wave nearest to the scan's peak, on `cells` cells or on a short ring that fits it.
    pub(super) fn build(step: &Step, units: &[f64], aim: Aim, scan: &Scan, cells: Option<usize>) -> Option<Self> {
        let drowned = aim == Aim::SpectralRadius && step.norm_is_drowned();
        let (operator, units) =
            if drowned { (&step.plain, vec![1.0; units.len()]) } else { (&step.normed, units.to_vec()) };
        let (cells, xi) = fit_ring(operator, aim, scan, cells);
        let direction = aim.direction(&operator.stencil.symbol(xi))?;
        // At ξ = 0 and π only the real part survives, so the largest entry is made real.
        let top = *direction.iter().max_by(|x, y| x.norm().total_cmp(&y.norm()))?;
        let cell: Vec<Complex64> = direction.iter().zip(&units).map(|(z, unit)| z / top * unit).collect();
        let wave = (0..cells).flat_map(|i| cell.iter().map(move |z| (z * Complex64::cis(xi * i as f64)).re));
        let size = largest(cell.iter().map(|z| z.norm()));
        let state: Vec<f64> = wave.map(|value| value / size).collect();
        let predicted = ratio(&step.plain.stencil.apply(&state), &state, &units);
        predicted.is_finite().then_some(Self {
            cells,
            shape: vec![cells],
            xi,
            wave_vector: vec![xi],
            predicted,
            observed: None,
            confirmed: None,
            state,
            units,
            error: operator.error,
        })
    }

    /// Runs the solver on the data. No output value may miss the prediction by more than `tolerance`.
    pub(super) fn confirm(&mut self, solver: &mut Solver, step: &Step, dt: f64, tolerance: f64) -> Result<()> {
        let response = solver.respond(&self.state, &self.shape, dt)?;
        let observed = ratio(&response, &self.state, &self.units);
        let agrees = distance(&response, &step.plain.stencil.apply(&self.state)) <= tolerance;
        self.confirmed = Some(agrees && (observed - self.predicted).abs() <= tolerance + 2.0 * self.error);
        self.observed = Some(observed);
        self.state = solver.state(&self.state, 1.0);
        Ok(())
    }

    pub(super) fn judge(&self, audit: &mut Audit, topic: &'static str) {
        let shown =
            |value: f64| if (value - 1.0).abs() <= self.error.min(MAX_NOISE) { "1".to_owned() } else { factor(value) };
        let (xi, cells, predicted) = (significant(self.xi, 4), self.cells, shown(self.predicted));
        let text = format!("a wave of ξ = {xi} on {cells} cells should be multiplied by {predicted}");
        match (self.observed.map(shown), self.confirmed) {
            (Some(observed), Some(true)) => {
                audit.add(topic, Severity::Note, format!("{text}; running the solver gave {observed}"));
            }
            (Some(observed), _) => {
                let text =
                    format!("{text}, but the solver gave {observed} and other values: the stencil misdescribes it");
                audit.add(topic, Severity::Doubt, text);
            }
            (None, _) => audit.add(topic, Severity::Note, text),
        }
    }
}

/// The shortest even ring with a wave that shows all but a millionth of the growth, or else the best.
fn fit_ring(operator: &Operator, aim: Aim, scan: &Scan, fixed: Option<usize>) -> (usize, f64) {
    let gain = |xi: f64| aim.gain(&operator.stencil.symbol(xi));
    if let Some(cells) = fixed.or(operator.ring) {
        let mode = scan.xi * cells as f64 / TAU;
        let [below, above] = [mode.floor(), mode.ceil()].map(|mode| TAU * mode / cells as f64);
        return (cells, if gain(below) >= gain(above) { below } else { above });
    }
    let enough = scan.peak - operator.error - 1e-6 * (scan.peak - 1.0).abs();
    let reach = operator.stencil.offsets().map(isize::unsigned_abs).into_iter().max().unwrap_or(0);
    let shortest = (4 * reach).max(32);
    let (mut best, mut best_gain, mut nearest) = ((shortest, 0.0), f64::NEG_INFINITY, f64::INFINITY);
    for cells in (shortest..=MAX_CELLS).step_by(2) {
        let xi = TAU * (scan.xi * cells as f64 / TAU).round() / cells as f64;
        if (xi - scan.xi).abs() < 0.9 * nearest {
            nearest = (xi - scan.xi).abs();
            let found = gain(xi);
            if found > best_gain {
                (best, best_gain) = ((cells, xi), found);
            }
            if found >= enough {
                break;
            }
        }
    }
    best
}

fn ratio(after: &[f64], before: &[f64], units: &[f64]) -> f64 {
    let norm = |state: &[f64]| euclidean_norm(state.iter().zip(units.iter().cycle()).map(|(f, unit)| f / unit));
    norm(after) / norm(before)
}
