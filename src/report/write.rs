//! Writing a report from a program.

use std::path::Path;

use super::bundle::Kind;
use super::own::audit::audit_report;
use super::whole::paper_report;
use crate::Result;
use crate::audit::Audit;

/// Writes the page on an audit of the solver called `name`, with its figures, into `folder`.
///
/// # Errors
/// The folder cannot be written, or holds files of the same names that are no such report.
pub fn write_audit_report(audit: &Audit, name: &str, folder: &Path) -> Result<()> {
    Kind::Audit.require_room(folder)?;
    audit_report(audit, name, "ugks_verify::report::write_audit_report")?.publish(folder)
}

/// Checks the paper, runs every study and writes what `ugks-verify report` writes. Gives the conclusion.
///
/// # Errors
/// As for [`write_audit_report`].
pub fn write_paper_report(seed: u64, folder: &Path) -> Result<String> {
    Kind::Paper.require_room(folder)?;
    let (bundle, conclusion) = paper_report(seed, &|_| ())?;
    bundle.publish(folder).map(|()| conclusion)
}
