//! The ways into an audit, and its course from the options to the verdict.

use super::findings::subject::Progress;
use super::findings::verdict::conclude;
use super::options::Options;
use super::probe::about::linearise;
use super::probe::grid;
use super::probe::solver::{Solver, StepFn};
use super::result::Audit;
use super::{bounded, marching, periodic};
use crate::files::Stencil;
use crate::stability::blocks::Blocks;
use crate::{Error, Result};

/// Audits `step`, which takes a one-dimensional state, cell by cell, and a time step, and returns the new state.
///
/// # Errors
/// The options are invalid, or `step` returns the wrong number of values or one that is not finite.
pub fn of_step(options: &Options, mut step: impl FnMut(&[f64], f64) -> Vec<f64>) -> Result<Audit> {
    if options.dimension > 1 && options.fixed_shape().is_none() {
        return Err(Error::parameter("dim", "needs of_grid_step or a fixed shape, or the step cannot learn the grid"));
    }
    of_fallible_step(options, &mut |state, _, dt| Ok(step(state, dt)), &|_, _| ())
}

/// Audits `step` in [`Options::dimension`] dimensions. It takes a state, the cells along each axis and a time step,
/// and returns the new state. States are given cell by cell, with the last index running fastest.
///
/// ```
/// use ugks_verify::audit::{self, Options};
///
/// let donor_cell = |u: &[f64], shape: &[usize], dt: f64| -> Vec<f64> {
///     let (nx, ny) = (shape[0], shape[1]);
///     let at = |i: usize, j: usize| u[i % nx * ny + j % ny];
///     let new = |i, j| at(i, j) - dt * (2.0 * at(i, j) - at(i + nx - 1, j) - at(i, j + ny - 1));
///     (0..nx * ny).map(|cell| new(cell / ny, cell % ny)).collect()
/// };
/// let mut options = Options::up_to(1, 1.0);
/// options.dimension = 2;
/// let limit = audit::of_grid_step(&options, donor_cell)?.dt_spectral;
/// assert!((limit.unwrap() - 0.5).abs() < 1e-6);
/// # Ok::<(), ugks_verify::Error>(())
/// ```
///
/// # Errors
/// The options are invalid, or `step` returns the wrong number of values or one that is not finite.
pub fn of_grid_step(options: &Options, mut step: impl FnMut(&[f64], &[usize], f64) -> Vec<f64>) -> Result<Audit> {
    of_fallible_step(options, &mut |state, shape, dt| Ok(step(state, shape, dt)), &|_, _| ())
}

/// Audits a one-dimensional step given by its coefficients, which are exact unless [`Options::noise`] says otherwise.
///
/// # Errors
/// The options are invalid, do not fit the stencil, or ask for what needs a solver to run.
pub fn of_stencil(options: &Options, stencil: &Stencil) -> Result<Audit> {
    of_blocks(options, stencil.to_blocks()?)
}

/// As [`of_stencil`], in one to three dimensions.
///
/// # Errors
/// The options are invalid, do not fit the stencil, or ask for what needs a solver to run.
pub fn of_blocks(options: &Options, blocks: Blocks) -> Result<Audit> {
    of_blocks_reporting(options, blocks, &|_, _| ())
}

pub(crate) fn of_blocks_reporting(options: &Options, blocks: Blocks, progress: Progress) -> Result<Audit> {
    options.validate()?;
    let sizes =
        [("components", options.components, blocks.components()), ("dim", options.dimension, blocks.dimension())];
    if let Some((flag, given, found)) = sizes.into_iter().find(|(_, given, found)| given != found) {
        return Err(Error::parameter(flag, format!("is {given}, but the stencil has {found}")));
    }
    let requests = [("dt-max", options.scan), ("about", options.about.is_some()), ("bounded", options.bounded)];
    if let Some((flag, _)) = requests.into_iter().find(|(_, given)| *given) {
        return Err(Error::parameter(flag, "needs a solver, not a stencil"));
    }
    if blocks.size() > 1e100 {
        return Err(Error::parameter("stencil", "has coefficients beyond the limit of 1e100"));
    }
    let mut audit = begin(options);
    periodic::judge_blocks(&mut audit, blocks, options, progress)?;
    Ok(conclude(audit))
}

pub(crate) fn of_fallible_step(options: &Options, step: StepFn, progress: Progress) -> Result<Audit> {
    options.validate()?;
    let mut audit = begin(options);
    let mut solver = Solver::new(step, options.components, options.seed);
    judge(&mut audit, &mut solver, options, progress).map_err(|error| with_hint(error, options))?;
    audit.runs = solver.runs;
    Ok(conclude(audit))
}

/// Whether two time steps give the very same result, as they do where a lattice fixes the step.
/// A solver that fails has not shown that.
pub(crate) fn ignores_the_time_step(options: &Options, step: StepFn) -> Result<bool> {
    options.validate()?;
    let mut solver = Solver::new(step, options.components, options.seed);
    let shape = options.fixed_shape().unwrap_or_else(|| grid::smallest(options.dimension));
    let mut state = solver.random(shape.iter().product());
    if let Some(base) = &options.about {
        let base_size = |base: f64| if base == 0.0 { 1.0 } else { base };
        state = state.iter().zip(base.iter().cycle()).map(|(x, &base)| base + 1e-3 * x * base_size(base)).collect();
    }
    let Ok(first) = solver.run(&state, &shape, 1.0) else { return Ok(false) };
    Ok(solver.run(&state, &shape, 0.37).is_ok_and(|second| second == first))
}

fn judge(audit: &mut Audit, solver: &mut Solver, options: &Options, progress: Progress) -> Result<()> {
    if let Some(base) = &options.about {
        linearise(solver, base, options)?;
    }
    if solver.about.as_ref().is_some_and(|about| !about.smooth) {
        audit.linear = false;
        marching::judge(audit, solver, options)
    } else if options.bounded {
        bounded::judge(audit, solver, options, progress)
    } else {
        periodic::judge_solver(audit, solver, options, progress)
    }
}

fn begin(options: &Options) -> Audit {
    Audit {
        components: options.components,
        dimension: options.dimension,
        shape: options.fixed_shape().filter(|_| options.bounded),
        periodic: !options.bounded,
        growth_allowed: options.growth,
        dt: options.dt,
        linear: true,
        translation_invariant: true,
        local: options.about.is_some(),
        norm_kind: options.norm(),
        ..Audit::default()
    }
}

/// The probes hold zeros and negative values. A crash or a value that is not finite may be their doing.
fn with_hint(error: Error, options: &Options) -> Error {
    let Error::Failed(problem) = &error else { return error };
    let symptoms = ["exit status", "signal: ", " is NaN", " is inf", " is -inf", "not finite", " in cell "];
    if options.about.is_some() || !symptoms.iter().any(|symptom| problem.contains(symptom)) {
        return error;
    }
    let hint = "If it takes only physical states, not zeros and negative values, give one with --about";
    Error::Failed(format!("{problem}. {hint}"))
}
