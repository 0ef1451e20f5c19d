//! A step for each Δt, and the cheap way to the end of a stable interval.
//!
//! Bisecting with a whole search at each Δt would be slow. So one growing wave is followed until it
//! stops. If a neighbour still grows there, the middle of the growing region takes its place.

use std::f64::consts::FRAC_PI_4;

use super::judge::{Judge, Sample, Signals, agree, between};
use super::long_waves::LongWaves;
use super::outcome::{Cause, Outcome};
use super::reading::{Criterion, Decision};
use super::region::Region;
use super::sampling::Effort;
use super::search::Search;
use super::step::Step;
use super::waves::WaveVector;
use crate::Result;

/// The most waves that are followed in turn towards one end.
const MAX_ROUNDS: usize = 24;

/// A step that takes more seconds than this at one wave vector has fewer signals.
const COSTLY: f64 = 1e-3;

pub(super) struct Family<'a, 'b> {
    search: Search<'a>,
    build: &'a mut dyn FnMut(f64) -> Result<Box<dyn Step + 'b>>,
    /// The step that was built last.
    latest: Option<(f64, Box<dyn Step + 'b>)>,
    /// The wave that grew last.
    suspect: Option<WaveVector>,
}

impl<'a, 'b> Family<'a, 'b> {
    pub fn new(search: Search<'a>, build: &'a mut dyn FnMut(f64) -> Result<Box<dyn Step + 'b>>) -> Self {
        Self { search: search.reporting(&|_| ()), build, latest: None, suspect: None }
    }

    fn at(&mut self, dt: f64) -> Result<&dyn Step> {
        let latest = match self.latest.take() {
            Some(latest) if latest.0 == dt => latest,
            _ => (dt, (self.build)(dt)?),
        };
        Ok(&*self.latest.insert(latest).1)
    }

    /// The sample at `dt` as far as one `cause` shows it.
    fn test(&mut self, dt: f64, cause: Cause) -> Result<Sample> {
        let search = self.search;
        let step = self.at(dt)?;
        let outcome = match cause {
            Cause::Wave(xi) => {
                let reading = search.read(step, xi);
                Outcome { decision: reading.decision, cause: Some(cause), size: reading.size() }
            }
            Cause::LongWaves(_) => {
                let cause = search.growing_long_waves(step);
                let decision = if cause.is_some() { Decision::Unstable } else { Decision::Stable };
                Outcome { decision, cause, size: 1.0 }
            }
        };
        Ok(Sample { dt, outcome, effort: Effort::Survey })
    }

    /// Narrows `stable` and `growing` by one cause. If the end is likely to be `near`, it is approached
    /// from the growing side in strides that lengthen.
    fn bisect(&mut self, mut stable: f64, mut growing: Sample, tolerance: f64, near: bool) -> Result<(f64, Sample)> {
        let mut stride = if near { 16.0 * tolerance * growing.dt } else { f64::INFINITY };
        while let Some(cause) = growing.outcome.cause
            && !agree(stable, growing.dt, tolerance)
        {
            let gap = stable - growing.dt;
            let dt =
                if stride < 0.5 * gap.abs() { growing.dt + stride.copysign(gap) } else { between(stable, growing.dt) };
            let sample = self.test(dt, cause)?;
            if sample.outcome.is_stable() {
                stable = dt;
            } else {
                growing = sample;
            }
            stride *= 16.0;
        }
        Ok((stable, growing))
    }
}

impl Judge for Family<'_, '_> {
    fn judge(&mut self, dt: f64, effort: Effort) -> Result<Sample> {
        let (search, suspect) = (self.search, self.suspect);
        let step = self.at(dt)?;
        let waves = step.waves();
        // A ring's own waves are all there is to try, and another Δt may have had another ring.
        let suspect = suspect.filter(|_| waves.dimension > 0 && waves.ring == [None; 3]);
        let effort = if waves.free_axes().is_empty() { Effort::Thorough } else { effort };
        let outcome = search.decide_with(step, effort, suspect);
        if let Some(Cause::Wave(xi)) = outcome.cause {
            self.suspect = Some(xi);
        }
        Ok(Sample { dt, outcome, effort })
    }

