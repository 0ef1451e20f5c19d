//! The thresholds of `audit`.
