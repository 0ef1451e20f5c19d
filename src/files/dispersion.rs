//! The table of a dispersion relation.

use std::path::Path;

use super::write_atomically;
use crate::Result;
use crate::stability::dispersion::{Dispersion, DispersionPoint};

/// Writes CSV with the columns `wave`, `xi`, `modulus`, `damping` and `phase_speed`.
///
/// # Errors
/// The file cannot be written; an older file of that name is then left whole.
pub fn write_dispersion(path: &Path, dispersion: &Dispersion) -> Result<()> {
    write_atomically(path, |out| {
        writeln!(out, "wave,xi,modulus,damping,phase_speed")?;
        for (wave, points) in (1..).zip(&dispersion.waves) {
            for DispersionPoint { xi, modulus, damping, phase_speed } in points {
                writeln!(out, "{wave},{xi:?},{modulus:?},{damping:?},{phase_speed:?}")?;
            }
        }
        Ok(())
    })
}
