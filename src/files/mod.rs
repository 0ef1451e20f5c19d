//! Reading and writing states, witnesses and stencils.

mod atomic;
mod cell;
mod columns;
mod dispersion;
mod draft;
mod gas;
mod json;
mod lines;
mod notes;
mod npy;
mod preamble;
mod reader;
mod separator;
mod state;
mod stencil;
mod table;
mod text;
mod witness;

pub(crate) use atomic::write_atomically;
pub(crate) use cell::parse_number;
pub use dispersion::write_dispersion;
pub(crate) use draft::{BEFORE_DRAFT, discard_drafts};
pub use gas::state::{read_gas_state, write_gas_state};
pub use gas::velocities::read_velocities;
pub(crate) use gas::witness::{gas_settings_json, gas_witness_json, is_gas_witness};
pub use gas::witness::{parse_gas_witness, read_gas_witness, write_gas_witness};
pub(crate) use state::{bytes_of_values, read_components, read_rows, read_state_about, values_of_bytes, write_rows};
pub use state::{read_state, write_state};
pub use stencil::{Stencil, parse_blocks, parse_stencil, read_blocks, read_stencil, write_blocks};
pub(crate) use stencil::{require_components, require_dimension};
pub use table::parse_table;
pub use witness::{parse_witness, read_witness, write_witness};
pub(crate) use witness::{read_witness_bytes, witness_file_name, witness_json};
