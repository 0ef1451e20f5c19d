//! The report on the audit of a user's solver.

use serde_json::json;

use crate::Result;
use crate::audit::{Audit, Growth};
use crate::numeric::significant;
use crate::report::bundle::{Bundle, Kind, Records};
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::{Axis, Chart, Series};
use crate::report::text::Text;

/// `subject` is the user's program or stencil file, and `command` the whole audit as typed.
pub(crate) fn audit_report(audit: &Audit, subject: &str, command: &str) -> Result<Bundle> {
    let verdict = Text::strong(format!("Verdict: {}.", audit.verdict)).then(Text::plain(format!(" {}", audit.summary)));
    let findings = audit.findings.iter().map(|finding| [finding.topic, finding.severity.name(), &finding.text]);
    let findings = findings.map(|cells| cells.map(Text::plain).to_vec());
    let blocks = Prose::new(include_str!("audit.txt"))
        .block("verdict", Block::Lead(verdict))
        .block("subject", Block::Paragraph(Text::plain("Audited: ").then(Text::code(subject))))
        .block("findings", Block::table(["Topic", "Result", "Finding"], findings))
        .word("dt", significant(audit.dt, 6))
        .word("norm", audit.norm_kind)
        .figures(figures(audit)?)
        .read()?;
    let mut records = Records::of(json!(audit));
    records.result("subject", subject);
    Bundle::of_page(Kind::Audit, "Stability audit of a solver", blocks, records, command)
}

fn figures(audit: &Audit) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    if !audit.xi_curve.is_empty() {
        let chart = growth("ξ = wave number × Δx", &audit.xi_curve);
        figures.push(chart.figure("amplification", "Amplification of one step")?);
    }
    if !audit.dt_curve.is_empty() {
        figures.push(growth("Δt", &audit.dt_curve).figure("time-steps", "Growth against the time step")?);
    }
    if !audit.transient_curve.is_empty() {
        let curve = audit.transient_curve.iter().map(|&(steps, growth)| (steps as f64, growth));
        let chart = Chart { x: Axis::log("steps"), y: Axis::log("growth"), series: vec![Series::curve("norm", curve)] };
        figures.push(chart.figure("transient", "Growth over many steps")?);
    }
    Ok(figures)
}

fn growth(against: &'static str, curve: &[Growth]) -> Chart {
    let places: Vec<f64> = curve.iter().map(|point| point.at).collect();
    let series = vec![
        Series::curve("norm", curve.iter().map(|point| (point.at, point.norm))),
        Series::curve("spectral radius", curve.iter().map(|point| (point.at, point.spectral_radius))),
        Series::level("no growth", &places, 1.0),
    ];
    Chart { x: Axis::linear(against), y: Axis::linear("amplification"), series }
}
