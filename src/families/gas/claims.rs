//! Checking, hunting and replaying the claims about a gas.

use std::cell::Cell;
use std::path::Path;

use serde_json::{Value, json};

use crate::claims::{GasCheckOptions, GasClaimId, Verdict, check_gas_with_progress};
use crate::families::answer::Answer;
use crate::families::family::{CheckRequest, HuntRequest};
use crate::families::ledger::{self, Counterexample, HuntedClaim, Replayed};
use crate::families::table::Table;
use crate::families::words::{self, Axes};
use crate::files::{gas_settings_json, write_gas_witness};
use crate::gas::{GasClaim, GasHunt, GasHuntResult, GasParams, GasSettings, GasWitness, Instability};
use crate::numeric::significant;
use crate::{Error, Result};

impl Counterexample for GasWitness {
    fn file_name(&self) -> String {
        let claim =
            if self.claim == GasClaim::NormStability { GasClaimId::MainTheorem } else { GasClaimId::VonNeumann };
        let (scheme, gas) = (self.params.model().scheme(), self.params.gas());
        format!("{scheme}-{}-{}d-{claim}.json", gas.conserved(), gas.dim())
    }

    fn save(&self, path: &Path) -> Result<()> {
        write_gas_witness(path, self)
    }

    fn evidence(&self) -> Vec<String> {
        let finding = format!("at {}: {}", words::wave(&self.xi()), self.finding());
        vec![finding, self.params.model().to_string(), words::gas_step(&self.params)]
    }
}

pub(super) fn check(pins: &GasSettings, request: &CheckRequest) -> Result<Answer> {
    let named: Vec<GasClaimId> = ledger::claims_named(request.claims)?;
    let claims = GasClaimId::ALL.iter().copied().filter(|id| request.all || named.is_empty() || named.contains(id));
    let options =
        GasCheckOptions { claims: claims.collect(), pins: pins.clone(), seed: request.seed, cases: request.cases };
    let done = Cell::new(0.0);
    let entries = check_gas_with_progress(&options, &|| {
        done.set(done.get() + 1.0 / options.claims.len() as f64);
        (request.progress)(done.get());
    })?;
    ledger::checked(pins.scheme.to_string(), &entries, &|claim| (claim.statement().to_owned(), None), request)
}

pub(super) fn hunt(pins: &GasSettings, request: &HuntRequest) -> Result<Answer> {
    if !request.claims.is_empty() {
        let problem = "names a claim of the paper; for a gas model, hunt looks for eigenvalues that grow";
        return Err(Error::parameter("claim", problem));
    }
    let path = |instability: &Instability| {
        let model = instability.witness.params.model();
        request.witness_dir.join(format!(
            "{}-{}-{}.json",
            model.scheme(),
            model.gas().conserved(),
            instability.mode().kind
        ))
    };
    let hunt = GasHunt { pins: pins.clone(), seed: request.seed, cases: request.cases };
    let result = hunt.run(request.stop, &mut |instability| {
        (request.announce)(format!("found growth of {}", words::growing_mode(instability.mode())));
        instability.witness.save(&path(instability))
    })?;
    if result.on_poor_grids > 0 {
        let (poor, cases) = (result.on_poor_grids, result.cases);
        log::warn!("in {poor} of {cases} cases the flags left only grids that miss the Maxwellian");
    }

    let scope = scope(&hunt, &result);
    let (mut evidence, mut violations) = (vec![scope.clone()], Vec::new());
    for instability in &result.catches {
        let (mode, witness, path) = (instability.mode(), &instability.witness, path(instability).display().to_string());
        let mut lines = witness.evidence();
        lines[0] = format!("{} {}", words::growing_mode(mode), lines[0]);
        let sources = vec![format!("flags: {}", flags(&witness.params)), format!("witness: {path}")];
        evidence.extend([vec![String::new()], lines, sources].concat());
        violations.push(json!({
            "claim": witness.claim,
            "witness": path,
            "ratio": witness.ratio,
            "wave": mode.kind,
            "mechanism": mode.mechanism,
            "xi": Axes(witness.xi()),
            "mach": witness.params.gas().mach(),
            "cfl": witness.params.cfl(),
            "params": gas_settings_json(witness.params.settings()),
        }));
    }
    let (name, verdict) = (GasClaim::SpectralStability.name(), verdict(&result));
    let claim = HuntedClaim { name, verdict, scope, cases: result.cases, evidence, own_fields: Value::Null };
    let head = json!({
        "scheme": pins.scheme, "seed": request.seed, "unstable_cases": result.unstable, "undecided_cases": result.undecided,
    });
    Ok(ledger::hunted(head, vec![claim], violations))
}

