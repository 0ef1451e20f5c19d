//! Whether one step grows the norm, and whether it is unstable.

use std::sync::Arc;

use super::long_waves;
use super::step::LinearStep;
use crate::Result;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Norm, Severity};
use crate::audit::solver::Progress;
use crate::audit::word::{factor, norm_name, wave_vector};
use crate::numeric::significant;
use crate::stability::amplification::{Criterion, Decision, Estimate, RESOLUTION};
use crate::stability::search::Peak;
use crate::stability::step::Step;

/// The largest amplification over all wave vectors.
pub(super) struct Peaks {
    pub norm: Peak,
    pub radius: Peak,
    /// Whether long waves have a negative diffusion. They may grow by less than the radius can show.
    pub long_waves_grow: bool,
    /// Whether an eigenvalue grows by more than is allowed.
    pub stability: Decision,
    /// Whether the norm does, by its own figure.
    pub contraction: Decision,
}

impl Peaks {
    /// `step` is that of `dt`, and `nearby` builds those of other time steps.
    pub fn of(
        step: &LinearStep,
        dt: f64,
        nearby: &mut dyn FnMut(f64) -> Result<Arc<dyn Step>>,
        options: &Options,
        progress: Progress,
    ) -> Self {
        let (on_norm, on_radius) = (|share| progress("norm", share), |share| progress("spectral radius", share));
        let norm = options.search(Criterion::Norm).reporting(&on_norm).peak(step.step());
        let mut radius = options.search(Criterion::Spectrum).reporting(&on_radius).peak_at(step.step(), dt, nearby);
        let long_waves_grow = long_waves::grow(step.for_long_waves(), options);
        let contraction = norm.size.decide(options.allowed());
        let mut stability = if long_waves_grow { Decision::Unstable } else { radius.decision };

        // No eigenvalue exceeds the norm, however ill-conditioned it is.
        let ceiling = norm.size.value + norm.size.uncertainty;
        if radius.size.value + radius.size.uncertainty > ceiling {
            let value = radius.size.value.min(norm.size.value.max(radius.size.value - radius.size.uncertainty));
            radius.size =
                Estimate::new(value, (ceiling - value).max(norm.size.uncertainty).min(radius.size.uncertainty));
        }
        if stability == Decision::Undecided && contraction == Decision::Stable {
            stability = Decision::Stable;
        }
        Self { norm, radius, long_waves_grow, stability, contraction }
    }

    pub fn unstable(&self) -> bool {
        self.stability == Decision::Unstable
    }

    /// Whether the norm is clearly above the spectral radius, so that its worst data are no eigenvector.
    pub fn norm_exceeds_radius(&self) -> bool {
        self.norm.size.value > self.radius.size.value + self.norm.size.uncertainty
    }
}

/// Records the figures and their findings.
pub(super) fn judge(audit: &mut Audit, step: &LinearStep, peaks: &Peaks, options: &Options) {
    let Peaks { norm, radius, .. } = peaks;
    audit.norm = Some(norm.size.value);
    audit.noise = Some(norm.size.uncertainty);
    audit.norm_xi = Some(norm.xi.length());
    audit.norm_wave_vector = Some(norm.xi.0[..audit.dimension].to_vec());
    audit.spectral_radius = Some(radius.size.value);
    audit.spectral_uncertainty = Some(radius.size.uncertainty);
    audit.spectral_xi = Some(radius.xi.length());
    audit.spectral_wave_vector = Some(radius.xi.0[..audit.dimension].to_vec());
    audit.hidden_growth = Some(options.allowed() + radius.size.uncertainty);
    audit.stability = peaks.stability.into();
    audit.what_grows = match exceeds(&radius.size, options.allowed()) || !peaks.long_waves_grow {
        true => format!(
            "the wave {} grows by a factor of {} per step",
            wave_vector(radius.xi, audit.dimension),
            factor(radius.size.value)
        ),
        false => "long waves grow, because their diffusion is negative".to_owned(),
    };

    let (severity, text) = describe_norm(peaks, audit.norm_kind, options);
    audit.add("norm", severity, text);
    let (severity, text) = describe_radius(peaks, options);
    audit.add("spectral radius", severity, text);
    judge_noise(audit, step, peaks);
}

