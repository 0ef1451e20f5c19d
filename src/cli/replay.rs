//! The `replay` command.

use std::path::PathBuf;

use serde_json::json;

use super::output::{self, Table, Tone};
use super::{Exit, gas};
use crate::claims::{Certification, certify_witness};
use crate::numeric::significant;
use crate::{Result, files};

/// Run a witness again and, for the paper's model, certify its growth in interval arithmetic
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

#[derive(serde::Serialize)]
struct Document {
    #[serde(flatten)]
    replay: serde_json::Value,
    #[serde(flatten)]
    certification: Certification,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let bytes = files::read_witness_bytes(&args.file)?;
    if files::is_gas_witness(&args.file, &bytes) {
        return gas::replay::execute(&files::parse_gas_witness(&args.file, &bytes)?, args.json);
    }
    let witness = files::parse_witness(&args.file, &bytes)?;
    let replay = witness.replay(&witness.case.params().model().scheme())?;
    let certification = certify_witness(&witness);
    if args.json {
        let replay = json!({
            "claim": witness.claim,
            "scheme": witness.scheme,
            "ratio": replay.measurement.ratio,
            "recorded_ratio": witness.ratio,
            "reproduced": replay.reproduced,
            "refutes": replay.refutes(),
            "unmet_hypotheses": replay.unmet,
            "measurement": replay.measurement,
        });
        output::print_json(&Document { replay, certification })?;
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
        let hypotheses = if replay.unmet.is_empty() { "all met".to_owned() } else { replay.unmet.join("; ") };
        table.row(["hypotheses", &hypotheses]);
        let answer = if replay.reproduced { (Tone::Good, "yes") } else { (Tone::Bad, "no") };
        table.toned_row([(Tone::Plain, "reproduced"), answer]);
        table.row(["refutes the claim", if replay.refutes() { "yes" } else { "no" }]);
        add_certification(&mut table, &certification);
        table.print()?;
    }
    Ok(if replay.reproduced { Exit::Done } else { Exit::Undecided })
}

fn add_certification(table: &mut Table, certification: &Certification) {
    let verdict = match &certification.obstacle {
        None => (Tone::Good, "yes, in interval arithmetic".to_owned()),
        Some(obstacle) => (Tone::Doubtful, format!("no: {obstacle}")),
    };
    table.toned_row([(Tone::Plain, "certified".to_owned()), verdict]);
    for (label, enclosure) in [
        ("  CFL number", certification.cfl_enclosure),
        ("  quadrature residual", certification.residual_bound.map(|bound| [0.0, bound])),
        ("  ratio", certification.ratio_enclosure),
        ("  ratio, matched grid", certification.matched_ratio_enclosure),
    ] {
        match enclosure {
            Some([low, high]) if low == high => table.row([label, &format!("exactly {low:?}")]),
            Some([low, high]) => table.row([label, &format!("in [{low:?}, {high:?}]")]),
            None => {}
        }
    }
}