    fn signals(&mut self, dt: f64) -> Result<Signals> {
        let search = self.search;
        let step = self.at(dt)?;
        let noise = step.error(search.criterion);
        let sizes: Vec<f64> = search.read_all(step, &landmarks(step)).iter().map(|reading| reading.size()).collect();
        let excesses = sizes.iter().map(|size| size - 1.0 - search.growth - noise);
        let values = [long_wave_signal(search.long_waves(step))].into_iter().chain(excesses).collect();
        Ok(Signals { values, noise, size: sizes.into_iter().reduce(f64::max) })
    }

    fn signal(&mut self, dt: f64, index: usize) -> Result<f64> {
        let search = self.search;
        let step = self.at(dt)?;
        let Some(landmark) = index.checked_sub(1) else { return Ok(long_wave_signal(search.long_waves(step))) };
        let size = landmarks(step).get(landmark).map_or(f64::NAN, |&xi| search.read(step, xi).size());
        Ok(size - 1.0 - search.growth - step.error(search.criterion))
    }

    fn follow(&mut self, stable: f64, growing: Sample, tolerance: f64) -> Result<Option<(f64, Sample)>> {
        if growing.outcome.cause.is_none() {
            return Ok(None);
        }
        let search = self.search;
        let (mut inner, mut outer) = self.bisect(stable, growing, tolerance, false)?;
        for round in 0..MAX_ROUNDS {
            let Some(Cause::Wave(xi)) = outer.outcome.cause else { break };
            let Some(deeper) = (Region { search, step: self.at(inner)? }).beside(xi) else { break };
            self.suspect = Some(deeper);
            let sample = self.test(inner, Cause::Wave(deeper))?;
            if inner == stable || sample.outcome.is_stable() {
                break;
            }
            (inner, outer) = self.bisect(stable, sample, tolerance, round > 0)?;
        }
        Ok(Some((inner, outer)))
    }

    /// Such growth rises like a power of Δt, up to the twelfth, and nothing damps long waves below it.
    /// Forward Euler with central differences has no stable interval.
    fn only_fades(&mut self, end: f64) -> Result<bool> {
        let search = self.search;
        if search.growth > 0.0 {
            return Ok(false);
        }
        let above = self.at(1.25 * end)?;
        let outcome = search.decide(above);
        if outcome.is_stable() {
            return Ok(false);
        }
        let is_faint = |xi| {
            let size = above.measure(search.criterion, xi);
            size.value <= 1.0 + 16.0 * size.uncertainty
        };
        if matches!(outcome.cause, Some(Cause::Wave(xi)) if !is_faint(xi)) {
            return Ok(false);
        }
        let peak = search.peak(above);
        if peak.decision != Decision::Unstable || peak.size.value > 1.0 + 16.0 * peak.size.uncertainty {
            return Ok(false);
        }
        let below = self.at(0.5 * end)?.expansion(search.criterion).as_ref().map(LongWaves::weakest);
        let weakest = below.as_ref().and_then(LongWaves::least_damped);
        let is_damped = weakest.is_some_and(|wave| wave.diffusion > wave.diffusion_uncertainty);
        if is_damped && search.criterion == Criterion::Norm {
            // Diffusion explains a limit of the norm only where the spectrum has the same one.
            let spectrum = Search { criterion: Criterion::Spectrum, ..search };
            return Ok(spectrum.decide(self.at(1.25 * end)?).is_stable());
        }
        Ok(!is_damped)
    }
}

fn long_wave_signal(waves: Option<LongWaves>) -> f64 {
    let weakest = waves.as_ref().and_then(LongWaves::least_damped);
    weakest.map_or(f64::NAN, |wave| -wave.diffusion - wave.diffusion_uncertainty)
}

/// The wave vectors at which the signals are taken.
fn landmarks(step: &dyn Step) -> Vec<WaveVector> {
    let waves = step.waves();
    let quarters: &[f64] = if step.cost() > COSTLY { &[2.0, 4.0] } else { &[1.0, 2.0, 3.0, 4.0] };
    let mut lines = waves.lines();
    if waves.free_axes().len() == 3 {
        lines.push(WaveVector([1.0; 3]));
    }
    let along = |line: WaveVector| quarters.iter().map(move |quarter| line.times(quarter * FRAC_PI_4));
    [WaveVector::ZERO].into_iter().chain(lines.into_iter().flat_map(along)).collect()
}
