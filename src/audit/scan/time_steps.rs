//! The stable time steps up to a largest one. They need not be one interval.

use super::ranges::{intersection, union};
use crate::Result;
use crate::audit::analyse::{Analysis, Plan};
use crate::audit::figures::{Growth, Stability};
use crate::audit::options::Options;
use crate::audit::result::{Audit, Severity};
use crate::audit::solver::{Progress, Solver};
use crate::audit::word;
use crate::numeric::thresholds::audit::FAST_GROWTH;
use crate::numeric::thresholds::engine::COARSE_TOLERANCE;
use crate::numeric::{largest, significant};
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::intervals::{Intervals, Scan};
use crate::stability::outcome::{Cause, Outcome};
use crate::stability::search::Search;
use crate::stability::step::Step;
use crate::stability::waves::WaveVector;

/// Where the points of the curve have to be measured, one in so many is.
const MEASURED_EVERY: usize = 6;

/// Records the stable intervals, and returns the time step to look at closely: the worst, or the largest.
pub(in crate::audit) fn time_steps(
    audit: &mut Audit,
    solver: &mut Solver,
    analysis: &mut dyn Analysis,
    progress: Progress,
) -> Result<f64> {
    let (options, plan) = (solver.options, analysis.plan(solver)?);
    let mut scans = Scans { solver, analysis, plan: &plan, progress };
    let by_norm = plan
        .has_norm
        .then(|| scans.run(options.search(Criterion::Norm), "time steps by the norm", |_| ()))
        .transpose()?;
    let known_stable = scans.known_from_the_norm(by_norm.as_ref())?;
    let by_spectrum =
        scans.run(options.search(Criterion::Spectrum), "time steps", |scan| scan.known_stable = known_stable)?;
    audit.dt_fast_growth = scans.first_fast_growth(&by_spectrum)?;
    if let Some(by_norm) = &by_norm {
        audit.dt_curve = scans.curve([by_norm, &by_spectrum])?;
    }

    let counted_norm = by_norm.as_ref().filter(|_| audit.norm_kind.counts());
    let undecided = match (plan.has_norm, counted_norm) {
        // What lies between two marches is wide enough to be listed.
        (false, _) => union(&by_spectrum.undecided, &borders(&by_spectrum)),
        (true, Some(by_norm)) => union(&by_spectrum.undecided, &intersection(&by_norm.undecided, &by_spectrum.stable)),
        (true, None) => by_spectrum.undecided.clone(),
    };
    audit.stable_intervals = by_norm.as_ref().map(|by_norm| intersection(&by_norm.stable, &by_spectrum.stable));
    (audit.spectral_intervals, audit.undecided_intervals) = (Some(by_spectrum.stable.clone()), Some(undecided));
    audit.hidden_band = Some(by_spectrum.hidden_width);
    audit.beyond_limit = word::beyond(by_spectrum.limit, audit.periodic.then_some(audit.dimension));
    record_limits(audit, options.dt);

    let (decision, dt) = match (worst_sample(&by_spectrum), counted_norm.and_then(worst_sample)) {
        (Some(by_spectrum), Some(by_norm)) if by_norm.0 > by_spectrum.0 => by_norm,
        (by_spectrum, by_norm) => by_spectrum.or(by_norm).unwrap_or((Decision::Stable, options.dt)),
    };
    let searched = format!("searched {}, by {}", word::ranges(&[[plan.time_steps[0], options.dt]], 6), plan.method);
    audit.add_to_answer("time steps", decision.into(), format!("{} ({searched})", word::time_steps(audit)));
    let which = if dt == options.dt { "largest" } else { "worst" };
    audit.add("time step", Severity::Note, format!("what follows is for the {which}, Δt = {}", significant(dt, 6)));
    Ok(dt)
}

/// The scans of one audit.
struct Scans<'a, 'b> {
    solver: &'a mut Solver<'b>,
    analysis: &'a mut dyn Analysis,
    plan: &'a Plan,
    progress: Progress<'a>,
}

