//! The Fourier symbol of a gas scheme: its step in physical space, run on one wave.

use num_complex::Complex64;

use crate::scheme::gas::{Field, GasCoefficients, GasParams, GasScheme, Wave};
use crate::stability::dense::Matrix;

/// So many values of a dense symbol are computed together. They then stay in the processor's cache.
const BATCH_VALUES: usize = 1 << 12;

/// The matrix G(ξ) by which one step multiplies the amplitude of the wave e^{iξ·j}.
///
/// Norms are those of the distribution v. Eigenvalues are better found in the variable that the scheme
/// stores: there DUGKS has entries of order 1, and in v of order Δt/τ.
pub(crate) struct GasSymbol {
    scheme: GasScheme,
    components: usize,
    coefficients: GasCoefficients<Complex64>,
}

impl GasSymbol {
    pub fn new(params: &GasParams) -> Self {
        Self {
            scheme: params.model().scheme(),
            components: params.gas().components(),
            coefficients: params.coefficients().map(&|&value| value.into()),
        }
    }

    /// G(ξ) times each of the `amplitudes`, which follow each other, in the stored variable.
    pub fn apply_stored(&self, xi: &[f64], amplitudes: Vec<Complex64>) -> Vec<Complex64> {
        self.scheme.step(&self.coefficients, &Wave::new(xi), &self.field(amplitudes)).values
    }

    /// G(ξ) times each of the `amplitudes`, in v.
    pub fn apply(&self, xi: &[f64], amplitudes: Vec<Complex64>) -> Vec<Complex64> {
        self.distribution(self.apply_stored(xi, self.stored(amplitudes)))
    }

    /// Amplitudes of v, in the stored variable.
    pub fn stored(&self, amplitudes: Vec<Complex64>) -> Vec<Complex64> {
        self.scheme.stored(&self.coefficients, self.field(amplitudes)).values
    }

    /// Amplitudes of the stored variable, in v.
    pub fn distribution(&self, amplitudes: Vec<Complex64>) -> Vec<Complex64> {
        self.scheme.distribution(&self.coefficients, self.field(amplitudes)).values
    }

    /// G(ξ) in v.
    pub fn dense(&self, xi: &[f64]) -> Matrix {
        self.matrix_of(&|columns| self.apply(xi, columns))
    }

    /// G(ξ) in the stored variable.
    pub fn dense_stored(&self, xi: &[f64]) -> Matrix {
        self.matrix_of(&|columns| self.apply_stored(xi, columns))
    }

    fn field(&self, amplitudes: Vec<Complex64>) -> Field<Complex64> {
        Field::new(self.components, amplitudes)
    }

    fn matrix_of(&self, map: &dyn Fn(Vec<Complex64>) -> Vec<Complex64>) -> Matrix {
        let size = self.components;
        let batch = BATCH_VALUES.div_ceil(size);
        let mut by_columns = Vec::with_capacity(size * size);
        for first in (0..size).step_by(batch) {
            let count = batch.min(size - first);
            let mut units = vec![Complex64::ZERO; count * size];
            (0..count).for_each(|column| units[column * size + first + column] = Complex64::ONE);
            by_columns.extend(map(units));
        }
        Matrix::from_fn(size, size, |row, column| by_columns[column * size + row])
    }
}
