//! Whether a constant equilibrium stays put.

use super::conservation::grade;
use super::subject::{Subject, Terms};
use crate::audit::probe::about::Drift;
use crate::audit::probe::sizes::{difference, relative};
use crate::audit::result::{Audit, Severity};
use crate::model::Model;
use crate::numeric::{euclidean_norm, largest, significant};

/// A state that was typed with a few digits is this near to an equilibrium without being one.
const TYPED: f64 = 1e-6;

/// A state that moves by more than this is no equilibrium.
const MOVING: f64 = 1e-3;

/// `conserved` counts the conserved sums. `drift` is how the state of `--about` moves, if there is one.
pub(crate) fn judge(audit: &mut Audit, subject: &Subject, terms: &Terms, conserved: usize, drift: Option<&Drift>) {
    let (severity, text) = match (drift, &terms.options.model) {
        (Some(drift), _) => of_given_state(subject, terms, drift),
        (None, Some(model)) => of_model(subject, terms, model),
        (None, None) => of_any_state(subject, terms, conserved),
    };
    audit.equilibrium_preserved = Some(severity == Severity::Ok);
    audit.add("equilibrium", severity, text);
}

fn of_given_state(subject: &Subject, terms: &Terms, Drift { cell, changes }: &Drift) -> (Severity, String) {
    let name = "the given uniform state";
    // A norm that nobody chose would make the finding depend on the units.
    let units = if terms.norm.counts() { terms.units.clone() } else { subject.blocks().balancing_scales() };
    let norm = |values: &[f64]| euclidean_norm(relative(values.iter().copied(), &units));
    if changes.iter().all(|&change| change == 0.0) {
        return describe(name, Severity::Ok, 0.0);
    }
    if cell.iter().all(|&value| value == 0.0) {
        let change = significant(largest(changes.iter().copied()), 3);
        return (Severity::Violation, format!("the state 0 does not stay put: it moves by {change} a step"));
    }
    let drift = norm(changes) / norm(cell);
    if drift > TYPED || drift.is_nan() {
        return describe(name, if drift <= MOVING { Severity::Doubt } else { Severity::Violation }, drift);
    }
    // Whoever weights the tails cares about them, and even their own weights let them move far.
    let shares = changes.iter().zip(cell).map(|(change, value)| if *value == 0.0 { 0.0 } else { change / value.abs() });
    match shares.enumerate().max_by(|x, y| x.1.total_cmp(&y.1)) {
        Some((k, share)) if terms.norm.counts() && share > MOVING => {
            let (share, drift) = (significant(share, 3), significant(drift, 3));
            let movement = format!("component {} moves by a relative {share} a step, and the whole by {drift}", k + 1);
            (Severity::Doubt, format!("{name} does not stay put: {movement}"))
        }
        _ => describe(name, Severity::Ok, drift),
    }
}

fn of_model(subject: &Subject, terms: &Terms, model: &Model) -> (Severity, String) {
    let omega: Vec<f64> = model.grid().velocities().iter().map(|velocity| velocity.omega).collect();
    // The norm's coordinates magnify the tails; the plain ones have less noise.
    let [plain, normed] = [&vec![1.0; omega.len()], &terms.units].map(|units| {
        let drift = drift(subject, &omega, units);
        (grade(drift, subject.error_in(units), terms.options), drift)
    });
    let (severity, drift) = if normed.0 > plain.0 { normed } else { plain };
    describe("the constant equilibrium f = ω", severity, drift)
}

/// As many constant states stay put as sums are conserved.
fn of_any_state(subject: &Subject, terms: &Terms, conserved: usize) -> (Severity, String) {
    if conserved == 0 {
        return (Severity::Violation, "no constant state but 0 stays put".to_owned());
    }
    let stays = |cell: &[f64]| drift(subject, cell, &terms.units) <= subject.error_in(&terms.units);
    let name = match &terms.options.weights {
        _ if conserved == terms.options.components => "every constant state",
        Some(weights) if stays(weights) => "the constant equilibrium f = w",
        Some(_) => "a constant equilibrium, though not f = w,",
        None => "a constant equilibrium",
    };
    describe(name, Severity::Ok, 0.0)
}

/// The relative change of a uniform state in one step, in the norm of f/unit.
fn drift(subject: &Subject, cell: &[f64], units: &[f64]) -> f64 {
    let next = subject.blocks().apply(cell, [1; 3]);
    euclidean_norm(relative(difference(&next, cell), units)) / euclidean_norm(relative(cell.iter().copied(), units))
}

fn describe(name: &str, severity: Severity, drift: f64) -> (Severity, String) {
    match severity {
        Severity::Ok => (severity, format!("{name} stays put")),
        _ => (severity, format!("{name} does not stay put: it moves by a relative {} a step", significant(drift, 3))),
    }
}
