//! Random numbers that depend on the seed and the case alone, never on the thread.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::numeric::Residue;

/// The generator of one case.
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    /// The generator of case number `case` in the series called `series`.
    pub fn new(seed: u64, series: &str, case: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..].iter_mut().zip(series.bytes()).for_each(|(slot, byte)| *slot = byte);
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(case);
        Self(generator)
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// Uniform in the logarithm, from 10^`low` to 10^`high`.
    pub fn decades(&mut self, low: f64, high: f64) -> f64 {
        libm::exp10(self.between(low, high))
    }

    pub fn signed(&mut self) -> f64 {
        self.between(-1.0, 1.0)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    pub fn residue(&mut self) -> Residue {
        Residue::new(self.0.random())
    }

    /// True one time in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
