//! The thresholds of the schemes for a gas.
