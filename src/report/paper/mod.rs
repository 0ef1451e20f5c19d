//! The part of the report that is about the paper. The words of each section are in the text file of its name.

pub(super) mod accuracy;
pub(super) mod amplification;
pub(super) mod coq;
pub(super) mod counterexample;
pub(super) mod detection;
pub(super) mod errata;
pub(super) mod ledger;
pub(super) mod margins;
pub(super) mod proof;
pub(super) mod theorem;
pub(super) mod usual_ugks;
