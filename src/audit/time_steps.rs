//! The stable time steps up to a largest one. They need not be one interval.

use std::f64::consts::FRAC_PI_4;

use super::long_waves::LongWaves;
use super::operator::Step;
use super::probe::family::{DEGREE, Family};
use super::search::{climb, summits};
use super::stability::Stability;
use super::{Audit, Growth, Norm, Options, Severity};
use crate::Result;
use crate::numeric::significant;
use crate::stability::dense;

/// The relative width to which the end of an interval is narrowed.
const PRECISION: f64 = 1e-7;

/// The most suspected windows that are followed up.
const MAX_CLIMBS: usize = 8;

/// The norm and the spectral radius at four wave numbers, and the diffusion.
const SIGNALS: usize = 9;

#[derive(Clone, Copy)]
struct Sample {
    growth: Growth,
    norm_grows: bool,
    unstable: bool,
}

/// What counts as growth.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Criterion {
    Norm,
    Spectrum,
}

impl Criterion {
    fn met_by(self, sample: &Sample) -> bool {
        if self == Self::Norm { sample.norm_grows } else { sample.unstable }
    }
}

struct Survey<'a, 'b, 'c> {
    family: &'c mut Family<'a, 'b>,
    slack: f64,
    samples: Vec<Sample>,
}

/// Records the stable intervals, and returns the time step to look at closely: the worst, or the largest.
pub(super) fn judge(audit: &mut Audit, family: &mut Family, options: &Options) -> Result<f64> {
    let mut survey = Survey { family, slack: options.quadrature_slack(), samples: Vec::new() };
    survey.sample_range()?;
    let by_norm = survey.intervals(Criterion::Norm)?;
    let by_spectrum = survey.intervals(Criterion::Spectrum)?;
    let limit = |intervals: &[[f64; 2]]| match intervals.first() {
        Some(&[0.0, end]) => (end < options.dt).then_some(end),
        _ => Some(0.0),
    };
    (audit.dt_norm, audit.dt_spectral) = (limit(&by_norm), limit(&by_spectrum));
    let norm_counts = options.norm() != Norm::Plain;
    let describe = |intervals: &[[f64; 2]]| {
        let spans =
            intervals.iter().map(|[low, high]| format!("from {} to {}", significant(*low, 6), significant(*high, 6)));
        if intervals.is_empty() {
            "at no Δt".to_owned()
        } else {
            format!("for Δt {}", spans.collect::<Vec<_>>().join(" and "))
        }
    };
    let (norm, spectrum) = (describe(&by_norm), describe(&by_spectrum));
    let mut text = if norm == spectrum {
        let only = if audit.dt_spectral.is_some() && !by_spectrum.is_empty() { " only" } else { "" };
        format!("by norm and by spectral radius, stable{only} {norm}")
    } else {
        format!("the spectral radius is at most 1 {spectrum}; the norm does not grow {norm}")
    };
    let how = if survey.family.is_interpolated() { "interpolating the stencil" } else { "a run for each" };
    let (smallest, largest) = (significant(survey.samples[0].growth.at, 6), significant(options.dt, 6));
    text += &format!(" (searched from {smallest} to {largest}, by {how})");
    let fails = audit.dt_spectral.is_some() || (norm_counts && audit.dt_norm.is_some());
    audit.add("time steps", if fails { Severity::Violation } else { Severity::Ok }, text);
    (audit.stable_intervals, audit.spectral_intervals) = (Some(by_norm), Some(by_spectrum));
    audit.dt_curve = survey.samples.iter().map(|sample| sample.growth).collect();

    let badness = |sample: &Sample| match sample {
        Sample { unstable: true, growth, .. } => (2, growth.spectral_radius),
        Sample { norm_grows: true, growth, .. } if norm_counts => (1, growth.norm),
        _ => (0, 0.0),
    };
    let worst = survey
        .samples
        .iter()
        .max_by(|x, y| badness(x).0.cmp(&badness(y).0).then(badness(x).1.total_cmp(&badness(y).1)));
    Ok(worst.map_or(options.dt, |sample| sample.growth.at))
}

