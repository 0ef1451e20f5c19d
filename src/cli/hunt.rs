//! The `hunt` command.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde_json::json;

use super::flags::{StepFlags, one_of};
use super::output::{self, Table, Tone};
use super::{Exit, interrupt, progress};
use crate::Result;
use crate::claims::{ClaimId, Hunt, Quarry, Witness};
use crate::files::{witness_file_name, write_witness};
use crate::model::require_within;
use crate::scheme::Part;

/// Search near the CFL boundary for data that grow
///
/// Climbs the measured growth over parameters and data, inside the hypotheses. A model flag pins
/// that parameter. Each witness is saved as it is found, so Ctrl-C loses none.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ugks-verify hunt --scheme printed --erf printed --cfl-range 2k
  ugks-verify hunt --scheme density --claim main-theorem --quadrature gauss-hermite --seconds 30
  ugks-verify hunt --scheme corrected --cases 10000000")]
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

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let seconds = args.seconds.or(args.cases.is_none().then_some(5.0));
    seconds.map_or(Ok(()), |seconds| require_within("seconds", seconds, 1e-3, 1e8))?;
    let budget = seconds.map(Duration::from_secs_f64);
    let chosen = |part: &Part| args.claim.is_empty() || args.claim.contains(&ClaimId::for_part(*part));
    let parts = Part::ALL.iter().copied().filter(chosen).collect();
    let hunt =
        Hunt { parts, pins: args.pins.paper_settings("hunt")?, seed: args.seed, cases: args.cases.unwrap_or(u64::MAX) };

    interrupt::on_interrupt(|| INTERRUPTED.store(true, Ordering::Relaxed));
    let (started, bar) = (Instant::now(), progress::timer());
    let stop = || INTERRUPTED.load(Ordering::Relaxed) || budget.is_some_and(|budget| started.elapsed() >= budget);
    let path = |witness: &Witness| args.witness_dir.join(witness_file_name(witness));
    let quarries = hunt.run(&hunt.pins.scheme, &stop, &mut |witness| {
        bar.set_message(format!("refuted {}", witness.claim));
        write_witness(&path(witness), witness)
    })?;
    drop(bar);

    let (interrupted, path) =
        (INTERRUPTED.load(Ordering::Relaxed), |witness: &Witness| path(witness).display().to_string());
    if args.json {
        let witnesses = quarries.iter().filter_map(|quarry| quarry.witness.as_ref());
        let violation =
            |witness: &Witness| json!({ "claim": witness.claim, "witness": path(witness), "ratio": witness.ratio });
        output::print_json(&json!({
            "scheme": hunt.pins.scheme.to_string(),
            "seed": args.seed,
            "cases": quarries.iter().map(|quarry| quarry.cases).sum::<u64>(),
            "interrupted": interrupted,
            "violations": witnesses.map(violation).collect::<Vec<_>>(),
            "claims": quarries.iter().map(summary).collect::<Vec<_>>(),
        }))?;
    } else {
        print(&quarries, path)?;
    }
    if interrupted {
        output::warning("interrupted; these are the results so far");
    }
    Ok(Exit::of(quarries.iter().map(|quarry| quarry.verdict)))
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
