//! A triangular basis for the span of a few long columns, by Gaussian elimination.

use fearless_simd::{Simd, f64x8, prelude::*};
use num_complex::Complex64;

use super::lanes::{LANES, Lanes, add_multiple};

/// Each vector of the basis is 1 in its own pivot row, 0 in those before it, and at most 1 in modulus.
pub(super) struct Echelon {
    pub basis: Vec<Vec<Lanes>>,
    pub pivot_rows: Vec<usize>,
    /// The leading coordinates of each column in the basis. The others are 0.
    pub coordinates: Vec<Vec<Complex64>>,
}

impl Echelon {
    /// A column within rounding of the span of those before it adds no vector.
    #[inline(always)]
    pub fn of<S: Simd>(simd: S, columns: Vec<Vec<Lanes>>) -> Self {
        let mut found = Self { basis: Vec::new(), pivot_rows: Vec::new(), coordinates: Vec::new() };
        for mut column in columns {
            let (_, original) = largest_entry(simd, &column);
            let mut coordinates = Vec::with_capacity(found.basis.len() + 1);
            for (vector, row) in found.basis.iter().zip(&found.pivot_rows) {
                let coordinate = column[row / LANES].get(row % LANES);
                add_multiple(simd, &mut column, -coordinate, vector);
                coordinates.push(coordinate);
            }
            let (row, pivot) = largest_entry(simd, &column);
            if pivot.l1_norm() > 4.0 * f64::EPSILON * original.l1_norm() && pivot.norm_sqr().is_normal() {
                let mut vector = vec![Lanes::default(); column.len()];
                add_multiple(simd, &mut vector, pivot.inv(), &column);
                // Exactly 1, so that later columns become exactly 0 in this row.
                (vector[row / LANES].re[row % LANES], vector[row / LANES].im[row % LANES]) = (1.0, 0.0);
                found.basis.push(vector);
                found.pivot_rows.push(row);
                coordinates.push(pivot);
            }
            found.coordinates.push(coordinates);
        }
        found
    }
}

/// The row and the value of the entry of largest modulus.
#[inline(always)]
fn largest_entry<S: Simd>(simd: S, column: &[Lanes]) -> (usize, Complex64) {
    let (mut row, mut record) = (0, 0.0);
    for (pack, lanes) in column.iter().enumerate() {
        let squares: f64x8<S> = lanes.load(simd).norm_sqr();
        if squares.simd_gt(record).any_true() {
            for (lane, square) in squares.to_array().into_iter().enumerate() {
                if square > record {
                    (row, record) = (pack * LANES + lane, square);
                }
            }
        }
    }
    (row, column[row / LANES].get(row % LANES))
}
