//! Eigenvalues, their error bars, and what happens when they cannot be had.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ugks_verify::stability::amplification::Criterion::{Norm, Spectrum};
use ugks_verify::stability::amplification::{self, Decision, rounding};
use ugks_verify::stability::dense::{self, Matrix};

fn random(rng: &mut ChaCha8Rng, n: usize) -> Matrix {
    Matrix::from_fn(n, n, |_, _| Complex64::new(rng.random_range(-1.0..1.0), rng.random_range(-1.0..1.0)))
}

#[track_caller]
fn assert_same_set(found: &[Complex64], expected: &[Complex64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (these, those) in [(found, expected), (expected, found)] {
        assert!(these.iter().all(|z| those.iter().any(|other| (z - other).norm() <= tolerance)), "{found:?}");
    }
}

#[test]
fn the_small_iteration_agrees_with_faer() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for n in (1..=12).chain([25, 48]) {
        for sparsity in [0.0, 0.5] {
            let full = random(&mut rng, n);
            let matrix = Matrix::from_fn(n, n, |i, j| full[(i, j)] * f64::from(i == j || !rng.random_bool(sparsity)));
            assert_same_set(
                &dense::eigenvalues(&matrix).unwrap(),
                &dense::eigenvectors(&matrix).unwrap().values,
                1e-11,
            );
        }
    }
}

#[test]
fn cyclic_shifts_converge_at_any_order_and_size() {
    for n in [2, 3, 4, 7, 48, 49, 80] {
        for size in [1e-200, 1.0, 1e200] {
            let cycle = Matrix::from_fn(n, n, |row, column| (size * f64::from(row == (column + 1) % n)).into());
            let roots: Vec<_> = (0..n).map(|k| size * Complex64::cis(TAU * k as f64 / n as f64)).collect();
            assert_same_set(&dense::eigenvalues(&cycle).unwrap(), &roots, 1e-12 * size);
        }
    }
}

#[test]
fn graded_and_triangular_matrices_keep_their_eigenvalues() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let full = random(&mut rng, 6);
    let grade = |index: usize| 1e12f64.powi(index as i32 % 3 - 1);
    let graded = Matrix::from_fn(6, 6, |row, column| full[(row, column)] * grade(row) / grade(column));
    assert_same_set(&dense::eigenvalues(&graded).unwrap(), &dense::eigenvalues_as_given(&full).unwrap(), 1e-13);
    let jordan =
        Matrix::from_fn(
            6,
            6,
            |row, column| if row == column { 1.0.into() } else { full[(row, column)] * f64::from(row > column) },
        );
    assert_same_set(&dense::eigenvalues(&jordan).unwrap(), &[Complex64::ONE; 6], 0.0);
}

#[test]
fn eigenvalues_that_are_missing_or_only_shifts_are_refused() {
    let matrix = random(&mut ChaCha8Rng::seed_from_u64(2), 60);
    let values = dense::eigenvalues(&matrix).unwrap();
    assert!(dense::fits_traces(&matrix, &values));
    let diagonal: Vec<Complex64> = (0..60).map(|k| matrix[(k, k)]).collect();
    assert!(!dense::fits_traces(&matrix, &diagonal));
    for left_behind in [f64::NAN.into(), Complex64::ZERO, values[0] + 1e-6] {
        assert!(!dense::fits_traces(&matrix, &[&[left_behind], &values[1..]].concat()));
    }
}

#[test]
fn what_cannot_be_computed_is_undecided() {
    for (n, criterion) in [(1, Spectrum), (3, Spectrum), (60, Spectrum), (3, Norm)] {
        for bad in [f64::NAN, f64::INFINITY] {
            let matrix = Matrix::from_fn(n, n, |row, column| if row + column == 0 { bad } else { 0.0 }.into());
            assert_eq!(amplification::read(criterion, &matrix, 1e-15, 0.0).decision, Decision::Undecided);
        }
        assert_eq!(amplification::read(criterion, &Matrix::zeros(n, n), f64::NAN, 0.0).decision, Decision::Undecided);
    }
}

#[test]
fn error_bars_hold_at_multiple_eigenvalues() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for trial in 0..300 {
        let (order, radius) = (1 + trial % 4, [1.0, 1.2][trial / 4 % 2]);
        let entry = |row: usize, column: usize| match (row < order, column.wrapping_sub(row)) {
            (true, 0) => radius,
            (false, 0) => 0.3,
            (_, 1) => f64::from(column < order),
            _ => 0.0,
        };
        let basis = dense::svd(&random(&mut rng, 5)).unwrap().left;
        let jordan = dense::product(&Matrix::from_fn(5, 5, |row, column| entry(row, column).into()), &basis);
        let (noise, size) = (random(&mut rng, 5), 10f64.powf(rng.random_range(-16.0..-7.0)));
        let exact = dense::product(&dense::adjoint(&basis), &jordan);
        let matrix = dense::plus(&exact, (size / dense::norm(&noise)).into(), &noise);
        let error = size + 2.0 * rounding(5);

        let found = amplification::measure(Spectrum, &matrix, error);
        assert!((found.value - radius).abs() <= found.uncertainty, "{found:?}");
        assert!(found.uncertainty <= 8.0 * error.powf(1.0 / order as f64), "{found:?}");
        let decision = amplification::read(Spectrum, &matrix, error, 0.0).decision;
        assert_eq!(decision == Decision::Unstable, radius > 1.0);
        assert!(radius > 1.0 || order > 2 || decision == Decision::Stable);
    }
}

#[test]
fn a_basis_does_not_depend_on_the_size_of_its_columns() {
    let columns = random(&mut ChaCha8Rng::seed_from_u64(0), 4);
    for size in [1e-30, 1.0, 1e30] {
        let with_a_repeat = Matrix::from_fn(4, 3, |row, column| columns[(row, column % 2)] * size);
        assert_eq!(dense::orthonormal_basis(&with_a_repeat).len(), 2, "{size}");
    }
}

#[test]
fn a_search_reads_the_norm_of_the_singular_value_decomposition() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for (n, size) in (1..=18).flat_map(|n| [1e-200, 1.0, 1e200].map(|size| (n, size))) {
        let generic = random(&mut rng, n);
        let unitary = dense::svd(&generic).unwrap().left;
        let of_rank_one = Matrix::from_fn(n, n, |row, column| generic[(row, 0)] * generic[(0, column)]);
        for shape in [generic, unitary, of_rank_one] {
            let matrix = Matrix::from_fn(n, n, |row, column| size * shape[(row, column)]);
            let read = amplification::read(Norm, &matrix, 0.0, 0.0).size();
            assert!((read / dense::norm(&matrix) - 1.0).abs() <= 0.5 * rounding(n), "{n}, {size}");
        }
    }
}
