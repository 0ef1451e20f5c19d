//! Sums over the cells of the program's own output, for steps that have no stencil.

use crate::Result;
use crate::audit::analyse::{ErrorBound, LinearStep, Measured};
use crate::audit::result::{Audit, Severity};
use crate::audit::sizes::{combined, difference, means, relative, sized};
use crate::audit::solver::Solver;
use crate::numeric::significant;
use crate::numeric::thresholds::audit::NOISE_MARGIN;
use crate::stability::blocks::Blocks;

/// Each component takes a run, and finding the sums a dense factorisation.
const MAX_COMPONENTS: usize = 256;

/// The matrix that takes the mean of rough data to the mean of their step. A conserved sum is the same before and
/// after, however nonlinear the step is. Between walls, or with too many components, there is none, and only the
/// plain sums are described.
pub(super) fn step_of_the_mean(audit: &mut Audit, solver: &mut Solver, error: f64) -> Result<Option<LinearStep>> {
    let (options, n, dt) = (solver.options, solver.components(), audit.dt);
    let shape = audit.shape.clone().unwrap_or_else(|| vec![8; options.dimension]);
    // Variables that are not conserved themselves have sums that are conserved to first order only.
    let error = NOISE_MARGIN * (error + solver.about.as_ref().map_or(0.0, |about| about.amplitude));
    let cells = shape.iter().product();
    let rest = match solver.about.is_some() || !options.bounded {
        true => solver.run(&solver.state(&vec![0.0; cells * n], 0.0), &shape, dt)?,
        false => solver.inflow(dt)?.to_vec(),
    };
    // The mean of the response to rough data whose own mean is `mean` times the scales.
    let mut respond = |mean: &[f64]| -> Result<Vec<f64>> {
        let rough = solver.random(cells);
        let data = combined((0.5, mean), (0.5, &combined((-1.0, &means(&rough, n)), (1.0, &rough))));
        let next = solver.run(&solver.state(&sized(&data, &solver.scales), 1.0), &shape, dt)?;
        let size = 0.5 * solver.about.as_ref().map_or(1.0, |about| about.amplitude);
        Ok(means(&relative(difference(&next, &rest), &solver.scales).map(|value| value / size).collect::<Vec<_>>(), n))
    };
    if options.bounded || n > MAX_COMPONENTS {
        let changes: Vec<f64> = respond(&[1.0])?.iter().map(|mean| mean - 1.0).collect();
        describe_plain_sums(audit, &changes, error);
        return Ok(None);
    }
    let column = |component: usize| respond(&(0..n).map(|other| f64::from(other == component)).collect::<Vec<_>>());
    let columns = (0..n).map(column).collect::<Result<Vec<_>>>()?;
    let scales = solver.scales.clone();
    let entry = |place: usize| columns[place % n][place / n] * scales[place / n] / scales[place % n];
    let blocks = Blocks::new(options.dimension, n, vec![[0; 3]], (0..n * n).map(entry).collect())?;
    let bounds = vec![ErrorBound { scales: scales.clone(), error: error * (n as f64).sqrt() }];
    Ok(Some(LinearStep::new(Measured { blocks, bounds, ring: [None; 3] }, options, &options.units())))
}

/// `changes` has, for each component, the share by which a step changes the sum of a disturbance over the cells.
fn describe_plain_sums(audit: &mut Audit, changes: &[f64], error: f64) {
    let kept = changes.iter().filter(|change| change.abs() <= error).count();
    let Some((component, change)) = changes.iter().enumerate().max_by(|x, y| x.1.abs().total_cmp(&y.1.abs())) else {
        return;
    };
    if kept == changes.len() {
        return audit.add("conservation", Severity::Ok, "the plain sum of each component over the cells is conserved");
    }
    let change = significant(*change, 2);
    let sums = match changes.len() {
        1 => format!("the plain sum of a disturbance over the cells changes by a relative {change} per step"),
        n => format!(
            "{kept} of the {n} plain sums over the cells are conserved; that of component {} changes most, by a relative {change} per step",
            component + 1
        ),
    };
    let excuse = if audit.periodic {
        "other combinations are not looked for with so many components"
    } else {
        "walls or unequal cells may explain that"
    };
    audit.point_out("conservation", format!("{sums}; {excuse}"));
    audit.not_judged.push("conservation");
}
