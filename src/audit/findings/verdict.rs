//! The verdict, drawn from the gravest findings, and its scope.

use crate::audit::options::shape_name;
use crate::audit::result::{Audit, Severity, Verdict};
use crate::numeric::significant;

pub(crate) fn conclude(mut audit: Audit) -> Audit {
    let gravest = audit.findings.iter().map(|finding| finding.severity).max();
    let mut topics: Vec<&str> = Vec::new();
    for finding in audit.findings.iter().filter(|finding| Some(finding.severity) == gravest) {
        if !topics.contains(&finding.topic) {
            topics.push(finding.topic);
        }
    }
    let topics = topics.join(", ");
    let (verdict, outcome) = match gravest {
        Some(Severity::Violation) => (Verdict::Violation, format!("The step fails on: {topics}.")),
        Some(Severity::Doubt) | None => (Verdict::Undecided, format!("The audit cannot decide; see: {topics}.")),
        Some(_) => (Verdict::Passed, what_passed(&audit)),
    };
    audit.verdict = verdict;
    audit.summary = format!("{outcome} {}", scope(&audit));
    audit
}

fn what_passed(audit: &Audit) -> String {
    if let Some(marched) = &audit.marched {
        return marched.passed_summary();
    }
    if let Some(whole_grid) = &audit.whole_grid {
        return whole_grid.passed_summary();
    }
    let hidden = audit.growth_allowed + audit.spectral_uncertainty.unwrap_or(f64::NAN);
    let mut text = format!("No instability of more than about {} a step was found.", significant(hidden, 2));
    if audit.transient_growth.is_some() {
        text += " The norm can grow for a while, because the step is not normal in it.";
    }
    text
}

/// What the verdict is about: the dimension, the kind of grid, and the size of the data.
fn scope(audit: &Audit) -> String {
    let dimension = ["one dimension only", "two dimensions", "three dimensions"][audit.dimension - 1];
    let grid = match (&audit.shape, audit.periodic) {
        (Some(shape), false) => format!("this grid of {} cells with its boundaries", shape_name(shape)),
        (Some(shape), true) => format!("a periodic grid of {} cells", shape_name(shape)),
        (None, _) => "a periodic grid without walls".to_owned(),
    };
    let data = if audit.marched.is_some() {
        ", and it is local: for the disturbances that were marched"
    } else if audit.findings.iter().any(|finding| finding.topic == "linear range") {
        ", and it is local: for tiny disturbances of the given state (see: linear range)"
    } else if audit.local {
        ", and it is local: for small disturbances of the given state"
    } else if audit.linear {
        ", for data of any size"
    } else {
        ""
    };
    format!("The verdict is for {dimension}, on {grid}{data}.")
}
