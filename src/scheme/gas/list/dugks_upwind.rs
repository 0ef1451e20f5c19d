//! DUGKS with the reconstruction of the upwind cell: Z. Guo, R. Wang and K. Xu, Phys. Rev. E 91 (2015) 033313.

use super::dugks::{self, Interpolated};
use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::GasCoefficients;
use crate::scheme::gas::faces::Faces;
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::Characteristic { upwind: true };

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, f_tilde: &Field<T>) -> Field<T> {
    dugks::step_with(upwind, m, space, f_tilde)
}

/// F is the upwind reconstruction, and D = (σC + T)·Z.
fn upwind<T: Scalar>(faces: &Faces<T>, field: &Field<T>) -> Interpolated<T> {
    let upwind_cell = faces.upwind_cell(field);
    let normal = faces.normal_derivative(&upwind_cell);
    Interpolated {
        value: faces.upwind_reconstruction(field),
        derivative: faces.with_tangential_derivative(normal, &upwind_cell),
    }
}
