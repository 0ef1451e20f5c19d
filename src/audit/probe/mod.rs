//! Getting a linear step out of someone's program.

pub(super) mod about;
pub(super) mod amplitude;
pub(super) mod family;
pub(super) mod layout;
pub(super) mod recovery;
pub(super) mod sizes;
pub(super) mod solver;
