//! The report on the paper: its studies in order, and its three pages.

use super::bundle::{Bundle, Kind, PAPER_PART, PRACTICE_PART, Records};
use super::page::Page;
use super::single_study::command_for;
use super::study::checkerboard::Checkerboard;
use super::study::hunts;
use super::study::ledgers::Ledgers;
use super::study::margins::Maps;
use super::{front, paper, practice};
use crate::Result;
use crate::claims::detect;

/// How often [`paper_report`] announces a stage.
pub(crate) const STAGES: u64 = 5;

/// The whole report, and its conclusion.
pub(crate) fn paper_report(seed: u64, announce: &dyn Fn(&'static str)) -> Result<(Bundle, String)> {
    announce("checking and proving the claims");
    let ledgers = Ledgers::compute(seed)?;
    let boards = Checkerboard::all()?;
    announce("hunting on the density scheme");
    let hunts = hunts::on_each_family(seed)?;
    announce("checking the broken schemes");
    let detections = detect(seed, paper::detection::CASES)?;
    announce("mapping the margins");
    let maps = Maps::compute()?;

    announce("measuring accuracy, and drawing");
    let conclusion = front::conclusion(&ledgers);
    let mut records = Records::default();
    records.result("conclusion", conclusion.join(" "));
    records.result("seed", seed);
    let on_paper = [
        paper::theorem::section(&conclusion)?,
        paper::counterexample::section(&boards, &ledgers, &mut records)?,
        paper::errata::section(&mut records)?,
        paper::ledger::section(&ledgers, &mut records)?,
        paper::proof::section(&ledgers)?,
        paper::usual_ugks::section(&ledgers, &hunts, &mut records)?,
        paper::margins::section(&maps, &mut records)?,
        paper::accuracy::section()?,
        paper::detection::section(&detections, &mut records)?,
    ];
    let in_practice = [practice::first_order::section(&ledgers, &maps)?];
    let pages = vec![
        front::page(seed, &ledgers, &boards[0])?,
        Page::part(PAPER_PART, "The paper", on_paper),
        Page::part(PRACTICE_PART, "Time steps in practice", in_practice),
    ];
    let bundle = Bundle::new(Kind::Paper, pages, records, &|figure| command_for(figure, seed))?;
    Ok((bundle, conclusion.join(" ")))
}
