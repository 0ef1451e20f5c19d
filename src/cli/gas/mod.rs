//! The commands, for the schemes of a gas.

pub(super) mod choice;
