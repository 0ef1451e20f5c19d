//! The table of errata.

use serde_json::json;

use super::Section;
use crate::Result;
use crate::claims::{Erratum, errata, errata_case};
use crate::model::Variant;
use crate::numeric::significant;
use crate::report::page::{Block, Text};

pub(in crate::report) fn section() -> Result<Section> {
    let errata = errata()?;
    let row = |erratum: &Erratum| {
        let defect = |size: f64| if size <= erratum.tolerance { "rounding".to_owned() } else { significant(size, 3) };
        let defects = format!(
            "**{} → {}**: {}",
            defect(erratum.defect_printed),
            defect(erratum.defect_repaired),
            erratum.measure
        );
        [erratum.place, erratum.printed, erratum.repaired, &defects].map(Text::marked).to_vec()
    };
    let blocks = vec![
        Block::Heading("Errata"),
        Block::text(format!(
            "The first changes the scheme and decides the theorem; the second breaks its proof; the rest are local. \
             Each is evaluated as printed and as repaired, at {}. Labels such as `FV:convex` are those of the paper's LaTeX source.",
            errata_case(Variant::default())?
        )),
        Block::table(["Place", "As printed", "Repaired", "Defect, printed → repaired"], errata.iter().map(row)),
    ];
    Ok(Section::of(blocks).with_result("errata", json!(errata)))
}
