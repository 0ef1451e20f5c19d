//! Whether a constant equilibrium stays put.

use super::linear::grade;
use crate::Result;
use crate::audit::analyse::LinearStep;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Severity};
use crate::audit::sizes::{by_component, difference, relative, relative_distance};
use crate::audit::solver::{Linearisation, Solver};
use crate::model::Model;
use crate::numeric::thresholds::audit::{MOVING_STATE, NOISE_MARGIN, TYPED_STATE};
use crate::numeric::{euclidean_norm, largest, significant};
use crate::stability::amplification::Criterion;
use crate::stability::step::Step;

/// `conserved` counts the sums that `step` conserves.
pub(super) fn judge(
    audit: &mut Audit,
    step: Option<&LinearStep>,
    conserved: usize,
    solver: Option<&mut Solver>,
    options: &Options,
) -> Result<()> {
    let given = solver.and_then(|solver| Some((solver.about.clone()?, solver)));
    let (severity, text) = match (given, step, &options.model) {
        (Some((about, solver)), ..) => {
            let shape = audit.shape.clone().unwrap_or_else(|| options.test_shape());
            let state = solver.state(&vec![0.0; shape.iter().product::<usize>() * options.components], 0.0);
            // How far a state moves beyond the limit is of no interest.
            let dt = audit.dt_spectral.filter(|&limit| limit > 0.0).unwrap_or(audit.dt);
            let next = solver.run(&state, &shape, dt)?;
            if options.bounded {
                describe_steadiness(audit, relative_distance(&next, &state, &solver.scales));
                return Ok(());
            }
            // A norm that nobody chose would make the finding depend on the units.
            let natural_units =
                audit.stencil.as_ref().map_or_else(|| solver.scales.clone(), |blocks| blocks.balancing_scales());
            let units = if audit.norm_kind.counts() { options.units() } else { natural_units };
            of_given_state(audit, &about.base, &changes_beyond_noise(&next, &state, &about, &solver.scales), &units)
        }
        (None, Some(step), Some(model)) if audit.stencil.is_some() => of_model(step, options, model),
        (None, Some(step), _) => of_any_state(step, options, conserved),
        (None, None, _) => return Ok(()),
    };
    audit.equilibrium_preserved = Some(severity == Severity::Ok);
    // A march follows the state as it moves, so a slow drift leaves no doubt.
    let is_followed = severity == Severity::Doubt && audit.marched.is_some();
    if is_followed {
        audit.point_out("equilibrium", text)
    } else {
        audit.add("equilibrium", severity, text)
    }
    Ok(())
}

/// Between walls any state may be asked about, steady or not.
fn describe_steadiness(audit: &mut Audit, drift: f64) {
    audit.equilibrium_preserved = Some(drift <= TYPED_STATE);
    let movement = format!("a step moves it by {} of its size", significant(drift, 2));
    match drift <= TYPED_STATE {
        true => audit.point_out("given state", format!("it is steady: {movement}")),
        false => {
            audit.point_out("given state", format!("it is not steady: {movement}, and the verdict is for this moment"))
        }
    }
}

/// For each component, the most that it changes in any cell, or 0 if that is noise.
fn changes_beyond_noise(next: &[f64], state: &[f64], about: &Linearisation, scales: &[f64]) -> Vec<f64> {
    let noise = NOISE_MARGIN * (about.amplitude * about.defect).max(f64::EPSILON);
    let changes = by_component(difference(next, state), scales.len());
    changes.into_iter().zip(scales).map(|(change, scale)| if change > noise * scale { change } else { 0.0 }).collect()
}

fn of_given_state(audit: &Audit, cell: &[f64], changes: &[f64], units: &[f64]) -> (Severity, String) {
    let name = "the given uniform state";
    let norm = |values: &[f64]| euclidean_norm(relative(values.iter().copied(), units));
    if changes.iter().all(|&change| change == 0.0) {
        return describe(name, Severity::Ok, 0.0);
    }
    if cell.iter().all(|&value| value == 0.0) {
        let change = significant(largest(changes.iter().copied()), 3);
        return (Severity::Violation, format!("the state 0 does not stay put: it moves by {change} per step"));
    }
    let drift = norm(changes) / norm(cell);
    if drift > TYPED_STATE || drift.is_nan() {
        return describe(name, if drift <= MOVING_STATE { Severity::Doubt } else { Severity::Violation }, drift);
    }
    // Whoever weights the tails cares about them, and even their own weights let them move far.
    let shares = changes.iter().zip(cell).map(|(change, value)| if *value == 0.0 { 0.0 } else { change / value.abs() });
    match shares.enumerate().max_by(|x, y| x.1.total_cmp(&y.1)) {
        Some((k, share)) if audit.norm_kind.counts() && share > MOVING_STATE => {
            let (share, drift) = (significant(share, 3), significant(drift, 3));
            let movement =
                format!("component {} moves by a relative {share} per step, and the whole by {drift}", k + 1);
            (Severity::Doubt, format!("{name} does not stay put: {movement}"))
        }
        _ => describe(name, Severity::Ok, drift),
    }
}

fn of_model(step: &LinearStep, options: &Options, model: &Model) -> (Severity, String) {
    let units = step.dense().scales(Criterion::Norm);
    let omega: Vec<f64> = model.grid().velocities().iter().map(|velocity| velocity.omega).collect();
    // The norm's coordinates magnify the tails; the plain ones have less noise.
    let [plain, normed] = [&vec![1.0; omega.len()], &units].map(|units| {
        let drift = drift(step, &omega, units);
        (grade(drift, step.error_in(units), options), drift)
    });
    let (severity, drift) = if normed.0 > plain.0 { normed } else { plain };
    describe("the constant equilibrium f = ω", severity, drift)
}

/// As many constant states stay put as sums are conserved.
fn of_any_state(step: &LinearStep, options: &Options, conserved: usize) -> (Severity, String) {
    if conserved == 0 {
        return (Severity::Violation, "no constant state but 0 stays put".to_owned());
    }
    let units = step.dense().scales(Criterion::Norm);
    let stays = |cell: &[f64]| drift(step, cell, &units) <= step.error_in(&units);
    let name = match &options.weights {
        _ if conserved == options.components => "every constant state",
        Some(weights) if stays(weights) => "the constant equilibrium f = w",
        Some(_) => "a constant equilibrium, though not f = w,",
        None => "a constant equilibrium",
    };
    describe(name, Severity::Ok, 0.0)
}

/// The relative change of a uniform state in one step, in the norm of f/unit.
fn drift(step: &LinearStep, cell: &[f64], units: &[f64]) -> f64 {
    let next = step.blocks().apply(cell, [1; 3]);
    euclidean_norm(relative(difference(&next, cell), units)) / euclidean_norm(relative(cell.iter().copied(), units))
}

fn describe(name: &str, severity: Severity, drift: f64) -> (Severity, String) {
    match severity {
        Severity::Ok => (severity, format!("{name} stays put")),
        _ => (severity, format!("{name} does not stay put: it moves by a relative {} per step", significant(drift, 3))),
    }
}
