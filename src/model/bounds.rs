//! The range of a parameter.

use crate::numeric::significant;
use crate::{Error, Result};

/// Refuses a `value` outside `low..=high`, and NaN.
pub(crate) fn require_within(name: &'static str, value: f64, low: f64, high: f64) -> Result<()> {
    if (low..=high).contains(&value) {
        return Ok(());
    }
    let kind = if low > 0.0 { "a positive number" } else { "a number" };
    let (low, high, value) = (significant(low, 3), significant(high, 3), significant(value, 6));
    Err(Error::parameter(name, format!("must be {kind} from {low} to {high}, not {value}")))
}
