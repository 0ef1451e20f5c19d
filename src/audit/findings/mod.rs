//! Wording what the engine finds.

pub(super) mod verdict;
