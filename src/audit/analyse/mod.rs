//! Whether anything grows: by von Neumann analysis of a stencil, from the Jacobian of the whole grid, or by marching.

mod analysis;
mod march;
mod stencil;
mod whole_grid;

pub(super) use analysis::{Analysis, Evidence, Plan};
pub(super) use stencil::given_stencil;
pub(super) use stencil::layout::Layout;
pub(super) use stencil::step::{ErrorBound, LinearStep, Measured};

use super::classify;
use super::solver::{Obstacle, Progress, Solver};
use crate::Result;

/// Does `work` with the sharpest analysis that fits the step. Any run may show that it has no derivative, and the
/// work then starts again with a march.
///
/// # Errors
/// The solver fails, or no analysis fits it; then it holds the obstacle.
pub(super) fn with_analysis<T>(
    solver: &mut Solver,
    progress: Progress,
    mut work: impl FnMut(&mut Solver, &mut dyn Analysis) -> Result<T>,
) -> Result<T> {
    let by_linear_analysis = linear_analysis(solver, progress).and_then(|mut analysis| work(solver, &mut *analysis));
    if solver.obstacle.take_if(|obstacle| matches!(obstacle, Obstacle::Kink | Obstacle::Size)).is_none() {
        return by_linear_analysis;
    }
    let mut marches = march::Marches::new(solver)?;
    work(solver, &mut marches)
}

fn linear_analysis<'a>(solver: &mut Solver, progress: Progress<'a>) -> Result<Box<dyn Analysis + 'a>> {
    classify::prepare(solver)?;
    Ok(match solver.options.bounded {
        true => Box::new(whole_grid::Jacobian::new(solver, progress)?),
        false => Box::new(stencil::VonNeumann::new(solver, progress)?),
    })
}
