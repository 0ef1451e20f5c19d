//! Why a stencil does not predict the solver. Linearity and translation invariance are tested directly.

use super::amplitude::MAX_ITERATION_ERROR;
use super::grid::{positions, shifted, three_axes};
use super::solver::Solver;
use super::trial::Trial;
use crate::Result;

/// Data this much larger show whether a defect grows with them, as a nonlinear term does.
const MAGNIFICATION: f64 = 1024.0;

/// The shift along each axis. Equal ones would not see a step that varies across the diagonal.
const SHIFT: [usize; 3] = [1, 2, 3];

/// No stencil describes the step. The defects are relative to the data.
pub(crate) struct Unfit {
    /// How far superposition fails, if it does.
    pub nonlinear: Option<f64>,
    pub uneven: Option<Uneven>,
    /// Whether the step is linear but for a limiter: it commutes with scaling and with adding a uniform state.
    pub limited: bool,
}

/// Where the step of shifted data differs most from the shifted step.
pub(crate) struct Uneven {
    pub defect: f64,
    /// Counted from 1 along each axis.
    pub cell: Vec<usize>,
    pub shape: Vec<usize>,
}

pub(super) enum Diagnosis {
    /// The step is linear and the same in every cell, so the stencil must be wider than its window.
    Sound,
    /// It is so but for this small defect, which does not grow with the data: an iteration stopped at a tolerance.
    Iterative(f64),
    Unfit(Unfit),
}

/// Defects within `tolerance` are noise. `size` is the most that the step magnifies data by.
pub(super) fn diagnose(solver: &mut Solver, trial: &Trial, tolerance: f64, size: f64) -> Result<Diagnosis> {
    let moved_data = shifted(&trial.data, &trial.shape, SHIFT);
    let moved = trial.respond(solver, &moved_data)?;
    let uneven = unevenness(trial, &moved);

    let mix = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| 0.3 * x - 0.6 * y).collect::<Vec<_>>();
    let mixed = trial.respond(solver, &mix(&trial.data, &moved_data))?;
    let nonlinear = trial.distance(&mixed, &mix(&trial.response, &moved));

    let defect = nonlinear.max(uneven.defect);
    if defect <= tolerance {
        return Ok(Diagnosis::Sound);
    }
    // About a state the amplitude has been tried already, and larger data would not be small.
    let is_in_doubt = nonlinear > tolerance && solver.about.is_none();
    let magnified = is_in_doubt.then(|| trial.inhomogeneity(solver, MAGNIFICATION).unwrap_or(f64::INFINITY));
    let grows = magnified.is_some_and(|magnified| magnified > MAGNIFICATION.sqrt() * defect);
    if defect <= MAX_ITERATION_ERROR * size && !grows {
        return Ok(Diagnosis::Iterative(defect));
    }
    let homogeneous = magnified.is_some_and(|magnified| magnified <= tolerance);
    let limited = homogeneous && uneven.defect <= tolerance && ignores_uniform_states(solver, trial, tolerance);
    let nonlinear = (nonlinear > tolerance).then_some(nonlinear);
    let uneven = (uneven.defect > tolerance).then_some(uneven);
    Ok(Diagnosis::Unfit(Unfit { nonlinear, uneven, limited }))
}

/// `moved` is the response to the trial's data, shifted.
fn unevenness(trial: &Trial, moved: &[f64]) -> Uneven {
    let n = trial.scales.len();
    let expected = shifted(&trial.response, &trial.shape, SHIFT);
    let defects = moved.chunks(n).zip(expected.chunks(n)).map(|(moved, expected)| trial.distance(moved, expected));
    let worst = positions(three_axes(&trial.shape)).zip(defects).max_by(|x, y| x.1.total_cmp(&y.1));
    let (position, defect) = worst.unwrap_or_default();
    let cell = position[..trial.shape.len()].iter().map(|index| index + 1).collect();
    Uneven { defect, cell, shape: trial.shape.clone() }
}

/// Whether superposition holds when one of the two states is uniform. It does for a limiter, which sees only
/// differences, and not for the Euler equations, which are homogeneous too but mean nothing for signed data.
fn ignores_uniform_states(solver: &mut Solver, trial: &Trial, tolerance: f64) -> bool {
    let n = trial.scales.len();
    let uniform = trial.data[..n].repeat(trial.data.len() / n);
    let sum = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x + y).collect::<Vec<_>>();
    let Ok(alone) = trial.respond(solver, &uniform) else { return false };
    let Ok(together) = trial.respond(solver, &sum(&trial.data, &uniform)) else { return false };
    trial.distance(&together, &sum(&trial.response, &alone)) <= 4.0 * tolerance
}
