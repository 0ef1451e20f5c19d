//! The eigenvalues of a whole grid, as accurately as its structure allows.
//!
//! Advection makes the eigenvectors grow exponentially across the grid, and the QR iteration then
//! returns the edge of the pseudospectrum (Trefethen and Embree, Spectra and Pseudospectra, 2005).
//! Two similarities undo most of that: splitting off triangular parts, and grading the cells.

use crate::numeric::thresholds::engine::SENSITIVITY_MARGIN;
use std::collections::BTreeMap;

use num_complex::Complex64;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::matrix::{Entry, GridMatrix};
use crate::numeric::largest;
use crate::stability::balance::group_numbers;
use crate::stability::dense::{self, Matrix};

/// The most sweeps of the grading along an axis, and roughly the most operations for them.
const MAX_SWEEPS: usize = 16;
const MAX_WORK: usize = 1 << 28;

/// The grading has settled when no cut moves its logarithm by more than this.
const SETTLED: f64 = 1e-3;

/// All eigenvalues, unless their iteration fails.
pub(super) fn eigenvalues(matrix: &GridMatrix) -> Option<Vec<Complex64>> {
    let order = matrix.grid.values();
    let mut magnitudes = vec![0.0; order * order];
    matrix.entries.iter().for_each(|entry| magnitudes[entry.row * order + entry.column] = entry.value.abs());
    let groups = group_numbers(order, &magnitudes);

    // Couplings from one group to another do not move the eigenvalues.
    let mut within_groups = matrix.clone();
    within_groups.entries.retain(|entry| groups[entry.row] == groups[entry.column]);
    (0..matrix.grid.shape().len()).for_each(|axis| grade(&mut within_groups, axis));

    let mut sizes = vec![0; order];
    let mut places = Vec::with_capacity(order);
    for &group in &groups {
        places.push(sizes[group]);
        sizes[group] += 1;
    }
    let mut blocks: Vec<Matrix> =
        sizes.iter().filter(|&&size| size > 0).map(|&size| Matrix::zeros(size, size)).collect();
    for Entry { row, column, value } in within_groups.entries {
        blocks[groups[row]][(places[row], places[column])] = value.into();
    }
    let spectra: Option<Vec<_>> = blocks.iter().map(dense::eigenvalues_as_given).collect();
    Some(spectra?.concat())
}

/// How far an error of norm `error` in the coefficients may move the spectral `radius`. It is found
/// by making such errors, which needs no eigenvectors and holds at multiple eigenvalues too.
pub(super) fn uncertainty(matrix: &GridMatrix, radius: f64, error: f64, trials: u64) -> f64 {
    let shift = |seed: u64| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let perturbed = matrix.map(|entry| entry.value + error * rng.random_range(-1.0..1.0));
        eigenvalues(&perturbed).map_or(f64::NAN, |values| (largest(values.iter().map(|z| z.norm())) - radius).abs())
    };
    error + SENSITIVITY_MARGIN * largest((0..trials).map(shift))
}

/// Scales the layers of cells along `axis` until, across each cut between two layers, the couplings
/// one way weigh as much as those the other way. One sweep makes a tridiagonal matrix symmetric in size.
fn grade(matrix: &mut GridMatrix, axis: usize) {
    let grid = matrix.grid;
    let layer = |index: usize| grid.position(index / grid.components())[axis];
    let size = matrix.size();
    let mut weights: BTreeMap<(usize, usize), f64> = BTreeMap::new();
    for entry in matrix.entries.iter().filter(|entry| layer(entry.row) != layer(entry.column)) {
        *weights.entry((layer(entry.row), layer(entry.column))).or_default() += (entry.value / size).powi(2);
    }
    let mut weights: Vec<_> = weights.into_iter().collect();

    let layers = grid.axes()[axis];
    let mut logarithms = vec![0.0; layers];
    for _ in 0..MAX_SWEEPS.min(MAX_WORK / (layers * weights.len()).max(1)) {
        let mut moved: f64 = 0.0;
        for cut in 1..layers {
            let reads_ahead = |(to, from): (usize, usize)| to < cut && cut <= from;
            let reads_behind = |(to, from): (usize, usize)| from < cut && cut <= to;
            let ahead: f64 = weights.iter().filter(|link| reads_ahead(link.0)).map(|link| link.1).sum();
            let behind: f64 = weights.iter().filter(|link| reads_behind(link.0)).map(|link| link.1).sum();
            let factor = (behind / ahead).sqrt();
            if !factor.is_normal() {
                continue;
            }
            for (link, weight) in &mut weights {
                if reads_ahead(*link) {
                    *weight *= factor;
                } else if reads_behind(*link) {
                    *weight /= factor;
                }
            }
            // The weights are squares.
            let change = 0.5 * factor.ln();
            logarithms[cut..].iter_mut().for_each(|logarithm| *logarithm += change);
            moved = moved.max(change.abs());
        }
        if moved <= SETTLED {
            break;
        }
    }
    *matrix = matrix.map(|entry| entry.value * (logarithms[layer(entry.column)] - logarithms[layer(entry.row)]).exp());
}
