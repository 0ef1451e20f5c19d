//! The report on the audit of a user's solver.

use serde_json::json;

use super::audit_figures::{MOST_DISTURBANCES, figures};
use crate::Result;
use crate::audit::Audit;
use crate::numeric::significant;
use crate::report::bundle::{Bundle, Kind, Records};
use crate::report::page::{Block, Prose};
use crate::report::text::{Text, short};

/// `subject` is the user's program or stencil file, and `command` the whole audit as typed.
pub(crate) fn audit_report(audit: &Audit, subject: &str, command: &str) -> Result<Bundle> {
    let scope = format!("{} Verdict: {}.", audit.scope.join(" "), audit.verdict);
    let findings = audit.findings.iter().map(|finding| [finding.topic, finding.severity.name(), &finding.text]);
    let findings = findings.map(|cells| cells.map(Text::plain).to_vec());
    let xi_z = audit.plane.as_ref().and_then(|plane| plane.xi_z);
    let blocks = Prose::new(include_str!("audit.txt"))
        .block("answer", Block::Lead(Text::strong(&audit.answer)))
        .block("scope", Block::Paragraph(Text::plain(scope)))
        .block("subject", Block::Paragraph(Text::plain("Audited: ").then(Text::code(subject))))
        .block("findings", Block::table(["Topic", "Result", "Finding"], findings))
        .word("dt", significant(audit.dt, 6))
        .word("norm", audit.norm_kind)
        .word("third component", xi_z.map(|xi| format!(" and ξz = {}", short(xi))).unwrap_or_default())
        .word("most disturbances", MOST_DISTURBANCES)
        .word("most waves", super::scan_figures::MOST_WAVES)
        .fact("undecided", audit.undecided_intervals.as_ref().is_some_and(|ranges| !ranges.is_empty()))
        .fact("three dimensions", audit.dimension == 3)
        .figures(figures(audit)?)
        .read()?;
    let mut records = Records::of(json!(audit));
    records.result("subject", subject);
    Bundle::of_page(Kind::Audit, "Stability audit of a solver", blocks, records, command)
}
