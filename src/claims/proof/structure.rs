//! Why a proof about one cell and three generic velocities speaks for every ring and every grid.

use super::setting::Setting;
use crate::claims::subject::Subject;
use crate::model::State;
use crate::numeric::Polynomial;
use crate::scheme::Part;

/// The rings that are compared with a ring of three. In one of five, a cell has non-neighbours on both sides.
const RINGS: [usize; 5] = [1, 2, 3, 4, 5];

/// What keeps `part` from being a linear, translation-invariant three-point stencil in which
/// velocities meet only through sums, if anything does.
pub(super) fn flaw(scheme: &dyn Subject, part: Part, setting: &Setting) -> Option<&'static str> {
    let advance = |state: &State<Polynomial>| scheme.advance(part, &setting.model, state);
    let (x, y) = (setting.ring(0, 3), setting.ring(3, 3));
    let image = advance(&x);

    let signs = setting.model.velocities.iter().map(|v| v.sign).cycle();
    let separate = image.f().iter().zip(signs).all(|(f, sign)| f.involves_only(Some(sign)));
    if !separate || !image.u().iter().all(|u| u.involves_only(None)) {
        return Some("it divides by a sum, or combines velocities other than through `integrate`");
    }

    let (mixed, expected) = (advance(&combination(&x, &y)), combination(&image, &advance(&y)));
    if !same_cell(&mixed, 1, &expected, 1) {
        return Some("it is not linear");
    }

    let local = RINGS.into_iter().all(|cells| {
        let ring = setting.ring(0, cells);
        let after = advance(&ring);
        (0..cells).all(|cell| {
            let around = [cells - 1, 0, 1].map(|shift| (cell + shift) % cells);
            let window =
                State::from_parts(around.map(|i| ring.u()[i].clone()).to_vec(), around.map(|i| ring.row(i)).concat());
            same_cell(&after, cell, &advance(&window), 1)
        })
    });
    (!local).then_some("it is not the same three-point stencil in every cell")
}

/// x + t·y.
fn combination(x: &State<Polynomial>, y: &State<Polynomial>) -> State<Polynomial> {
    let mix =
        |x: &[Polynomial], y: &[Polynomial]| x.iter().zip(y).map(|(x, y)| Polynomial::symbol("t") * y + x).collect();
    State::from_parts(mix(x.u(), y.u()), mix(x.f(), y.f()))
}

fn same_cell(x: &State<Polynomial>, i: usize, y: &State<Polynomial>, j: usize) -> bool {
    let mut pairs = x.row(i).iter().zip(y.row(j)).chain([(&x.u()[i], &y.u()[j])]);
    pairs.all(|(x, y)| (x.clone() - y).is_zero())
}
