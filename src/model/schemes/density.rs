//! The first-order UGKS as codes usually build it. The paper's proof does not cover it.

use crate::model::recipe::{Interface, Recipe};

pub(super) const RECIPE: Recipe = Recipe { interface: Interface::UpwindDensity, as_printed: false };
