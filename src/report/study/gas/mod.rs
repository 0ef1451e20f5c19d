//! Studies of the second-order schemes for a gas.

pub(in crate::report) mod case;
pub(in crate::report) mod limits;
pub(in crate::report) mod maps;
pub(in crate::report) mod pitfalls;
pub(in crate::report) mod theorems;
