//! What probing showed: a stencil, or why there is none.

use super::words::vector;
use crate::audit::options::{Options, shape_name};
use crate::audit::probe::diagnosis::{Uneven, Unfit};
use crate::audit::probe::recovery::Recovered;
use crate::audit::probe::solver::Solver;
use crate::audit::result::{Audit, Severity};
use crate::numeric::{largest, significant};
use crate::stability::blocks::Blocks;

/// Unevenness this near to the end of an axis is blamed on the boundary.
const NEAR_THE_END: usize = 4;

/// Records how far the step reads along each axis, and returns that in words.
pub(crate) fn record_reach(audit: &mut Audit, blocks: &Blocks) -> String {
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

pub(crate) fn describe_stencil(audit: &mut Audit, recovered: &Recovered, options: &Options) {
    let Recovered { measured, layout, accuracy, depends_on_cells } = recovered;
    let subject = if audit.local { "for small disturbances of the given state, " } else { "" };
    audit.add("linearity", Severity::Ok, format!("{subject}linear and the same in every cell, on fresh random data"));

    audit.shape = options.fixed_shape();
    let reach = record_reach(audit, &measured.blocks);
    if measured.wraps() || *depends_on_cells {
        let cause = match (*depends_on_cells, options.dimension) {
            (false, _) => "spans the whole ring",
            (true, 1) => "changes with the number of cells",
            (true, _) => "changes with the grid's shape, as it does if the last index does not run fastest",
        };
        let (severity, advice) = match options.fixed_shape() {
            Some(_) => (Severity::Note, ""),
            None => (Severity::Doubt, "; give the number that you use with --cells"),
        };
        let cells = shape_name(&layout.shape);
        audit.add("stencil", severity, format!("it {cause}, so the results hold for {cells} cells only{advice}"));
        audit.shape = Some(layout.shape.clone());
    } else {
        audit.add("stencil", Severity::Note, reach);
    }

    let mut text = format!("outputs miss the stencil by a relative {} at most", significant(accuracy.mismatch, 2));
    if accuracy.iteration_error.is_some() {
        text += "; that is more than rounding but does not grow with the data, like the tolerance of an iteration";
    }
    audit.add("noise", Severity::Note, text);
}

/// Warns of a derivative that describes only tiny disturbances.
pub(crate) fn describe_linear_range(audit: &mut Audit, solver: &Solver) {
    let Some(limit) = solver.about.as_ref().and_then(|about| about.nonlinear_from) else { return };
    let size = largest(solver.scales.iter().copied());
    let (limit, larger) = (significant(limit * size, 1), significant(1e-3 * size, 1));
    let text = format!("disturbances of {limit} are already far from linear, as with a regularised limiter");
    let advice = format!("the results hold only for far smaller ones, and --amplitude {larger} marches larger ones");
    audit.add("linear range", Severity::Note, format!("{text}; {advice}"));
}

pub(crate) fn describe_unfit(audit: &mut Audit, unfit: &Unfit) {
    audit.translation_invariant = unfit.uneven.is_none();
    audit.linear = unfit.nonlinear.is_none();
    if let Some(defect) = unfit.nonlinear {
        let (what, advice) = match (audit.local, &unfit.uneven) {
            (true, _) => ("is not linear in small disturbances of the given state", "try another --amplitude"),
            (false, None) => ("is not linear", "--about FILE linearises it about a uniform state"),
            (false, Some(_)) => {
                ("is not linear", "--about FILE linearises it, and --bounded allows for a constant inflow")
            }
        };
        let defect = significant(defect, 2);
        audit.add("linearity", Severity::Doubt, format!("the step {what} (superposition fails by {defect}); {advice}"));
    }
    if let Some(uneven) = &unfit.uneven {
        audit.add("translation", Severity::Doubt, describe_uneven(uneven));
    }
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
