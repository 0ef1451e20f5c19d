//! Choosing how far to disturb a state, and finding out whether the step has a derivative there.
//!
//! Central differences of amplitude a fail to be linear by about C·aᵖ + N/a + K: curvature, noise,
//! and the kink of a limiter. So shrinking a tells them apart. Curvature falls, noise rises, and a kink stays.

use super::sizes::{by_component, difference, least, relative};
use super::solver::{Solver, disturbed};
use crate::numeric::largest;
use crate::{Error, Result};

/// About ε^⅓, where the rounding and the truncation of a central difference balance.
pub(super) const FINE: f64 = 1e-5;

/// The ratio of one amplitude to the next.
const STRIDE: f64 = 32.0;

/// Below this, rounding is a ten-thousandth of the disturbance.
const SMALLEST: f64 = 2e-12;

/// Beyond this, a disturbance is not small.
const LARGEST: f64 = 0.04;

/// A defect that no other amplitude would improve much.
const NEGLIGIBLE: f64 = 1e-9;

/// A defect that is not worth many runs to improve.
pub(super) const GOOD: f64 = 1e-7;

/// A defect below this that no amplitude removes is taken for the tolerance of an iteration. It counts as noise.
pub(super) const MAX_ITERATION_ERROR: f64 = 1e-5;

/// Where only curvature and noise are at work, the least defect is at most a few strides above the noise.
const KINK_MARGIN: f64 = 6.0 * STRIDE;

/// With a defect above this, and far above the noise, a derivative does not describe the disturbance.
const FAR_FROM_LINEAR: f64 = 1e-2;

/// A state, the step of it, and two sets of random data to disturb it with.
pub(super) struct Site<'a> {
    pub base: &'a [f64],
    pub shape: &'a [usize],
    pub dt: f64,
    pub rest: Vec<f64>,
    pub data: [Vec<f64>; 2],
}

/// How far central differences of one amplitude are from linear, relative to the disturbance.
#[derive(Clone)]
pub(super) struct Reading {
    pub amplitude: f64,
    /// The failure of superposition in each component. It is infinite for one that does not respond at all.
    pub by_component: Vec<f64>,
    /// The largest failure among the components that respond.
    odd: f64,
    /// The part of the response that is the same for opposite disturbances.
    even: f64,
}

impl Reading {
    /// The even part cancels in a central difference, and leaves an error of about its square.
    pub fn defect(&self) -> f64 {
        largest([self.odd, self.even * self.even])
    }

    /// How many components did not respond at all.
    pub fn silent(&self) -> usize {
        self.by_component.iter().filter(|defect| defect.is_infinite()).count()
    }
}

/// The best amplitude for one set of scales.
pub(super) struct Choice {
    pub scales: Vec<f64>,
    pub reading: Reading,
    pub smooth: bool,
    pub nonlinear_from: Option<f64>,
}

