//! The scheme that the paper's appendix analyses. As τ → 0 it advects at a²/s, not at a.

use crate::model::recipe::{Divisor, Interface, Recipe, Upwinding};

pub(super) const RECIPE: Recipe = Recipe {
    interface: Interface::Momentum { upwinding: Upwinding::Erf, divisor: Divisor::RmsSpeed },
    as_printed: false,
};
