//! The numbers that enter a step, in the arithmetic of the run.

use crate::model::{Model, Params, Velocity};
use crate::numeric::{Relaxation, Scalar};

/// The parameters of a step as scalars: numbers, intervals or symbols.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficients<T> {
    /// The advection velocity a.
    pub a: T,
    /// s = √(a² + θ/2).
    pub s: T,
    /// E = erf(a/√θ).
    pub erf: T,
    /// max |c_k| over the range that the CFL condition reads.
    pub c_max: T,
    /// λ = Δt/Δx.
    pub lambda: T,
    /// The weights that depend on Δt/τ.
    pub relaxation: Relaxation<T>,
    /// The velocity grid.
    pub velocities: Vec<Velocity<T>>,
}

impl<T: Scalar> Coefficients<T> {
    /// Σ Δc·`integrand`(k, velocity k); see [`Velocity::integrate`].
    pub fn integrate(&self, integrand: impl FnMut(usize, &Velocity<T>) -> T) -> T {
        Velocity::integrate(&self.velocities, integrand)
    }

    /// ⟨y⟩ = Σ Δc ω y, the mean of `value`(k) over an equilibrium.
    pub(crate) fn mean(&self, mut value: impl FnMut(usize) -> T) -> T {
        self.integrate(|k, v| value(k) * &v.omega)
    }

    /// h = f/ω for one cell's distribution. The square of the norm is ⟨h²⟩.
    pub(crate) fn relative(&self, f: &[T]) -> Vec<T> {
        self.velocities.iter().zip(f).map(|(v, f)| f.clone() / &v.omega).collect()
    }

    /// ⟨sgn c⟩.
    pub(crate) fn mean_sign(&self) -> T {
        self.mean(|k| T::integer(self.velocities[k].sign as i32))
    }

    /// The density Σ Δc f of one cell's distribution.
    pub fn density(&self, f: &[T]) -> T {
        self.integrate(|k, _| f[k].clone())
    }

    /// The momentum Σ Δc c f of one cell's distribution.
    pub fn momentum(&self, f: &[T]) -> T {
        self.integrate(|k, v| v.c.clone() * &f[k])
    }
}

impl<T: Clone> Coefficients<T> {
    /// These coefficients at another Δt/τ.
    pub(crate) fn with_relaxation(&self, relaxation: Relaxation<T>) -> Self {
        Self { relaxation, ..self.clone() }
    }
}

impl Coefficients<f64> {
    /// The coefficients of the built-in schemes. For any scheme, use [`super::Scheme::coefficients`].
    pub fn new(params: &Params) -> Self {
        Self::at(params.model(), params.lambda(), Relaxation::new(params.ratio()))
    }

    pub(crate) fn at(model: &Model, lambda: f64, relaxation: Relaxation<f64>) -> Self {
        let grid = model.grid();
        Self {
            a: grid.a(),
            s: grid.rms_speed(),
            erf: model.erf(),
            c_max: model.c_max(),
            lambda,
            relaxation,
            velocities: grid.velocities().to_vec(),
        }
    }
}
