//! Steps with no derivative, judged by marching the program itself.

mod arena;
mod bracket;
pub(super) mod figures;
mod march;
mod packing;
mod replay;
mod starts;
mod track;
mod wording;

use arena::{Arena, Flaw};
use bracket::Campaign;

use super::options::Options;
use super::probe::solver::Solver;
use super::result::{Audit, Severity};
use crate::Result;
use crate::numeric::significant;

/// With a larger defect, the growth of a disturbance cannot be told from noise.
const MAX_DEFECT: f64 = 0.01;

pub(super) fn judge(audit: &mut Audit, solver: &mut Solver, options: &Options) -> Result<()> {
    audit.linear = false;
    audit.translation_invariant = !options.bounded;
    let text = "the step has no derivative at uniform data, as with a limiter, so the program itself is marched";
    audit.add("linearity", Severity::Note, text);

    let mut arena = Arena::new(solver, options)?;
    audit.noise = Some(arena.defect);
    if arena.defect > MAX_DEFECT {
        let defect = significant(arena.defect, 2);
        let text = format!(
            "the response is not in proportion to a small disturbance (it is off by {defect}): \
             the step has a jump, or prints too few digits"
        );
        audit.add("noise", Severity::Doubt, text);
        return Ok(());
    }
    match if options.bounded { None } else { arena.examine_periodic(solver, options)? } {
        Some(Flaw::DiffersBetweenCells) => {
            audit.translation_invariant = false;
            let text = "shifting the data does not shift the result; check the periodic boundary and its ghost \
                        cells, or for walls and varying coefficients give --bounded and --cells";
            audit.add("translation", Severity::Doubt, text);
            return Ok(());
        }
        Some(Flaw::DependsOnCellCount) => {
            let text = "it changes with the number of cells; give the number that you use with --cells";
            audit.add("stencil", Severity::Doubt, text);
        }
        None => {}
    }

    let starts = starts::starts(solver, &arena.grid, options.bounded, arena.shares_runs());
    let mut campaign = Campaign { solver, arena: &arena, options, starts, marches: Vec::new() };
    let limit = options.scan.then(|| campaign.find_limit());
    if limit.is_none() {
        campaign.march_thoroughly(options.dt);
    }
    wording::report(audit, campaign, limit)
}
