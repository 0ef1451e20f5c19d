//! The front page of the report on the paper: the answers, in one screen.

use super::page::{Page, Prose};
use super::practice::advice;
use super::study::all::Studies;
use super::study::ledgers::Ledgers;
use crate::Result;
use crate::claims::citation::equation;
use crate::claims::{ClaimId, Verdict};
use crate::model::SchemeKind::{Corrected, Density, Printed};

/// The verdicts on the theorem as printed and as repaired, a sentence each, without markup.
pub(super) fn conclusion(ledgers: &Ledgers) -> [String; 2] {
    let readings = ledgers.readings(Printed, ClaimId::MainTheorem);
    let as_printed = match readings.iter().filter(|&&verdict| verdict == Verdict::Refuted).count() {
        0 => "No counterexample to the stability theorem as printed was found.",
        all if all == readings.len() => "The stability theorem is false as printed.",
        _ => "The stability theorem is false as printed, under some ways of reading it.",
    };
    let repaired = ledgers.verdict(Corrected, ClaimId::MainTheorem);
    [as_printed.to_owned(), format!("With a missing ½ restored and one weight repaired, it is {repaired}.")]
}

pub(super) fn page(seed: u64, studies: &Studies) -> Result<Page> {
    let (ledgers, board) = (&studies.ledgers, &studies.boards[0]);
    let [as_printed, as_repaired] = conclusion(ledgers);
    let mut prose = Prose::new(include_str!("front.txt"));
    advice::supply(&mut prose, &studies.gas_limits, &studies.pitfalls);
    let blocks = prose
        .word("as printed", as_printed)
        .word("as repaired", as_repaired)
        .fact("refuted", board.certified)
        .number("growth", board.observed)
        .word("interface value", equation!("interface value"))
        .word("convex weights", equation!("FV:convex"))
        .word("proved", ledgers.count(Corrected, Verdict::Proved))
        .word("claims", ClaimId::of_paper().len())
        .fact("sharp condition proved", ledgers.verdict(Density, ClaimId::SharpCondition) == Verdict::Proved)
        .fact("Coq accepted", studies.acceptance.is_current())
        .word("checker", &studies.acceptance.checker)
        .block("gas", super::gas::table(&studies.gas_theorems))
        .word("seed", seed)
        .read()?;
    Ok(Page::front("An audit of UGKS stability", blocks))
}