/// Growth that time stepping has not confirmed refutes nothing, but leaves a doubt.
fn verdict(result: &GasHuntResult) -> Verdict {
    match (result.catches.len(), result.unstable + result.undecided) {
        (0, 0) => Verdict::Tested,
        (0, _) => Verdict::Undecided,
        _ => Verdict::Refuted,
    }
}

fn scope(hunt: &GasHunt, result: &GasHuntResult) -> String {
    let GasHuntResult { cases, unstable, undecided, .. } = result;
    let steps = if hunt.pins.cfl.is_some() { "the given CFL number" } else { "CFL numbers up to 1" };
    let doubts = if *undecided > 0 { format!(", and {undecided} are undecided") } else { String::new() };
    format!("{unstable} of {cases} cases at {steps} grow{doubts}; double precision, ξ sampled")
}

/// The flags that give this case to `margin`, but for the file of the user's own grid.
fn flags(params: &GasParams) -> String {
    let settings = gas_settings_json(params.settings());
    let given = settings.as_object().into_iter().flatten().filter(|(name, _)| !name.starts_with("velocit"));
    let flag = |(name, value): (&String, &Value)| format!("--{name} {}", value.to_string().trim_matches('"'));
    given.map(flag).collect::<Vec<_>>().join(" ")
}

pub(in crate::families) fn replay(witness: &GasWitness) -> Result<Answer> {
    let (replay, certificate) = (witness.replay()?, witness.certify());
    let (params, model) = (&witness.params, witness.params.model());
    let mut table = Table::default();
    table.row(["claim", &format!("{} for {}", witness.claim, model.scheme())]);
    table.row(["model", &model.to_string()]);
    table.row(["step", &words::gas_step(params)]);
    table.row(["data", &format!("the wave {} on {} cells", words::wave(&witness.xi()), words::shape(&witness.cells))]);
    table.row(["steps", &witness.steps.to_string()]);
    table.row(["recorded ratio per step", &significant(witness.ratio, 13)]);
    table.row(["ratio per step", &significant(replay.ratio, 13)]);
    table.row(["change of shape", &significant(replay.shape_error, 2)]);
    let (cfl, growth) = certificate.as_ref().ok().map(|certificate| (certificate.cfl, certificate.growth)).unzip();
    let json = json!({
        "claim": witness.claim,
        "scheme": model.scheme(),
        "cfl": params.cfl(),
        "xi": Axes(witness.xi()),
        "cells": Axes(witness.cells.clone()),
        "steps": witness.steps,
        "ratio": replay.ratio,
        "recorded_ratio": witness.ratio,
        "shape_error": replay.shape_error,
        "unmet_hypotheses": [],
        "cfl_enclosure": cfl,
        "ratio_enclosure": growth,
    });
    let what_grows = if witness.claim == GasClaim::NormStability { "ratio" } else { "modulus of an eigenvalue" };
    let (obstacle, enclosures) =
        (certificate.as_ref().err().map(String::as_str), &[("CFL number", cfl), (what_grows, growth)]);
    Ok(Replayed { reproduced: replay.reproduced, refutes: replay.refutes, obstacle, enclosures }.answer(table, json))
}
