//! The `gain` command.

use super::Exit;
use crate::{Error, Result};

/// Not built yet
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: &Args) -> Result<Exit> {
    Err(Error::Failed("gain is not built yet".to_owned()))
}
