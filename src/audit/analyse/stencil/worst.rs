//! The waves that a step amplifies most, as real data on a periodic grid.

use std::sync::Arc;

use super::growth::Peaks;
use super::step::LinearStep;
use crate::audit::confirm::{Expectation, Prediction, Role};
use crate::audit::options::{Options, shape_name};
use crate::audit::result::Audit;
use crate::audit::word::wave_vector;
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::whole_grid::grid::Grid;
use crate::stability::worst::WorstWave;

/// The worst data of the norm and, where that is other data, the unstable mode.
pub(super) fn predictions(
    audit: &Audit,
    step: &Arc<LinearStep>,
    peaks: &Peaks,
    options: &Options,
    probes: Option<(&[f64], f64)>,
) -> Vec<Prediction> {
    let cells = audit.shape.clone().or(options.fixed_shape()).map(|shape| Grid::new(&shape, 1).axes());
    // Errors that cancel on random data can add up on a wave.
    let tolerance =
        probes.map_or(0.0, |(scales, tolerance)| tolerance + step.error_in(scales) * (scales.len() as f64).sqrt());
    let predict = |(role, criterion, peak)| {
        let wave = WorstWave::near(step.step(), criterion, peak, cells)?;
        let (error, stencil, shape) =
            (step.step().error(criterion), Arc::clone(step), wave.cells[..options.dimension].to_vec());
        let linear_step = Box::new(move |data: &[f64]| stencil.blocks().apply(data, wave.cells));
        let mut prediction = Prediction {
            role,
            name: format!("a wave of {} on {} cells", wave_vector(wave.xi, shape.len()), shape_name(&shape)),
            wave_vector: wave.xi.0[..shape.len()].to_vec(),
            shape,
            parts: vec![wave.real_part()],
            steps: 1,
            units: step.step().scales(criterion),
            expectation: Expectation::Linear { step: linear_step, tolerance, error },
        };
        if (prediction.factor() - wave.gain).abs() > error + 1e-9 * wave.gain {
            prediction.parts.push(wave.imaginary_part());
            prediction.name += ", which turns in place,";
        }
        Some(prediction)
    };
    let has_own_mode = peaks.unstable() && (peaks.norm_exceeds_radius() || peaks.contraction == Decision::Undecided);
    let mode = has_own_mode.then_some((Role::UnstableMode, Criterion::Spectrum, &peaks.radius));
    [(Role::WorstData, Criterion::Norm, &peaks.norm)].into_iter().chain(mode).filter_map(predict).collect()
}
