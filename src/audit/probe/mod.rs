//! Getting a linear step out of someone's program.

pub(super) mod about;
mod amplitude;
pub(super) mod diagnosis;
pub(super) mod family;
pub(super) mod grid;
pub(super) mod layout;
pub(super) mod measured;
pub(super) mod recovery;
pub(super) mod sizes;
pub(super) mod solver;
mod trial;
