//! Naming the second-order scheme that a solver is.

use ugks_verify::audit::{Audit, Options, Severity, of_blocks, of_step};
use ugks_verify::gas::{Conserved, GasParams, GasScheme, GasSettings, stencil};
use ugks_verify::model::{SchemeKind, Settings};
use ugks_verify::stability::blocks::Blocks;

use super::helpers::assert_says;

fn params(scheme: GasScheme) -> GasParams {
    let mut settings = GasSettings::new(scheme);
    (settings.nodes, settings.dc, settings.a) = (Some(10), Some(0.8), Some(0.3));
    (settings.ratio, settings.cfl) = (Some(3.0), Some(0.8));
    settings.params().unwrap()
}

/// Audits `blocks` as a solver that is said to be `ugks2`.
fn audit(blocks: &Blocks) -> Audit {
    let said = params(GasScheme::Ugks2);
    let mut options = Options::at(10, said.dt());
    options.gas = Some(said.model().clone());
    of_step(&options, |f, _| blocks.apply(f, [f.len() / 10, 1, 1])).unwrap()
}

#[test]
fn each_scheme_of_a_gas_is_named() {
    for scheme in [GasScheme::Density, GasScheme::Ugks2, GasScheme::Dugks, GasScheme::DugksUpwind] {
        let found = audit(&stencil(&params(scheme)).unwrap());
        assert_eq!(serde_json::to_value(&found).unwrap()["matches"], scheme.name(), "\n{found}");
        assert_says(&found, "conservation", Severity::Ok, "the energy");
    }
}

#[test]
fn a_scheme_that_differs_is_told_where() {
    let dugks = stencil(&params(GasScheme::Dugks)).unwrap();
    let altered = audit(&dugks.map(|row, column, value| if (row, column) == (6, 6) { 1.001 * value } else { value }));
    let nearest = altered.nearest.unwrap();
    assert_eq!((altered.matched_scheme, &*nearest.scheme, nearest.from_k, nearest.to_k), (None, "dugks", 7, 7));

    let weighted = audit(&dugks.rescaled(&[1.0, 2.0].repeat(5)));
    assert_says(&weighted, "scheme", Severity::Note, "the traces of dugks");
}

#[test]
fn a_second_order_scheme_is_named_in_the_papers_model_too() {
    let mut gas = GasSettings::new(GasScheme::Ugks2);
    (gas.model, gas.nodes, gas.dt) = (Some(Conserved::Scalar), Some(25), Some(0.05));
    let mut paper = Settings::new(SchemeKind::Corrected);
    paper.k = Some(12);
    let mut options = Options::at(25, 0.05);
    options.model = Some(paper.params().unwrap().model().clone());
    let found = of_blocks(&options, stencil(&gas.params().unwrap()).unwrap()).unwrap();
    assert_eq!(found.matched_scheme.as_deref(), Some("ugks2"), "\n{found}");
}
