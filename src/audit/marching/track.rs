//! One disturbance on its march, and what its history says.
//!
//! After each step the disturbance is scaled back to its first size. So it neither leaves the
//! neighbourhood of the state nor sinks into the noise, however long the march.

use std::f64::consts::LN_2;

use super::figures::Disturbance;
use super::starts::Start;
use crate::audit::probe::solver::distance;
use crate::numeric::{euclidean_norm, largest};

/// The most points in the curve of a disturbance.
const CURVE_POINTS: usize = 128;

pub(super) struct Track {
    pub name: String,
    /// The disturbance now, with a largest value of 1. All 0 if a step has wiped it out.
    pub data: Vec<f64>,
    /// The disturbance one and two steps ago.
    earlier: [Vec<f64>; 2],
    /// After each step from 0 on, the logarithm of the factor by which its norm has grown.
    history: Vec<f64>,
    /// The logarithm of the growth a step that does not count.
    allowance: f64,
}

impl Track {
    pub fn new(start: Start, allowed_growth: f64) -> Self {
        let (name, data) = (start.name, normalised(start.data));
        Self { name, data, earlier: [Vec::new(), Vec::new()], history: vec![0.0], allowance: allowed_growth.ln_1p() }
    }

    pub fn steps(&self) -> usize {
        self.history.len() - 1
    }

    pub fn is_wiped_out(&self) -> bool {
        self.data.iter().all(|&value| value == 0.0)
    }

    /// Records that a step turned the disturbance into `response`.
    pub fn advance(&mut self, response: Vec<f64>) {
        let gain = norm(&response) / norm(&self.data);
        self.history.push(self.history[self.steps()] + gain.max(f64::MIN_POSITIVE).ln());
        self.earlier.swap(0, 1);
        self.earlier[0] = std::mem::replace(&mut self.data, normalised(response));
    }

    /// The logarithm of the growth beyond what is allowed, after `step` steps.
    fn excess(&self, step: usize) -> f64 {
        self.history[step] - self.allowance * step as f64
    }

    /// The largest excess in each quarter of the march. Waves that trade energy make the norm swing.
    fn envelope(&self) -> [f64; 4] {
        let steps = self.steps();
        [0, 1, 2, 3].map(|quarter| {
            let within = quarter * steps / 4 + 1..=(quarter + 1) * steps / 4;
            within.map(|step| self.excess(step)).fold(f64::NEG_INFINITY, f64::max)
        })
    }

    /// The logarithm of the factor by which the envelope rose in the second half of the march.
    pub fn late_rise(&self) -> f64 {
        let [_, second, third, fourth] = self.envelope();
        // Growth that has only just emerged from a decaying start shows in the last quarter alone.
        (third.max(fourth) - second).max(fourth - third)
    }

    /// The logarithm of the growth a step, if the disturbance grows exponentially and too fast.
    pub fn growth_rate(&self, defect: f64) -> Option<f64> {
        let excess_rate = self.rate_of_fixed_shape(defect).or_else(|| self.rate_of_envelope())?;
        Some(excess_rate + self.allowance)
    }

    /// The envelope doubles in each of the last two quarters, and does not slow down. Growth like a
    /// power of the steps slows to 0.71 of its pace from the third quarter to the fourth.
    fn rate_of_envelope(&self) -> Option<f64> {
        let [_, second, third, fourth] = self.envelope();
        let (before, last) = (third - second, fourth - third);
        let keeps_pace = before >= LN_2 && last >= LN_2.max(0.8 * before);
        let is_explosive = before.min(last) >= 5.0 * LN_2;
        (keeps_pace || is_explosive).then_some(last / (self.steps() / 4) as f64)
    }

    /// A disturbance that comes back to its shape only larger will go on doing so. This shows growth
    /// far too slow for the envelope. Two steps are compared, since a sawtooth changes sign in one.
    fn rate_of_fixed_shape(&self, defect: f64) -> Option<f64> {
        let steps = self.steps();
        let rate_over = |span: usize| (self.excess(steps) - self.excess(steps - span)) / span as f64;
        let (now, lately) = (rate_over(2), rate_over(steps / 4 * 2));
        // Noise in every cell weighs more against a disturbance that fills few.
        let noise = defect * (self.data.len() as f64).sqrt() / norm(&self.data);
        let keeps_shape = distance(&self.data, &self.earlier[1]) <= 0.02 * now + 4.0 * defect;
        (now > 30.0 * noise && keeps_shape && (lately - now).abs() <= 0.1 * now).then_some(now)
    }

    pub fn figures(&self) -> Disturbance {
        let stride = self.steps().div_ceil(CURVE_POINTS).max(1);
        let point = |(step, logarithm): (usize, &f64)| (step as u64, logarithm.exp().clamp(1e-300, 1e300));
        let curve = self.history.iter().enumerate().step_by(stride).map(point).collect();
        Disturbance { name: self.name.clone(), curve }
    }
}

pub(super) fn norm(data: &[f64]) -> f64 {
    euclidean_norm(data.iter().copied())
}

fn normalised(mut data: Vec<f64>) -> Vec<f64> {
    let size = largest(data.iter().map(|value| value.abs()));
    if size > 0.0 {
        data.iter_mut().for_each(|value| *value /= size);
    }
    data
}
