//! The verdict, drawn from the gravest findings; the answer; and their scope.

use super::scans;
use crate::audit::figures::Stability;
use crate::audit::options::{Options, shape_name};
use crate::audit::result::{Audit, Finding, Severity, Verdict};
use crate::numeric::significant;

pub(in crate::audit) fn conclude(mut audit: Audit, options: &Options) -> Audit {
    audit.verdict = match audit.findings.iter().map(|finding| finding.severity).max() {
        Some(Severity::Violation) => Verdict::Violation,
        Some(Severity::Doubt) | None => Verdict::Undecided,
        Some(_) => Verdict::Passed,
    };
    audit.answer = answer(&audit, options);
    let scope = [Some(scope(&audit)), resolution(&audit), omissions(&audit)].into_iter().flatten().collect::<Vec<_>>();
    audit.summary = format!("{} {}", audit.answer, scope.join(" "));
    let shown = audit.findings.iter().filter(|finding| finding.is_shown).map(Finding::to_string);
    audit.text = [audit.answer.clone()].into_iter().chain(scope.clone()).chain(shown).collect::<Vec<_>>().join("\n");
    audit.scope = scope;
    audit
}

fn answer(audit: &Audit, options: &Options) -> String {
    let [faults, doubts] = [Severity::Violation, Severity::Doubt].map(|severity| shown_topics(audit, severity));
    let of_parameters = audit.findings.iter().find(|finding| finding.topic == "parameters");
    let scanned = of_parameters.map(|finding| finding.text.clone());
    if let Some(found) = scanned.or_else(|| Some(scans::limit(audit, audit.spectral_intervals.as_ref()?, options.dt))) {
        return match (faults, doubts) {
            (Some(faults), _) => format!("{found} The step fails on: {faults}."),
            (None, Some(doubts)) => format!("{found} In doubt: {doubts}."),
            (None, None) => found,
        };
    }
    let at = if options.has_time_step && !options.scan {
        format!(" at Δt = {}", significant(audit.dt, 6))
    } else {
        String::new()
    };
    match (audit.stability, faults, doubts) {
        (Stability::Unstable, ..) => format!("Unstable{at}: {}.", audit.what_grows),
        (Stability::Stable, None, None) => format!("Stable{at}."),
        (Stability::Stable, Some(faults), None) => format!("Stable{at}, but the step fails on: {faults}."),
        (_, Some(faults), _) => format!("Undecided{at}, and the step fails on: {faults}."),
        (_, None, doubts) => format!("Undecided{at}; see: {}.", doubts.unwrap_or_default()),
    }
}

/// The topics of the findings of one severity that the short form shows, if there are any.
fn shown_topics(audit: &Audit, severity: Severity) -> Option<String> {
    let mut topics: Vec<&str> = Vec::new();
    for finding in audit.findings.iter().filter(|finding| finding.is_shown && finding.severity == severity) {
        if !topics.contains(&finding.topic) {
            topics.push(finding.topic);
        }
    }
    (!topics.is_empty()).then(|| topics.join(", "))
}

/// What the verdict is about: the dimension, the kind of grid, and the size of the data.
fn scope(audit: &Audit) -> String {
    let dimension = ["one dimension only", "two dimensions", "three dimensions"][audit.dimension - 1];
    let grid = match (&audit.shape, audit.periodic) {
        (Some(shape), false) => format!("this grid of {} cells with its boundaries", shape_name(shape)),
        (Some(shape), true) => format!("a periodic grid of {} cells", shape_name(shape)),
        (None, _) => "a periodic grid without walls".to_owned(),
    };
    let data = match &audit.marched {
        Some(_) if audit.hidden_band.is_some() => ", and it is local: for disturbances that were marched".to_owned(),
        Some(marched) => {
            format!(", and it is local: for disturbances that were marched for up to {} steps", marched.steps)
        }
        None if audit.has_tiny_linear_range => ", and it is local: for tiny disturbances of the given state".to_owned(),
        None if audit.local => ", and it is local: for small disturbances of the given state".to_owned(),
        None if audit.linear => ", for data of any size".to_owned(),
        None => String::new(),
    };
    format!("This is for {dimension}, on {grid}{data}.")
}

/// What the sampling cannot see, where something was called stable.
fn resolution(audit: &Audit) -> Option<String> {
    let name = audit.parameters.first().map_or("Δt", |(name, _)| name);
    let band = audit.hidden_band.filter(|&width| width > 0.0);
    let band =
        band.map(|width| format!("a band of {name} narrower than {} that nothing announces", significant(width, 2)));
    // Beyond a limit the error bar of a linear analysis is not that of the stable time steps.
    let is_telling = audit.stability == Stability::Stable || (audit.marched.is_some() && band.is_some());
    let growth = audit.hidden_growth.filter(|_| is_telling);
    let growth = growth.map(|growth| format!("growth of less than about {} per step", significant(growth, 2)));
    let hidden: Vec<String> = growth.into_iter().chain(band).collect();
    (!hidden.is_empty()).then(|| format!("It is sampled in floating point, and {} could hide.", hidden.join(", or ")))
}

fn omissions(audit: &Audit) -> Option<String> {
    (!audit.not_judged.is_empty()).then(|| format!("Not judged: {}.", audit.not_judged.join("; ")))
}
