//! Linearising about a state: giving each component a disturbance of its own size.

use super::amplitude::{Choice, FINE, GOOD, Site};
use super::grid;
use super::sizes::{ALIKE, by_component, difference, least, spread, with_largest};
use super::solver::{Linearisation, Solver};
use crate::Result;
use crate::audit::options::Options;
use crate::audit::result::Norm;
use crate::numeric::{largest, order};

/// A component that responds this much more than is usual, for its size, is larger than its value suggests.
const OUTSIZED: f64 = 4.0;

/// An output is uncertain by this many times the noise that was seen in one.
const NOISE_MARGIN: f64 = 20.0;

/// How one step moves the uniform state.
pub(crate) struct Drift {
    pub cell: Vec<f64>,
    /// For each component, by how much more than its noise it changes.
    pub changes: Vec<f64>,
}

impl Drift {
    /// There is none without a state to linearise about.
    pub fn of(solver: &mut Solver, shape: &[usize], dt: f64) -> Result<Option<Self>> {
        let Some(Linearisation { base: cell, amplitude, defect, .. }) = solver.about.clone() else { return Ok(None) };
        let state = cell.repeat(shape.iter().product());
        let next = solver.run(&state, shape, dt)?;
        let noise = NOISE_MARGIN * (amplitude * defect).max(f64::EPSILON);
        let changes = by_component(difference(&next, &state), cell.len());
        let beyond_noise = |(change, scale): (&f64, &f64)| if *change > noise * scale { *change } else { 0.0 };
        Ok(Some(Self { changes: changes.iter().zip(&solver.scales).map(beyond_noise).collect(), cell }))
    }
}

/// From now on, `solver` differentiates the step at `base`, which is one cell or a whole grid.
pub(crate) fn linearise(solver: &mut Solver, base: &[f64], options: &Options) -> Result<()> {
    let shape = options.fixed_shape().unwrap_or_else(|| grid::smallest(options.dimension));
    // The end of a scan may be special: a flux-limited scheme is linear at Courant number 1.
    let dt = if options.scan { 0.618 * options.dt } else { options.dt };
    let cells = shape.iter().product();
    let state: Vec<f64> = base.iter().copied().cycle().take(cells * solver.components).collect();
    let rest = solver.run(&state, &shape, dt)?;
    let data = [solver.random(cells), solver.random(cells)];
    let site = Site { base, shape: &shape, dt, rest, data };

    let Choice { scales, reading, smooth, nonlinear_from } = choose(&site, solver, options)?;
    solver.scales = scales;
    let (amplitude, defect) = (reading.amplitude, reading.defect());
    solver.about = Some(Linearisation { base: base.to_vec(), amplitude, defect, smooth, nonlinear_from });
    Ok(())
}

fn choose(site: &Site, solver: &mut Solver, options: &Options) -> Result<Choice> {
    let mut values = by_component(site.base.iter().copied(), solver.components);
    if values.iter().all(|&value| value == 0.0) {
        values.fill(1.0);
    }
    let driven = driven_sizes(site, solver, &values);
    let top = largest(driven.iter().copied());

    // Errors are magnified on the way from the probes' scales to the norm's, so those are best if the program allows.
    let units = with_largest(&options.units(), top);
    if options.norm() != Norm::Plain
        && spread(&driven, &units) > ALIKE * ALIKE
        && let Ok(choice) = site.choose(solver, &units, options.amplitude)
        && choice.reading.defect() <= GOOD
    {
        return Ok(choice);
    }

    let choice = match site.choose(solver, &driven, options.amplitude) {
        Ok(choice) => choice,
        // A component that is disturbed by more than its value changes sign, which a logarithm does not survive.
        Err(_) if driven != without_zeros(&values) => {
            site.choose(solver, &without_zeros(&values), options.amplitude)?
        }
        Err(error) => return Err(error),
    };
    if !choice.smooth || (choice.reading.defect() <= GOOD && choice.reading.silent() == 0) {
        return Ok(choice);
    }
    let audible = above_the_noise(&choice);
    if spread(&audible, &choice.scales) <= ALIKE {
        return Ok(choice);
    }
    let is_better = |other: &Choice| {
        let quieter = other.reading.defect() < 0.1 * choice.reading.defect();
        other.smooth && (quieter || other.reading.silent() < choice.reading.silent())
    };
    Ok(site.choose(solver, &audible, options.amplitude).ok().filter(is_better).unwrap_or(choice))
}

/// The size of each component: its value, or what the others drive into it if that is far more.
/// The momentum of air at rest is 0, but its size is the density times the speed of sound.
fn driven_sizes(site: &Site, solver: &mut Solver, values: &[f64]) -> Vec<f64> {
    let mut sizes = values.to_vec();
    // A second and a third round reach components that only those of the round before drive.
    for _ in 0..3 {
        let respond = |amplitude: f64| {
            let next = site.step(solver, &sizes, amplitude, &site.data[0]).ok()?;
            Some(by_component(difference(&next, &site.rest).map(|change| change / amplitude), sizes.len()))
        };
        let Some(responses) = [FINE, FINE * FINE].into_iter().find_map(respond) else { break };
        let known = responses.iter().zip(&sizes).filter(|(_, size)| **size > 0.0);
        let mut gains: Vec<f64> = known.map(|(response, size)| response / size).collect();
        order::sort(&mut gains);
        // The lower quartile, since most velocities of a wide grid lie in its tails.
        let usual_gain = gains[(gains.len() - 1) / 4].max(1.0);

        let mut changed = false;
        for (size, response) in sizes.iter_mut().zip(responses) {
            if response > OUTSIZED * usual_gain * *size {
                *size = response / usual_gain;
                changed = true;
            }
        }
        if !changed || sizes.iter().all(|&size| size > 0.0) {
            break;
        }
    }
    without_zeros(&sizes)
}

/// A component that is 0, and that nothing drives, is safest at the smallest size.
fn without_zeros(sizes: &[f64]) -> Vec<f64> {
    let smallest = least(sizes.iter().copied().filter(|&size| size > 0.0));
    // Their ratios, and the disturbances, must stay far from underflow.
    let floor = smallest.max(1e-140 * largest(sizes.iter().copied()));
    sizes.iter().map(|size| size.max(floor)).collect()
}

/// Scales at which all components are about equally noisy, as output with fixed decimals needs.
fn above_the_noise(choice: &Choice) -> Vec<f64> {
    let top = largest(choice.scales.iter().copied());
    let defects = &choice.reading.by_component;
    let quietest = least(defects.iter().copied()).max(f64::EPSILON / choice.reading.amplitude);
    let raised = |(scale, defect): (&f64, &f64)| (scale * (defect / quietest).max(1.0)).min(top);
    choice.scales.iter().zip(defects).map(raised).collect()
}
