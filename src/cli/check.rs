//! The `check` command.

use std::path::PathBuf;

use serde_json::json;

use super::flags::{StepFlags, one_of};
use super::output::{self, Table, Tone};
use super::{Exit, progress};
use crate::Result;
use crate::claims::{CheckOptions, ClaimId, Entry, Verdict, check_with_progress};
use crate::files::{witness_file_name, write_witness};
use crate::model::SchemeKind;

/// Check the paper's claims for one scheme
///
/// A model flag pins that parameter. Those left out are searched, so their defaults do not apply.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ugks-verify check --scheme printed                 the paper to the letter
  ugks-verify check --scheme consistent --all        with the properties that the paper does not claim
  ugks-verify check --claim main-theorem --verbose   one claim, with its proof
  ugks-verify check --a 20 --theta 1 --k 12          pin three parameters, search the rest")]
pub(super) struct Args {
    /// Check this claim only; may be repeated
    #[arg(long, value_name = "ID", value_delimiter = ',', value_parser = one_of(ClaimId::ALL, ClaimId::name))]
    claim: Vec<ClaimId>,
    /// Also check the properties that the paper does not claim
    #[arg(long)]
    all: bool,
    /// Seed of the search
    #[arg(long, value_name = "N", default_value_t = 0, allow_hyphen_values = true)]
    seed: u64,
    /// Cases for each claim
    #[arg(long, value_name = "N", default_value_t = CheckOptions::default().cases, allow_hyphen_values = true)]
    cases: u64,
    /// Folder for the witnesses of refuted claims
    #[arg(long, value_name = "DIR", default_value = "witnesses")]
    witness_dir: PathBuf,
    /// Show each claim's statement, full scope and proof
    #[arg(long, short)]
    verbose: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pins: StepFlags,
}

/// An entry, and where its witness was saved.
type Line = (Entry, Option<String>);

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let pins = args.pins.paper_settings("check")?;
    let chosen = |id: &ClaimId| args.all || args.claim.contains(id) || (args.claim.is_empty() && id.place().is_some());
    let claims = ClaimId::ALL.iter().copied().filter(chosen).collect();
    let options = CheckOptions { claims, pins, seed: args.seed, cases: args.cases };
    let bar = progress::bar(options.claims.len() as u64);
    let ledger = check_with_progress(&pins.scheme, &options, &|_| bar.inc(1))?;
    drop(bar);

    let save = |entry: Entry| {
        let Some(witness) = &entry.witness else { return Ok((entry, None)) };
        let path = args.witness_dir.join(witness_file_name(witness));
        write_witness(&path, witness)?;
        Ok((entry, Some(path.display().to_string())))
    };
    let lines: Vec<Line> = ledger.into_iter().map(save).collect::<Result<_>>()?;
    if args.json {
        let claims: Vec<_> =
            lines.iter().map(|(entry, path)| entry.to_json(pins.scheme.kind, path.as_deref())).collect();
        output::print_json(&json!({ "scheme": pins.scheme.to_string(), "seed": args.seed, "claims": claims }))?;
    } else {
        print(&lines, pins.scheme.kind, args.verbose)?;
    }
    Ok(Exit::of(lines.iter().map(|(entry, _)| entry.verdict)))
}

fn print(lines: &[Line], kind: SchemeKind, verbose: bool) -> Result<()> {
    let mut table = Table::with_headings(["claim", "verdict", "evidence"]);
    let mut scopes = Vec::new();
    for (entry, path) in lines {
        let tone = Tone::of(entry.verdict);
        // Scopes are long and mostly shared, so they are printed once, as notes.
        let mut note = || {
            let known = scopes.iter().position(|scope| *scope == &entry.scope);
            1 + known.unwrap_or_else(|| {
                scopes.push(&entry.scope);
                scopes.len() - 1
            })
        };
        let evidence = match (entry.verdict, &entry.witness, entry.closest) {
            (_, Some(witness), _) => witness.finding.clone(),
            (Verdict::NotApplicable, ..) => entry.scope.clone(),
            (Verdict::Tested, _, Some(closest)) => format!("note {}; at worst {closest}", note()),
            _ => format!("note {}", note()),
        };
        table.toned_row([(Tone::Plain, entry.claim.name()), (tone, entry.verdict.name()), (Tone::Plain, &evidence)]);
        let witness = entry.witness.iter().map(|witness| format!("at {}", witness.case));
        let extra = if verbose { details(entry, kind) } else { Vec::new() };
        for detail in witness.chain(path.iter().map(|path| format!("witness: {path}"))).chain(extra) {
            table.row(["", "", &detail]);
        }
    }
    table.print()?;
    let mut notes: Vec<String> =
        scopes.iter().zip(1..).map(|(scope, number)| format!("Note {number}: {scope}.")).collect();
    let proofs = lines
        .iter()
        .filter(|(entry, _)| entry.verdict == Verdict::Proved)
        .filter_map(|(entry, _)| entry.proof.as_ref());
    let trusted: std::collections::BTreeSet<_> = proofs.flat_map(|proof| proof.trusts.iter().copied()).collect();
    if !trusted.is_empty() {
        notes.push(format!("The proofs take on trust: {}.", Vec::from_iter(trusted).join("; ")));
    }
    output::print(&notes.iter().flat_map(|note| ["\n", note]).chain(["\n"]).collect::<String>())
}

fn details(entry: &Entry, kind: SchemeKind) -> Vec<String> {
    let mut details = vec![format!("statement: {}", entry.claim.statement(kind))];
    details.extend(entry.claim.place().map(|place| format!("in the paper: {place}")));
    if let Some(proof) = &entry.proof {
        details.extend(proof.steps.iter().map(|step| format!("shown: {step}")));
        details.extend(
            proof
                .broken_links
                .iter()
                .map(|link| format!("broken in {}: {}; left over: {}", link.claim, link.step, link.leftover)),
        );
        details.extend(proof.gaps.iter().map(|gap| format!("no proof, since {gap}")));
        if proof.is_complete() {
            details.push(format!(
                "needs: {}",
                if proof.needs.is_empty() { "no hypothesis".to_owned() } else { proof.needs.join("; ") }
            ));
        }
    }
    details
}
