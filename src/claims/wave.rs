//! What the paper says of the interface sub-method's one wave (Section 4.4). These are the
//! expected values: none of them calls the scheme.

use crate::model::SchemeKind;
use crate::model::recipe::Interface;
use crate::numeric::Scalar;
use crate::scheme::Coefficients;

/// Whether the flux has a share of equilibrium, and so the step an interface sub-method.
pub(super) fn has_interface(kind: SchemeKind) -> bool {
    kind.recipe().interface != Interface::Absent
}

/// The shares W and 1 − W of the flux. Without an interface equilibrium W is 1.
pub(super) fn shares<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>) -> [T; 2] {
    match has_interface(kind) {
        true => [m.relaxation.free.clone(), m.relaxation.collided.clone()],
        false => [T::integer(1), T::integer(0)],
    }
}

/// σ, the speed that divides the interface momentum: s in the paper, a for `consistent`.
pub(super) fn divisor<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>) -> T {
    match kind.recipe().interface {
        Interface::Momentum { divisor, .. } => divisor.choose(&m.s, &m.a).clone(),
        _ => m.s.clone(),
    }
}

/// q, the upwinding of the interface value: E, or 2E as printed.
pub(super) fn upwinding<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>) -> T {
    match kind.recipe().interface {
        Interface::Momentum { upwinding, .. } => T::integer(upwinding.multiple_of_erf()) * &m.erf,
        _ => T::integer(0),
    }
}

/// λ₁ = s²/σ, the one eigenvalue of A that is not 0.
pub(super) fn speed<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>) -> T {
    m.s.clone() * &m.s / divisor(kind, m)
}

/// One step of `scheme-GKS` at `speed`, for the middle of three values.
pub(super) fn scalar_step<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>, speed: &T, values: [&T; 3]) -> T {
    let [left, centre, right] = values;
    let centred = (right.clone() - left) / T::integer(2);
    let curvature = right.clone() - centre - centre + left;
    let diffusion = curvature * upwinding(kind, m) / T::integer(2);
    centre.clone() - (centred - diffusion) * speed * &m.lambda
}

/// [`scalar_step`] on a whole ring.
pub(super) fn scalar_ring(kind: SchemeKind, m: &Coefficients<f64>, speed: f64, values: &[f64]) -> Vec<f64> {
    let cells = values.len();
    let around = |cell: usize| [cells - 1, 0, 1].map(|shift| &values[(cell + shift) % cells]);
    (0..cells).map(|cell| scalar_step(kind, m, &speed, around(cell))).collect()
}
