//! Recovering a solver's stencil, checking it on fresh data and measuring its noise.

use super::diagnosis::{Diagnosis, Unfit, diagnose};
use super::grid;
use super::layout::{Layout, narrowest_window};
use super::measured::{Bound, Measured};
use super::sizes::{ALIKE, least, spread, with_largest};
use super::solver::Solver;
use super::trial::{Miss, Trial};
use crate::audit::options::Options;
use crate::stability::blocks::Blocks;
use crate::stability::reading::rounding;
use crate::{Error, Result};

/// A prediction sums the noise of many coefficients, so it may miss by several times the noise of one
/// value. A nonlinear term misses by hundreds of times what the nudge shows of it.
const NOISE_MARGIN: f64 = 20.0;

/// The largest probe. Its square still fits single precision.
const MAX_SCALE: f64 = 1e15;

/// With more components a run is so large that one more is well spent on making the others smaller.
const MANY_COMPONENTS: usize = 64;

/// What probing at one time step gave.
pub(crate) enum Probe {
    Stencil(Box<Recovered>),
    Unfit(Unfit),
}

pub(crate) struct Recovered {
    pub measured: Measured,
    pub layout: Layout,
    pub accuracy: Accuracy,
    /// Whether the stencil is another on another grid.
    pub depends_on_cells: bool,
}

/// How well a stencil predicts single output values, relative to the scales of the probes.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    /// The largest error that was seen.
    pub mismatch: f64,
    /// The error beyond which an output contradicts the stencil.
    pub tolerance: f64,
    /// The defect of an iteration inside the step, which counts as noise.
    pub iteration_error: Option<f64>,
}

/// Whether the stencil of one layout will do.
enum Fit {
    Good(Miss, Accuracy),
    TooNarrow(Miss),
    Unfit(Unfit),
}

/// Three runs for a narrow stencil in double precision. One more finds the scales of components in
/// unlike units, and one measures a greater noise.
pub(crate) fn probe(solver: &mut Solver, options: &Options, dt: f64) -> Result<Probe> {
    let (n, dimension) = (options.components, options.dimension);
    let fixed = options.fixed_shape();
    let mut ladder = Layout::ladder(n, dimension, fixed.as_deref());
    if n > MANY_COMPONENTS || ladder[0].impulses() * 3 < n {
        let shape = fixed.clone().unwrap_or_else(|| grid::smallest(dimension));
        if let Some(window) = narrowest_window(solver, &shape, dt)? {
            ladder.insert(0, Layout::new(n, dimension, window, fixed.as_deref()));
        }
    }
    // A state gives the scales itself, and the components of the paper's model have one unit.
    let balances = solver.about.is_none() && options.model.is_none();
    let mut found = climb(solver, options, &ladder, dt, balances)?;
    if let Probe::Stencil(recovered) = &mut found {
        check_on_another_grid(solver, options, recovered, dt)?;
    }
    Ok(found)
}

/// Probes another time step, with the layout and the scales that have been found for one.
pub(super) fn probe_again(solver: &mut Solver, options: &Options, layout: &Layout, dt: f64) -> Result<Probe> {
    climb(solver, options, std::slice::from_ref(layout), dt, false)
}

/// Tries ever wider layouts, until the stencil predicts fresh data.
fn climb(solver: &mut Solver, options: &Options, ladder: &[Layout], dt: f64, balances: bool) -> Result<Probe> {
    let mut mismatch = f64::NAN;
    for (rung, layout) in ladder.iter().enumerate() {
        let blocks = if balances { balanced_stencil(solver, layout, dt)? } else { layout.stencil(solver, dt)? };
        let scaled = blocks.rescaled(&solver.scales);
        let (miss, accuracy) = match test(solver, options, layout, &blocks, scaled.size(), dt)? {
            Fit::Good(miss, accuracy) => (miss, accuracy),
            Fit::Unfit(unfit) => return Ok(Probe::Unfit(unfit)),
            Fit::TooNarrow(miss) => {
                mismatch = miss.largest;
                continue;
            }
        };
        let ring = layout.ring(&scaled, miss.largest.max(rounding(options.components)));
        let bounds = vec![Bound { scales: solver.scales.clone(), error: miss.symbol }];
        let measured = Measured { blocks, bounds, ring };
        if measured.wraps() && rung + 1 < ladder.len() {
            continue;
        }
        let mut recovered = Recovered { measured, layout: layout.clone(), accuracy, depends_on_cells: false };
        measure_in_the_norm(solver, options, &mut recovered, dt)?;
        return Ok(Probe::Stencil(Box::new(recovered)));
    }
    if ladder.len() == 1 || ladder.last().is_some_and(|layout| layout.impulses() == 1) {
        // A whole grid holds any stencil, so what is left is a defect that the direct tests just missed.
        return Ok(Probe::Unfit(Unfit { nonlinear: Some(mismatch), uneven: None, limited: false }));
    }
    let n = options.components;
    Err(Error::Failed(format!("the stencil is too wide to hold with {n} components; try a smaller --cells")))
}

