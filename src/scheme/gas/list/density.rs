//! The first-order UGKS: Φ = (W + (1 − W)·P)·Z, then backward Euler.

use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::{GasCoefficients, one_plus};
use crate::scheme::gas::faces::outflow;
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::RelaxedUpwind;

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, v: &Field<T>) -> Field<T> {
    let outflow = outflow(m, space, &|faces| {
        let upwind = faces.upwind_cell(v);
        m.maxwellian(&upwind) * &m.weights.collided + upwind * &m.weights.free
    });
    m.collide(&(v.clone() - outflow), |rate| T::integer(1) / one_plus(&rate, 1))
}
