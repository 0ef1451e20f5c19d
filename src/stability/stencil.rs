//! A step given by dense stencil blocks.

use crate::numeric::thresholds::engine::FULL_PRECISION;
use std::sync::OnceLock;

use num_complex::Complex64;

use super::amplification::Criterion;
use super::balance::group_numbers;
use super::blocks::Blocks;
use super::dense::{self, Matrix};
use super::expansion::Expansion;
use super::noise::Noise;
use super::step::Step;
use super::waves::{WaveVector, Waves};

/// Stencil blocks with their error, in balanced coordinates and in those of a norm.
#[derive(Clone, Debug)]
pub struct StencilStep {
    blocks: Blocks,
    noise: Noise,
    waves: Waves,
    balanced: Coordinates,
    /// The balanced blocks without their one-way couplings, if they have any. The eigenvalues are the
    /// same, and far better conditioned.
    uncoupled: Option<Blocks>,
    normed: Coordinates,
    expansion: OnceLock<Option<Expansion>>,
}

/// The step as it acts on f/scales.
#[derive(Clone, Debug)]
struct Coordinates {
    scales: Vec<f64>,
    blocks: Blocks,
    error: f64,
}

impl Coordinates {
    fn new(blocks: &Blocks, noise: &Noise, scales: &[f64]) -> Self {
        let blocks = blocks.rescaled(scales);
        Self { error: noise.bound(&blocks, scales), scales: scales.to_vec(), blocks }
    }

    /// The square of the distance by which the error can move a double eigenvalue.
    fn sensitivity(&self) -> f64 {
        self.error * self.blocks.size()
    }
}

impl StencilStep {
    /// The step of `blocks`, with the plain norm Σ f². Eigenvalues are found in balanced coordinates,
    /// or in those of a trial if balancing would magnify the noise by more than it gains.
    pub fn new(blocks: Blocks, noise: &Noise) -> Self {
        let mut best = Coordinates::new(&blocks, noise, &blocks.balancing_scales());
        for trial in &noise.trials {
            let candidate = Coordinates::new(&blocks, noise, &trial.scales);
            if candidate.sensitivity() < best.sensitivity() {
                best = candidate;
            }
        }
        Self::assemble(blocks, noise, best)
    }

    /// As [`new`](Self::new), for a caller who has balanced already: eigenvalues are found for f/`scales`.
    ///
    /// # Panics
    /// There are fewer scales than components.
    pub fn in_coordinates(blocks: Blocks, noise: &Noise, scales: &[f64]) -> Self {
        let balanced = Coordinates::new(&blocks, noise, scales);
        Self::assemble(blocks, noise, balanced)
    }

    fn assemble(blocks: Blocks, noise: &Noise, balanced: Coordinates) -> Self {
        let n = blocks.components();
        let zeros_are_exact = noise.trials.is_empty() || balanced.error <= FULL_PRECISION * balanced.blocks.size();
        let groups = group_numbers(n, &blocks.magnitudes());
        let within_groups = |row: usize, column: usize, value| if groups[row] == groups[column] { value } else { 0.0 };
        let is_reducible = groups.iter().any(|&group| group != groups[0]);
        Self {
            noise: noise.clone(),
            waves: Waves::new(blocks.dimension(), blocks.reach()),
            uncoupled: (zeros_are_exact && is_reducible).then(|| balanced.blocks.map(within_groups)),
            balanced,
            normed: Coordinates::new(&blocks, noise, &vec![1.0; n]),
            expansion: OnceLock::new(),
            blocks,
        }
    }

    /// Takes the norm to be the Euclidean one of f/`units`.
    ///
    /// # Panics
    /// There are fewer units than components.
    #[must_use]
    pub fn with_norm(mut self, units: &[f64]) -> Self {
        self.normed = Coordinates::new(&self.blocks, &self.noise, units);
        self
    }

    /// Restricts each axis that has a number to the waves of a ring of so many cells.
    #[must_use]
    pub fn on_ring(mut self, ring: [Option<usize>; 3]) -> Self {
        self.waves.ring = ring;
        self
    }

    /// Fixes the number of samples between 0 and π along each axis.
    #[must_use]
    pub fn with_resolution(mut self, samples: usize) -> Self {
        self.waves.resolution = Some(samples);
        self
    }

    /// The blocks as they were given.
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// The blocks in the coordinates of the spectrum.
    pub fn balanced(&self) -> &Blocks {
        &self.balanced.blocks
    }

    fn coordinates(&self, criterion: Criterion) -> &Coordinates {
        match criterion {
            Criterion::Norm => &self.normed,
            Criterion::Spectrum => &self.balanced,
        }
    }

    fn for_eigenvalues(&self) -> &Blocks {
        self.uncoupled.as_ref().unwrap_or(&self.balanced.blocks)
    }
}

impl Step for StencilStep {
    fn waves(&self) -> Waves {
        self.waves
    }

    fn components(&self) -> usize {
        self.blocks.components()
    }

    fn error(&self, criterion: Criterion) -> f64 {
        self.coordinates(criterion).error
    }

    fn symbol(&self, criterion: Criterion, xi: WaveVector) -> Matrix {
        match criterion {
            Criterion::Norm => self.normed.blocks.symbol(xi),
            Criterion::Spectrum => self.for_eigenvalues().symbol(xi),
        }
    }

    fn scales(&self, criterion: Criterion) -> Vec<f64> {
        self.coordinates(criterion).scales.clone()
    }

    fn cost(&self) -> f64 {
        let n = self.components();
        dense::cost(n) + 1e-9 * (self.blocks.iter().len() * (n * n + 10)) as f64
    }

    fn mode(&self, criterion: Criterion, xi: WaveVector) -> Option<Vec<Complex64>> {
        // Eigenvectors, unlike eigenvalues, depend on the one-way couplings.
        let symbol = self.coordinates(criterion).blocks.symbol(xi);
        match criterion {
            Criterion::Norm => dense::top_singular_vector(&symbol),
            Criterion::Spectrum => dense::top_eigenvector(&symbol),
        }
    }

    fn expansion(&self, _criterion: Criterion) -> Option<Expansion> {
        if self.waves.ring.iter().any(Option::is_some) {
            return None;
        }
        self.expansion.get_or_init(|| Expansion::of_blocks(self.for_eigenvalues(), self.balanced.error)).clone()
    }
}
