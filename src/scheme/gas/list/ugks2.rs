//! The second-order UGKS: K. Xu and J.-C. Huang, J. Comput. Phys. 229 (2010) 7747–7764.

use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::{GasCoefficients, one_plus};
use crate::scheme::gas::faces::{Faces, outflow};
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::IntegralSolution { tangential: true };

/// Which slopes the flux has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slopes {
    All,
    NormalOnly,
}

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, v: &Field<T>) -> Field<T> {
    step_with(Slopes::All, m, space, v)
}

pub(super) fn step_with<T: Scalar>(
    slopes: Slopes,
    m: &GasCoefficients<T>,
    space: &dyn Space<T>,
    v: &Field<T>,
) -> Field<T> {
    // 1. Transport, which gives the new conserved moments and so the new equilibrium.
    let transported = v.clone() - outflow(m, space, &|faces| face_value(slopes, m, faces, v));
    // 2. Collisions by the trapezoidal rule. Both equilibria take their heat flux from the old state.
    let shakhov = m.shakhov_term(v);
    let old_equilibrium = m.maxwellian(v) + &shakhov;
    let new_equilibrium = m.maxwellian(&transported) + shakhov;
    let collisions = (new_equilibrium + old_equilibrium - v).half() * &m.ratio;
    (transported + collisions) * &(T::integer(1) / one_plus(&m.ratio, 2))
}

/// The integral solution on a face, averaged over the step:
/// Φ = (W + (1 − W)(P + κR))·F − λ·[V·D + (U − V)·L + (½ − U)·P·L].
fn face_value<T: Scalar>(slopes: Slopes, m: &GasCoefficients<T>, faces: &Faces<T>, v: &Field<T>) -> Field<T> {
    // F: the initial distribution, and its equilibrium.
    let initial = faces.upwind_reconstruction(v);
    let equilibrium = m.maxwellian(&initial) + m.shakhov_term(&initial);

    // D: c·∇ of the initial distribution.
    let upwind_cell = faces.upwind_cell(v);
    let mut initial_slope = faces.normal_derivative(&upwind_cell);

    // L: c·∇ of the equilibrium, which has a slope of its own over the half cell on each side.
    let rise_below = m.maxwellian(&(initial.clone() - v));
    let rise_above = m.maxwellian(&(faces.above(v) - &initial));
    let mut equilibrium_slope = faces.times_normal_velocity(faces.upwind(rise_below, rise_above)) * &T::integer(2);

    if slopes == Slopes::All {
        initial_slope = faces.with_tangential_derivative(initial_slope, &upwind_cell);
        equilibrium_slope = faces.with_tangential_derivative(equilibrium_slope, &m.maxwellian(&upwind_cell));
    }
    // P·L: by the compatibility condition, minus the time derivative of the equilibrium.
    let equilibrium_decline = m.maxwellian(&equilibrium_slope);

    let weights = &m.weights;
    let change = initial_slope * &weights.free_slope
        + equilibrium_slope * &weights.equilibrium_slope
        + equilibrium_decline * &weights.equilibrium_rate;
    initial * &weights.free + equilibrium * &weights.collided - change * &m.lambda
}
