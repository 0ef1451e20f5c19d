//! The discrete-velocity method: Φ = Z, then backward Euler.

use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::{GasCoefficients, one_plus};
use crate::scheme::gas::faces::outflow;
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::Upwind;

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, v: &Field<T>) -> Field<T> {
    let outflow = outflow(m, space, &|faces| faces.upwind_cell(v));
    m.collide(&(v.clone() - outflow), |rate| T::integer(1) / one_plus(&rate, 1))
}