impl Scans<'_, '_> {
    fn run(&mut self, search: Search, name: &str, adjust: impl FnOnce(&mut Scan)) -> Result<Intervals> {
        let report = |share: f64| (self.progress)(name, share);
        let mut scan = Scan::new(search.reporting(&report), self.plan.time_steps.clone());
        scan.tolerance = self.plan.tolerance;
        adjust(&mut scan);
        self.analysis.scan(self.solver, &scan)
    }

    /// No eigenvalue exceeds the norm. But a noisier norm would lend the spectrum its noise.
    fn known_from_the_norm(&mut self, by_norm: Option<&Intervals>) -> Result<Vec<[f64; 2]>> {
        let Some(by_norm) = by_norm else { return Ok(Vec::new()) };
        let top = self.analysis.step(self.solver, self.solver.options.dt)?;
        let is_as_sharp = top.error(Criterion::Norm) <= 4.0 * top.error(Criterion::Spectrum);
        Ok(if is_as_sharp { by_norm.stable.clone() } else { Vec::new() })
    }

    /// The least time step at which something is shown to grow fast.
    fn first_fast_growth(&mut self, by_spectrum: &Intervals) -> Result<Option<f64>> {
        let (mut time_steps, mut known_stable) = (self.plan.time_steps.clone(), Vec::new());
        if self.solver.options.allowed() <= FAST_GROWTH {
            // It lies where the first scan has found no stability, and that scan's samples include narrow bands.
            let Some(first) = by_spectrum.samples.iter().position(|(_, outcome)| !outcome.is_stable()) else {
                return Ok(None);
            };
            time_steps = by_spectrum.samples[first.saturating_sub(1)..].iter().map(|(dt, _)| *dt).collect();
            known_stable.clone_from(&by_spectrum.stable);
        }
        let search = Search::new(Criterion::Spectrum).allowing(FAST_GROWTH);
        for first_only in [true, false] {
            let found = self.run(search, "fast growth", |scan| {
                (scan.time_steps, scan.known_stable) = (time_steps.clone(), known_stable.clone());
                (scan.first_only, scan.tolerance) = (first_only, scan.tolerance.max(COARSE_TOLERANCE));
            })?;
            let growing = found.samples.iter().find(|(_, outcome)| outcome.decision == Decision::Unstable);
            if growing.is_some() || found.limit.is_none() {
                return Ok(growing.map(|(dt, _)| *dt));
            }
        }
        Ok(None)
    }

    /// The largest norm and spectral radius that the two scans saw at each time step.
    fn curve(&mut self, scans: [&Intervals; 2]) -> Result<Vec<Growth>> {
        let mut curve = Vec::new();
        for (from_the_end, &dt) in self.plan.time_steps.iter().rev().enumerate() {
            let outcomes = scans.map(|scan| scan.samples.iter().find(|(at, _)| *at == dt).map(|(_, outcome)| *outcome));
            let [norm, spectral_radius] = match outcomes.map(|outcome| outcome.map_or(f64::NAN, |outcome| outcome.size))
            {
                sizes if sizes.iter().all(|size| !size.is_nan()) => sizes,
                // A step that only counts its eigenvalues leaves no values behind, so a few are measured.
                _ if from_the_end % MEASURED_EVERY == 0 => {
                    rough_sizes(&*self.analysis.step(self.solver, dt)?, outcomes)
                }
                _ => continue,
            };
            curve.insert(0, Growth { at: dt, norm, spectral_radius });
        }
        Ok(curve)
    }
}

