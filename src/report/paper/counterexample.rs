//! The counterexample to the theorem as printed, and all the witnesses.

use serde_json::json;

use crate::Result;
use crate::claims::citation::equation;
use crate::claims::{ClaimId, Witness, certify_witness};
use crate::files::{witness_file_name, witness_json};
use crate::model::{CflRange, ErfReading, Variant};
use crate::numeric::significant;
use crate::report::bundle::Records;
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::{Axis, Chart, Series};
use crate::report::study::checkerboard::Checkerboard;
use crate::report::study::ledgers::Ledgers;
use crate::report::text::{Text, unbroken};

const STEPS: u32 = 6;
const BY_HAND_PATH: &str = "witnesses/printed-main-theorem-by-hand.json";
const EXACT_GRID_PATH: &str = "witnesses/printed-main-theorem-exact-grid.json";

pub(super) fn witness_path(witness: &Witness) -> String {
    format!("witnesses/{}", witness_file_name(witness))
}

pub(in crate::report) fn figures(boards: &[Checkerboard]) -> Result<Vec<Figure>> {
    let default_readings = boards.iter().filter(|board| board.scheme == Variant::new(board.scheme.kind));
    let mut series: Vec<Series> =
        default_readings.map(|board| Series::curve(board.scheme, board.history(STEPS))).collect();
    series.push(Series::level("the theorem's bound", &[0.0, f64::from(STEPS)], 1.0));
    let chart = Chart { x: Axis::linear("step"), y: Axis::log("norm ÷ initial norm"), series };
    Ok(vec![chart.figure("counterexample", "The same data, with and without the ½")?])
}

pub(in crate::report) fn section(
    boards: &[Checkerboard],
    ledgers: &Ledgers,
    records: &mut Records,
) -> Result<Vec<Block>> {
    let first = &boards[0];
    let mut witnesses: Vec<(String, &Witness)> = Vec::new();
    witnesses.extend(ledgers.on_exact_grid.iter().map(|witness| (EXACT_GRID_PATH.to_owned(), witness)));
    witnesses.extend(ledgers.witnesses().map(|witness| (witness_path(witness), witness)));
    witnesses.extend(first.certified.then(|| (BY_HAND_PATH.to_owned(), &first.witness)));

    let headings = ["Reading", "E", "CFL number", "By hand", "By the code", "Growth"];
    Prose::new(include_str!("counterexample.txt"))
        .word("interface value", equation!("interface value"))
        .word("interface density", equation!("ug-interface"))
        .word("update", equation!("FV:u"))
        .word("relaxation", equation!("FV:f"))
        .word("case", unbroken(&first.witness.case))
        .block("readings", Block::table(headings, boards.iter().map(reading_row)))
        .figures(figures(boards)?)
        .block("witnesses", witness_table(&witnesses, records)?)
        .read()
}

fn reading_row(board: &Checkerboard) -> Vec<Text> {
    let erf = if board.scheme.erf == ErfReading::Printed { "printed" } else { "usual" };
    let range = if board.scheme.cfl_range == CflRange::TwoK { "2K" } else { "K" };
    let as_printed = board.scheme.kind.recipe().as_printed;
    let reading = if as_printed { format!("{erf} erf, ±{range}") } else { "with the ½".to_owned() };
    let growth = match (board.certified, board.observed <= 1.0) {
        (true, _) => Text::strong("certified"),
        (false, true) => Text::plain("none"),
        (false, false) => Text::plain("not certified"),
    };
    let [by_hand, observed] = [board.by_hand, board.observed].map(|factor| Text::plain(significant(factor, 5)));
    vec![Text::plain(reading), Text::number(board.erf), Text::number(board.cfl_number), by_hand, observed, growth]
}

/// Attaches every witness, and tabulates those that do not repeat another.
fn witness_table(witnesses: &[(String, &Witness)], records: &mut Records) -> Result<Block> {
    let mut rows = Vec::new();
    let mut results = Vec::new();
    for (path, witness) in witnesses {
        let certified = certify_witness(witness).certified;
        let scheme = witness.case.params().model().scheme();
        if scheme == Variant::new(scheme.kind) || witness.claim == ClaimId::MainTheorem {
            rows.push(witness_row(path, witness, certified));
        }
        results.push(json!({
            "path": path,
            "scheme": witness.scheme,
            "claim": witness.claim,
            "ratio": witness.ratio,
            "certified": certified,
        }));
        records.attach(path, witness_json(witness)?);
    }
    records.result("witnesses", results);
    Ok(Block::table(["File", "Case", "Observed"], rows))
}

fn witness_row(path: &str, witness: &Witness, certified: bool) -> Vec<Text> {
    let observed = match witness.ratio {
        Some(ratio) if certified => Text::marked(format!("norm × {}, **certified**", significant(ratio, 6))),
        Some(ratio) => Text::plain(format!("norm × {}", significant(ratio, 6))),
        None => Text::plain(&witness.finding),
    };
    vec![Text::file(path), Text::plain(unbroken(&witness.case)), observed]
}
