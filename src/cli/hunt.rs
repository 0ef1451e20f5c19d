//! The `hunt` command.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::json;

use super::flags::{StepFlags, one_of};
use super::gas::choice::Choice;
use super::output::{self, Table, Tone};
use super::{Exit, gas, interrupt, progress};
use crate::claims::{ClaimId, Hunt, Quarry, Witness};
use crate::files::{witness_file_name, write_witness};
use crate::gas::{GasHunt, GasSettings};
use crate::model::{Settings, require_within};
use crate::scheme::Part;
use crate::{Error, Result};

/// Search near the CFL boundary for data that grow
///
/// Climbs the measured growth over parameters and data, inside the hypotheses. A model flag pins
/// that parameter. For a gas model, draws flows and grids and looks for an eigenvalue that grows at
/// a CFL number up to 1. Each witness is saved as it is found, so Ctrl-C loses none.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ugks-verify hunt --scheme printed --erf printed --cfl-range 2k
  ugks-verify hunt --scheme density --claim main-theorem --quadrature gauss-hermite --seconds 30
  ugks-verify hunt --scheme corrected --cases 10000000
  ugks-verify hunt --scheme dugks-upwind --gamma 1.4 --prandtl 0.72")]
pub(super) struct Args {
    /// Hunt this claim only; may be repeated [default: all four]
    #[arg(long, value_name = "ID", value_delimiter = ',', value_parser = one_of(&growth_claims(), ClaimId::name))]
    claim: Vec<ClaimId>,
    /// Seed of the search
    #[arg(long, value_name = "N", default_value_t = 0, allow_hyphen_values = true)]
    seed: u64,
    /// Stop after this long [default: 5, or no limit with --cases]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    seconds: Option<f64>,
    /// Stop after at least this many cases; the result then depends on the seed alone
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// Folder for the witnesses
    #[arg(long, value_name = "DIR", default_value = "witnesses")]
    witness_dir: PathBuf,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pins: StepFlags,
}

fn growth_claims() -> Vec<ClaimId> {
    Part::ALL.iter().map(|&part| ClaimId::for_part(part)).collect()
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let seconds = args.seconds.or(args.cases.is_none().then_some(5.0));
    seconds.map_or(Ok(()), |seconds| require_within("seconds", seconds, 1e-3, 1e8))?;
    let budget = seconds.map(Duration::from_secs_f64);
    let choice = args.pins.choose()?;

    interrupt::only_note();
    let started = Instant::now();
    let stop = || interrupt::has_arrived() || budget.is_some_and(|budget| started.elapsed() >= budget);
    let exit = match choice {
        Choice::Paper(pins) => args.for_paper(pins, &stop)?,
        Choice::Gas(pins) => args.for_gas(*pins, &stop)?,
    };
    if interrupt::has_arrived() {
        output::warning("interrupted; these are the results so far");
    }
    Ok(exit)
}

impl Args {
    fn for_gas(&self, pins: GasSettings, stop: &dyn Fn() -> bool) -> Result<Exit> {
        if !self.claim.is_empty() {
            let problem = "names a claim of the paper; for a gas model, hunt looks for eigenvalues that grow";
            return Err(Error::parameter("claim", problem));
        }
        let hunt = GasHunt { pins, seed: self.seed, cases: self.cases.unwrap_or(u64::MAX) };
        let request = gas::hunt::Request {
            folder: &self.witness_dir,
            json: self.json,
            stop,
            interrupted: &interrupt::has_arrived,
        };
        gas::hunt::execute(&hunt, &request)
    }

    fn for_paper(&self, pins: Settings, stop: &(dyn Fn() -> bool + Sync)) -> Result<Exit> {
        let chosen = |part: &Part| self.claim.is_empty() || self.claim.contains(&ClaimId::for_part(*part));
        let parts = Part::ALL.iter().copied().filter(chosen).collect();
        let hunt = Hunt { parts, pins, seed: self.seed, cases: self.cases.unwrap_or(u64::MAX) };

        let bar = progress::timer();
        let path = |witness: &Witness| self.witness_dir.join(witness_file_name(witness));
        let quarries = hunt.run(&pins.scheme, stop, &mut |witness| {
            bar.set_message(format!("refuted {}", witness.claim));
            write_witness(&path(witness), witness)
        })?;
        drop(bar);

        let path = |witness: &Witness| path(witness).display().to_string();
        if self.json {
            let witnesses = quarries.iter().filter_map(|quarry| quarry.witness.as_ref());
            let violation =
                |witness: &Witness| json!({ "claim": witness.claim, "witness": path(witness), "ratio": witness.ratio });
            output::print_json(&json!({
                "scheme": pins.scheme.to_string(),
                "seed": self.seed,
                "cases": quarries.iter().map(|quarry| quarry.cases).sum::<u64>(),
                "interrupted": interrupt::has_arrived(),
                "violations": witnesses.map(violation).collect::<Vec<_>>(),
                "claims": quarries.iter().map(summary).collect::<Vec<_>>(),
            }))?;
        } else {
            print(&quarries, path)?;
        }
        Ok(Exit::of(quarries.iter().map(|quarry| quarry.verdict)))
    }
}

fn summary(quarry: &Quarry) -> serde_json::Value {
    json!({
        "id": quarry.claim,
        "verdict": quarry.verdict,
        "scope": quarry.scope,
        "cases": quarry.cases,
        "closest": quarry.closest.as_ref().map(|(seen, _)| seen),
        "closest_case": quarry.closest.as_ref().map(|(_, case)| case.to_string()),
    })
}

fn print(quarries: &[Quarry], path: impl Fn(&Witness) -> String) -> Result<()> {
    let mut table = Table::with_headings(["claim", "verdict", "evidence"]);
    for Quarry { claim, verdict, scope, closest, witness, .. } in quarries {
        let lines = match (witness, closest) {
            (Some(witness), _) => {
                vec![witness.finding.clone(), format!("at {}", witness.case), format!("witness: {}", path(witness))]
            }
            (None, Some((seen, case))) => {
                vec![scope.clone(), format!("closest approach: {seen}"), format!("at {case}")]
            }
            (None, None) => vec![scope.clone()],
        };
        table.toned_row([(Tone::Plain, claim.name()), (Tone::of(*verdict), verdict.name()), (Tone::Plain, &lines[0])]);
        lines[1..].iter().for_each(|line| table.row(["", "", line]));
    }
    table.print()
}
