//! Each pitfall, with its witness and its cure.

use serde_json::{Value, json};

use crate::Result;
use crate::files::gas_witness_json;
use crate::numeric::significant;
use crate::report::bundle::Records;
use crate::report::page::{Block, Prose};
use crate::report::study::gas::pitfalls::{Pitfall, Role, Trial};
use crate::report::text::Text;
use crate::stability::amplification::Decision;

pub(in crate::report) fn section(pitfalls: &[Pitfall], records: &mut Records) -> Result<Vec<Block>> {
    let mut prose = Prose::new(include_str!("pitfalls.txt"));
    let mut results = Vec::new();
    for pitfall in pitfalls {
        let mut rows = Vec::new();
        let mut trials = Vec::new();
        for (number, trial) in pitfall.trials.iter().enumerate() {
            let path = witness_path(pitfall, number);
            if let Some(witness) = &trial.witness {
                records.attach(&path, gas_witness_json(witness)?);
            }
            rows.push(row(trial, &path));
            trials.push(to_json(trial, &path));
        }
        let id = pitfall.id;
        results.push(json!({ "id": id, "confirmed": pitfall.is_confirmed(), "trials": trials }));
        prose.fact(id, pitfall.is_confirmed()).word(id, &pitfall.trials[0].flags);
        prose.block(id, Block::table(["Trial", "Change", "Collisions", "Result", "File"], rows));
    }
    records.result("gas_pitfalls", results);
    prose.read()
}

fn witness_path(pitfall: &Pitfall, trial: usize) -> String {
    let suffix = if trial == 0 { String::new() } else { format!("-{trial}") };
    format!("pitfalls/{}{suffix}.json", pitfall.id)
}

fn row(trial: &Trial, path: &str) -> Vec<Text> {
    let role = match trial.role {
        _ if !trial.is_as_planned() => Text::strong("not as expected"),
        Role::Cure => Text::strong(trial.role.name()),
        _ => Text::plain(trial.role.name()),
    };
    let change = if trial.change.is_empty() { Text::plain("none") } else { Text::code(trial.change) };
    let prandtl = trial.params.gas().prandtl();
    let collisions = if prandtl == 1.0 { "BGK" } else { "Shakhov" };
    let file = if trial.witness.is_some() { Text::file(path) } else { Text::plain("–") };
    vec![role, change, Text::plain(collisions), Text::plain(result(trial)), file]
}

fn result(trial: &Trial) -> String {
    match (&trial.growth, trial.decision) {
        (Some(growth), _) => {
            let percent = significant(100.0 * growth.rate(), 3);
            let steps = significant(growth.steps_to_double().ceil(), 3);
            format!("grows {percent}% per step, and doubles in {steps} steps")
        }
        (None, Decision::Stable) => "stable".to_owned(),
        (None, Decision::Unstable) => "grows".to_owned(),
        (None, _) => "undecided".to_owned(),
    }
}

fn to_json(trial: &Trial, path: &str) -> Value {
    json!({
        "role": trial.role,
        "flags": trial.flags.to_string(),
        "stable": trial.decision == Decision::Stable,
        "factor": trial.growth.as_ref().map(|growth| growth.factor),
        "witness": trial.witness.as_ref().map(|_| path),
    })
}
