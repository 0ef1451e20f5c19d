//! The report on the paper: the studies, in order.

use serde_json::Value;

use super::page::{Block, Page};
use super::plot::Figure;
use super::study::detection::Detections;
use super::study::ledger::Ledgers;
use super::study::margins::Maps;
use super::study::open_question::Hunts;
use super::study::summary::Findings;
use super::study::{accuracy, amplification, counterexample, errata, margins, proof};
use super::{Bundle, Kind};
use crate::{Error, Result};

/// A study that draws figures: its name, how their names begin, and how to compute it from a seed.
type Study = (&'static str, &'static [&'static str], fn(u64) -> Result<Vec<Figure>>);

const FIGURES: [Study; 7] = [
    ("proof", &["proof"], |seed| proof::figures(&Ledgers::compute(seed)?)),
    ("counterexample", &["counterexample"], |seed| counterexample::figures(&Ledgers::compute(seed)?)),
    ("margin-maps", &["margin-map"], |_| Maps::compute()?.figures()),
    ("stable-region", &["stable-region"], |_| margins::stable_region()),
    ("amplification", &["amplification", "two-limits"], |_| amplification::figures()),
    ("accuracy", &["effective-speed", "convergence", "quadrature"], |_| accuracy::figures()),
    ("detection", &["detection"], |seed| Detections::compute(seed)?.figures()),
];

/// How often [`paper_report`] announces a stage.
pub(crate) const STAGES: u64 = 6;

/// The whole report, and its conclusion in two sentences.
pub(crate) fn paper_report(seed: u64, announce: &dyn Fn(&'static str)) -> Result<(Bundle, [String; 2])> {
    announce("checking and proving the claims");
    let ledgers = Ledgers::compute(seed)?;
    announce("hunting on the density scheme");
    let hunts = Hunts::compute(seed)?;
    announce("checking the broken schemes");
    let detections = Detections::compute(seed)?;
    announce("mapping the margins");
    let maps = Maps::compute()?;
    announce("finding stable intervals and spectral limits");
    let margins = margins::section(&maps)?;
    announce("measuring accuracy, and drawing");
    let findings = Findings { ledgers: &ledgers, maps: &maps, hunts: &hunts };
    let sections = [
        findings.conclusion()?,
        ledgers.section(),
        proof::section(&ledgers)?,
        errata::section()?,
        counterexample::section(&ledgers)?,
        margins,
        accuracy::section()?,
        hunts.section()?,
        detections.section()?,
        findings.advice()?,
    ];
    let mut page = Page { title: "Stability of the first-order UGKS: an audit".to_owned(), blocks: Vec::new() };
    let (mut results, mut attachments) = (serde_json::Map::new(), Vec::new());
    for section in sections {
        page.blocks.extend(section.blocks);
        results.extend(section.results.into_iter().map(|(name, value)| (name.to_owned(), value)));
        attachments.extend(section.attachments);
    }
    for block in &mut page.blocks {
        if let Block::Figures(figures) = block {
            figures.iter_mut().for_each(|figure| figure.command = command(figure, seed));
        }
    }
    Ok((Bundle::new(Kind::Paper, &page, Value::Object(results), attachments)?, findings.headline()))
}

/// The figures of one study, without the rest of the report.
pub(crate) fn study_figures(name: &str, seed: u64) -> Result<Bundle> {
    let (.., compute) =
        FIGURES.iter().find(|study| study.0 == name).ok_or_else(|| Error::parameter("figures", "names no study"))?;
    Ok(Bundle::of_figures(Kind::Paper, compute(seed)?.iter()))
}

fn command(figure: &Figure, seed: u64) -> String {
    let study = FIGURES.iter().find(|(_, stems, _)| stems.iter().any(|stem| figure.name.starts_with(stem)));
    let only = study.map(|(name, ..)| format!(" --figures {name}")).unwrap_or_default();
    format!("ugks-verify report{only}{}", if seed == 0 { String::new() } else { format!(" --seed {seed}") })
}

/// The names that [`study_figures`] takes.
pub(crate) fn study_names() -> impl Iterator<Item = &'static str> {
    FIGURES.iter().map(|study| study.0)
}
