//! The discrete UGKS: Z. Guo, K. Xu and R. Wang, Phys. Rev. E 88 (2013) 033305. It stores f̃ = (I + rΩ/2)·f.

use crate::numeric::Scalar;
use crate::scheme::gas::coefficients::{GasCoefficients, one_plus};
use crate::scheme::gas::faces::{Faces, outflow};
use crate::scheme::gas::field::Field;
use crate::scheme::gas::flux::Flux;
use crate::scheme::gas::space::Space;

pub(super) const FLUX: Flux = Flux::Characteristic { upwind: false };

/// A field's value F on the faces, and its derivative D = c·∇ there.
pub(super) struct Interpolated<T> {
    pub value: Field<T>,
    pub derivative: Field<T>,
}

pub(super) fn step<T: Scalar>(m: &GasCoefficients<T>, space: &dyn Space<T>, f_tilde: &Field<T>) -> Field<T> {
    step_with(central, m, space, f_tilde)
}

pub(super) fn step_with<T: Scalar>(
    interpolate: fn(&Faces<T>, &Field<T>) -> Interpolated<T>,
    m: &GasCoefficients<T>,
    space: &dyn Space<T>,
    f_tilde: &Field<T>,
) -> Field<T> {
    // 1. f̄⁺ = (I − rΩ/4)·f: the explicit half of the collisions over half a step.
    let f_bar_plus = m.collide(f_tilde, |rate| one_plus(&rate, -4) / one_plus(&rate, 2));
    let outflow = outflow(m, space, &|faces| {
        // 2. f̄ on a face at the half step is f̄⁺ at the foot of the characteristic.
        let Interpolated { value, derivative } = interpolate(faces, &f_bar_plus);
        let f_bar = value - derivative.half() * &m.lambda;
        // 3. f = (I + rΩ/4)⁻¹·f̄: the implicit half.
        m.collide(&f_bar, |rate| T::integer(1) / one_plus(&rate, 4))
    });
    // 4. The new f̃ is f̃⁺ = (I − rΩ/2)·f, less what flows out.
    let f_tilde_plus = m.collide(f_tilde, |rate| one_plus(&rate, -2) / one_plus(&rate, 2));
    f_tilde_plus - outflow
}

/// F = (1 + z)/2 and D = (z − 1)·C + T·F.
fn central<T: Scalar>(faces: &Faces<T>, field: &Field<T>) -> Interpolated<T> {
    let above = faces.above(field);
    let value = (above.clone() + field).half();
    let normal = faces.times_normal_velocity(above - field);
    Interpolated { derivative: faces.with_tangential_derivative(normal, &value), value }
}
