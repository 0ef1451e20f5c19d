//! Recovering a solver's stencil, checking it on fresh data and measuring its noise.

use super::layout::Layout;
use super::solver::{Solver, distance};
use crate::audit::operator::{Step, rounding};
use crate::audit::options::Options;
use crate::files::Stencil;
use crate::numeric::euclidean_norm;
use crate::{Error, Result};

/// Scaling data by this redraws their rounding errors, but hardly changes a nonlinear term.
const NUDGE: f64 = 1.001_37;

/// A prediction sums the noise of many coefficients, so it may miss by several times the noise of one
/// value. A nonlinear term misses by hundreds of times what the nudge shows of it.
const NOISE_MARGIN: f64 = 20.0;

/// What probing at one time step gave.
pub(crate) enum Probe {
    Stencil(Box<Recovered>),
    /// No stencil describes the step. The defects are relative to the data; `None` means none.
    Unfit {
        nonlinear: Option<f64>,
        uneven: Option<Uneven>,
    },
}

/// Where the step of shifted data differs most from the shifted step.
pub(crate) struct Uneven {
    pub defect: f64,
    pub cell: usize,
    pub cells: usize,
}

pub(crate) struct Recovered {
    pub step: Step,
    pub layout: Layout,
    /// The measured errors of the symbol, in plain coordinates and in the norm's.
    pub errors: [f64; 2],
    /// The largest error of one output value, for data of size 1.
    pub mismatch: f64,
    /// The mismatch beyond which an output contradicts the stencil.
    pub tolerance: f64,
    /// Whether the stencil is another on another ring.
    pub depends_on_cells: bool,
}

/// Random data, and the solver's response.
struct Trial {
    data: Vec<f64>,
    response: Vec<f64>,
}

impl Trial {
    fn run(solver: &mut Solver, cells: usize, units: &[f64], dt: f64) -> Result<Self> {
        let data: Vec<f64> = solver.random(cells).iter().zip(units.iter().cycle()).map(|(x, unit)| x * unit).collect();
        Ok(Self { response: solver.respond(&data, &[cells], dt)?, data })
    }

    fn mismatch(&self, stencil: &Stencil) -> f64 {
        distance(&self.response, &stencil.apply(&self.data))
    }

    /// On random data the mean square miss is that of all coefficients together, which bounds the
    /// symbol's error by Cauchy–Schwarz over the offsets. It is doubled, being an estimate.
    fn symbol_error(&self, stencil: &Stencil, units: &[f64]) -> f64 {
        let predicted = stencil.apply(&self.data);
        let misses = self.response.iter().zip(&predicted).map(|(found, predicted)| found - predicted);
        let miss = euclidean_norm(misses.zip(units.iter().cycle()).map(|(miss, unit)| miss / unit));
        let size = euclidean_norm(self.data.iter().zip(units.iter().cycle()).map(|(x, unit)| x / unit));
        2.0 * ((stencil.width() * units.len()) as f64).sqrt() * miss / size
    }

    /// The largest change of an output that scaling the data a little does not explain.
    fn noise(&self, solver: &mut Solver, dt: f64) -> Result<f64> {
        let nudged = |values: &[f64]| values.iter().map(|value| NUDGE * value).collect::<Vec<_>>();
        Ok(distance(
            &solver.respond(&nudged(&self.data), &[self.data.len() / solver.components], dt)?,
            &nudged(&self.response),
        ))
    }

    /// Tests translation invariance and linearity themselves, with no stencil.
    fn diagnose(&self, solver: &mut Solver, dt: f64, tolerance: f64) -> Result<Option<Probe>> {
        let n = solver.components;
        let shift = |values: &[f64]| [&values[n..], &values[..n]].concat();
        let mix = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| 0.3 * x - 0.6 * y).collect::<Vec<_>>();
        let (shifted, expected) = (shift(&self.data), shift(&self.response));
        let moved = solver.respond(&shifted, &[shifted.len() / n], dt)?;
        let mixed = solver.respond(&mix(&self.data, &shifted), &[shifted.len() / n], dt)?;
        let nonlinear = Some(distance(&mixed, &mix(&self.response, &moved))).filter(|&defect| defect > tolerance);
        let defects: Vec<f64> = moved.chunks(n).zip(expected.chunks(n)).map(|(x, y)| distance(x, y)).collect();
        let worst = defects.iter().enumerate().max_by(|x, y| x.1.total_cmp(y.1)).filter(|(_, d)| **d > tolerance);
        let uneven = worst.map(|(cell, &defect)| Uneven { defect, cell: cell + 1, cells: defects.len() });
        Ok((nonlinear.is_some() || uneven.is_some()).then_some(Probe::Unfit { nonlinear, uneven }))
    }
}

/// Three runs for a narrow stencil in double precision, and one more to measure a greater noise.
pub(crate) fn probe(solver: &mut Solver, options: &Options, dt: f64) -> Result<Probe> {
    let (n, ones) = (options.components, vec![1.0; options.components]);
    let ladder = Layout::ladder(n, options.fixed_shape().map(|shape| shape[0]));
    // Differences about a state keep a share of the nonlinear terms.
    let truncation = solver.about.as_ref().map_or(0.0, |about| (30.0 * about.amplitude.max(about.defect)).min(0.02));
    let (mut noise, mut diagnosed, mut mismatch) = (None, false, f64::NAN);
    for (rung, &layout) in ladder.iter().enumerate() {
        let stencil = layout.stencil(solver, dt)?;
        let trial = Trial::run(solver, layout.cells, &ones, dt)?;
        mismatch = trial.mismatch(&stencil);
        let floor = (rounding(n) + options.noise) * stencil.size().max(1.0) + truncation;
        if mismatch > floor && noise.is_none() {
            noise = Some(trial.noise(solver, dt)?);
        }
        let tolerance = floor + NOISE_MARGIN * noise.unwrap_or(0.0);
        if mismatch > tolerance {
            if !std::mem::replace(&mut diagnosed, true)
                && let Some(unfit) = trial.diagnose(solver, dt, tolerance)?
            {
                return Ok(unfit);
            }
            continue;
        }
        let wraps = layout.wraps(&stencil, mismatch.max(rounding(n)));
        if wraps && rung + 1 < ladder.len() {
            continue;
        }
        // The second check has data of even weight in the norm and, if it may, a ring of another size.
        let (units, ring) = (options.units(), wraps.then_some(layout.cells));
        let other_cells = options.fixed_shape().map(|shape| shape[0]).or(ring).unwrap_or(layout.cells + 6);
        let mut second = Trial::run(solver, other_cells, &units, dt)?;
        let depends_on_cells = other_cells != layout.cells && second.mismatch(&stencil) > 2.0 * tolerance;
        if depends_on_cells {
            second = Trial::run(solver, layout.cells, &units, dt)?;
        }
        let errors = [trial.symbol_error(&stencil, &ones), second.symbol_error(&stencil, &units)];
        let step = Step::new(stencil, &units, errors, options.noise, ring);
        return Ok(Probe::Stencil(Box::new(Recovered { step, layout, errors, mismatch, tolerance, depends_on_cells })));
    }
    if ladder.last().is_some_and(|layout| layout.impulses == 1) {
        // A whole ring holds any stencil, so what is left is a defect that the direct tests just missed.
        return Ok(Probe::Unfit { nonlinear: Some(mismatch), uneven: None });
    }
    Err(Error::Failed(format!("the stencil is too wide to hold with {n} components; try a smaller --cells")))
}
