//! Dense complex linear algebra. A matrix that is not finite gives NaN or `None`, never a hang.

use num_complex::Complex64;

use crate::numeric::{euclidean_norm, largest};

/// A dense complex matrix.
pub(crate) type Matrix = faer::Mat<Complex64>;

/// The largest singular value.
pub(crate) fn norm(matrix: &Matrix) -> f64 {
    let values = matrix.is_all_finite().then(|| matrix.singular_values().ok()).flatten();
    values.map_or(f64::NAN, largest)
}

/// The eigenvalues, in no particular order.
pub(crate) fn eigenvalues(matrix: &Matrix) -> Option<Vec<Complex64>> {
    matrix.is_all_finite().then(|| matrix.eigenvalues().ok()).flatten()
}

/// The largest modulus of an eigenvalue.
pub(crate) fn spectral_radius(matrix: &Matrix) -> f64 {
    eigenvalues(matrix).map_or(f64::NAN, |values| largest(values.iter().map(|z| z.norm())))
}

/// The unit vector that the matrix stretches most.
pub(crate) fn top_singular_vector(matrix: &Matrix) -> Option<Vec<Complex64>> {
    let svd = matrix.is_all_finite().then(|| matrix.thin_svd().ok()).flatten()?;
    Some(svd.V().col(0).iter().copied().collect())
}

/// Orthonormal vectors that span the columns, by Gram–Schmidt. A column within rounding of the span
/// of those before it adds none.
pub(crate) fn orthonormal_basis(matrix: &Matrix) -> Vec<Vec<Complex64>> {
    let length = |vector: &[Complex64]| euclidean_norm(vector.iter().flat_map(|z| [z.re, z.im]));
    let mut basis: Vec<Vec<Complex64>> = Vec::new();
    for column in matrix.col_iter() {
        let mut vector: Vec<Complex64> = column.iter().copied().collect();
        let before = length(&vector);
        // The second pass removes what the rounding of the first has left.
        for unit in basis.iter().chain(&basis) {
            let overlap: Complex64 = unit.iter().zip(&vector).map(|(u, v)| u.conj() * v).sum();
            vector.iter_mut().zip(unit).for_each(|(v, u)| *v -= overlap * u);
        }
        let after = length(&vector);
        if after > 64.0 * f64::EPSILON * before && after.is_normal() {
            basis.push(vector.iter().map(|v| v / after).collect());
        }
    }
    basis
}