/// Says what to do about noise that hides an answer.
fn judge_noise(audit: &mut Audit, step: &LinearStep, peaks: &Peaks) {
    let [in_norm, in_spectrum] = [Criterion::Norm, Criterion::Spectrum].map(|criterion| step.step().error(criterion));
    let hides_spectrum = peaks.stability == Decision::Undecided && in_spectrum > RESOLUTION;
    // Weights magnify the noise of small components, as they do with output of fixed decimals.
    let is_magnified = in_norm > 10.0 * in_spectrum;
    let hides_norm = audit.norm_kind.counts() && in_norm > RESOLUTION && (is_magnified || !peaks.unstable());
    if !hides_spectrum && !hides_norm {
        return;
    }
    let hidden = significant(if hides_spectrum { in_spectrum } else { in_norm }, 2);
    let advice = if !step.is_probed() {
        "the coefficients need more digits, and a smaller --noise"
    } else if audit.local && in_spectrum < 1e-6 {
        "the program takes only disturbances that are too small for this norm in some components"
    } else {
        "print more digits, with an exponent, so that small values keep theirs"
    };
    audit.add("noise", Severity::Doubt, format!("growth of {hidden} per step could hide in it; {advice}"));
}

fn describe_norm(peaks: &Peaks, norm: Norm, options: &Options) -> (Severity, String) {
    let Peak { xi, size, .. } = &peaks.norm;
    let name = norm_name(norm);
    let if_it_counts = |severity| if norm.counts() { severity } else { Severity::Note };
    let growth = format!("{}, at {}: one step grows {name}", factor(size.value), wave_vector(*xi, options.dimension));
    match peaks.contraction {
        Decision::Undecided if size.value.is_nan() => {
            (if_it_counts(Severity::Doubt), format!("{name} could not be computed"))
        }
        Decision::Undecided => (if_it_counts(Severity::Doubt), format!("the noise hides whether a step grows {name}")),
        Decision::Unstable if peaks.unstable() => (Severity::Violation, growth),
        Decision::Unstable if peaks.stability == Decision::Undecided => (if_it_counts(Severity::Violation), growth),
        Decision::Unstable if norm.counts() => (Severity::Violation, format!("{growth}, although no eigenvalue does")),
        Decision::Unstable => {
            let other = if norm == Norm::Entropy { "" } else { "; --weights chooses another" };
            (Severity::Note, format!("{growth}. The step is not normal in this norm, which is no instability{other}"))
        }
        Decision::Stable if exceeds(size, options.growth) => {
            (Severity::Doubt, format!("{growth}, but by no more than the quadrature's error explains"))
        }
        Decision::Stable if exceeds(size, 0.0) => (Severity::Ok, format!("{growth}, within --growth")),
        Decision::Stable => {
            let value = significant(size.value.min(1.0), 7);
            match peaks.unstable() {
                true => (Severity::Note, format!("{value}: any growth of {name} in one step is below the noise")),
                false => (Severity::Ok, format!("{value}: no step grows {name}")),
            }
        }
    }
}

fn describe_radius(peaks: &Peaks, options: &Options) -> (Severity, String) {
    let Peak { xi, size, .. } = &peaks.radius;
    let place = format!("{}, at {}", factor(size.value), wave_vector(*xi, options.dimension));
    let uncertainty = significant(size.uncertainty, 2);
    let doubling = || format!("this wave has doubled by step {}", significant((2f64.ln() / size.value.ln()).ceil(), 3));
    match peaks.stability {
        Decision::Undecided if size.value.is_nan() => {
            (Severity::Doubt, "the eigenvalues could not be computed".to_owned())
        }
        Decision::Undecided => (Severity::Doubt, format!("{place}, but the noise can move it by {uncertainty}")),
        Decision::Unstable if peaks.long_waves_grow && !exceeds(size, options.allowed()) => {
            (Severity::Note, "1 to within the noise, but see the long waves".to_owned())
        }
        Decision::Unstable => (Severity::Violation, format!("{place}: unstable, {}", doubling())),
        Decision::Stable if exceeds(size, options.growth) => {
            (Severity::Doubt, format!("{place}: no more above 1 than the quadrature's error explains"))
        }
        Decision::Stable if exceeds(size, 0.0) => {
            (Severity::Ok, format!("{place}: within --growth, but {}", doubling()))
        }
        Decision::Stable => {
            let value = significant(size.value.min(1.0), 7);
            (Severity::Ok, format!("{value}: no eigenvalue grows, to within {uncertainty}"))
        }
    }
}

/// Whether a size is above 1 + `growth` by more than its error.
fn exceeds(size: &Estimate, growth: f64) -> bool {
    size.value - size.uncertainty > 1.0 + growth
}
