//! The solver under audit, seen as a map from disturbances to responses.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Options;
use crate::numeric::largest;
use crate::{Error, Result};

/// One step of a state, given cell by cell, by a time step.
pub(super) type StepFn<'a> = &'a mut dyn FnMut(&[f64], f64) -> Result<Vec<f64>>;

/// About ε^⅓, where the rounding and the truncation of a central difference balance.
const FINE_AMPLITUDE: f64 = 1e-5;

pub(super) struct Solver<'a> {
    step: StepFn<'a>,
    pub components: usize,
    pub runs: usize,
    pub about: Option<Linearisation>,
    rng: ChaCha8Rng,
}

/// A uniform state, and what was learnt in choosing how far to disturb it.
pub(super) struct Linearisation {
    cell: Vec<f64>,
    pub amplitude: f64,
    /// The largest component of the state, or 1 if all are 0.
    pub scale: f64,
    /// How far one step moves the state, relative to its scale.
    pub drift: f64,
    /// Whether opposite disturbances have opposite effects, as they do where there is a derivative.
    pub smooth: bool,
}

impl<'a> Solver<'a> {
    pub fn new(step: StepFn<'a>, components: usize, seed: u64) -> Self {
        Self { step, components, runs: 0, about: None, rng: ChaCha8Rng::seed_from_u64(seed) }
    }

    /// Fresh data between −1 and 1.
    pub fn random(&mut self, cells: usize) -> Vec<f64> {
        (0..cells * self.components).map(|_| self.rng.random_range(-1.0..1.0)).collect()
    }

    /// The step of `data`; about a uniform state, its derivative in that direction.
    pub fn respond(&mut self, data: &[f64], dt: f64) -> Result<Vec<f64>> {
        let Some(amplitude) = self.about.as_ref().map(|about| about.amplitude) else {
            return self.run(data, dt);
        };
        let [above, below] = [self.run_disturbed(data, 1.0, dt)?, self.run_disturbed(data, -1.0, dt)?];
        Ok(above.iter().zip(below).map(|(above, below)| (above - below) / (2.0 * amplitude)).collect())
    }

    /// The state that the solver gets for `share` times `data`.
    pub fn state(&self, data: &[f64], share: f64) -> Vec<f64> {
        let Some(Linearisation { cell, amplitude, .. }) = &self.about else {
            return data.to_vec();
        };
        data.iter().zip(cell.iter().cycle()).map(|(x, base)| base + share * amplitude * x).collect()
    }

    /// From now on, differentiates the step at the uniform state made of `cell`.
    pub fn linearise(&mut self, cell: &[f64], options: &Options) -> Result<()> {
        let scale = Some(largest(cell.iter().map(|value| value.abs()))).filter(|&top| top > 0.0).unwrap_or(1.0);
        let cells = options.cells.unwrap_or(64);
        let (uniform, data) = (cell.repeat(cells), self.random(cells));
        let rest = self.run(&uniform, options.dt)?;
        let drift = distance(&rest, &uniform) / scale;
        let mut second_difference = |amplitude: f64| -> Result<f64> {
            self.about = Some(Linearisation { cell: cell.to_vec(), amplitude, scale, drift, smooth: true });
            // Unequal sides, since rounding errors about a round number would cancel.
            let [above, below] =
                [self.run_disturbed(&data, 1.0, options.dt)?, self.run_disturbed(&data, -0.6, options.dt)?];
            let middle: Vec<f64> = above.iter().zip(&below).map(|(above, below)| (0.6 * above + below) / 1.6).collect();
            // Output too coarse to show the disturbance at all has a noise of at least that size.
            Ok(if above == below { amplitude } else { distance(&middle, &rest) })
        };
        let mut amplitude = options.amplitude.unwrap_or(FINE_AMPLITUDE * scale);
        let mut even = second_difference(amplitude)?;
        if options.amplitude.is_none() && even > 100.0 * FINE_AMPLITUDE * amplitude {
            // That is more than curvature gives, so it is noise, and the balance lies at its cube root.
            amplitude = scale * (even / scale).cbrt().min(0.05);
            even = second_difference(amplitude)?;
        }
        self.about.iter_mut().for_each(|about| about.smooth = even <= 0.1 * amplitude);
        Ok(())
    }

    fn run_disturbed(&mut self, data: &[f64], share: f64, dt: f64) -> Result<Vec<f64>> {
        self.run(&self.state(data, share), dt)
    }

    fn run(&mut self, state: &[f64], dt: f64) -> Result<Vec<f64>> {
        self.runs += 1;
        let (next, n) = ((self.step)(state, dt)?, self.components);
        if next.len() != state.len() {
            return Err(Error::Failed(format!(
                "the step returned {} values for a state of {}",
                next.len(),
                state.len()
            )));
        }
        match next.iter().position(|value| value.is_nan() || value.abs() > 1e100) {
            Some(at) => Err(Error::Failed(format!(
                "the step returned {:e} in cell {}, component {}, at Δt = {dt}",
                next[at],
                at / n + 1,
                at % n + 1
            ))),
            None => Ok(next),
        }
    }
}

/// The largest difference between two states.
pub(super) fn distance(left: &[f64], right: &[f64]) -> f64 {
    largest(left.iter().zip(right).map(|(left, right)| (left - right).abs()))
}
