//! Which of the first-order schemes to use, and with which step.

use crate::Result;
use crate::claims::ClaimId::{HydrodynamicSpeed, MainTheorem, Positivity, SharpCondition};
use crate::claims::Verdict::{Proved, Refuted};
use crate::model::SchemeKind;
use crate::model::recipe::Interface;
use crate::report::page::{Block, Prose};
use crate::report::study::ledgers::Ledgers;
use crate::report::study::margins::Maps;
use crate::report::study::setting::{GRID, on_grid};
use crate::report::text::{Text, listed};

const HEADINGS: [&str; 6] = [
    "Scheme",
    "Stable at its CFL step, on every grid",
    "Advects at a",
    "Keeps f ≥ 0",
    "Least true limit ÷ CFL step",
    "CFL step at a = 0.01",
];

pub(in crate::report) fn section(ledgers: &Ledgers, maps: &Maps) -> Result<Vec<Block>> {
    let rows: Vec<_> = SchemeKind::ALL.iter().map(|&scheme| row(scheme, ledgers, maps)).collect::<Result<_>>()?;
    let mut sound = ledgers.schemes_with(MainTheorem, Proved);
    sound.retain(|&scheme| ledgers.verdict(scheme, HydrodynamicSpeed) == Proved);
    sound.retain(|scheme| scheme.recipe().interface != Interface::Absent);
    Prose::new(include_str!("first_order.txt"))
        .block("schemes", Block::table(HEADINGS, rows))
        .word("grid", GRID)
        .word("sharp verdict", ledgers.verdict(SchemeKind::Density, SharpCondition))
        .word("sound", listed(sound))
        .word("wrong speed", listed(ledgers.schemes_with(HydrodynamicSpeed, Refuted)))
        .read()
}

fn row(scheme: SchemeKind, ledgers: &Ledgers, maps: &Maps) -> Result<Vec<Text>> {
    let mut row = vec![Text::code(scheme)];
    row.extend([MainTheorem, HydrodynamicSpeed, Positivity].map(|claim| Text::verdict(ledgers.verdict(scheme, claim))));
    row.push(Text::number(maps.range(scheme)[0]));
    row.push(Text::number(on_grid(scheme, 0.01).model()?.dt_cfl()));
    Ok(row)
}
