//! Why a proof about one cell and three generic velocities speaks for every ring and every grid.

use super::piece::{Outputs, Piece};
use super::setting::Setting;
use super::sizes::{self, Flaw};
use crate::claims::subject::Subject;
use crate::model::State;
use crate::numeric::Polynomial;
use crate::scheme::Part;

/// What keeps `piece` from being one formula in which velocities meet only through sums, and a part
/// of the step from being a linear three-point stencil that is the same in every cell.
pub(super) fn flaw(scheme: &dyn Subject, piece: Piece, setting: &Setting) -> Option<Flaw> {
    let formula = piece.outputs::<Polynomial>(scheme, &setting.model, &setting.ring(0, 3));
    let signs = setting.model.velocities.iter().map(|v| v.sign).cycle();
    let rows_apart = formula.rows.iter().flatten().zip(signs).all(|(value, sign)| value.involves_only(Some(sign)));
    if !rows_apart || !formula.shared.iter().all(|value| value.involves_only(None)) {
        return Some(Flaw::anywhere("it divides by a sum, or combines velocities other than through `integrate`"));
    }
    if let Piece::Part(part) = piece {
        if !is_linear(scheme, part, setting, &formula) {
            return Some(Flaw::anywhere("it is not linear"));
        }
        if let Some(flaw) = sizes::ring_flaw(scheme, part) {
            return Some(flaw);
        }
    }
    sizes::grid_flaw(scheme, piece, setting, &formula)
}

/// Whether `part`, which takes x to `of_x`, takes x + t·y to that plus t times what it makes of y.
fn is_linear(scheme: &dyn Subject, part: Part, setting: &Setting, of_x: &Outputs<Polynomial>) -> bool {
    let mix = |x: &[Polynomial], y: &[Polynomial]| -> Vec<Polynomial> {
        x.iter().zip(y).map(|(x, y)| Polynomial::symbol("t") * y + x).collect()
    };
    let outputs = |ring: &State<Polynomial>| Piece::Part(part).outputs::<Polynomial>(scheme, &setting.model, ring);
    let values = |outputs: &Outputs<Polynomial>| [&outputs.shared[..], &outputs.rows[0]].concat();
    let (x, y) = (setting.ring(0, 3), setting.ring(3, 3));
    let mixed = State::from_parts(mix(x.u(), y.u()), mix(x.f(), y.f()));
    let expected = mix(&values(of_x), &values(&outputs(&y)));
    values(&outputs(&mixed)).into_iter().zip(expected).all(|(seen, expected)| (seen - expected).is_zero())
}
