//! `replay` for the witness of a gas scheme.

use serde_json::json;

use super::words::{self, Axes};
use crate::Result;
use crate::cli::Exit;
use crate::cli::output::{self, Table, Tone};
use crate::gas::GasWitness;
use crate::numeric::significant;

const UNCERTIFIED: &str = "interval arithmetic covers the paper's model only; this run was in double precision";

pub(in crate::cli) fn execute(witness: &GasWitness, json: bool) -> Result<Exit> {
    let replay = witness.replay()?;
    let (params, model) = (&witness.params, witness.params.model());
    if json {
        output::print_json(&json!({
            "claim": witness.claim,
            "scheme": model.scheme(),
            "cfl": params.cfl(),
            "xi": Axes(witness.xi()),
            "cells": Axes(witness.cells.clone()),
            "steps": witness.steps,
            "ratio": replay.ratio,
            "recorded_ratio": witness.ratio,
            "shape_error": replay.shape_error,
            "reproduced": replay.reproduced,
            "refutes": replay.refutes,
            "unmet_hypotheses": [],
            "certified": false,
            "not_certified_because": UNCERTIFIED,
        }))?;
    } else {
        let mut table = Table::default();
        table.row(["claim", &format!("{} for {}", witness.claim, model.scheme())]);
        table.row(["model", &model.to_string()]);
        table.row(["step", &words::step(params)]);
        table.row([
            "data",
            &format!("the wave {} on {} cells", words::wave(&witness.xi()), words::shape(&witness.cells)),
        ]);
        table.row(["steps", &witness.steps.to_string()]);
        table.row(["recorded ratio a step", &significant(witness.ratio, 13)]);
        table.row(["ratio a step", &significant(replay.ratio, 13)]);
        table.row(["change of shape", &significant(replay.shape_error, 2)]);
        let answer = if replay.reproduced { (Tone::Good, "yes") } else { (Tone::Bad, "no") };
        table.toned_row([(Tone::Plain, "reproduced"), answer]);
        table.row(["refutes the claim", if replay.refutes { "yes" } else { "no" }]);
        table.toned_row([(Tone::Plain, "certified"), (Tone::Doubtful, &format!("no: {UNCERTIFIED}"))]);
        table.print()?;
    }
    Ok(if replay.reproduced { Exit::Done } else { Exit::Undecided })
}
