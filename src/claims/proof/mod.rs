//! Exact proofs: the scheme runs on polynomials, and a small checker verifies what comes out.

pub(super) mod assembly;
pub(super) mod certificate;
mod discovery;
pub(super) mod facts;
pub(super) mod obligations;
mod piece;
pub(super) mod premises;
mod setting;
pub(super) mod sizes;
mod structure;
pub(super) mod summary;
#[cfg(test)]
mod tests;
