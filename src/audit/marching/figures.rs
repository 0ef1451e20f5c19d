//! The figures from marching the program.

use serde::Serialize;

/// What marching the program showed.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Marched {}

impl Marched {
    pub(in crate::audit) fn passed_summary(&self) -> String {
        "No instability was found.".to_owned()
    }
}
