//! The thresholds of the stability engine.
