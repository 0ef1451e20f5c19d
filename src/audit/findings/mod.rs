//! Wording what the engine finds.

pub(super) mod components;
pub(super) mod conservation;
pub(super) mod curves;
pub(super) mod equilibrium;
pub(super) mod gas_matching;
pub(super) mod growth;
pub(super) mod long_waves;
pub(super) mod matching;
pub(super) mod probing;
pub(super) mod subject;
mod sums;
pub(super) mod time_steps;
pub(super) mod transient;
pub(super) mod verdict;
pub(super) mod words;
pub(super) mod worst;
