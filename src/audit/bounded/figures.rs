//! The figures from the matrix of the whole grid.

use serde::Serialize;

/// What the matrix of the whole grid showed.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WholeGrid {}

impl WholeGrid {
    pub(in crate::audit) fn passed_summary(&self) -> String {
        "No instability was found.".to_owned()
    }
}
