//! What the matrix of the whole grid shows at one time step, in findings and figures.

use super::figures::WholeGrid;
use super::recovery::Prober;
use super::time_steps::severity;
use super::worst::Witness;
use crate::Result;
use crate::audit::figures::WorstData;
use crate::audit::findings::words::{factor, norm_name};
use crate::audit::result::{Audit, Severity};
use crate::numeric::significant;
use crate::stability::reading::{Decision, RESOLUTION};
use crate::stability::whole_grid::assessment::{Behaviour, horizon};
use crate::stability::whole_grid::interior::growing_wave;
use crate::stability::whole_grid::powers::Powers;
use crate::stability::whole_grid::step::GridStep;

pub(super) fn report(
    audit: &mut Audit,
    prober: &mut Prober,
    step: &GridStep,
    growth: f64,
    progress: &dyn Fn(f64),
) -> Result<()> {
    progress(0.0);
    let assessment = step.assess(growth);
    progress(0.4);
    let mut figures = WholeGrid {
        probes: prober.probes(),
        inflow: prober.has_inflow(),
        hidden_growth: growth + assessment.hidden,
        eigenvalues: step.spectrum().iter().map(|z| [z.re, z.im]).collect(),
        ..WholeGrid::default()
    };
    describe_matrix(audit, step, &figures);
    describe_radius(audit, step, growth);
    progress(0.7);
    let norm_fails = describe_norm(audit, step, growth);
    describe_powers(audit, step, growth);
    describe_interior(audit, step, growth);

    let witness = match assessment.behaviour {
        Behaviour::Explodes | Behaviour::Swells => Witness::of_powers(step, growth, horizon(step.error)),
        // The eigenvector of a long Jordan block overflows.
        Behaviour::Grows => Witness::eigenvector(step).or_else(|| Witness::of_powers(step, growth, 16.0)),
        _ => Witness::eigenvector(step),
    };
    let grows = matches!(assessment.behaviour, Behaviour::Grows | Behaviour::Explodes | Behaviour::Swells);
    if let Some(location) = witness.as_ref().map(|witness| witness.location(step)) {
        let subject = if grows { "the growing mode" } else { "the mode of the largest eigenvalue" };
        audit.add("mode", Severity::Note, format!("{subject} lives {}", location.in_words()));
        (figures.mode, figures.walls) = (location.sizes, location.walls);
    }
    let witness =
        witness.filter(|_| grows || !(norm_fails || is_norm_known(step))).unwrap_or_else(|| Witness::of_norm(step));
    progress(1.0);
    let data = witness.confirm(prober, step, audit.dt)?;
    describe_run(audit, &data, witness.steps);
    audit.unstable_mode = (assessment.behaviour == Behaviour::Grows).then(|| data.clone());
    audit.worst_data = Some(data);
    audit.whole_grid = Some(figures);
    Ok(())
}

fn describe_matrix(audit: &mut Audit, step: &GridStep, figures: &WholeGrid) {
    let subject = if audit.local { "for small disturbances of the given state, " } else { "" };
    let inflow = if figures.inflow { " but for a constant inflow or source" } else { "" };
    audit.add("linearity", Severity::Ok, format!("{subject}linear{inflow}, on fresh random data"));
    let (order, error) = (step.balanced.grid.values(), significant(step.error, 2));
    let text = format!("{} probes gave its matrix, of order {order}, to within {error}", figures.probes);
    audit.add("whole grid", Severity::Note, text);
}

fn describe_radius(audit: &mut Audit, step: &GridStep, growth: f64) {
    let (radius, assessment) = (step.radius(), step.assess(growth));
    if radius.value.is_nan() {
        return audit.add("spectral radius", Severity::Doubt, "the eigenvalues did not converge");
    }
    (audit.spectral_radius, audit.spectral_uncertainty) = (Some(radius.value), Some(radius.uncertainty));
    let figure = format!(
        "{}, which can be trusted to {}: errors as large as the matrix's own move it less than that",
        factor(radius.value),
        significant(radius.uncertainty, 2)
    );
    let (severity, meaning) = match assessment.behaviour {
        Behaviour::Grows => (Severity::Violation, "; an eigenvalue grows".to_owned()),
        Behaviour::Bounded | Behaviour::Drifts => (Severity::Ok, String::new()),
        Behaviour::Unknown => {
            let hidden = significant(assessment.hidden, 2);
            (Severity::Doubt, format!("; growth of {hidden} a step could hide in the noise, so print more digits"))
        }
        _ => (Severity::Note, "; here the eigenvalues do not tell the whole story".to_owned()),
    };
    audit.add("spectral radius", severity, figure + &meaning);
}

