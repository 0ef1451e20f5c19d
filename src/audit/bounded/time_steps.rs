//! The stable time steps of a whole grid.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::recovery::{Probed, Prober};
use crate::audit::figures::Growth;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Norm, Severity};
use crate::numeric::significant;
use crate::stability::intervals::{Intervals, Scan};
use crate::stability::reading::{Criterion, Decision};
use crate::stability::search::Search;
use crate::stability::whole_grid::step::GridStep;
use crate::{Error, Result};

/// A grid with more values is scanned less finely.
const FEW_VALUES: usize = 200;

/// The time step is divided by this, at most so often, until the matrix hardly changes any more.
const DIVISOR: f64 = 8.0;
const MAX_DIVISIONS: usize = 7;
const HARDLY: f64 = 0.02;

/// The most coefficients that are kept, over all time steps.
const MAX_KEPT: usize = 1 << 23;

/// The step at any time step. Each is probed once, as far as memory allows.
pub(super) struct Steps<'a, 'b> {
    pub prober: Prober<'a, 'b>,
    kept: BTreeMap<u64, Arc<GridStep>>,
    /// Where the step turned out not to be linear: the defect, and whether it is a kink.
    pub nonlinear: Option<(f64, bool)>,
}

impl<'a, 'b> Steps<'a, 'b> {
    pub fn new(prober: Prober<'a, 'b>) -> Self {
        Self { prober, kept: BTreeMap::new(), nonlinear: None }
    }

    pub fn at(&mut self, dt: f64) -> Result<Arc<GridStep>> {
        if let Some(step) = self.kept.get(&dt.to_bits()) {
            return Ok(Arc::clone(step));
        }
        let step: Arc<GridStep> = match self.prober.probe(dt)? {
            Probed::Matrix(step) => step.into(),
            Probed::Nonlinear { defect, kink } => {
                self.nonlinear = Some((defect, kink));
                return Err(Error::Failed(format!("the step is not linear at Δt = {dt}")));
            }
        };
        if self.kept.len() * step.balanced.entries.len() <= MAX_KEPT {
            self.kept.insert(dt.to_bits(), Arc::clone(&step));
        }
        Ok(step)
    }

    /// Evenly spaced time steps, and smaller ones down to where the step is near its limit for Δt → 0.
    /// Further down, waves would not cross the grid within the steps for which powers are followed.
    fn samples(&mut self, dt_max: f64, count: u32) -> Result<Vec<f64>> {
        let mut samples: Vec<f64> = (1..=count).map(|index| dt_max * f64::from(index) / f64::from(count)).collect();
        let mut dt = samples[0];
        for _ in 0..MAX_DIVISIONS {
            let change = self.at(dt)?.balanced.minus(&self.at(dt / DIVISOR)?.balanced).size();
            dt /= DIVISOR;
            samples.insert(0, dt);
            if change <= HARDLY {
                break;
            }
        }
        Ok(samples)
    }
}

/// Records the stable intervals, and returns the time step to look at closely: the worst, or the largest.
pub(super) fn judge(audit: &mut Audit, steps: &mut Steps, options: &Options, growth: f64) -> Result<f64> {
    let is_small = steps.prober.grid.values() <= FEW_VALUES;
    let samples = steps.samples(options.dt, if is_small { 16 } else { 8 })?;
    let mut scan_by = |criterion| {
        let mut scan = Scan::new(Search::new(criterion).allowing(growth), samples.clone());
        scan.tolerance = if is_small { 1e-7 } else { 1e-5 };
        scan.run(&mut |dt| Ok(Box::new(steps.at(dt)?)))
    };
    let by_spectrum = scan_by(Criterion::Spectrum)?;
    let by_norm = scan_by(Criterion::Norm)?;

    let norm_counts = options.norm() != Norm::Plain;
    let counted = by_spectrum.samples.iter().chain(by_norm.samples.iter().filter(|_| norm_counts));
    let gravest = counted.map(|(_, outcome)| outcome.decision).max().unwrap_or(Decision::Undecided);
    let gravest = if by_spectrum.limit.is_some() { gravest.max(Decision::Undecided) } else { gravest };
    let mut text = format!("stable {}", in_words(&by_spectrum.stable));
    if !by_spectrum.undecided.is_empty() {
        text += &format!("; undecided {}", in_words(&by_spectrum.undecided));
    }
    text += &match by_norm.stable.as_slice() {
        [] => "; no time step is known at which the norm does not grow".to_owned(),
        stable => format!("; the norm does not grow {}", in_words(stable)),
    };
    let (smallest, largest) = (significant(samples[0], 6), significant(options.dt, 6));
    text += &format!(" (searched from {smallest} to {largest}, from {} samples)", samples.len());
    audit.add("time steps", severity(gravest), text);

    for &dt in &samples {
        let step = steps.at(dt)?;
        audit.dt_curve.push(Growth { at: dt, norm: step.norm().value, spectral_radius: step.top_eigenvalue().norm() });
    }
    let worst = worst_of(&by_spectrum).or(worst_of(&by_norm).filter(|_| norm_counts));
    audit.dt_spectral = by_spectrum.limit.map(|limit| limit.dt);
    audit.dt_norm = by_norm.limit.map(|limit| limit.dt);
    audit.spectral_intervals = Some(by_spectrum.stable);
    audit.undecided_intervals = Some(by_spectrum.undecided);
    audit.stable_intervals = Some(by_norm.stable);
    Ok(worst.unwrap_or(options.dt))
}

/// The time step that grows most, among those with the worst decision.
fn worst_of(intervals: &Intervals) -> Option<f64> {
    let not_stable = intervals.samples.iter().filter(|(_, outcome)| outcome.decision != Decision::Stable);
    let worst = not_stable
        .max_by(|(_, x), (_, y)| x.decision.cmp(&y.decision).then(x.size.max(1.0).total_cmp(&y.size.max(1.0))));
    worst.map(|(dt, _)| *dt)
}

pub(super) fn severity(decision: Decision) -> Severity {
    match decision {
        Decision::Stable => Severity::Ok,
        Decision::Undecided => Severity::Doubt,
        Decision::Unstable => Severity::Violation,
    }
}

fn in_words(intervals: &[[f64; 2]]) -> String {
    let span = |[low, high]: &[f64; 2]| format!("from {} to {}", significant(*low, 6), significant(*high, 6));
    match intervals {
        [] => "at none of the time steps".to_owned(),
        _ => format!("for Δt {}", intervals.iter().map(span).collect::<Vec<_>>().join(" and ")),
    }
}
