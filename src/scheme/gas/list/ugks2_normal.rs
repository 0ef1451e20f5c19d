//! The second-order UGKS with a one-dimensional flux through each face: T = 0.

use super::ugks2::{self, Slopes};
use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::GasCoefficients;
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::IntegralSolution { tangential: false };

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, v: &Field<T>) -> Field<T> {
    ugks2::step_with(Slopes::NormalOnly, m, space, v)
}