impl Survey<'_, '_, '_> {
    fn sample(&mut self, dt: f64) -> Result<Sample> {
        let Stability { norm, radius, norm_grows, unstable, .. } = Stability::of(&self.family.step(dt)?, self.slack);
        Ok(Sample { growth: Growth { at: dt, norm: norm.peak, spectral_radius: radius.peak }, norm_grows, unstable })
    }

    /// Samples the whole range, and wherever growth may start and stop again between two samples.
    fn sample_range(&mut self) -> Result<()> {
        let mut points = self.family.points(DEGREE);
        let (smallest, next) = (points[0], points[1]);
        points.splice(1..1, (1..).map(|power| smallest * 4f64.powi(power)).take_while(|&dt| dt < next));
        let steps = points.iter().map(|&dt| self.family.step(dt)).collect::<Result<Vec<_>>>()?;
        self.samples = points.iter().map(|&dt| self.sample(dt)).collect::<Result<_>>()?;
        let mut suspects = Vec::new();
        for index in 0..SIGNALS {
            let values: Vec<f64> = steps.iter().map(|step| signal(step, index, self.slack)).collect();
            // A summit below 0 may hide a window of growth, and a trough above 0 a stable one.
            for sign in [1.0, -1.0] {
                let signed: Vec<f64> = values.iter().map(|value| sign * value).collect();
                let hidden = summits(&signed).into_iter().filter(|summit| {
                    let inner = summit.index > 0 && (sign < 0.0 || !self.samples[summit.index].unstable);
                    inner && signed[summit.index] <= 0.0 && summit.ceiling > steps[summit.index].normed.error
                });
                suspects.extend(hidden.map(|summit| (index, sign, summit)));
            }
        }
        suspects.sort_by(|x, y| y.2.ceiling.total_cmp(&x.2.ceiling));
        for (index, sign, summit) in suspects.into_iter().take(MAX_CLIMBS) {
            let mut failure = None;
            let dt = climb(&points, summit.index, 14, |dt| {
                let step = failure.is_none().then(|| self.family.step(dt).map_err(|error| failure = Some(error)).ok());
                step.flatten().map_or(f64::NAN, |step| sign * signal(&step, index, self.slack))
            });
            let sample = failure.map_or_else(|| self.sample(dt), Err)?;
            self.samples.push(sample);
        }
        self.samples.sort_by(|x, y| x.growth.at.total_cmp(&y.growth.at));
        self.samples.dedup_by_key(|sample| sample.growth.at);
        Ok(())
    }

    fn intervals(&mut self, criterion: Criterion) -> Result<Vec<[f64; 2]>> {
        let samples = self.samples.clone();
        let largest = samples[samples.len() - 1].growth.at;
        let mut ends = if criterion.met_by(&samples[0]) { vec![] } else { vec![0.0] };
        for pair in samples.windows(2).filter(|pair| criterion.met_by(&pair[0]) != criterion.met_by(&pair[1])) {
            let [stable, growing] = if criterion.met_by(&pair[0]) { [pair[1], pair[0]] } else { [pair[0], pair[1]] };
            ends.push(self.bisect(criterion, stable.growth.at, growing.growth.at)?);
        }
        ends.push(largest);
        let mut intervals = ends.as_chunks::<2>().0.to_vec();
        // Growth that fades into the noise as Δt shrinks crosses the threshold, perhaps several times.
        while let Some(&[_, end]) = intervals.first()
            && 2.0 * end <= largest
            && self.only_fades(criterion, end)?
        {
            intervals.remove(0);
        }
        Ok(intervals)
    }

    fn bisect(&mut self, criterion: Criterion, mut stable: f64, mut growing: f64) -> Result<f64> {
        while (growing - stable).abs() > PRECISION * stable {
            let middle = 0.5 * (stable + growing);
            let grows = match criterion {
                Criterion::Norm => Stability::norm_grows(&self.family.step(middle)?, self.slack),
                Criterion::Spectrum => self.sample(middle)?.unstable,
            };
            *(if grows { &mut growing } else { &mut stable }) = middle;
        }
        Ok(stable)
    }

    /// Whether growth at `end` only rises out of the noise, like a power of Δt up to the sixth, with
    /// no sign of damping below it. Forward Euler with central differences has no stable interval.
    fn only_fades(&mut self, criterion: Criterion, end: f64) -> Result<bool> {
        let (above, error) = (self.sample(2.0 * end)?, self.family.step(2.0 * end)?.normed.error);
        let growth = if criterion == Criterion::Norm { above.growth.norm } else { above.growth.spectral_radius };
        let below = LongWaves::of(&self.family.step(0.5 * end)?.plain, self.slack);
        let damped = below.weakest().is_some_and(|wave| wave.diffusion > wave.diffusion_uncertainty);
        Ok(criterion.met_by(&above) && growth <= 1.0 + 64.0 * (error + self.slack) && !damped)
    }
}

/// A smooth function of Δt that is positive only where something grows. The largest growth itself
/// would not do: it is level at 1 wherever the step is stable.
fn signal(step: &Step, index: usize, slack: f64) -> f64 {
    let operator = &step.normed;
    let symbol = || operator.stencil.symbol(FRAC_PI_4 * (index % 4 + 1) as f64);
    match index / 4 {
        0 => dense::norm(&symbol()) - 1.0 - operator.error,
        1 => dense::spectral_radius(&symbol()) - 1.0 - operator.error,
        _ => LongWaves::of(&step.plain, slack).weakest().map_or(-1.0, |w| -w.diffusion - w.diffusion_uncertainty),
    }
}
