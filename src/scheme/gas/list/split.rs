//! The first-order UGKS in which each side of a face sends its own equilibrium: Φ = Z·(W + (1 − W)·P), then
//! backward Euler. As r → 0 it is upwind transport, and as r → ∞ kinetic flux-vector splitting.

use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::{GasCoefficients, one_plus};
use crate::scheme::gas::faces::outflow;
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::SplitEquilibrium;

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, v: &Field<T>) -> Field<T> {
    let relaxed = m.maxwellian(v) * &m.weights.collided + v.clone() * &m.weights.free;
    let outflow = outflow(m, space, &|faces| faces.upwind_cell(&relaxed));
    m.collide(&(v.clone() - outflow), |rate| T::integer(1) / one_plus(&rate, 1))
}
