//! The report on the audit of a user's solver.

use serde_json::json;

use super::page::{Block, Page, Text};
use super::plot::{Axis, Chart, Figure, Series};
use super::{Bundle, Kind};
use crate::Result;
use crate::audit::{Audit, Growth};
use crate::numeric::significant;

/// `subject` is the user's program or stencil file, and `command` the whole audit as typed.
pub(crate) fn audit_report(audit: &Audit, subject: &str, command: &str) -> Result<Bundle> {
    let findings = audit
        .findings
        .iter()
        .map(|finding| [finding.topic, finding.severity.name(), &finding.text].map(Text::plain).to_vec());
    let mut figures = Vec::new();
    if !audit.xi_curve.is_empty() {
        let figure =
            growth("ξ = wave number × Δx", &audit.xi_curve).figure("amplification", "Amplification of one step")?;
        figures.push(figure.with_caption(format!(
            "From the recovered stencil, at Δt = {}, in the {} norm.",
            significant(audit.dt, 6),
            audit.norm_kind
        )));
    }
    if !audit.dt_curve.is_empty() {
        let figure = growth("Δt", &audit.dt_curve).figure("time-steps", "Growth against the time step")?;
        figures.push(figure.with_caption("The largest amplification over all wave numbers."));
    }
    if !audit.transient_curve.is_empty() {
        let series =
            vec![Series::curve("norm", audit.transient_curve.iter().map(|&(steps, growth)| (steps as f64, growth)))];
        let figure = Chart { x: Axis::log("steps"), y: Axis::log("growth"), series }
            .figure("transient", "Growth over many steps")?;
        figures.push(figure.with_caption("The most that a number of steps multiplies the norm by."));
    }
    let blocks = vec![
        Block::Lead(Text::marked(format!("**Verdict: {}.** ", audit.verdict)).then(Text::plain(&audit.summary))),
        Block::Paragraph(Text::plain("Audited: ").then(Text::code(subject))),
        Block::table(["Topic", "Result", "Finding"], findings),
        Block::Figures(figures.into_iter().map(|figure| Figure { command: command.to_owned(), ..figure }).collect()),
    ];
    let mut results = json!(audit);
    results["subject"] = subject.into();
    Bundle::new(Kind::Audit, &Page { title: "Stability audit of a solver".to_owned(), blocks }, results, Vec::new())
}

fn growth(against: &'static str, curve: &[Growth]) -> Chart {
    let series = vec![
        Series::curve("norm", curve.iter().map(|point| (point.at, point.norm))),
        Series::curve("spectral radius", curve.iter().map(|point| (point.at, point.spectral_radius))),
        Series::level("no growth", &curve.iter().map(|point| point.at).collect::<Vec<_>>(), 1.0),
    ];
    Chart { x: Axis::linear(against), y: Axis::linear("amplification"), series }
}
