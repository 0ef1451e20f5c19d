//! Dense complex linear algebra. A matrix that is not finite gives NaN or `None`, never a hang.

use num_complex::Complex64;

use crate::numeric::largest;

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
