//! The commands, for the schemes of a gas.

pub(super) mod choice;
pub(super) mod lists;
pub(super) mod presets;
pub(super) mod replay;
pub(super) mod words;
pub(super) mod gain;
pub(super) mod hunt;
pub(super) mod margin;
pub(super) mod sweep;
mod share;
