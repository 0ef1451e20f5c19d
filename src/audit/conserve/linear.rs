//! The sums that a linear step conserves.

use super::sums;
use crate::audit::analyse::LinearStep;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Severity};
use crate::model::Model;
use crate::numeric::{euclidean_norm, significant};
use crate::stability::conserved::Conserved;

/// Finding the sums takes a dense factorisation, and minutes beyond so many components.
const MAX_COMPONENTS: usize = 1024;

/// Returns the number of conserved sums.
pub(super) fn judge(audit: &mut Audit, step: &LinearStep, options: &Options) -> usize {
    // Each long wave carries a conserved quantity.
    let waves = audit.waves.len();
    if options.components > MAX_COMPONENTS && options.model.is_none() && waves > 0 {
        let text = format!("long waves carry conserved sums, which are not listed beyond {MAX_COMPONENTS} components");
        audit.add("conservation", Severity::Ok, text);
        return waves;
    }
    let conserved = Conserved::of(step.dense(), options.quadrature_slack(), &familiar_sums(options));
    let (severity, text) = match &options.model {
        Some(model) => mass(step, model, options),
        None if conserved.sums.is_empty() => {
            let change = significant(conserved.least_change, 3);
            (Severity::Violation, format!("no sum is conserved: the best changes by a relative {change} per step"))
        }
        None => (Severity::Ok, sums::describe(&conserved.sums)),
    };
    audit.add("conservation", severity, text);
    audit.conserved_sums = conserved.sums;
    audit.conserved_sums.len()
}

/// Mass, momentum and energy on the paper's grid. They are listed only if they are conserved.
fn familiar_sums(options: &Options) -> Vec<Vec<f64>> {
    let n = options.components;
    if let Some(model) = &options.model {
        let velocities = model.grid().velocities();
        let moment = |power| velocities.iter().map(|v| v.dc / velocities[n / 2].dc * v.c.powi(power)).collect();
        return (0..3).map(moment).collect();
    }
    Vec::new()
}

fn mass(step: &LinearStep, model: &Model, options: &Options) -> (Severity, String) {
    let widths: Vec<f64> = model.grid().velocities().iter().map(|velocity| velocity.dc).collect();
    let mut changes: Vec<f64> = widths.iter().map(|width| -width).collect();
    for (_, row, column, value) in step.blocks().entries() {
        changes[column] += widths[row] * value;
    }
    // A change counts in proportion to the size at which its component was probed.
    let scales = step.probed_scales();
    let probed = |k: usize| (changes[k] * scales[k]).abs();
    let worst = (0..widths.len()).max_by(|&x, &y| probed(x).total_cmp(&probed(y))).unwrap_or(0);
    let masses = euclidean_norm(widths.iter().zip(&scales).map(|(width, scale)| width * scale));
    let tolerance = step.error_in(&scales) * masses / (widths[worst] * scales[worst]);

    let change = changes[worst] / widths[worst];
    let severity = grade(change.abs(), tolerance, options);
    if severity == Severity::Ok {
        return (severity, "the mass Σ Δc f is conserved".to_owned());
    }
    let k = worst as isize - model.grid().k() as isize;
    let where_it_goes = format!("that at velocity k = {k} changes by a relative {} per step", significant(change, 3));
    (severity, format!("the mass Σ Δc f is not conserved: {where_it_goes}"))
}

/// A defect that a poor velocity grid explains is not held against the code.
pub(super) fn grade(defect: f64, tolerance: f64, options: &Options) -> Severity {
    if defect <= tolerance {
        Severity::Ok
    } else if defect <= tolerance + options.quadrature_slack() {
        Severity::Doubt
    } else {
        Severity::Violation
    }
}
