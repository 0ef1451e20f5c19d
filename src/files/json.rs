//! Reading JSON as other programs write it.

use serde::de::{Deserialize, Deserializer, Error};

/// Reads a count, which many programs write as `1.0`. For `#[serde(deserialize_with)]`.
pub(super) fn whole_number<'de, D: Deserializer<'de>, T: TryFrom<u64>>(deserializer: D) -> Result<T, D::Error> {
    let number = serde_json::Number::deserialize(deserializer)?;
    // Past 2⁵³ a double no longer tells whole numbers apart.
    let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..=2f64.powi(53)).contains(value);
    let whole = number.as_u64().or_else(|| number.as_f64().filter(is_whole).map(|value| value as u64));
    let count = whole.and_then(|whole| T::try_from(whole).ok());
    count.ok_or_else(|| D::Error::custom(format!("{number} is not a count: a whole number from 0 is expected")))
}
