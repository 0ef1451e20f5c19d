//! The paper to the letter. Its interface value lacks a ½ before erf.

use crate::model::recipe::{Divisor, Interface, Recipe, Upwinding};

pub(super) const RECIPE: Recipe = Recipe {
    interface: Interface::Momentum { upwinding: Upwinding::TwiceErf, divisor: Divisor::RmsSpeed },
    as_printed: true,
};
