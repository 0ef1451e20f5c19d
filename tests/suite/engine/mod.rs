//! The stability engine.
