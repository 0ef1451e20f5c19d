//! A stencil known to some accuracy, and its symbol.

use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::files::Stencil;
use crate::numeric::largest;
use crate::stability::dense::Matrix;

/// Growth that could hide in a greater noise multiplies data by e within a thousand steps.
pub(crate) const MAX_NOISE: f64 = 1e-3;

/// A linear step in coordinates in which its norm is Euclidean.
#[derive(Clone, Debug)]
pub(crate) struct Operator {
    pub stencil: Stencil,
    /// A bound on the norm of the symbol's error.
    pub error: f64,
    /// Set if the stencil wraps around a ring of so many cells: only that ring's wave numbers are known.
    pub ring: Option<usize>,
}

/// One step in the solver's own coordinates, and in those of the audit's norm.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub plain: Operator,
    pub normed: Operator,
}

impl Step {
    /// `errors` are those measured in the two coordinates; our own rounding is added to them.
    pub fn new(stencil: Stencil, units: &[f64], errors: [f64; 2], noise: f64, ring: Option<usize>) -> Self {
        let n = units.len();
        let operator = |stencil: Stencil, error: f64| {
            let size = stencil.size();
            Operator { error: error.max(noise * size) + rounding(n) * size, stencil, ring }
        };
        let normed = stencil.map(|at, value| value * units[at % n] / units[at / n]);
        Self { normed: operator(normed, errors[1]), plain: operator(stencil, errors[0]) }
    }

    /// Whether the norm's weights magnify the noise beyond use, as they do with output of fixed decimals.
    pub fn norm_is_drowned(&self) -> bool {
        self.normed.error > MAX_NOISE && self.normed.error > 10.0 * self.plain.error
    }

    /// Eigenvalues are the same in both coordinates, and as a rule better conditioned in the norm's.
    pub fn for_eigenvalues(&self) -> &Operator {
        if self.norm_is_drowned() { &self.plain } else { &self.normed }
    }
}

/// The relative rounding of a step on `n` components, or of a factorisation of its symbol: a sum
/// over the components, 16 operations more, in complex arithmetic.
pub(crate) fn rounding(n: usize) -> f64 {
    4.0 * (n + 16) as f64 * f64::EPSILON
}

impl Operator {
    /// Copies with random errors as large as the bound allows. They show how far a result can move.
    pub fn perturbed(&self) -> impl Iterator<Item = Stencil> {
        let (mut rng, entries) = (ChaCha8Rng::seed_from_u64(0), self.stencil.components() * self.stencil.width());
        let size = self.error * (3.0 / entries as f64).sqrt();
        (0..5).map(move |_| self.stencil.map(|_, value| value + size * rng.random_range(-1.0..1.0)))
    }
}

impl Stencil {
    pub(crate) fn width(&self) -> usize {
        self.blocks().count()
    }

    /// The first and the last offset.
    pub(crate) fn offsets(&self) -> [isize; 2] {
        let first = self.blocks().next().map_or(0, |(offset, _)| offset);
        [first, first + self.width() as isize - 1]
    }

    /// Applies `change` to each coefficient and its place in its block.
    pub(crate) fn map(&self, mut change: impl FnMut(usize, f64) -> f64) -> Self {
        let entries = self.blocks().flat_map(|(_, block)| block.iter().enumerate());
        Self::new(self.components(), self.offsets()[0], entries.map(|(at, &value)| change(at, value)).collect())
    }

    /// Σ weight·stencil, over at least one term.
    pub(crate) fn combine(terms: &[(f64, &Self)]) -> Self {
        let n = terms[0].1.components();
        let ends = || terms.iter().flat_map(|(_, stencil)| stencil.offsets());
        let (first, last) = (ends().min().unwrap_or(0), ends().max().unwrap_or(0));
        let mut sums = vec![0.0; (last.abs_diff(first) + 1) * n * n];
        for (weight, stencil) in terms {
            for (offset, block) in stencil.blocks() {
                let sums = &mut sums[offset.abs_diff(first) * n * n..];
                sums.iter_mut().zip(block).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        Self::new(n, first, sums)
    }

    /// Each coefficient with its offset, the component it writes and the component it reads.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (isize, usize, usize, f64)> + Clone {
        let n = self.components();
        self.blocks().flat_map(move |(j, block)| block.iter().enumerate().map(move |(at, &b)| (j, at / n, at % n, b)))
    }

    /// Schur's bound on the symbol's norm at every wave number.
    pub(crate) fn size(&self) -> f64 {
        let (mut rows, mut columns) = (vec![0.0; self.components()], vec![0.0; self.components()]);
        for (_, row, column, value) in self.entries() {
            rows[row] += value.abs();
            columns[column] += value.abs();
        }
        largest(rows).sqrt() * largest(columns).sqrt()
    }

    /// Σⱼ weight(j)·Bⱼ.
    pub(crate) fn weighted_sum(&self, weight: impl Fn(f64) -> Complex64) -> Matrix {
        let n = self.components();
        let mut sums = vec![Complex64::ZERO; n * n];
        for (offset, block) in self.blocks() {
            let weight = weight(offset as f64);
            sums.iter_mut().zip(block).for_each(|(sum, value)| *sum += weight * value);
        }
        Matrix::from_fn(n, n, |row, column| sums[row * n + column])
    }

    /// G(ξ) = Σⱼ Bⱼ·e^(ijξ).
    pub(crate) fn symbol(&self, xi: f64) -> Matrix {
        self.weighted_sum(|offset| Complex64::cis(offset * xi))
    }

    /// One step of a periodic state.
    pub(crate) fn apply(&self, state: &[f64]) -> Vec<f64> {
        let n = self.components();
        let cells = (state.len() / n) as isize;
        let mut next = vec![0.0; state.len()];
        for (cell, new) in (0..).zip(next.chunks_mut(n)) {
            for (offset, block) in self.blocks() {
                let old = &state[(cell + offset).rem_euclid(cells) as usize * n..][..n];
                for (value, row) in new.iter_mut().zip(block.chunks(n)) {
                    *value += row.iter().zip(old).map(|(b, f)| b * f).sum::<f64>();
                }
            }
        }
        next
    }
}
