//! What each command finds, for any family of models: the paper's, and that of a gas.
//!
//! A family implements [`Family`]. The command line and the reports know only that trait and its answers.

mod answer;
mod family;
mod gains;
mod gas;
mod ledger;
mod paper;
mod simulation;
mod table;
mod words;

use std::path::Path;

pub(crate) use answer::{Answer, Outcome};
pub(crate) use family::{CheckRequest, Family, GainRequest, HuntRequest, MarginRequest, RunRequest, Source};
pub(crate) use simulation::{Setup, Stepper};
pub(crate) use table::{Table, Tone, printable};

use crate::claims::{ClaimId, GasClaimId};
use crate::flags::Choice;
use crate::{Result, files};

impl Choice {
    /// The model that the flags chose, as the commands see it.
    pub fn into_family(self) -> Box<dyn Family> {
        match self {
            Self::Paper(settings) => Box::new(settings),
            Self::Gas(settings) => settings,
        }
    }
}

/// The claims of every family.
pub(crate) fn claim_names() -> impl Iterator<Item = &'static str> {
    let of_a_gas = GasClaimId::ALL.iter().map(|claim| claim.name()).filter(|name| name.parse::<ClaimId>().is_err());
    ClaimId::ALL.iter().map(|claim| claim.name()).chain(of_a_gas)
}

/// Runs the witness in a file again, whichever family it belongs to.
pub(crate) fn replay(path: &Path) -> Result<Answer> {
    let bytes = files::read_witness_bytes(path)?;
    match files::is_gas_witness(path, &bytes) {
        true => gas::replay(&files::parse_gas_witness(path, &bytes)?),
        false => paper::replay(&files::parse_witness(path, &bytes)?),
    }
}
