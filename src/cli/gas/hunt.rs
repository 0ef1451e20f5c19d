//! `hunt` for a gas scheme.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::words::{self, Axes};
use crate::Result;
use crate::claims::Verdict;
use crate::cli::output::{self, Table, Tone};
use crate::cli::{Exit, progress};
use crate::files::{gas_settings_json, write_gas_witness};
use crate::gas::{Catch, GasClaim, GasHunt, GasParams, GasQuarry};

/// The flags of `hunt` besides the search itself.
pub(in crate::cli) struct Request<'a> {
    pub folder: &'a Path,
    pub json: bool,
    pub stop: &'a dyn Fn() -> bool,
    pub interrupted: &'a dyn Fn() -> bool,
}

pub(in crate::cli) fn execute(hunt: &GasHunt, request: &Request) -> Result<Exit> {
    let path = |catch: &Catch| -> PathBuf {
        let model = catch.witness.params.model();
        request.folder.join(format!("{}-{}-{}.json", model.scheme(), model.gas().conserved(), catch.culprit.kind))
    };
    let bar = progress::timer();
    let quarry = hunt.run(request.stop, &mut |catch| {
        bar.set_message(format!("found growth of {}", words::culprit(&catch.culprit)));
        write_gas_witness(&path(catch), &catch.witness)
    })?;
    drop(bar);
    if quarry.on_poor_grids > 0 {
        let (poor, cases) = (quarry.on_poor_grids, quarry.cases);
        output::warning(&format!("in {poor} of {cases} cases the flags left only grids that miss the Maxwellian"));
    }

    let (verdict, scope) = (verdict(&quarry), scope(hunt, &quarry));
    if request.json {
        let violation = |catch: &Catch| {
            json!({
                "claim": catch.witness.claim,
                "witness": path(catch).display().to_string(),
                "ratio": catch.witness.ratio,
                "wave": catch.culprit.kind,
                "mechanism": catch.culprit.mechanism,
                "xi": Axes(catch.witness.xi()),
                "mach": catch.witness.params.gas().mach(),
                "cfl": catch.witness.params.cfl(),
                "params": gas_settings_json(catch.witness.params.settings()),
            })
        };
        let claim =
            json!({ "id": GasClaim::SpectralStability, "verdict": verdict, "scope": scope, "cases": quarry.cases });
        output::print_json(&json!({
            "scheme": hunt.pins.scheme,
            "seed": hunt.seed,
            "cases": quarry.cases,
            "unstable_cases": quarry.unstable,
            "undecided_cases": quarry.undecided,
            "interrupted": (request.interrupted)(),
            "violations": quarry.catches.iter().map(violation).collect::<Vec<_>>(),
            "claims": [claim],
        }))?;
    } else {
        let mut table = Table::with_headings(["claim", "verdict", "evidence"]);
        let claim = GasClaim::SpectralStability.name();
        table.toned_row([(Tone::Plain, claim), (Tone::of(verdict), verdict.name()), (Tone::Plain, &scope)]);
        for catch in &quarry.catches {
            evidence(catch, &path(catch)).iter().for_each(|line| table.row(["", "", line]));
        }
        table.print()?;
    }
    Ok(Exit::of([verdict].into_iter()))
}

/// Growth that time stepping has not confirmed refutes nothing, but leaves a doubt.
fn verdict(quarry: &GasQuarry) -> Verdict {
    match (quarry.catches.len(), quarry.unstable + quarry.undecided) {
        (0, 0) => Verdict::Tested,
        (0, _) => Verdict::Undecided,
        _ => Verdict::Refuted,
    }
}

fn scope(hunt: &GasHunt, quarry: &GasQuarry) -> String {
    let GasQuarry { cases, unstable, undecided, .. } = quarry;
    let steps = if hunt.pins.cfl.is_some() { "the given CFL number" } else { "CFL numbers up to 1" };
    let doubts = if *undecided > 0 { format!(", and {undecided} are undecided") } else { String::new() };
    format!("{unstable} of {cases} cases at {steps} grow{doubts}; double precision, ξ sampled")
}

fn evidence(Catch { culprit, witness }: &Catch, path: &Path) -> [String; 6] {
    [
        String::new(),
        format!("{} at {}: {}", words::culprit(culprit), words::wave(&witness.xi()), witness.finding()),
        witness.params.model().to_string(),
        words::step(&witness.params),
        format!("flags: {}", flags(&witness.params)),
        format!("witness: {}", path.display()),
    ]
}

/// The flags that give this case to `margin`, but for the file of the user's own grid.
fn flags(params: &GasParams) -> String {
    let settings = gas_settings_json(params.settings());
    let given = settings.as_object().into_iter().flatten().filter(|(name, _)| !name.starts_with("velocit"));
    let flag = |(name, value): (&String, &Value)| format!("--{name} {}", value.to_string().trim_matches('"'));
    given.map(flag).collect::<Vec<_>>().join(" ")
}
