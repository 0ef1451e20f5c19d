//! The `replay` command.

use std::path::PathBuf;

use serde_json::json;

use super::Exit;
use super::output::{self, Table, Tone};
use crate::Result;
use crate::files::read_witness;
use crate::numeric::significant;

/// Run a witness again
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ugks-verify replay reports/witnesses/printed-main-theorem.json

Exits 0 if the witness reproduces, and 3 if it does not.")]
pub(super) struct Args {
    /// A witness from `check`, `hunt`, `gain` or `report`
    file: PathBuf,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let witness = read_witness(&args.file)?;
    let replay = witness.replay(&witness.case.params().model().scheme())?;
    if args.json {
        output::print_json(&json!({
            "claim": witness.claim,
            "scheme": witness.scheme,
            "ratio": replay.measurement.ratio,
            "recorded_ratio": witness.ratio,
            "reproduced": replay.reproduced,
            "refutes": replay.refutes(),
            "unmet_hypotheses": replay.unmet,
            "measurement": replay.measurement,
        }))?;
    } else {
        let mut table = Table::default();
        table.row(["claim", &format!("{} for {}", witness.claim, witness.scheme)]);
        table.row(["case", &witness.case.to_string()]);
        for (label, ratio) in [("recorded ratio", witness.ratio), ("ratio", replay.measurement.ratio)] {
            if let Some(ratio) = ratio {
                table.row([label, &significant(ratio, 15)]);
            }
        }
        table.row(["observed", &replay.measurement.to_string()]);
        table
            .row(["hypotheses", &if replay.unmet.is_empty() { "all met".to_owned() } else { replay.unmet.join("; ") }]);
        let answer = if replay.reproduced { (Tone::Good, "yes") } else { (Tone::Bad, "no") };
        table.toned_row([(Tone::Plain, "reproduced"), answer]);
        table.row(["refutes the claim", if replay.refutes() { "yes" } else { "no" }]);
        table.print()?;
    }
    Ok(if replay.reproduced { Exit::Done } else { Exit::Undecided })
}
