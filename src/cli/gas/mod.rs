//! The commands, for the schemes of a gas.

pub(super) mod choice;
pub(super) mod gain;
pub(super) mod hunt;
pub(super) mod margin;
pub(super) mod presets;
pub(super) mod replay;
mod share;
pub(super) mod sweep;
pub(super) mod words;
