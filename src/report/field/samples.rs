//! The places at which a quantity is sampled.

pub(crate) fn evenly(low: f64, high: f64, count: usize) -> Vec<f64> {
    (0..count).map(|at| low + (high - low) * at as f64 / (count - 1) as f64).collect()
}

/// From 10^`low` to 10^`high`.
pub(in crate::report) fn log_spaced(low: f64, high: f64, count: usize) -> Vec<f64> {
    evenly(low, high, count).into_iter().map(libm::exp10).collect()
}

/// At least two rising values along one axis of a map. They need not be evenly spaced.
#[derive(Clone)]
pub(in crate::report) struct Samples {
    pub values: Vec<f64>,
    pub logarithmic: bool,
}

impl Samples {
    pub fn linear(values: Vec<f64>) -> Self {
        Self { values, logarithmic: false }
    }

    pub fn logarithmic(values: Vec<f64>) -> Self {
        Self { values, logarithmic: true }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The value at an index that may lie between two samples.
    pub fn at(&self, index: f64) -> f64 {
        let below = index as usize;
        let fraction = index - below as f64;
        if fraction == 0.0 {
            return self.values[below];
        }
        let (low, high) = (self.values[below], self.values[below + 1]);
        if self.logarithmic { low * libm::pow(high / low, fraction) } else { low + fraction * (high - low) }
    }

    /// The sample at or below `value`, and how far `value` lies towards the next, from 0 to 1.
    pub fn locate(&self, value: f64) -> (usize, f64) {
        let below = self.values.partition_point(|&sample| sample <= value).clamp(1, self.len() - 1) - 1;
        let fraction = self.distance(self.values[below], value) / self.gap(below);
        (below, fraction.clamp(0.0, 1.0))
    }

    /// The share of the whole axis that lies between sample `below` and the next.
    pub(super) fn share(&self, below: usize) -> f64 {
        self.gap(below) / self.distance(self.values[0], self.values[self.len() - 1])
    }

    fn gap(&self, below: usize) -> f64 {
        self.distance(self.values[below], self.values[below + 1])
    }

    fn distance(&self, from: f64, to: f64) -> f64 {
        if self.logarithmic { libm::log(to / from) } else { to - from }
    }
}
