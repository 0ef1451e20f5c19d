//! What one march showed.

use super::course::{Fate, March, Reference, reference_of};
use super::domain::Domain;
use super::starts::Kind;
use crate::audit::confirm::{Expectation, Prediction, Role};
use crate::audit::figures::{Marched, Stability};
use crate::audit::result::{Audit, Severity};
use crate::audit::word::factor;
use crate::numeric::thresholds::audit::{EXPLOSION, FULL_MARCH, REPLAY_SIZES};
use crate::numeric::{largest, significant};

/// Records the march. `allowed` is the growth per step that does not count.
pub(super) fn judge(audit: &mut Audit, march: &March, domain: &Domain, allowed: f64) {
    let (steps, cells) = (march.steps, domain.grid.name());
    // A mode starts with a share of about 1/√values of rough data. It shows once it is well above them.
    let needed = 4.0 * (domain.grid.values() as f64).sqrt();
    let hidden_growth = allowed + (needed.ln() / steps.max(FULL_MARCH) as f64).exp_m1();
    let (stability, text) = match &march.fate {
        Fate::Grows { start, rate, .. } => {
            let growth = factor(rate.exp());
            audit.what_grows = format!("the disturbance \"{}\" grows by a factor of {growth} per step", start.name);
            let caveat =
                if start.kind == Kind::Twin { ": smooth data grow rough, though that may saturate" } else { "" };
            (Stability::Unstable, format!("on {cells} cells {}{caveat}", audit.what_grows))
        }
        Fate::RunsAway { factor } => {
            audit.what_grows = "the given state itself explodes".to_owned();
            let acceleration = format!("in {steps} steps its change per step grew {}-fold", significant(*factor, 3));
            (Stability::Unstable, format!("{}: {acceleration}", audit.what_grows))
        }
        Fate::Rising { name, factor } => {
            let rise = format!(
                "the disturbance \"{name}\" is still rising, {}-fold in the last half",
                significant(*factor, 3)
            );
            (
                Stability::Undecided,
                format!(
                    "after {steps} steps on {cells} cells {rise}: too slowly to call it an explosion, too fast to call it bounded"
                ),
            )
        }
        Fate::GrowsInside { rate } => {
            let inside = format!("away from the walls a sawtooth grows by a factor of {} per step", factor(rate.exp()));
            (
                Stability::Undecided,
                format!(
                    "disturbances stayed bounded for {steps} steps on {cells} cells, but {inside}: on a finer grid it may explode"
                ),
            )
        }
        Fate::Failed(error) => (Stability::Undecided, error.to_string()),
        Fate::Bounded => {
            let (count, peak) = (
                march.disturbances.len(),
                largest(march.disturbances.iter().flat_map(|found| &found.curve).map(|point| point.1)),
            );
            let outcome = if allowed > 0.0 { "grew no faster than allowed" } else { "stayed bounded" };
            let marched = format!(
                "{count} smooth, rough and adversarial disturbances, marched for up to {steps} steps on {cells} cells"
            );
            (Stability::Stable, format!("{marched}, {outcome} (at most {} times their start)", significant(peak, 3)))
        }
    };
    let severity = match stability {
        Stability::Stable => Severity::Ok,
        Stability::Undecided => Severity::Doubt,
        Stability::Unstable => Severity::Violation,
    };
    audit.add("marching", severity, text);
    (audit.stability, audit.hidden_growth) = (stability, Some(hidden_growth));
    audit.marched = Some(Marched {
        shape: domain.grid.shape().to_vec(),
        steps,
        amplitude: domain.amplitude,
        growth: march.rate().map(f64::exp),
        hidden_growth,
        bracket: None,
        disturbances: march.disturbances.clone(),
    });
}

/// The data that were seen to grow, to be marched again without any rescaling.
pub(super) fn predict(march: &March, domain: &Domain, references: &[Reference], allowed: f64) -> Option<Prediction> {
    let rate = march.rate()?;
    let (kind, data, steps) = match &march.fate {
        // The smooth wave has moved on, so its twin starts afresh.
        Fate::Grows { start, .. } if start.kind == Kind::Twin => (start.kind, &start.data, Some(march.steps)),
        Fate::Grows { start, shape, .. } => (start.kind, shape, None),
        _ => return None,
    };
    let Reference { state, amplitude, .. } = &references[reference_of(kind)];
    let has_own_size = domain.base.iter().any(|&value| value != 0.0);
    let amplitude = if has_own_size { amplitude.min(REPLAY_SIZES[0]) } else { *amplitude };
    let target = if has_own_size { EXPLOSION.min(REPLAY_SIZES[1] / amplitude) } else { EXPLOSION };
    Some(Prediction {
        role: Role::WorstData,
        name: "the data that grew".to_owned(),
        wave_vector: Vec::new(),
        shape: domain.grid.shape().to_vec(),
        parts: vec![domain.disturb(&vec![0.0; data.len()], amplitude, data)],
        steps: steps
            .unwrap_or_else(|| ((target.ln() / rate).ceil() as usize).clamp(2, FULL_MARCH.max(march.steps / 2))),
        units: domain.scales.clone(),
        expectation: Expectation::Growth { reference: state.clone(), rate, least_rate: 0.5 * (rate + allowed.ln_1p()) },
    })
}
