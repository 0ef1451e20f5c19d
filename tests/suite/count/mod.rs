//! The fast count, and the limits of the schemes for a gas.
