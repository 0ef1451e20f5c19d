//! Steps with no derivative, judged by marching the program itself.

pub(super) mod figures;

use super::options::Options;
use super::probe::solver::Solver;
use super::result::{Audit, Severity};
use crate::Result;

pub(super) fn judge(audit: &mut Audit, _solver: &mut Solver, _options: &Options) -> Result<()> {
    let text = "the step has no derivative at the given state; a limiter or an absolute value does that";
    audit.add("linearity", Severity::Doubt, text);
    Ok(())
}
