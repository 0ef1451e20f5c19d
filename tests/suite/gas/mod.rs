//! The schemes for a gas.

mod reference;
