//! What kind of step it is, or why no analysis fits it.

use super::numbers::vector;
use crate::audit::classify::Accuracy;
use crate::audit::options::shape_name;
use crate::audit::result::{Audit, Severity};
use crate::audit::solver::{Obstacle, Solver, Uneven};
use crate::numeric::{largest, significant};
use crate::stability::blocks::Blocks;

/// Unevenness this near to the end of an axis is blamed on the boundary.
const NEAR_THE_END: usize = 4;

/// Records how far the step reads along each axis, and returns that in words.
pub(in crate::audit) fn reach(audit: &mut Audit, blocks: &Blocks) -> String {
    let range = |axis: usize| {
        let offsets = || blocks.iter().map(|(offset, _)| offset[axis]);
        [offsets().min().unwrap_or(0), offsets().max().unwrap_or(0)]
    };
    let ranges: Vec<[isize; 2]> = (0..audit.dimension).map(range).collect();
    audit.stencil_offsets = Some(ranges[0]);
    let words = |(index, [first, last]): (&str, &[isize; 2])| format!("from {index}{first:+} to {index}{last:+}");
    let reach: Vec<String> = ["i", "j", "k"].into_iter().zip(&ranges).map(words).collect();
    audit.stencil_ranges = Some(ranges);
    let cell = ["i", "(i, j)", "(i, j, k)"][audit.dimension - 1];
    format!("cell {cell} reads the cells {}", reach.join(" and ").replace("+0", ""))
}

/// Records that the step is of this `kind`, and how well a linear one describes it.
pub(in crate::audit) fn linear(audit: &mut Audit, solver: &Solver, kind: &str, accuracy: Accuracy) {
    let subject = if audit.local { "for small disturbances of the given state, " } else { "" };
    audit.add("linearity", Severity::Ok, format!("{subject}{kind}, on fresh random data"));
    let mut text = format!("outputs miss the linear step by a relative {} at most", significant(accuracy.miss, 2));
    if accuracy.is_iterative {
        text += "; that is more than rounding but does not grow with the data, like the tolerance of an iteration";
    }
    audit.add("noise", Severity::Note, text);

    let Some(limit) = solver.about.as_ref().and_then(|about| about.nonlinear_from) else { return };
    let size = largest(solver.scales.iter().copied());
    let (limit, larger) = (significant(limit * size, 1), significant(1e-3 * size, 1));
    let text = format!("disturbances of {limit} are already far from linear, as with a regularised limiter");
    let advice = format!("the results hold only for far smaller ones, and --amplitude {larger} marches larger ones");
    audit.point_out("linear range", format!("{text}; {advice}"));
    audit.has_tiny_linear_range = true;
}

pub(in crate::audit) fn obstacle(mut audit: Audit, obstacle: &Obstacle) -> Audit {
    let Obstacle::Unfit { nonlinear, uneven } = obstacle else {
        let defect = if let Obstacle::Noise(defect) = obstacle { *defect } else { f64::NAN };
        let text = format!("the response to a small disturbance is off by a relative {}", significant(defect, 2));
        audit.add("noise", Severity::Doubt, text + ": the step has a jump, or prints too few digits");
        return Audit { linear: false, noise: Some(defect), ..audit };
    };
    audit.translation_invariant &= uneven.is_none();
    audit.linear = nonlinear.is_none();
    if let Some(defect) = nonlinear {
        let (what, advice) = match (audit.local, uneven) {
            (true, _) => ("is not linear in small disturbances of the given state", "try another --amplitude"),
            (false, None) => ("is not linear", "--about FILE linearises it about a state"),
            (false, Some(_)) => {
                ("is not linear", "--about FILE linearises it, and --bounded allows for a constant inflow")
            }
        };
        let defect = significant(*defect, 2);
        audit.add("linearity", Severity::Doubt, format!("the step {what} (superposition fails by {defect}); {advice}"));
    }
    if let Some(uneven) = uneven {
        audit.add("translation", Severity::Doubt, describe_uneven(uneven));
    }
    audit
}

fn describe_uneven(Uneven { defect, cell, shape }: &Uneven) -> String {
    let place = vector(&cell.iter().map(|&index| index as f64).collect::<Vec<_>>(), 7);
    let (defect, grid) = (significant(*defect, 2), shape_name(shape));
    let mut text =
        format!("shifting the data does not shift the result: it is off by {defect} near cell {place} of {grid}");
    if cell.iter().zip(shape).any(|(&index, &side)| index.min(side - index) <= NEAR_THE_END) {
        text += ". If the grid should be periodic, check its ghost cells";
    }
    text + &format!(". For walls or varying coefficients use --bounded --cells {grid}")
}
