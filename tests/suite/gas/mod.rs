//! The schemes for a gas.