fn is_norm_known(step: &GridStep) -> bool {
    step.norm_error <= RESOLUTION * step.norm().value.max(1.0)
}

/// Returns whether the norm was asked for, and grows.
fn describe_norm(audit: &mut Audit, step: &GridStep, growth: f64) -> bool {
    let (norm, counts) = (step.norm(), audit.norm_kind.counts());
    let decision = norm.decide(growth);
    audit.noise = Some(norm.uncertainty);
    if decision != Decision::Unstable && !is_norm_known(step) {
        let text = "noise hides it: the components are too unlike in size for this norm";
        audit.add("norm", if counts { Severity::Doubt } else { Severity::Note }, text);
        return false;
    }
    audit.norm = Some(norm.value);
    let grade = if counts || decision == Decision::Stable { severity(decision) } else { Severity::Note };
    audit.add(
        "norm",
        grade,
        format!("one step multiplies {} by at most {}", norm_name(audit.norm_kind), factor(norm.value)),
    );
    grade == Severity::Violation
}

fn describe_powers(audit: &mut Audit, step: &GridStep, growth: f64) {
    let behaviour = step.assess(growth).behaviour;
    let (matrix, norm) =
        if is_norm_known(step) { (step.normed(), "norm") } else { (step.balanced.clone(), "balanced norm") };
    let excess = step.top_eigenvalue().norm() - 1.0 - growth;
    let steps =
        if behaviour == Behaviour::Grows { horizon(step.error.max(excess / 80.0)) } else { horizon(step.error) };
    let powers = Powers::of(&matrix, growth, steps);
    audit.transient_curve = powers.curve.clone();
    if behaviour == Behaviour::Grows {
        return;
    }
    // The first power is known more exactly than the power method gives it.
    let peak = powers.peak.max(audit.norm.filter(|_| is_norm_known(step)).unwrap_or(1.0) / (1.0 + growth));
    let rises = peak > 1.0 + step.norm_error.min(RESOLUTION);
    audit.transient_growth = rises.then_some(peak);
    let beyond = if growth > 0.0 { "beyond the growth allowed, " } else { "" };
    let rise = match (rises, powers.reached.max(1)) {
        (false, _) => format!("{beyond}the {norm} never rises"),
        (true, 1) => format!("{beyond}the {norm} rises {}-fold in 1 step", factor(peak)),
        (true, steps) => format!("{beyond}the {norm} rises {}-fold in {steps} steps", factor(peak)),
    };
    let (severity, meaning) = match behaviour {
        Behaviour::Explodes => (Severity::Violation, ", exponentially, although no eigenvalue grows"),
        Behaviour::Swells => (Severity::Doubt, ", exponentially: on a finer grid it may explode"),
        Behaviour::StillRises => (Severity::Doubt, " and is still rising: a defective eigenvalue, or a very slow wave"),
        Behaviour::Drifts => (Severity::Note, " and goes on rising, but only for uniform data, which drift freely"),
        _ if rises => (Severity::Note, ", and no higher"),
        _ => (Severity::Note, ""),
    };
    audit.add("transient growth", severity, rise + meaning);
}

fn describe_interior(audit: &mut Audit, step: &GridStep, growth: f64) {
    let behaviour = step.assess(growth).behaviour;
    let Some(wave) = growing_wave(&step.balanced, step.error, growth) else { return };
    let severity = if behaviour == Behaviour::UnstableInterior { Severity::Doubt } else { Severity::Note };
    let text = format!(
        "away from the walls a step multiplies a wave by {}: on a fine enough grid that is unstable, whatever the walls do",
        factor(wave.norm())
    );
    audit.add("interior", severity, text);
}

fn describe_run(audit: &mut Audit, data: &WorstData, steps: u64) {
    let within = if steps == 1 { "1 step".to_owned() } else { format!("{steps} steps") };
    let (predicted, observed) = (factor(data.predicted), factor(data.observed.unwrap_or(f64::NAN)));
    let text = format!("{within} should multiply them by {predicted}");
    if data.confirmed == Some(true) {
        return audit.add("worst data", Severity::Note, format!("{text}; running the solver gave {observed}"));
    }
    audit.findings.iter_mut().for_each(|finding| finding.severity = finding.severity.min(Severity::Doubt));
    let text = format!("{text}, but the solver gave {observed} and other values: the matrix misdescribes it");
    audit.add("worst data", Severity::Doubt, text);
}