/// Probes until the impulses have the natural sizes of their components, and leaves those in `solver`.
fn balanced_stencil(solver: &mut Solver, layout: &Layout, dt: f64) -> Result<Blocks> {
    let mut blocks = layout.stencil(solver, dt)?;
    // Couplings that the first impulses were too small to show can change the scales again.
    for _ in 0..3 {
        let natural = blocks.balancing_scales();
        if spread(&natural, &solver.scales) <= ALIKE {
            break;
        }
        // The smallest is 1 if it can be, so that output with fixed decimals loses no component.
        let range = least(with_largest(&natural, 1.0)).recip();
        solver.scales = with_largest(&natural, range.min(MAX_SCALE));
        blocks = layout.stencil(solver, dt)?;
    }
    Ok(blocks)
}

/// Compares the stencil with the solver on fresh data. `size` bounds the stencil's norm in the probes' scales.
fn test(solver: &mut Solver, options: &Options, layout: &Layout, blocks: &Blocks, size: f64, dt: f64) -> Result<Fit> {
    let trial = Trial::run(solver, &layout.shape, &solver.scales.clone(), dt)?;
    let miss = trial.miss(blocks);
    let good =
        |tolerance, iteration_error| Fit::Good(miss, Accuracy { mismatch: miss.largest, tolerance, iteration_error });

    let size = size.max(1.0);
    let differencing = solver.about.as_ref().map_or(0.0, |about| NOISE_MARGIN * about.defect);
    let mut tolerance = (rounding(options.components) + options.noise + differencing) * size;
    if miss.largest > tolerance {
        tolerance += NOISE_MARGIN * trial.noise(solver)?;
    }
    if miss.largest <= tolerance {
        return Ok(good(tolerance, None));
    }
    Ok(match diagnose(solver, &trial, tolerance, size)? {
        Diagnosis::Iterative(defect) if miss.largest <= NOISE_MARGIN * defect => {
            good(NOISE_MARGIN * defect, Some(defect))
        }
        Diagnosis::Iterative(_) | Diagnosis::Sound => Fit::TooNarrow(miss),
        Diagnosis::Unfit(unfit) => Fit::Unfit(unfit),
    })
}

/// Measures the error on data of even weight in the norm. About a state they could be too large for some components.
fn measure_in_the_norm(solver: &mut Solver, options: &Options, recovered: &mut Recovered, dt: f64) -> Result<()> {
    let units = options.units();
    if solver.about.is_none() && units != solver.scales {
        let miss = Trial::run(solver, &recovered.layout.shape, &units, dt)?.miss(&recovered.measured.blocks);
        recovered.measured.bounds.push(Bound { scales: units, error: miss.symbol });
    }
    Ok(())
}

/// Tries the stencil on fresh data once more, and on a grid of another size if it may.
fn check_on_another_grid(solver: &mut Solver, options: &Options, recovered: &mut Recovered, dt: f64) -> Result<()> {
    let Recovered { measured, layout, accuracy, depends_on_cells } = recovered;
    let is_free = options.fixed_shape().is_none() && !measured.wraps();
    let shape = if is_free { layout.other_shape(options.components) } else { layout.shape.clone() };
    let miss = Trial::run(solver, &shape, &solver.scales.clone(), dt)?.miss(&measured.blocks);
    *depends_on_cells = is_free && miss.largest > 2.0 * accuracy.tolerance;
    if !*depends_on_cells {
        measured.bounds[0].error = measured.bounds[0].error.max(miss.symbol);
    }
    Ok(())
}
