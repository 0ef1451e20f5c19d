//! Reports on a user's own case. The words of each are in the text file of its name.

pub(super) mod audit;
pub(super) mod margin;
