//! What the Jacobian of the whole grid shows at one time step.

use crate::audit::result::{Audit, Severity};
use crate::audit::word::{factor, norm_name};
use crate::numeric::significant;
use crate::stability::amplification::{Decision, RESOLUTION};
use crate::stability::whole_grid::assessment::{Behaviour, horizon};
use crate::stability::whole_grid::interior::growing_wave;
use crate::stability::whole_grid::powers::Powers;
use crate::stability::whole_grid::step::GridStep;

/// Returns whether the norm is known well enough to show its worst data.
pub(super) fn judge(audit: &mut Audit, step: &GridStep, growth: f64) -> bool {
    let assessment = step.assess(growth);
    audit.stability = assessment.decision().into();
    let when = if assessment.behaviour == Behaviour::Explodes { ", until it leaves the grid" } else { "" };
    audit.what_grows = format!("a mode grows by a factor of {} per step{when}", factor(assessment.size));
    describe_radius(audit, step, growth);
    let norm_fails = describe_norm(audit, step, growth);
    describe_powers(audit, step, growth);
    describe_interior(audit, step, growth);
    norm_fails || is_norm_known(step)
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
            (Severity::Doubt, format!("; growth of {hidden} per step could hide in the noise, so print more digits"))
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
    let grade = if counts || decision == Decision::Stable { decision.into() } else { Severity::Note };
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
