//! The counterexample to the theorem as printed, and all the witnesses.

use serde_json::json;

use super::Section;
use super::ledger::{Ledgers, witness_path};
use crate::Result;
use crate::claims::{CheckOptions, ClaimId, Witness, certify_witness, check};
use crate::model::SchemeKind::{Corrected, Printed};
use crate::model::{Quadrature, Settings, Variant};
use crate::numeric::significant;
use crate::report::page::{Block, Text};
use crate::report::plot::{Axis, Chart, Figure, Series};
use crate::scheme::Scheme;

const STEPS: u32 = 12;
const EXACT_GRID_PATH: &str = "witnesses/printed-main-theorem-exact-grid.json";

pub(in crate::report) fn figures(ledgers: &Ledgers) -> Result<Vec<Figure>> {
    let Some(witness) = &ledgers.entry(Printed, ClaimId::MainTheorem).witness else { return Ok(Vec::new()) };
    let (params, start) = (witness.case.params(), witness.case.state());
    let curve = |kind| {
        let scheme = Variant::new(kind);
        let states =
            std::iter::successors(Some(start.clone()), |state| Some(scheme.step(&scheme.coefficients(params), state)));
        Series::curve(
            kind,
            (0..=STEPS).map(f64::from).zip(states.map(|state| state.norm(params.model()) / start.norm(params.model()))),
        )
    };
    let series =
        vec![curve(Printed), curve(Corrected), Series::level("the theorem's bound", &[0.0, f64::from(STEPS)], 1.0)];
    let chart = Chart { x: Axis::linear("step"), y: Axis::log("norm ÷ initial norm"), series };
    let cfl = significant(params.dt() / params.model().dt_cfl(), 3);
    let figure = chart.figure("counterexample", "The same data, with and without the ½")?;
    Ok(vec![figure.with_caption(format!("The witness against `printed`: {}, at CFL number {cfl}.", witness.case))])
}

pub(in crate::report) fn section(ledgers: &Ledgers) -> Result<Section> {
    let pins = Settings { quadrature: Some(Quadrature::Matched), k: Some(1), ..Settings::default() };
    let options =
        CheckOptions { claims: vec![ClaimId::MainTheorem], pins, seed: ledgers.seed, ..CheckOptions::default() };
    let on_exact_grid = check(&Variant::new(Printed), &options)?.into_iter().find_map(|entry| entry.witness);
    let found = ledgers.by_scheme.iter().flat_map(|(_, ledger)| ledger).filter_map(|entry| entry.witness.as_ref());
    let witnesses = on_exact_grid
        .iter()
        .map(|witness| (EXACT_GRID_PATH.to_owned(), witness))
        .chain(found.map(|witness| (witness_path(witness), witness)));

    let (mut section, mut rows, mut results) = (Section::default(), Vec::new(), Vec::new());
    for (path, witness) in witnesses {
        let certification = certify_witness(witness);
        // The other readings' witnesses against the lemmas would only repeat the table.
        let scheme = witness.case.params().model().scheme();
        if scheme == Variant::new(scheme.kind) || witness.claim == ClaimId::MainTheorem {
            rows.push(row(&path, witness, certification.certified));
        }
        results.push(json!({ "path": path, "scheme": witness.scheme, "claim": witness.claim, "ratio": witness.ratio, "certified": certification.certified }));
        section.attach(&path, witness)?;
    }
    section.blocks = vec![
        Block::Heading("The counterexample"),
        Block::Figures(figures(ledgers)?),
        Block::Subheading("Witnesses"),
        Block::text(
            "The search found each of these and shrank it; `ugks-verify replay FILE` runs one again. **Certified** means that interval arithmetic \
             confirms the CFL condition and the growth, and bounds the quadrature residual. A matched grid has exact moments, so no quadrature error can be blamed there.",
        ),
        Block::table(["File", "Case", "Observed"], rows),
    ];
    Ok(section.with_result("witnesses", results.into()))
}

fn row(path: &str, witness: &Witness, certified: bool) -> Vec<Text> {
    let observed = match witness.ratio {
        Some(ratio) => {
            Text::marked(format!("norm × {}{}", significant(ratio, 6), if certified { ", **certified**" } else { "" }))
        }
        None => Text::plain(&witness.finding),
    };
    vec![Text::file(path), Text::plain(witness.case.to_string().replace(" = ", "\u{a0}=\u{a0}")), observed]
}
