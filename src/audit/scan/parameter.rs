//! Scanning a parameter of the solver or of its state, on the same search as the time step.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::map;
use super::time_steps::worst_sample;
use crate::audit::analyse::with_analysis;
use crate::audit::classify::Classified;
use crate::audit::options::{Options, Parameter};
use crate::audit::result::{Audit, Severity};
use crate::audit::solver::{Progress, Solver, StepFn};
use crate::audit::word;
use crate::numeric::thresholds::audit::{MARCHED_LIMIT, PARAMETER_TOLERANCE};
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::intervals::Scan;
use crate::stability::outcome::Outcome;
use crate::stability::step::{Decided, Step};
use crate::{Error, Result};

/// Gives the state to linearise about for the values of the varied parameters, or leaves it to the options.
pub(crate) type AboutFn<'a> = dyn FnMut(&[f64]) -> Result<Option<Vec<f64>>> + 'a;

/// The values from which a scan starts, and the share of the range to which it narrows an end.
const SAMPLES: u32 = 32;
/// The most values of the steps that are kept, over all values of the parameter.
const MAX_KEPT: usize = 1 << 24;

/// The options of an audit at these values of the varied parameters. A value more is the time step.
pub(in crate::audit) fn options_at(options: &Options, values: &[f64], about: &mut AboutFn) -> Result<Options> {
    let (varied, time_step) = values.split_at(options.vary.len());
    let point = Options {
        about: about(varied)?.or_else(|| options.about.clone()),
        dt: time_step.first().copied().unwrap_or(options.dt),
        scan: options.scan && options.vary.is_empty(),
        vary: Vec::new(),
        ..options.clone()
    };
    point.validate().map(|()| point)
}

/// Records where the step is stable. Returns the options and the values at which to look closely: the worst.
pub(in crate::audit) fn parameters(
    audit: &mut Audit,
    options: &Options,
    step: &mut StepFn,
    about: &mut AboutFn,
    progress: Progress,
) -> Result<(Options, Vec<f64>)> {
    let mut family = Family { options, step, about, classified: None, runs: 0, failure: None, answered: Vec::new() };
    let time_step = options.scan.then(|| Parameter::new("dt", options.dt / map::CELLS as f64, options.dt));
    let axes: Vec<Parameter> = options.vary.iter().cloned().chain(time_step).collect();
    let (decision, worst) = match &axes[..] {
        [x, y] => map::draw(audit, [x, y], options, &mut |point| family.at(&point), progress)?,
        _ => intervals(audit, &axes[0], &mut family, progress)?,
    };
    audit.runs = family.runs;
    audit.add_to_answer("parameters", decision.into(), word::parameters(audit, &axes));
    if let Some((values, error)) = &family.failure {
        audit.add("failure", Severity::Doubt, format!("at {}: {error}", word::point(&axes, values)));
    }
    // Where nothing could be analysed, the closer look says why.
    let values = if family.answered.contains(&worst) { worst } else { family.answered.pop().unwrap_or(worst) };
    audit.parameters = axes.iter().map(|axis| axis.name.clone()).zip(values.iter().copied()).collect();
    audit.add("parameter", Severity::Note, format!("what follows is for {}", word::point(&axes, &values)));
    Ok((options_at(options, &values, about)?, values[..options.vary.len()].to_vec()))
}

/// The step at any values of the parameters.
struct Family<'a, 'b, 'c> {
    options: &'a Options,
    step: &'a mut StepFn<'b>,
    about: &'a mut AboutFn<'c>,
    classified: Option<Classified>,
    runs: usize,
    /// The first values at which the program failed.
    failure: Option<(Vec<f64>, Error)>,
    /// All at which it could be analysed.
    answered: Vec<Vec<f64>>,
}

impl Family<'_, '_, '_> {
    /// Where the program fails, or no analysis fits it, the step is undecided.
    fn at(&mut self, values: &[f64]) -> Result<Arc<dyn Step>> {
        let point = options_at(self.options, values, self.about)?;
        let mut solver = Solver::new(self.step, &point, &values[..self.options.vary.len()]);
        self.classified.iter().for_each(|classified| classified.lend(&mut solver));
        let step = with_analysis(&mut solver, &|_, _| (), |solver, analysis| analysis.step(solver, point.dt));
        self.runs += solver.runs;
        self.classified = Classified::of(&solver).filter(|_| step.is_ok());
        match step {
            Ok(step) => {
                self.answered.push(values.to_vec());
                Ok(step)
            }
            Err(error) if solver.is_unusable() || matches!(error, Error::Parameter { .. }) => Err(error),
            Err(error) => {
                self.failure.get_or_insert((values.to_vec(), error));
                Ok(Arc::new(Decided(Outcome::new(Decision::Undecided, f64::NAN))))
            }
        }
    }
}

/// The scan runs over 1 + the share of the range, so that its relative tolerance is one of that range.
fn intervals(
    audit: &mut Audit,
    parameter: &Parameter,
    family: &mut Family,
    progress: Progress,
) -> Result<(Decision, Vec<f64>)> {
    let value = |at: f64| parameter.at(at.max(1.0) - 1.0);
    let report = |share| progress(&parameter.name, share);
    let samples = (0..=SAMPLES).map(|index| 1.0 + f64::from(index) / f64::from(SAMPLES)).collect();
    let mut scan = Scan::new(family.options.search(Criterion::Spectrum).reporting(&report), samples);
    let mut kept: BTreeMap<u64, Arc<dyn Step>> = BTreeMap::new();
    let mut step_at = |at: f64| -> Result<Arc<dyn Step>> {
        let step = kept.get(&at.to_bits()).cloned().map_or_else(|| family.at(&[value(at)]), Ok)?;
        if kept.len() * step.components().pow(2) <= MAX_KEPT {
            kept.insert(at.to_bits(), Arc::clone(&step));
        }
        Ok(step)
    };
    let is_marched = step_at(1.5)?.error(Criterion::Spectrum) == 0.0;
    (scan.is_of_time_steps, scan.tolerance) =
        (false, 0.5 * if is_marched { MARCHED_LIMIT } else { PARAMETER_TOLERANCE });
    let found = scan.run_shared(&mut step_at)?;

    let in_values = |intervals: &[[f64; 2]]| Some(intervals.iter().map(|interval| interval.map(value)).collect());
    (audit.parameter_intervals, audit.parameter_undecided) = (in_values(&found.stable), in_values(&found.undecided));
    let sized = found.samples.iter().filter(|(_, outcome)| outcome.size.is_finite());
    audit.parameter_curve = sized.map(|(at, outcome)| (value(*at), outcome.size)).collect();
    let stable_gaps = found.samples.windows(2).filter(|pair| pair[0].1.is_stable() && pair[1].1.is_stable());
    audit.hidden_band = Some(stable_gaps.map(|pair| value(pair[1].0) - value(pair[0].0)).fold(0.0, f64::max));
    let (decision, at) = worst_sample(&found).unwrap_or((Decision::Stable, 2.0));
    Ok((decision, vec![value(at)]))
}