/// The largest norm and spectral radius of a few waves along the diagonal, and of those that were seen to grow.
fn rough_sizes(step: &dyn Step, outcomes: [Option<Outcome>; 2]) -> [f64; 2] {
    let corner =
        WaveVector([0, 1, 2].map(|axis| if axis < step.waves().dimension { std::f64::consts::PI } else { 0.0 }));
    let growing =
        outcomes.into_iter().filter_map(|outcome| if let Cause::Wave(xi) = outcome?.cause? { Some(xi) } else { None });
    let waves: Vec<WaveVector> = [0.0, 0.5, 1.0].map(|share| corner.times(share)).into_iter().chain(growing).collect();
    [Criterion::Norm, Criterion::Spectrum]
        .map(|criterion| largest(waves.iter().map(|&xi| step.measure(criterion, xi).value)))
}

/// The gaps between a stable sample and one that is not.
fn borders(found: &Intervals) -> Vec<[f64; 2]> {
    let pairs = found.samples.windows(2).filter(|pair| pair[0].1.is_stable() != pair[1].1.is_stable());
    pairs.map(|pair| [pair[0].0, pair[1].0]).collect()
}

/// Of the samples with the gravest decision, unless that is "stable", the last with the largest amplification.
pub(super) fn worst_sample(found: &Intervals) -> Option<(Decision, f64)> {
    let size = |outcome: &Outcome| if outcome.size.is_nan() { f64::INFINITY } else { outcome.size.max(1.0) };
    let doubtful = found.samples.iter().filter(|(_, outcome)| !outcome.is_stable());
    let worst = doubtful.max_by(|(_, x), (_, y)| x.decision.cmp(&y.decision).then(size(x).total_cmp(&size(y))));
    worst.map(|(at, outcome)| (outcome.decision, *at))
}

fn record_limits(audit: &mut Audit, dt_max: f64) {
    let limit = |intervals: &Option<Vec<[f64; 2]>>| match intervals.as_ref()?.first() {
        Some(&[0.0, end]) => (end < dt_max).then_some(end),
        _ => Some(0.0),
    };
    audit.dt_norm = limit(&audit.stable_intervals);
    audit.dt_spectral = limit(&audit.spectral_intervals);
}

/// Takes back the interval in which a closer look has found no stability. Returns whether that look was beyond the
/// stable values that a scan has found.
pub(in crate::audit) fn reconcile(audit: &mut Audit, options: &Options) -> bool {
    let dt = audit.dt;
    let holds_it = move |&[low, high]: &[f64; 2]| (low..=high).contains(&dt);
    let was_called_stable = audit.spectral_intervals.iter().flatten().any(holds_it);
    if was_called_stable && audit.stability != Stability::Stable {
        take_back(audit, options, holds_it);
    }
    let was_scanned = options.scan || !audit.parameters.is_empty();
    was_scanned && !was_called_stable && audit.stability == Stability::Unstable
}

/// Takes back all that was shown, because the solver has contradicted the analysis.
pub(in crate::audit) fn withdraw(audit: &mut Audit, options: &Options) {
    (audit.stability, audit.dt_fast_growth) = (Stability::Undecided, None);
    // A march that is not borne out says nothing against the others.
    if audit.marched.is_none() {
        take_back(audit, options, |_| true);
    }
}

fn take_back(audit: &mut Audit, options: &Options, is_refuted: impl Fn(&[f64; 2]) -> bool) {
    let Some(stable) = audit.spectral_intervals.take() else { return };
    let (refuted, kept): (Vec<[f64; 2]>, Vec<[f64; 2]>) = stable.into_iter().partition(is_refuted);
    audit.undecided_intervals = audit.undecided_intervals.as_ref().map(|undecided| union(undecided, &refuted));
    audit.stable_intervals = audit.stable_intervals.as_ref().map(|stable| intersection(stable, &kept));
    audit.spectral_intervals = Some(kept);
    record_limits(audit, options.dt);
    let text = word::time_steps(audit);
    if let Some(finding) = audit.findings.iter_mut().find(|finding| finding.topic == "time steps") {
        finding.severity = finding.severity.max(Severity::Doubt);
        finding.text = format!("{text} (what follows contradicts the search there)");
    }
}
