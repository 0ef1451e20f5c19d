//! Steps that differ from cell to cell: walls, varying coefficients, stretched meshes.

mod colouring;
pub(super) mod figures;
mod location;
mod recovery;
mod time_steps;
mod wording;
mod worst;

use recovery::Prober;
use time_steps::Steps;

use super::findings::subject::Progress;
use super::marching;
use super::options::Options;
use super::probe::about::linearise;
use super::probe::sizes::relative_distance;
use super::probe::solver::Solver;
use super::result::{Audit, Severity};
use crate::numeric::significant;
use crate::stability::whole_grid::grid::Grid;
use crate::stability::whole_grid::matrix::MAX_VALUES;
use crate::{Error, Result};

/// A state that one step moves by less than this share of its size is steady.
const STEADY: f64 = 1e-6;

pub(super) fn judge(audit: &mut Audit, solver: &mut Solver, options: &Options, progress: Progress) -> Result<()> {
    let shape = options.fixed_shape().ok_or_else(|| Error::parameter("bounded", "needs --cells"))?;
    let grid = Grid::new(&shape, options.components);
    audit.translation_invariant = false;
    if has_limiter(solver, options) {
        return marching::judge(audit, solver, options);
    }
    if grid.values() > MAX_VALUES {
        let (values, most) = (grid.values(), MAX_VALUES / grid.components());
        let problem = format!(
            "gives {values} values, but with --bounded the limit is {MAX_VALUES}, or {most} cells; audit a coarser grid"
        );
        return Err(Error::parameter("cells", problem));
    }

    let mut steps = Steps::new(Prober::new(solver, options, grid)?);
    let outcome = judge_matrices(audit, &mut steps, options, progress);
    match steps.nonlinear {
        None => outcome,
        Some((_, true)) => marching::judge(audit, solver, options),
        Some((defect, false)) => {
            audit.linear = false;
            let advice = if audit.local { "try a smaller --amplitude" } else { "--about FILE judges it near a state" };
            let text = format!("the step is not linear (superposition fails by {}); {advice}", significant(defect, 2));
            audit.add("linearity", Severity::Doubt, text);
            Ok(())
        }
    }
}

fn judge_matrices(audit: &mut Audit, steps: &mut Steps, options: &Options, progress: Progress) -> Result<()> {
    let growth = options.growth + options.quadrature_slack();
    if options.scan {
        audit.dt = time_steps::judge(audit, steps, options, growth, progress)?;
        let which = if audit.dt == options.dt { "largest" } else { "worst" };
        audit.add(
            "time step",
            Severity::Note,
            format!("what follows is for the {which}, Δt = {}", significant(audit.dt, 6)),
        );
    }
    let step = steps.at(audit.dt)?;
    wording::report(audit, &mut steps.prober, &step, growth, &|share| progress("the matrix of the whole grid", share))?;

    let Prober { solver, grid, .. } = &mut steps.prober;
    if solver.about.is_some() {
        let state = solver.state(&vec![0.0; grid.values()], 0.0);
        let drift = relative_distance(&solver.run(&state, grid.shape(), audit.dt)?, &state, &solver.scales);
        if drift > STEADY {
            let drift = significant(drift, 2);
            let text =
                format!("it is not steady: a step moves it by {drift} of its size, and the matrix is that step's");
            audit.add("given state", Severity::Note, text);
        }
    }
    Ok(())
}

/// Whether a step that is smooth at a state that varies has a kink at its mean. About such a state
/// a limiter is frozen in one branch, whose growth its switching may well stop.
fn has_limiter(solver: &mut Solver, options: &Options) -> bool {
    let n = options.components;
    let varies = |state: &&Vec<f64>| state.chunks(n).any(|cell| cell != &state[..n]);
    let Some(state) = options.about.as_ref().filter(varies) else { return false };
    let cells = (state.len() / n) as f64;
    let mean: Vec<f64> = (0..n).map(|component| state[component..].iter().step_by(n).sum::<f64>() / cells).collect();

    let chosen = (solver.scales.clone(), solver.about.take());
    let is_kinked =
        linearise(solver, &mean, options).is_ok() && solver.about.as_ref().is_some_and(|about| !about.smooth);
    (solver.scales, solver.about) = chosen;
    is_kinked
}
