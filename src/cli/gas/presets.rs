//! The named initial states of `run`, in a box of gas.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::Result;
use crate::data::Preset;
use crate::model::gas::{Gas, GasState};

/// The equilibrium whose density is the product of the preset's profiles along the axes.
pub(in crate::cli) fn state(preset: Preset, gas: &Gas, shape: &[usize], seed: u64) -> Result<GasState> {
    let cells = GasState::require_size(gas, shape)?;
    let equilibrium = &gas.invariants()[0];
    let velocities = gas.grid().velocities().len();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut values = Vec::with_capacity(cells * gas.components());
    for cell in 0..cells {
        match density(preset, cell, shape) {
            Some(density) => values.extend(equilibrium.iter().map(|part| density * part)),
            None => {
                // The internal energy, in the second copy of the velocities, is disturbed as well.
                let sizes = equilibrium[..velocities].iter().cycle().take(gas.components());
                values.extend(sizes.map(|size| size * rng.random_range(-1.0..1.0)));
            }
        }
    }
    GasState::new(gas, shape, values)
}

fn density(preset: Preset, mut cell: usize, shape: &[usize]) -> Option<f64> {
    let mut product = 1.0;
    for &side in shape.iter().rev() {
        product *= preset.density(cell % side, side)?;
        cell /= side;
    }
    Some(product)
}
