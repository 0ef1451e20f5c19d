//! The discrete-velocity method: upwind transport, then implicit collisions.

use crate::model::recipe::{Interface, Recipe};

pub(super) const RECIPE: Recipe = Recipe { interface: Interface::Absent, as_printed: false };
