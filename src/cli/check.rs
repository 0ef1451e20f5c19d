//! The `check` command.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::json;

use super::flags::{StepFlags, one_of};
use super::output::{self, Table, Tone};
use super::{Exit, progress};
use crate::Result;
use crate::claims::{BrokenLink, CheckOptions, ClaimId, Entry, Verdict, check_with_progress};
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

/// Scopes are long and often shared, so each is printed once, as a note.
#[derive(Default)]
struct Notes<'a>(Vec<&'a str>);

impl<'a> Notes<'a> {
    fn number_of(&mut self, scope: &'a str) -> usize {
        if !self.0.contains(&scope) {
            self.0.push(scope);
        }
        1 + self.0.iter().take_while(|&&known| known != scope).count()
    }
}

fn print(lines: &[Line], kind: SchemeKind, verbose: bool) -> Result<()> {
    let mut table = Table::with_headings(["claim", "verdict", "evidence"]);
    let mut notes = Notes::default();
    let mut trusted = BTreeSet::new();
    for (entry, path) in lines {
        let evidence = match (entry.verdict, &entry.witness, entry.closest) {
            (_, Some(witness), _) => witness.finding.clone(),
            (Verdict::NotApplicable, ..) => entry.scope.clone(),
            (Verdict::Tested, _, Some(closest)) => {
                format!("note {}; at worst {closest}", notes.number_of(&entry.scope))
            }
            _ => format!("note {}", notes.number_of(&entry.scope)),
        };
        let verdict = (Tone::of(entry.verdict), entry.verdict.name());
        table.toned_row([(Tone::Plain, entry.claim.name()), verdict, (Tone::Plain, &evidence)]);

        let mut more: Vec<String> = entry.witness.iter().map(|witness| format!("at {}", witness.case)).collect();
        more.extend(path.iter().map(|path| format!("witness: {path}")));
        if verbose {
            more.extend(details(entry, kind));
        }
        for detail in &more {
            table.row(["", "", detail]);
        }
        if let (Verdict::Proved, Some(proof)) = (entry.verdict, &entry.proof) {
            trusted.extend(proof.trusts.iter().copied());
        }
    }
    table.print()?;

    let mut footer = String::from("\n");
    for (scope, number) in notes.0.iter().zip(1..) {
        footer += &format!("Note {number}: {scope}.\n");
    }
    if !trusted.is_empty() {
        footer += &format!("The proofs take on trust: {}.\n", Vec::from_iter(trusted).join("; "));
    }
    output::print(&footer)
}

fn details(entry: &Entry, kind: SchemeKind) -> Vec<String> {
    let mut details = vec![format!("statement: {}", entry.claim.statement(kind))];
    details.extend(entry.claim.place().map(|place| format!("in the paper: {place}")));
    let Some(proof) = &entry.proof else { return details };
    details.extend(proof.steps.iter().map(|step| format!("shown: {step}")));
    for BrokenLink { claim, step, leftover, .. } in &proof.broken_links {
        details.push(format!("broken in {claim}: {step}; left over: {leftover}"));
    }
    details.extend(proof.gaps.iter().map(|gap| format!("no proof, since {gap}")));
    if proof.is_complete() {
        let needs = if proof.needs.is_empty() { "no hypothesis".to_owned() } else { proof.needs.join("; ") };
        details.push(format!("needs: {needs}"));
    }
    details
}
