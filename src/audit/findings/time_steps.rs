//! The stable time steps up to a largest one. They need not be one interval.

use super::curves;
use super::subject::{Subject, Terms};
use super::words::{norm_name, ranges};
use crate::Result;
use crate::audit::figures::Growth;
use crate::audit::probe::family::Family;
use crate::audit::result::{Audit, Severity};
use crate::numeric::order::sort_by_number;
use crate::numeric::significant;
use crate::stability::intervals::{Intervals, Scan};
use crate::stability::outcome::Cause;
use crate::stability::reading::{Criterion, Decision};

/// Ends of intervals that agree to this are one end, found twice.
const SAME_END: f64 = 3e-7;

/// Where the points of the curve have to be measured, one in so many is.
const MEASURED_EVERY: usize = 6;

/// Records the stable intervals, and returns the time step to look at closely: the worst, or the largest.
pub(crate) fn judge(audit: &mut Audit, family: &mut Family, terms: &Terms) -> Result<f64> {
    let dt_max = terms.options.dt;
    let time_steps = Scan::samples_up_to(dt_max);
    let by_norm = scan(family, terms, Criterion::Norm, &time_steps, &[])?;
    // No eigenvalue exceeds the norm. But a noisier norm would lend the spectrum its noise.
    let top = Subject::new(family.at(dt_max)?, terms);
    let is_as_sharp = top.step().error(Criterion::Norm) <= 4.0 * top.step().error(Criterion::Spectrum);
    let known_stable = if is_as_sharp { &by_norm.stable[..] } else { &[] };
    let by_spectrum = scan(family, terms, Criterion::Spectrum, &time_steps, known_stable)?;

    let mut undecided = by_spectrum.undecided.clone();
    if terms.norm.counts() {
        undecided = union(&undecided, &intersection(&by_norm.undecided, &by_spectrum.stable));
    }
    audit.stable_intervals = Some(intersection(&by_norm.stable, &by_spectrum.stable));
    audit.spectral_intervals = Some(by_spectrum.stable.clone());
    audit.undecided_intervals = Some(undecided);
    record_limits(audit, dt_max);
    audit.dt_curve = curve(family, terms, &time_steps, [&by_norm, &by_spectrum])?;

    let counted: Vec<&Intervals> = if terms.norm.counts() { vec![&by_spectrum, &by_norm] } else { vec![&by_spectrum] };
    let worst_with = |decision| counted.iter().find_map(|intervals| worst_time_step(intervals, decision));
    let (severity, dt) = match (worst_with(Decision::Unstable), worst_with(Decision::Undecided)) {
        (Some(dt), _) => (Severity::Violation, dt),
        (None, Some(dt)) => (Severity::Doubt, dt),
        (None, None) => (Severity::Ok, dt_max),
    };
    let how = if family.is_interpolated() { "interpolating the stencil" } else { "a run for each" };
    let searched = ranges(&[[time_steps[0], dt_max]]);
    let text = format!("{} (searched {searched}, by {how})", describe(audit, terms));
    audit.add("time steps", severity, text);
    let which = if dt == dt_max { "largest" } else { "worst" };
    audit.add("time step", Severity::Note, format!("what follows is for the {which}, Δt = {}", significant(dt, 6)));
    Ok(dt)
}

/// Takes back what a scan called stable, where a closer look at one time step has contradicted it.
/// Without `only_around` that is every interval.
pub(crate) fn withdraw(audit: &mut Audit, terms: &Terms, only_around: Option<f64>) {
    let Some(stable) = audit.spectral_intervals.clone() else { return };
    let is_refuted = |&[low, high]: &[f64; 2]| only_around.is_none_or(|dt| (low..=high).contains(&dt));
    let (refuted, kept): (Vec<[f64; 2]>, Vec<[f64; 2]>) = stable.into_iter().partition(is_refuted);
    if refuted.is_empty() {
        return;
    }
    audit.undecided_intervals = audit.undecided_intervals.as_ref().map(|undecided| union(undecided, &refuted));
    audit.stable_intervals = audit.stable_intervals.as_ref().map(|stable| intersection(stable, &kept));
    audit.spectral_intervals = Some(kept);
    record_limits(audit, terms.options.dt);
    let text = describe(audit, terms);
    if let Some(finding) = audit.findings.iter_mut().find(|finding| finding.topic == "time steps") {
        finding.severity = finding.severity.max(Severity::Doubt);
        finding.text = format!("{text} (what follows contradicts the search there)");
    }
}

