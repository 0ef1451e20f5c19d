//! The sums that a step conserves, and the equilibrium that it keeps.

use super::long_waves::LongWaves;
use super::operator::{Operator, Step};
use super::{Audit, Options, Severity};
use crate::model::Model;
use crate::numeric::{euclidean_norm, largest, significant};

pub(super) fn judge(audit: &mut Audit, step: &Step, waves: &LongWaves, options: &Options, about: Option<f64>) {
    audit.conserved_sums.clone_from(&waves.sums);
    let (severity, text) = match &options.model {
        Some(model) => mass(&step.plain, model, options),
        None if waves.sums.is_empty() => {
            let change = significant(waves.least_change, 3);
            (Severity::Violation, format!("no sum is conserved: the best changes by a relative {change} a step"))
        }
        None => (Severity::Ok, describe(&waves.sums, step.plain.error)),
    };
    audit.add("conservation", severity, text);
    let (severity, text) = equilibrium(step, waves, options, about);
    audit.equilibrium_preserved = Some(severity == Severity::Ok);
    audit.add("equilibrium", severity, text);
}

fn mass(plain: &Operator, model: &Model, options: &Options) -> (Severity, String) {
    let widths: Vec<f64> = model.grid().velocities().iter().map(|v| v.dc).collect();
    let mut changes: Vec<f64> = widths.iter().map(|width| -width).collect();
    plain.stencil.entries().for_each(|(_, row, column, value)| changes[column] += widths[row] * value);
    let worst = (0..widths.len()).max_by(|&x, &y| changes[x].abs().total_cmp(&changes[y].abs())).unwrap_or(0);
    let (change, k) = (changes[worst] / widths[worst], worst as isize - model.grid().k() as isize);
    let tolerance = plain.error * euclidean_norm(widths.iter().copied()) / widths[worst];
    match grade(change.abs(), tolerance, options) {
        Severity::Ok => (Severity::Ok, "the mass Σ Δc f is conserved".to_owned()),
        severity => {
            let change = significant(change, 3);
            (
                severity,
                format!(
                    "the mass Σ Δc f is not conserved: that at velocity k = {k} changes by a relative {change} a step"
                ),
            )
        }
    }
}

fn equilibrium(step: &Step, waves: &LongWaves, options: &Options, about: Option<f64>) -> (Severity, String) {
    let (name, drift, severity) = match (about, &options.model) {
        (Some(about), _) => {
            // The noise of the output is the error of the differences times their amplitude. A state
            // typed with a few digits is near an equilibrium without being one.
            let severity = match about {
                drift if drift <= 1e-6 => Severity::Ok,
                drift if drift <= 1e-3 => Severity::Doubt,
                _ => Severity::Violation,
            };
            ("the given uniform state", about, severity)
        }
        (None, Some(model)) => {
            let omega: Vec<f64> = model.grid().velocities().iter().map(|v| v.omega).collect();
            // The norm's coordinates magnify the tails; the plain ones have less noise.
            let normed: Vec<f64> = omega.iter().zip(options.units()).map(|(omega, unit)| omega / unit).collect();
            let drifts = [(&step.plain, &omega), (&step.normed, &normed)].map(|(operator, cell)| {
                let drift = drift(operator, cell);
                (drift, grade(drift, operator.error, options))
            });
            let (drift, severity) = if drifts[1].1 > drifts[0].1 { drifts[1] } else { drifts[0] };
            ("the constant equilibrium f = ω", drift, severity)
        }
        (None, None) if waves.sums.is_empty() => {
            return (Severity::Violation, "no constant state but 0 stays put".into());
        }
        (None, None) => {
            let kept = |cell: &[f64]| drift(&step.plain, cell) <= step.plain.error;
            let name = match &options.weights {
                _ if waves.sums.len() == options.components => "every constant state",
                Some(weights) if kept(weights) => "the constant equilibrium f = w",
                Some(_) => "a constant equilibrium, though not f = w,",
                None => "a constant equilibrium",
            };
            (name, 0.0, Severity::Ok)
        }
    };
    match severity {
        Severity::Ok => (severity, format!("{name} stays put")),
        _ => (severity, format!("{name} does not stay put: it moves by a relative {} a step", significant(drift, 3))),
    }
}

/// The relative change of a uniform state in one step.
fn drift(operator: &Operator, cell: &[f64]) -> f64 {
    let next = operator.stencil.apply(cell);
    euclidean_norm(next.iter().zip(cell).map(|(new, old)| new - old)) / euclidean_norm(cell.iter().copied())
}

/// A defect that a poor velocity grid explains is not held against the code.
fn grade(defect: f64, tolerance: f64, options: &Options) -> Severity {
    if defect <= tolerance {
        Severity::Ok
    } else if defect <= tolerance + options.quadrature_slack() {
        Severity::Doubt
    } else {
        Severity::Violation
    }
}

fn describe(sums: &[Vec<f64>], error: f64) -> String {
    let n = sums[0].len();
    // Singular vectors keep about half the digits where the next singular value is small.
    let blur = error.sqrt();
    let formula = |sum: &Vec<f64>| {
        if largest(sum.iter().map(|value| (value - 1.0).abs())) <= blur {
            return "the sum of all components".to_owned();
        }
        let terms = sum.iter().enumerate().filter(|(_, value)| value.abs() > blur);
        let terms: Vec<String> = terms.map(|(k, value)| format!("{}·f{}", significant(*value, 4), k + 1)).collect();
        let shown = if terms.len() > 6 {
            [&terms[..3], &["…".to_owned()], &terms[terms.len() - 2..]].concat()
        } else {
            terms
        };
        shown.join(" + ").replace("+ -", "− ")
    };
    match sums.len() {
        _ if n == 1 => "the sum over the cells is conserved".to_owned(),
        count if count == n => "the sum of each component over the cells is conserved".to_owned(),
        ..=3 => format!("conserved over the cells: {}", sums.iter().map(formula).collect::<Vec<_>>().join("; ")),
        count => format!("{count} independent sums are conserved"),
    }
}
