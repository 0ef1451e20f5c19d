//! What the paper says of the interface sub-method's one wave (Section 4.4). These are the
//! expected values: none of them calls the scheme.

use crate::model::SchemeKind;
use crate::numeric::Scalar;
use crate::scheme::Coefficients;

/// σ, the speed that divides the interface momentum: s in the paper, a for `consistent`.
pub(super) fn divisor<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>) -> T {
    if kind == SchemeKind::Consistent { m.a.clone() } else { m.s.clone() }
}

/// λ₁ = s²/σ, the one eigenvalue of A that is not 0.
pub(super) fn speed<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>) -> T {
    m.s.clone() * &m.s / divisor(kind, m)
}

/// One step of `scheme-GKS` at `speed`, for the middle of three values.
pub(super) fn scalar_step<T: Scalar>(kind: SchemeKind, m: &Coefficients<T>, speed: &T, values: [&T; 3]) -> T {
    let [left, centre, right] = values;
    let bias = if kind == SchemeKind::Printed { m.erf.clone() } else { m.erf.clone() / T::integer(2) };
    let centred = (right.clone() - left) / T::integer(2);
    let curvature = right.clone() - centre - centre + left;
    centre.clone() - (centred - curvature * bias) * speed * &m.lambda
}

/// [`scalar_step`] on a whole ring.
pub(super) fn scalar_ring(kind: SchemeKind, m: &Coefficients<f64>, speed: f64, values: &[f64]) -> Vec<f64> {
    let cells = values.len();
    let around = |cell: usize| [cells - 1, 0, 1].map(|shift| &values[(cell + shift) % cells]);
    (0..cells).map(|cell| scalar_step(kind, m, &speed, around(cell))).collect()
}
