//! The report on the paper: a front page, and the parts that it leads to.

use super::bundle::{Bundle, GAS_PART, Kind, PAPER_PART, PRACTICE_PART, Records};
use super::page::Page;
use super::single_study::command_for;
use super::study::all::Studies;
use super::{front, gas, paper, practice};
use crate::Result;

/// The whole report, and its conclusion.
pub(crate) fn paper_report(seed: u64, announce: &dyn Fn(&'static str)) -> Result<(Bundle, String)> {
    let studies = Studies::compute(seed, announce)?;
    let conclusion = front::conclusion(&studies.ledgers).join(" ");
    let mut records = Records::default();
    records.result("conclusion", conclusion.as_str());
    records.result("seed", seed);
    let pages = vec![
        front::page(seed, &studies)?,
        on_the_paper(&studies, &mut records)?,
        Page::part(GAS_PART, "Theorems for a gas", [gas::section(&studies.gas_theorems, &mut records)?]),
        in_practice(&studies, &mut records)?,
    ];
    Ok((Bundle::new(Kind::Paper, pages, records, &|figure| command_for(figure, seed))?, conclusion))
}

fn on_the_paper(studies: &Studies, records: &mut Records) -> Result<Page> {
    let ledgers = &studies.ledgers;
    let sections = [
        paper::theorem::section(&front::conclusion(ledgers))?,
        paper::counterexample::section(&studies.boards, ledgers, records)?,
        paper::errata::section(records)?,
        paper::ledger::section(ledgers, records)?,
        paper::proof::section(ledgers)?,
        paper::usual_ugks::section(ledgers, &studies.hunts, records)?,
        paper::coq::section(&studies.acceptance, records)?,
        paper::margins::section(&studies.margin_maps, records)?,
        paper::accuracy::section()?,
        paper::detection::section(&studies.detections, records)?,
    ];
    Ok(Page::part(PAPER_PART, "The paper", sections))
}

fn in_practice(studies: &Studies, records: &mut Records) -> Result<Page> {
    let sections = [
        practice::advice::section(&studies.gas_limits, &studies.pitfalls)?,
        practice::limits::on_a_line(&studies.gas_limits, records)?,
        practice::maps::section(&studies.mach_maps, records)?,
        practice::limits::on_a_plane(&studies.gas_limits)?,
        practice::pitfalls::section(&studies.pitfalls, records)?,
        practice::first_order::section(&studies.ledgers, &studies.margin_maps)?,
    ];
    Ok(Page::part(PRACTICE_PART, "Time steps in practice", sections))
}