impl Site<'_> {
    /// Shrinks the amplitude until noise takes over, and enlarges it only if noise rules from the start.
    pub fn choose(&self, solver: &mut Solver, scales: &[f64], given: Option<f64>) -> Result<Choice> {
        let given = given.map(|size| self.read(solver, scales, size / largest(scales.iter().copied()))).transpose()?;
        let choice = |reading: &Reading, smooth, nonlinear_from| Choice {
            scales: scales.to_vec(),
            reading: reading.clone(),
            smooth,
            nonlinear_from,
        };
        if let Some(reading) = given.as_ref().filter(|reading| reading.odd.max(reading.even) <= MAX_ITERATION_ERROR) {
            return Ok(choice(reading, true, None));
        }
        let mut readings = self.shrink(solver, scales)?;
        self.enlarge(solver, scales, &mut readings);
        let best = readings.iter().min_by(|x, y| x.defect().total_cmp(&y.defect())).unwrap_or(&readings[0]);
        let kinked = stays(&readings, |reading| reading.odd) || stays(&readings, |reading| reading.even);
        let noise = noise(&readings, |reading| reading.odd);
        let is_nonlinear =
            |reading: &Reading| reading.odd > FAR_FROM_LINEAR && reading.amplitude * reading.odd > KINK_MARGIN * noise;
        if let Some(reading) = &given {
            return Ok(choice(reading, !kinked && !is_nonlinear(reading), None));
        }
        let smallest_nonlinear = readings.iter().rfind(|reading| reading.amplitude <= FINE && is_nonlinear(reading));
        let best = if kinked { best.clone() } else { self.refine(solver, scales, best) };
        Ok(choice(&best, !kinked, smallest_nonlinear.map(|reading| reading.amplitude)))
    }

    /// At least one reading, from the largest amplitude down. Those at which the program fails are passed over.
    fn shrink(&self, solver: &mut Solver, scales: &[f64]) -> Result<Vec<Reading>> {
        let mut readings: Vec<Reading> = Vec::new();
        let mut failure: Option<Error> = None;
        let mut amplitude = FINE;
        while amplitude >= SMALLEST {
            match self.read(solver, scales, amplitude) {
                Ok(reading) => {
                    let defect = reading.defect();
                    let is_noise =
                        |before: &Reading| reading.odd > STRIDE / 4.0 * before.odd && defect > before.defect();
                    let done = defect <= NEGLIGIBLE || defect.is_infinite() || readings.last().is_some_and(is_noise);
                    readings.push(reading);
                    if done {
                        break;
                    }
                }
                Err(error) => failure = failure.or(Some(error)),
            }
            amplitude /= STRIDE;
        }
        match failure {
            Some(error) if readings.is_empty() => Err(error),
            _ => Ok(readings),
        }
    }

    /// Puts larger amplitudes in front for as long as they may help. A failure of the program ends that.
    fn enlarge(&self, solver: &mut Solver, scales: &[f64], readings: &mut Vec<Reading>) {
        while readings[0].amplitude < LARGEST && readings[0].defect() > NEGLIGIBLE {
            let best = least(readings.iter().map(Reading::defect));
            if readings[0].defect() > 2.0 * best || stays(readings, |reading| reading.odd) {
                return;
            }
            let amplitude = (STRIDE * readings[0].amplitude).min(LARGEST);
            let Ok(reading) = self.read(solver, scales, amplitude) else { return };
            readings.insert(0, reading);
        }
    }

    /// Tries half a stride to either side, where the defect is large enough to matter.
    fn refine(&self, solver: &mut Solver, scales: &[f64], best: &Reading) -> Reading {
        if best.defect() <= GOOD {
            return best.clone();
        }
        let beside = [best.amplitude / STRIDE.sqrt(), best.amplitude * STRIDE.sqrt()];
        let allowed = beside.into_iter().filter(|amplitude| (SMALLEST..=LARGEST).contains(amplitude));
        let mut readings = allowed.filter_map(|amplitude| self.read(solver, scales, amplitude).ok());
        readings.find(|reading| reading.defect() < best.defect()).unwrap_or_else(|| best.clone())
    }

    /// Six runs: two sets of data and a mixture of them, each added to the state and taken from it.
    fn read(&self, solver: &mut Solver, scales: &[f64], amplitude: f64) -> Result<Reading> {
        let mix = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| 0.3 * x - 0.6 * y).collect::<Vec<_>>();
        let size_of = |values: Vec<f64>| by_component(relative(values.into_iter(), scales), scales.len());
        let mut even = 0.0;
        let mut derivative = |data: &[f64]| -> Result<Vec<f64>> {
            let above = self.step(solver, scales, amplitude, data)?;
            let below = self.step(solver, scales, -amplitude, data)?;
            let middle: Vec<f64> = above.iter().zip(&below).map(|(above, below)| 0.5 * (above + below)).collect();
            let offset = largest(size_of(difference(&middle, &self.rest).collect()));
            even = largest([even, offset / amplitude]);
            Ok(difference(&above, &below).map(|change| change / (2.0 * amplitude)).collect())
        };
        let first = derivative(&self.data[0])?;
        let second = derivative(&self.data[1])?;
        let mixed = derivative(&mix(&self.data[0], &self.data[1]))?;

        let failures = size_of(difference(&mixed, &mix(&first, &second)).collect());
        let responses = size_of(first);
        let defect = |(failure, size): (&f64, &f64)| if *size > 0.0 { *failure } else { f64::INFINITY };
        let by_component: Vec<f64> = failures.iter().zip(&responses).map(defect).collect();
        let odd = by_component.iter().copied().filter(|defect| defect.is_finite()).reduce(f64::max);
        Ok(Reading { amplitude, by_component, odd: odd.unwrap_or(f64::INFINITY), even })
    }

    /// The step of the state, with each component disturbed by `amplitude` times its scale times `data`.
    pub fn step(&self, solver: &mut Solver, scales: &[f64], amplitude: f64, data: &[f64]) -> Result<Vec<f64>> {
        let sized: Vec<f64> = data.iter().zip(scales.iter().cycle()).map(|(value, scale)| value * scale).collect();
        solver.run(&disturbed(self.base, amplitude, &sized), self.shape, self.dt)
    }
}

/// A bound on the noise of an output, relative to its scale. An output too coarse to respond gives none.
fn noise(readings: &[Reading], defect: fn(&Reading) -> f64) -> f64 {
    let responding = readings.iter().filter(|reading| reading.odd.is_finite());
    least(responding.map(|reading| reading.amplitude * defect(reading)))
}

/// Whether a defect has a floor that neither curvature nor noise explains. `readings` descend in amplitude.
fn stays(readings: &[Reading], defect: fn(&Reading) -> f64) -> bool {
    let floor = least(readings.iter().map(defect));
    let noise = noise(readings, defect);
    let widest = readings.iter().find(|reading| defect(reading) <= 2.0 * floor);
    floor > MAX_ITERATION_ERROR && widest.is_some_and(|reading| floor * reading.amplitude > KINK_MARGIN * noise)
}
