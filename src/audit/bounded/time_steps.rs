//! The stable time steps of a whole grid.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::recovery::{Probed, Prober};
use crate::audit::figures::Growth;
use crate::audit::findings::subject::Progress;
use crate::audit::findings::time_steps::{intersection, record_limits};
use crate::audit::findings::words::{norm_name, ranges};
use crate::audit::options::Options;
use crate::audit::result::{Audit, Severity};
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
pub(super) fn judge(
    audit: &mut Audit,
    steps: &mut Steps,
    options: &Options,
    growth: f64,
    progress: Progress,
) -> Result<f64> {
    let is_small = steps.prober.grid.values() <= FEW_VALUES;
    let samples = steps.samples(options.dt, if is_small { 16 } else { 8 })?;
    let mut scan_by = |criterion, name| {
        let report = |share: f64| progress(name, share);
        let mut scan = Scan::new(Search::new(criterion).allowing(growth).reporting(&report), samples.clone());
        scan.tolerance = if is_small { 1e-7 } else { 1e-5 };
        scan.run(&mut |dt| Ok(Box::new(steps.at(dt)?)))
    };
    let by_spectrum = scan_by(Criterion::Spectrum, "time steps by the spectrum")?;
    let by_norm = scan_by(Criterion::Norm, "time steps by the norm")?;
    for &dt in &samples {
        let step = steps.at(dt)?;
        audit.dt_curve.push(Growth { at: dt, norm: step.norm().value, spectral_radius: step.top_eigenvalue().norm() });
    }

    let norm_counts = audit.norm_kind.counts();
    let counted = by_spectrum.samples.iter().chain(by_norm.samples.iter().filter(|_| norm_counts));
    let gravest = counted.map(|(_, outcome)| outcome.decision).max().unwrap_or(Decision::Undecided);
    let worst = worst_of(&by_spectrum).or(worst_of(&by_norm).filter(|_| norm_counts));
    let norm_holds = intersection(&by_norm.stable, &by_spectrum.stable);
    let text = describe(&by_spectrum, &norm_holds, norm_name(audit.norm_kind));
    let searched = ranges(&[[samples[0], options.dt]]);
    audit.add("time steps", severity(gravest), format!("{text} (searched {searched}, from {} samples)", samples.len()));

    audit.spectral_intervals = Some(by_spectrum.stable);
    audit.undecided_intervals = Some(by_spectrum.undecided);
    audit.stable_intervals = Some(norm_holds);
    record_limits(audit, options.dt);
    Ok(worst.unwrap_or(options.dt))
}

fn describe(by_spectrum: &Intervals, norm_holds: &[[f64; 2]], norm: &str) -> String {
    let stable = ranges(&by_spectrum.stable);
    let mut text = if stable.is_empty() {
        "no Δt was found to be stable".to_owned()
    } else if norm_holds.is_empty() {
        format!("stable for Δt {stable}, though none of them was found to keep {norm} from growing")
    } else {
        format!("stable for Δt {stable}; {norm} does not grow for Δt {}", ranges(norm_holds))
    };
    if !by_spectrum.undecided.is_empty() {
        text += &format!("; undecided for Δt {}", ranges(&by_spectrum.undecided));
    }
    text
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
