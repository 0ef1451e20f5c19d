//! The one course of every audit: classify, scan, analyse, confirm, conserve, word.

use super::analyse::{self, Analysis, Evidence};
use super::options::Options;
use super::result::{Audit, Severity};
use super::scan::{self, AboutFn};
use super::solver::{Progress, Solver, StepFn};
use super::{compare, confirm, conserve, word};
use crate::stability::blocks::Blocks;
use crate::{Error, Result};

/// Audits a solver. `about` may give the state to linearise about, for the values of the varied parameters.
pub(crate) fn of_program(
    options: &Options,
    step: &mut StepFn,
    about: &mut AboutFn,
    progress: Progress,
) -> Result<Audit> {
    options.validate()?;
    let mut audit = begin(options);
    let (point, values) = match options.vary.is_empty() {
        true => (scan::options_at(options, &[], about)?, Vec::new()),
        false => scan::parameters(&mut audit, options, step, about, progress)?,
    };
    (audit.local, audit.dt) = (point.about.is_some(), point.dt);

    let solver = &mut Solver::new(step, &point, &values);
    let judged =
        analyse::with_analysis(solver, progress, |solver, analysis| judge(audit.clone(), solver, analysis, progress));
    let mut audit = match (judged, &solver.obstacle) {
        (Ok(judged), _) => judged,
        (Err(_), Some(obstacle)) => word::obstacle(audit, obstacle),
        (Err(error), _) => return Err(error),
    };
    audit.runs += solver.runs;
    Ok(word::conclude(audit, options))
}

/// Audits coefficients, with no solver to run.
pub(crate) fn of_given_stencil(options: &Options, blocks: Blocks, progress: Progress) -> Result<Audit> {
    options.validate()?;
    let sizes =
        [("components", options.components, blocks.components()), ("dim", options.dimension, blocks.dimension())];
    if let Some((flag, given, found)) = sizes.into_iter().find(|(_, given, found)| given != found) {
        return Err(Error::parameter(flag, format!("is {given}, but the stencil has {found}")));
    }
    let Options { scan, bounded, about, vary, .. } = options;
    let requests = [("dt-max", *scan), ("about", about.is_some()), ("bounded", *bounded), ("vary", !vary.is_empty())];
    if let Some((flag, _)) = requests.into_iter().find(|(_, given)| *given) {
        return Err(Error::parameter(flag, "needs a solver, not a stencil"));
    }
    if blocks.size() > 1e100 {
        return Err(Error::parameter("stencil", "has coefficients beyond the limit of 1e100"));
    }
    let mut audit = begin(options);
    let evidence = analyse::given_stencil(&mut audit, blocks, options, progress)?;
    follow_up(&mut audit, evidence, None, options)?;
    Ok(word::conclude(audit, options))
}

fn begin(options: &Options) -> Audit {
    Audit {
        components: options.components,
        dimension: options.dimension,
        shape: options.fixed_shape().filter(|_| options.bounded),
        periodic: !options.bounded,
        growth_allowed: options.growth,
        dt: options.dt,
        linear: true,
        translation_invariant: !options.bounded,
        norm_kind: options.norm(),
        ..Audit::default()
    }
}

fn judge(mut audit: Audit, solver: &mut Solver, analysis: &mut dyn Analysis, progress: Progress) -> Result<Audit> {
    let options = solver.options;
    analysis.describe(&mut audit, solver);
    if options.scan {
        audit.dt = scan::time_steps(&mut audit, solver, analysis, progress)?;
    }
    let first_on_growth = audit.findings.len();
    let evidence = analysis.examine(&mut audit, solver)?;
    let is_beyond_a_limit = scan::reconcile(&mut audit, options);
    // The answer has the limit, and growth beyond it is no news.
    audit.findings[first_on_growth..].iter_mut().for_each(|finding| finding.is_shown &= !is_beyond_a_limit);
    follow_up(&mut audit, evidence, Some(solver), options)?;
    Ok(audit)
}

/// The stages after the analysis, which are the same whatever it was.
fn follow_up(audit: &mut Audit, evidence: Evidence, mut solver: Option<&mut Solver>, options: &Options) -> Result<()> {
    let is_confirmed = confirm::judge(audit, evidence.predictions, solver.as_deref_mut())?;
    conserve::judge(audit, evidence.stencil.as_deref(), evidence.error, solver, options)?;
    if let Some(stencil) = &evidence.stencil {
        compare::judge(audit, stencil, options)?;
    }
    if !is_confirmed {
        // An analysis that the solver has contradicted shows nothing, either way.
        audit.soften(0, Severity::Doubt);
        scan::withdraw(audit, options);
    }
    Ok(())
}

/// Whether two time steps give the very same result, as they do where a lattice fixes the step.
/// A solver that fails has not shown that.
pub(crate) fn ignores_the_time_step(options: &Options, step: &mut StepFn, about: &mut AboutFn) -> Result<bool> {
    options.validate()?;
    let values: Vec<f64> =
        options.vary.iter().map(|parameter| 0.382 * parameter.low + 0.618 * parameter.high).collect();
    let point = scan::options_at(options, &values, about)?;
    let (mut solver, shape) = (Solver::new(step, &point, &values), point.test_shape());
    let mut state = solver.random(shape.iter().product());
    for (value, &base) in state.iter_mut().zip(point.about.iter().flatten().cycle()) {
        *value = base + 1e-3 * *value * if base == 0.0 { 1.0 } else { base };
    }
    let Ok(first) = solver.run(&state, &shape, 1.0) else { return Ok(false) };
    Ok(solver.run(&state, &shape, 0.37).is_ok_and(|second| second == first))
}
