//! The reference step, written out for Coq.
