//! The `replay` command.

use std::path::PathBuf;

use super::output;
use crate::Result;
use crate::families::{self, Outcome};

/// Run a witness again, and certify its growth in interval arithmetic
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ugks-verify replay reports/witnesses/printed-main-theorem.json

Exits 0 if the witness reproduces, and 3 if it does not.")]
pub(super) struct Args {
    /// A witness from `check`, `hunt`, `gain`, `margin` or `report`
    file: PathBuf,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn execute(args: &Args) -> Result<Outcome> {
    output::show(&families::replay(&args.file)?, args.json)
}
