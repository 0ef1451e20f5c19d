//! The thresholds of the claims.
