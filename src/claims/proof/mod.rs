//! Exact proofs: the scheme runs on polynomials, and a small checker verifies what comes out.

mod assembly;
mod certificate;
mod obligations;
mod premises;
mod setting;
mod structure;

pub use assembly::{BrokenLink, ProofSummary};

pub(super) use assembly::Prover;
pub(super) use certificate::Certificate;
pub(super) use obligations::Proof;
pub(super) use premises::{Fact, Sign};
