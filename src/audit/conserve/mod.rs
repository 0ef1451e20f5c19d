//! What a step keeps: sums over the cells, constant states, and each of its components.

mod components;
mod equilibrium;
mod linear;
mod measured;
mod sums;

use super::analyse::LinearStep;
use super::options::Options;
use super::result::{Audit, Severity};
use super::solver::Solver;
use crate::Result;
use crate::numeric::significant;
use crate::numeric::thresholds::audit::{HARDLY_A_CHANGE, NOISE_MARGIN};
use crate::stability::blocks::Blocks;

/// Without a `stencil`, what the step does to the mean of the cells is measured on the solver's own output.
/// `error` is that of a response, relative to the data.
pub(super) fn judge(
    audit: &mut Audit,
    stencil: Option<&LinearStep>,
    error: f64,
    mut solver: Option<&mut Solver>,
    options: &Options,
) -> Result<()> {
    let first = audit.findings.len();
    let measured = match (stencil, solver.as_deref_mut()) {
        (None, Some(solver)) => measured::step_of_the_mean(audit, solver, error)?,
        _ => None,
    };
    let step = stencil.or(measured.as_ref());
    let conserved = step.map_or(0, |step| linear::judge(audit, step, options));
    equilibrium::judge(audit, step, conserved, solver.as_deref_mut(), options)?;

    let change = match (solver, stencil) {
        (None, Some(step)) => {
            Blocks::combine(&[(1.0, step.dense().balanced()), (-1.0, &step.blocks().identity())]).size()
        }
        (solver, _) => solver.map_or(f64::NAN, |solver| solver.change),
    };
    if change <= error.max(NOISE_MARGIN * f64::EPSILON) {
        let advice = if options.has_time_step { "; does it read Δt properly?" } else { "" };
        audit.add(
            "change",
            Severity::Doubt,
            format!("the step changed nothing beyond rounding: it returns its input{advice}"),
        );
    } else if change <= HARDLY_A_CHANGE {
        audit.point_out("change", format!("a step changes data by only {} of their size", significant(change, 2)));
    } else if let Some(stencil) = stencil {
        components::judge(audit, stencil);
    }
    if options.stability_only {
        audit.soften(first, Severity::Note);
    }
    Ok(())
}
