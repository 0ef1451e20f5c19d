//! The repaired scheme with a in place of s, so that it advects at speed a for every τ.

use crate::model::recipe::{Divisor, Interface, Recipe, Upwinding};

pub(super) const RECIPE: Recipe = Recipe {
    interface: Interface::Momentum { upwinding: Upwinding::Erf, divisor: Divisor::MeanVelocity },
    as_printed: false,
};
