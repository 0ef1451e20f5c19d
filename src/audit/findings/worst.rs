//! The worst data, and running the solver on them.

use super::growth::Peaks;
use super::subject::{Subject, Terms};
use super::words::{factor, wave_vector};
use crate::Result;
use crate::audit::figures::WorstData;
use crate::audit::options::shape_name;
use crate::audit::probe::grid::three_axes;
use crate::audit::probe::sizes::{relative, relative_distance};
use crate::audit::probe::solver::Solver;
use crate::audit::result::{Audit, Severity};
use crate::numeric::{euclidean_norm, largest};
use crate::stability::reading::{Criterion, Decision, RESOLUTION};
use crate::stability::search::Peak;
use crate::stability::worst::WorstWave;

/// The solver, and by how much one of its values may miss the stencil, relative to its scale.
pub(crate) struct Witness<'a, 'b> {
    pub solver: &'a mut Solver<'b>,
    pub tolerance: f64,
}

/// Builds the worst data and the unstable mode, and confirms them if there is a solver to run.
/// Returns whether it did as predicted.
pub(crate) fn judge(
    audit: &mut Audit,
    subject: &Subject,
    peaks: &Peaks,
    terms: &Terms,
    mut witness: Option<Witness>,
) -> Result<bool> {
    let cells = audit.shape.clone().or(terms.options.fixed_shape()).map(|shape| three_axes(&shape));
    let mut show = |audit: &mut Audit, topic, criterion, peak: &Peak| -> Result<Option<WorstData>> {
        let Some(wave) = WorstWave::near(subject.step(), criterion, peak, cells) else { return Ok(None) };
        let test = Test::new(subject, criterion, &wave, audit.dimension, witness.as_ref());
        let mut data = test.prediction(&wave);
        if !data.predicted.is_finite() {
            return Ok(None);
        }
        if let Some(witness) = &mut witness {
            test.confirm(&mut data, witness, audit.dt)?;
        }
        let (severity, text) = test.describe(&data, &wave);
        audit.add(topic, severity, text);
        Ok(Some(data))
    };
    audit.worst_data = show(audit, "worst data", Criterion::Norm, &peaks.norm)?;
    if peaks.unstable() && (peaks.norm_exceeds_radius() || peaks.contraction == Decision::Undecided) {
        audit.unstable_mode = show(audit, "unstable mode", Criterion::Spectrum, &peaks.radius)?;
    }
    Ok([&audit.worst_data, &audit.unstable_mode].into_iter().flatten().all(|data| data.confirmed != Some(false)))
}

/// Real data that show the gain of a complex wave.
struct Test<'a> {
    subject: &'a Subject,
    shape: Vec<usize>,
    /// The real part, and the imaginary part if the step turns the one into the other in place.
    parts: Vec<Vec<f64>>,
    /// The gain is measured in the norm of f/unit.
    units: Vec<f64>,
    /// How far noise may have moved it.
    error: f64,
}

impl<'a> Test<'a> {
    fn new(
        subject: &'a Subject,
        criterion: Criterion,
        wave: &WorstWave,
        dimension: usize,
        witness: Option<&Witness>,
    ) -> Self {
        let units = subject.step().scales(criterion);
        let error = subject.step().error(criterion);
        let shape = wave.cells[..dimension].to_vec();
        let mut test = Self { subject, shape, parts: vec![wave.real_part()], units, error };
        let shows_the_gain = (test.gain(&test.predictions()) - wave.gain).abs() <= error + 1e-9 * wave.gain;
        if !shows_the_gain {
            test.parts.push(wave.imaginary_part());
        }
        // No component may be larger than the probes were.
        let scales = witness.map_or(vec![1.0; test.units.len()], |witness| witness.solver.scales.clone());
        let size = largest(test.parts.iter().flat_map(|part| relative(part.iter().copied(), &scales)).map(f64::abs));
        test.parts.iter_mut().flatten().for_each(|value| *value /= size);
        test
    }

    fn predictions(&self) -> Vec<Vec<f64>> {
        self.parts.iter().map(|part| self.subject.blocks().apply(part, three_axes(&self.shape))).collect()
    }

    /// The joint norm of `results` over that of the parts.
    fn gain(&self, results: &[Vec<f64>]) -> f64 {
        let norm = |parts: &[Vec<f64>]| euclidean_norm(relative(parts.iter().flatten().copied(), &self.units));
        norm(results) / norm(&self.parts)
    }

    fn prediction(&self, wave: &WorstWave) -> WorstData {
        let mut data =
            WorstData::of_state(self.parts[0].clone(), &self.shape, self.gain(&self.predictions()), None, None);
        data.xi = wave.xi.length();
        data.wave_vector = wave.xi.0[..self.shape.len()].to_vec();
        data
    }

    fn confirm(&self, data: &mut WorstData, witness: &mut Witness, dt: f64) -> Result<()> {
        let solver = &mut *witness.solver;
        let responses =
            self.parts.iter().map(|part| solver.respond(part, &self.shape, dt)).collect::<Result<Vec<_>>>()?;
        let observed = self.gain(&responses);
        // Errors that cancel on random data can add up on a wave.
        let tolerance = witness.tolerance + self.subject.error_in(&solver.scales) * (self.units.len() as f64).sqrt();
        let miss = relative_distance(&responses.concat(), &self.predictions().concat(), &solver.scales);
        let gains_agree = (observed - data.predicted).abs() <= tolerance + 2.0 * self.error;
        data.confirmed = Some(miss <= tolerance && gains_agree);
        data.observed = Some(observed);
        data.state = solver.state(&self.parts[0], 1.0);
        Ok(())
    }

    fn describe(&self, data: &WorstData, wave: &WorstWave) -> (Severity, String) {
        let shown =
            |gain: f64| if (gain - 1.0).abs() <= self.error.min(RESOLUTION) { "1".to_owned() } else { factor(gain) };
        let wave = format!("a wave of {} on {} cells", wave_vector(wave.xi, self.shape.len()), shape_name(&self.shape));
        let turning = if self.parts.len() > 1 { ", which turns in place," } else { "" };
        let text = format!("{wave}{turning} should be multiplied by {}", shown(data.predicted));
        match (data.observed.map(shown), data.confirmed) {
            (None, _) => (Severity::Note, text),
            (Some(observed), Some(true)) => (Severity::Note, format!("{text}; running the solver gave {observed}")),
            (Some(observed), _) => (
                Severity::Doubt,
                format!("{text}, but the solver gave {observed} and other values: the stencil misdescribes it"),
            ),
        }
    }
}