fn scan(
    family: &mut Family,
    terms: &Terms,
    criterion: Criterion,
    time_steps: &[f64],
    known_stable: &[[f64; 2]],
) -> Result<Intervals> {
    let name = if criterion == Criterion::Norm { "time steps by the norm" } else { "time steps by the spectrum" };
    let report = |share: f64| (terms.progress)(name, share);
    let mut scan = Scan::new(terms.search(criterion).reporting(&report), time_steps.to_vec());
    scan.known_stable = known_stable.to_vec();
    scan.run(&mut |dt| Ok(Subject::new(family.at(dt)?, terms).into_step()))
}

pub(crate) fn record_limits(audit: &mut Audit, dt_max: f64) {
    let limit = |intervals: &Option<Vec<[f64; 2]>>| match intervals.iter().flatten().next() {
        Some(&[0.0, end]) => (end < dt_max).then_some(end),
        _ => Some(0.0),
    };
    audit.dt_norm = limit(&audit.stable_intervals);
    audit.dt_spectral = limit(&audit.spectral_intervals);
}

/// The largest norm and spectral radius that the two scans saw at each time step.
fn curve(family: &mut Family, terms: &Terms, time_steps: &[f64], scans: [&Intervals; 2]) -> Result<Vec<Growth>> {
    let mut curve = Vec::new();
    for (from_the_end, &dt) in time_steps.iter().rev().enumerate() {
        let outcomes = scans.map(|scan| scan.samples.iter().find(|(at, _)| *at == dt).map(|(_, outcome)| *outcome));
        let mut sizes = outcomes.map(|outcome| outcome.map_or(f64::NAN, |outcome| outcome.size));
        // A step that only counts its eigenvalues leaves no values behind, so a few are measured.
        if sizes.iter().any(|size| size.is_nan()) {
            if from_the_end % MEASURED_EVERY != 0 {
                continue;
            }
            let causes = outcomes.iter().flatten().filter_map(|outcome| outcome.cause);
            let waves: Vec<_> =
                causes.filter_map(|cause| if let Cause::Wave(xi) = cause { Some(xi) } else { None }).collect();
            sizes = curves::roughly(Subject::new(family.at(dt)?, terms).step(), &waves);
        }
        curve.push(Growth { at: dt, norm: sizes[0], spectral_radius: sizes[1] });
    }
    curve.reverse();
    Ok(curve)
}

/// Of the time steps with a decision, the last one with the largest amplification.
fn worst_time_step(intervals: &Intervals, decision: Decision) -> Option<f64> {
    let samples = intervals.samples.iter().filter(|(_, outcome)| outcome.decision == decision);
    let sized = samples.map(|(dt, outcome)| (*dt, if outcome.size.is_nan() { f64::INFINITY } else { outcome.size }));
    sized.max_by(|x, y| x.1.total_cmp(&y.1)).map(|(dt, _)| dt)
}

fn describe(audit: &Audit, terms: &Terms) -> String {
    let [by_norm, by_spectrum, undecided] =
        [&audit.stable_intervals, &audit.spectral_intervals, &audit.undecided_intervals]
            .map(|intervals| intervals.as_deref().unwrap_or_default());
    let growth = terms.options.growth;
    let stable =
        if growth > 0.0 { format!("stable to --growth {}", significant(growth, 3)) } else { "stable".to_owned() };
    let only = if audit.dt_spectral.is_some() { " only" } else { "" };
    let norm = norm_name(terms.norm);
    let mut text = if by_spectrum.is_empty() {
        format!("no Δt was found to be {stable}")
    } else if by_norm == by_spectrum {
        format!("by norm and by spectral radius, {stable}{only} for Δt {}", ranges(by_spectrum))
    } else if by_norm.is_empty() {
        format!("{stable}{only} for Δt {}; none of them was found to keep {norm} from growing", ranges(by_spectrum))
    } else {
        format!("{stable}{only} for Δt {}; {norm} does not grow for Δt {}", ranges(by_spectrum), ranges(by_norm))
    };
    if !undecided.is_empty() {
        text += &format!("; undecided for Δt {}, where growth may hide in the noise", ranges(undecided));
    }
    text
}

/// The parts of `intervals` that lie in `limits`. An end that nearly meets one of those is moved to it.
pub(crate) fn intersection(intervals: &[[f64; 2]], limits: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut parts = Vec::new();
    for &[low, high] in intervals {
        for &[floor, ceiling] in limits {
            let low = if low <= floor * (1.0 + SAME_END) { floor } else { low };
            let high = if high >= ceiling * (1.0 - SAME_END) { ceiling } else { high };
            if low < high {
                parts.push([low, high]);
            }
        }
    }
    parts
}

fn union(first: &[[f64; 2]], second: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut all = [first, second].concat();
    sort_by_number(&mut all, |range| range[0]);
    let mut merged: Vec<[f64; 2]> = Vec::new();
    for [low, high] in all {
        match merged.last_mut() {
            Some(last) if low <= last[1] => last[1] = last[1].max(high),
            _ => merged.push([low, high]),
        }
    }
    merged
}
