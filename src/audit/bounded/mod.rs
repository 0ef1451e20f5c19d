//! Steps that differ from cell to cell: walls, varying coefficients, stretched meshes.

pub(super) mod figures;

use super::options::Options;
use super::probe::solver::Solver;
use super::result::{Audit, Severity};
use crate::Result;

pub(super) fn judge(audit: &mut Audit, _solver: &mut Solver, _options: &Options) -> Result<()> {
    audit.add("whole grid", Severity::Doubt, "the matrix of the whole grid was not taken");
    Ok(())
}
