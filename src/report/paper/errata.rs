//! The table of errata.

use serde_json::json;

use crate::Result;
use crate::claims::citation::equation;
use crate::claims::{Erratum, errata, errata_case};
use crate::model::Variant;
use crate::numeric::significant;
use crate::report::bundle::Records;
use crate::report::page::{Block, Prose};
use crate::report::text::{Text, unbroken};

/// The errata that come first: the one that decides the theorem, and the one that breaks its proof.
const GRAVE: usize = 2;

pub(in crate::report) fn section(records: &mut Records) -> Result<Vec<Block>> {
    let errata = errata()?;
    records.result("errata", json!(errata));
    let (grave, local) = errata.split_at(GRAVE);
    Prose::new(include_str!("errata.txt"))
        .word("kinetic factor", equation!("kinetic factor"))
        .word("case", unbroken(errata_case(Variant::default())?))
        .word("local count", local.len())
        .block("grave", table(grave))
        .block("local", table(local))
        .read()
}

fn table(errata: &[Erratum]) -> Block {
    Block::table(["Place", "As printed", "Repaired", "Defect, printed → repaired"], errata.iter().map(row))
}

fn row(erratum: &Erratum) -> Vec<Text> {
    let defect = |size: f64| if size <= erratum.tolerance { "rounding".to_owned() } else { significant(size, 3) };
    let (before, after) = (defect(erratum.defect_printed), defect(erratum.defect_repaired));
    let defects = format!("**{before} → {after}**: {}", erratum.measure);
    [erratum.place, erratum.printed, erratum.repaired, &defects].map(Text::marked).to_vec()
}
