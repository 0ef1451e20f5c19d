//! The worst data of a whole grid.

use std::sync::Arc;

use num_complex::Complex64;

use super::location::Location;
use super::recovery::apply;
use crate::audit::confirm::{Expectation, Prediction, Role};
use crate::audit::result::{Audit, Severity};
use crate::audit::sizes::sized;
use crate::numeric::thresholds::audit::{FULL_MARCH, REPLAY_MARGIN};
use crate::stability::dense;
use crate::stability::whole_grid::assessment::{Behaviour, horizon};
use crate::stability::whole_grid::powers::{Powers, most_stretched};
use crate::stability::whole_grid::step::GridStep;

/// Beyond this order the worst data of the norm come from the power method, and nearly attain it.
const MAX_EXACT_ORDER: usize = 600;

/// Data in balanced coordinates: one state, or the real and the imaginary part of an eigenvector. With them, the
/// steps in which they show their growth.
type Data = (Vec<Vec<f64>>, usize);

/// The data that grow, or else the worst of the norm if it `shows_the_norm`; and where the least damped mode lives.
pub(super) fn predict(
    audit: &mut Audit,
    step: &Arc<GridStep>,
    scales: &[f64],
    allowed: f64,
    shows_the_norm: bool,
) -> (Prediction, Option<Location>) {
    let behaviour = step.assess(allowed).behaviour;
    let mode = match behaviour {
        Behaviour::Explodes | Behaviour::Swells => of_powers(step, allowed, horizon(step.error)),
        // The eigenvector of a long Jordan block overflows.
        Behaviour::Grows => eigenvector(step).or_else(|| of_powers(step, allowed, 16.0)),
        _ => eigenvector(step),
    };
    let grows = matches!(behaviour, Behaviour::Grows | Behaviour::Explodes | Behaviour::Swells);
    let location = mode.as_ref().map(|mode| locate(step, mode));
    if let Some(place) = location.as_ref().map(Location::in_words) {
        let subject = if grows { "the growing mode" } else { "the mode of the largest eigenvalue" };
        audit.add("mode", Severity::Note, format!("{subject} lives {place}"));
        audit.what_grows += &format!("; it lives {place}");
    }
    let ((parts, steps), units) = match mode.filter(|_| grows || !shows_the_norm) {
        Some(mode) => (mode, scales.to_vec()),
        None => (of_norm(step), sized(&step.units, scales)),
    };
    let (matrix, own_scales, error) = (Arc::clone(step), scales.to_vec(), step.error);
    let linear_step = Box::new(move |data: &[f64]| apply(&matrix.balanced, &own_scales, data));
    let prediction = Prediction {
        role: if behaviour == Behaviour::Grows { Role::Both } else { Role::WorstData },
        name: "the worst data".to_owned(),
        wave_vector: Vec::new(),
        shape: step.balanced.grid.shape().to_vec(),
        parts: parts.iter().map(|part| sized(part, scales)).collect(),
        steps,
        units,
        expectation: Expectation::Linear {
            step: linear_step,
            tolerance: REPLAY_MARGIN * error,
            error: step.norm_error.max(error),
        },
    };
    (prediction, location)
}

/// The eigenvector of the largest eigenvalue.
fn eigenvector(step: &GridStep) -> Option<Data> {
    let (real, imaginary) = parts_of(&dense::eigenvector(&step.balanced.dense(), step.top_eigenvalue())?);
    Some((vec![real, imaginary], 1))
}

/// The data whose norm one step multiplies most.
fn of_norm(step: &GridStep) -> Data {
    let matrix = step.normed().dense();
    let exact = (matrix.nrows() <= MAX_EXACT_ORDER).then(|| dense::top_singular_vector(&matrix)).flatten();
    let normed = exact.map_or_else(|| most_stretched(&matrix).1, |vector| parts_of(&vector).0);
    (vec![sized(&normed, &step.units)], 1)
}

/// The data that grow most within `horizon` steps, if any grow by more than is allowed.
fn of_powers(step: &GridStep, allowed: f64, horizon: f64) -> Option<Data> {
    let Powers { worst_data, reached, .. } = Powers::of(&step.balanced, allowed, horizon);
    (reached > 0).then(|| (vec![worst_data], FULL_MARCH.min(reached as usize)))
}

/// Where the data are after their steps.
fn locate(step: &GridStep, (parts, steps): &Data) -> Location {
    let mut magnitudes = vec![0.0_f64; parts[0].len()];
    for part in parts {
        let later = (1..*steps).fold(part.clone(), |state, _| step.balanced.apply(&state));
        magnitudes.iter_mut().zip(later).for_each(|(magnitude, value)| *magnitude = magnitude.hypot(value));
    }
    Location::of(step.balanced.grid, &magnitudes)
}

/// The real and the imaginary part, in the phase that makes a multiple of a real vector real.
fn parts_of(vector: &[Complex64]) -> (Vec<f64>, Vec<f64>) {
    let top = vector.iter().copied().max_by(|x, y| x.norm().total_cmp(&y.norm())).unwrap_or(Complex64::ONE);
    vector.iter().map(|z| z / top).map(|z| (z.re, z.im)).unzip()
}
