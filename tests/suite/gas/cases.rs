//! Cases written as the JSON of their flags.

use serde_json::Value;
use ugks_verify::gas::{GasParams, GasSettings};

pub fn params(flags: Value) -> GasParams {
    serde_json::from_value::<GasSettings>(flags).unwrap().params().unwrap()
}

/// The flags of the lattice in `examples/velocities`.
pub fn lattice(name: &str) -> String {
    let path = format!("{}/examples/velocities/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    format!("--model isothermal --velocities {}", shell_words::quote(&path))
}
