//! States of a gas. A file holds the perturbation of f, a row for each cell.

use std::path::Path;

use crate::files::atomic::write_atomically;
use crate::files::state::write_rows;
use crate::files::table;
use crate::model::gas::{Gas, GasState};
use crate::{Error, Result};

/// Reads a state with a column of f for each component, or one column of densities, meaning equilibrium.
///
/// Without a `shape` the box has as many cells along each axis.
///
/// # Errors
/// The file cannot be read, or its table is damaged, ambiguous, of another shape or past a size limit.
pub fn read_gas_state(path: &Path, gas: &Gas, shape: Option<&[usize]>) -> Result<GasState> {
    let components = gas.components();
    let expected = format!("a state of this gas has {components} columns of f or one of densities");
    table::read(path, |table| {
        let table = table.fit(&[components, 1], &expected)?;
        let rows = table.rows();
        let side = (rows as f64).powf(1.0 / gas.dim() as f64).round() as usize;
        let shape = shape.map_or_else(|| vec![side; gas.dim()], <[usize]>::to_vec);
        let cells = GasState::require_size(gas, &shape)?;
        if cells != rows {
            let problem = format!("must give a box of {rows} cells, as {} has {rows} rows", path.display());
            return Err(Error::parameter("cells", problem));
        }
        let values = if table.columns == 1 {
            let equilibrium = &gas.invariants()[0];
            table.values.iter().flat_map(|density| equilibrium.iter().map(move |part| density * part)).collect()
        } else {
            table.values.iter().zip(gas.norm_scales()?.iter().cycle()).map(|(f, scale)| f * scale).collect()
        };
        GasState::new(gas, &shape, values).map_err(|error| Error::content(path, None, error.to_string()))
    })
}

/// Writes f, a row for each cell, with commas and no header.
///
/// # Errors
/// f is outside the range of `f64`, or the file cannot be written; an older file of that name is then left whole.
pub fn write_gas_state(path: &Path, gas: &Gas, state: &GasState) -> Result<()> {
    let f: Vec<f64> =
        state.values().iter().zip(gas.norm_scales()?.iter().cycle()).map(|(v, scale)| v / scale).collect();
    if !f.iter().all(|value| value.is_finite()) {
        return Err(Error::content(path, None, "not written: f overflows"));
    }
    write_atomically(path, |out| write_rows(out, &f, gas.components(), ","))
}
