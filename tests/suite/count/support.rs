//! Gas models from the flags that describe them.

use serde_json::Value;
use ugks_verify::gas::{GasModel, GasSettings, limit};
use ugks_verify::stability::amplification::Criterion;
use ugks_verify::stability::dense::Matrix;
use ugks_verify::stability::intervals::Limit;

/// Settings from the union of JSON objects.
pub fn settings(parts: &[&Value]) -> GasSettings {
    let flags = parts.iter().flat_map(|part| part.as_object().unwrap().clone());
    serde_json::from_value(Value::Object(flags.collect())).unwrap()
}

pub fn model(parts: &[&Value]) -> GasModel {
    settings(parts).model().unwrap()
}

/// The limit as a CFL number, and what sets it.
pub fn cfl_limit(model: &GasModel, criterion: Criterion, growth: f64) -> (f64, Limit) {
    let found = limit(model, criterion, growth, &|_| ()).unwrap().limit.unwrap();
    (found.dt / model.dt_cfl(), found)
}

/// The largest difference of two entries.
pub fn distance(one: &Matrix, other: &Matrix) -> f64 {
    let entries = (0..one.nrows()).flat_map(|row| (0..one.ncols()).map(move |column| (row, column)));
    entries.map(|place| (one[place] - other[place]).norm()).max_by(f64::total_cmp).unwrap()
}
