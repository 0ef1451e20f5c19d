//! The course of an audit, from probing to the verdict.

use super::findings::verdict::conclude;
use super::operator::{MAX_NOISE, Step};
use super::probe::about::linearise;
use super::probe::family::Family;
use super::probe::recovery::{Probe, Recovered, Uneven, probe};
use super::probe::sizes::relative_distance;
use super::probe::solver::{Solver, StepFn};
use super::stability::Stability;
use super::worst::Aim;
use super::{Audit, Norm, Options, Severity, WorstData, components, conservation, matching, time_steps};
use super::{bounded, marching};
use crate::files::Stencil;
use crate::numeric::significant;
use crate::{Error, Result};

/// Audits `step`, which takes a periodic state, cell by cell, and a time step, and returns the new state.
///
/// # Errors
/// The options are invalid, or `step` returns the wrong number of values or one that is not finite.
pub fn of_step(options: &Options, mut step: impl FnMut(&[f64], f64) -> Vec<f64>) -> Result<Audit> {
    of_fallible_step(options, &mut |state, _, dt| Ok(step(state, dt)))
}

/// Audits `step` in [`Options::dimension`] dimensions. It takes a state, the cells along each axis and a time step,
/// and returns the new state. States are given cell by cell, with the last index running fastest.
///
/// # Errors
/// The options are invalid, or `step` returns the wrong number of values or one that is not finite.
pub fn of_grid_step(options: &Options, mut step: impl FnMut(&[f64], &[usize], f64) -> Vec<f64>) -> Result<Audit> {
    of_fallible_step(options, &mut |state, shape, dt| Ok(step(state, shape, dt)))
}

/// Audits a step given by its coefficients, which are exact unless [`Options::noise`] says otherwise.
///
/// # Errors
/// The options are invalid, do not fit the stencil, or ask for what needs a solver to run.
pub fn of_stencil(options: &Options, stencil: &Stencil) -> Result<Audit> {
    options.validate()?;
    if stencil.components() != options.components {
        let problem = format!("is {}, but the stencil has {}", options.components, stencil.components());
        return Err(Error::parameter("components", problem));
    }
    if options.scan || options.about.is_some() {
        return Err(Error::parameter(if options.scan { "dt-max" } else { "about" }, "needs a solver, not a stencil"));
    }
    if stencil.size() > 1e100 {
        return Err(Error::parameter("stencil", "has coefficients beyond the limit of 1e100"));
    }
    let mut audit = begin(options);
    let step = Step::new(stencil.clone(), &options.units(), [0.0; 2], options.noise, None);
    audit.add("stencil", Severity::Note, reach(stencil));
    analyse(&mut audit, &step, options, None)?;
    Ok(conclude(audit))
}

pub(crate) fn of_fallible_step(options: &Options, step: StepFn) -> Result<Audit> {
    options.validate()?;
    let (mut audit, mut solver) = (begin(options), Solver::new(step, options.components, options.seed));
    if let Some(cell) = &options.about {
        linearise(&mut solver, cell, options)?;
    }
    let smooth = solver.about.as_ref().is_none_or(|about| about.smooth);
    if !smooth || options.bounded {
        audit.linear = smooth;
        let judge = if smooth { bounded::judge } else { marching::judge };
        judge(&mut audit, &mut solver, options)?;
        audit.runs = solver.runs;
        return Ok(conclude(audit));
    }
    let mut found = probe(&mut solver, options, options.dt)?;
    if let (true, Probe::Stencil(top)) = (options.scan, &found) {
        audit.dt = time_steps::judge(&mut audit, &mut Family::new(&mut solver, options, top)?, options)?;
        let (dt, which) = (significant(audit.dt, 6), if audit.dt == options.dt { "largest" } else { "worst" });
        audit.add("time step", Severity::Note, format!("what follows is for the {which}, Δt = {dt}"));
        if audit.dt != options.dt {
            found = probe(&mut solver, options, audit.dt)?;
        }
    }
    match found {
        Probe::Stencil(recovered) => {
            describe_probe(&mut audit, &recovered, options);
            analyse(&mut audit, &recovered.step, options, Some((&mut solver, &recovered)))?;
        }
        Probe::Unfit { nonlinear, uneven } => describe_unfit(&mut audit, nonlinear, uneven),
    }
    audit.runs = solver.runs;
    Ok(conclude(audit))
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
        translation_invariant: true,
        local: options.about.is_some(),
        norm_kind: options.norm(),
        ..Audit::default()
    }
}

fn analyse(
    audit: &mut Audit,
    step: &Step,
    options: &Options,
    mut probed: Option<(&mut Solver, &Recovered)>,
) -> Result<()> {
    let (error, units) = (step.normed.error, options.units());
    (audit.noise, audit.stencil_offsets) = (Some(error), Some(step.plain.stencil.offsets()));
    if let Some(shortfall) = options.model.as_ref().and_then(|model| model.grid().shortfall()) {
        audit.add("quadrature", Severity::Note, shortfall);
    }
    let stability = Stability::of(step, options.quadrature_slack());
    stability.judge(audit, step, options);
    if error > MAX_NOISE && (!stability.unstable || step.norm_is_drowned()) {
        let advice = "print more digits, with an exponent, so that small values keep theirs";
        audit.add(
            "noise",
            Severity::Doubt,
            format!("growth of {} a step could hide in it; {advice}", significant(error, 2)),
        );
    }

    let cells = options
        .fixed_shape()
        .map(|shape| shape[0])
        .or(probed.as_ref().filter(|found| found.1.depends_on_cells).map(|found| found.1.layout.cells));
    let mut worst = |audit: &mut Audit, topic, aim, scan| -> Result<Option<WorstData>> {
        let Some(mut data) = WorstData::build(step, &units, aim, scan, cells) else { return Ok(None) };
        if let Some((solver, recovered)) = &mut probed {
            // Errors that cancel on random data can add up on a wave.
            let tolerance = recovered.tolerance + step.plain.error * (units.len() as f64).sqrt();
            data.confirm(solver, step, audit.dt, tolerance)?;
        }
        data.judge(audit, topic);
        Ok(Some(data))
    };
    audit.worst_data = worst(audit, "worst data", Aim::Norm, &stability.norm)?;
    if stability.unstable && (step.norm_is_drowned() || stability.norm.peak > stability.radius.peak + error) {
        audit.unstable_mode = worst(audit, "unstable mode", Aim::SpectralRadius, &stability.radius)?;
    }
    let refuted_stencil =
        [&audit.worst_data, &audit.unstable_mode].into_iter().flatten().any(|data| data.confirmed == Some(false));

    let mut about = None;
    if let (Some((solver, recovered)), Some(cell)) = (&mut probed, &options.about) {
        let state = cell.repeat(recovered.layout.cells);
        let next = solver.run(&state, &[recovered.layout.cells], audit.dt)?;
        about = Some(relative_distance(&next, &state, &solver.scales));
    }
    let first = audit.findings.len();
    conservation::judge(audit, step, &stability.long_waves, options, about);
    components::judge(audit, &step.plain);
    if options.stability_only {
        soften(audit, first, Severity::Note);
    }
    if let Some(model) = &options.model {
        matching::judge(audit, &step.plain, model, stability.norm_grows && options.norm() == Norm::Paper)?;
    }
    if refuted_stencil {
        soften(audit, 0, Severity::Doubt);
    }
    Ok(())
}

/// Makes the findings from `first` on no graver than `most`.
fn soften(audit: &mut Audit, first: usize, most: Severity) {
    audit.findings[first..].iter_mut().for_each(|finding| finding.severity = finding.severity.min(most));
}

fn reach(stencil: &Stencil) -> String {
    let [first, last] = stencil.offsets();
    format!("cell i reads the cells from i{first:+} to i{last:+}").replace("i+0", "i")
}

fn describe_probe(audit: &mut Audit, recovered: &Recovered, options: &Options) {
    let Recovered { step, layout, mismatch, depends_on_cells, .. } = recovered;
    let subject = if audit.local { "for small disturbances of the given state, " } else { "" };
    audit.add("linearity", Severity::Ok, format!("{subject}linear and the same in every cell, on fresh random data"));
    let cells = layout.cells;
    if step.plain.ring.is_some() || *depends_on_cells {
        let cause = if *depends_on_cells { "changes with the number of cells" } else { "spans the whole ring" };
        let (severity, advice) = match options.fixed_shape() {
            Some(_) => (Severity::Note, ""),
            None => (Severity::Doubt, "; give the number that you use with --cells"),
        };
        audit.add("stencil", severity, format!("it {cause}, so the results hold for {cells} cells only{advice}"));
    } else {
        audit.add("stencil", Severity::Note, reach(&step.plain.stencil));
    }
    let (mismatch, error) = (significant(*mismatch, 2), significant(step.normed.error, 2));
    audit.add(
        "noise",
        Severity::Note,
        format!("outputs miss the stencil by {mismatch} at most; the norm is good to {error}"),
    );
}

fn describe_unfit(audit: &mut Audit, nonlinear: Option<f64>, uneven: Option<Uneven>) {
    audit.translation_invariant = uneven.is_none();
    audit.linear = nonlinear.is_none() && uneven.is_some();
    if !audit.linear {
        let defect = nonlinear.map(|defect| format!(" (superposition fails by {})", significant(defect, 2)));
        let (what, advice) = match audit.local {
            true => ("has no derivative at the given state", "a limiter or an absolute value does that"),
            false => ("is not linear", "--about FILE linearises it about a uniform state"),
        };
        audit.add("linearity", Severity::Doubt, format!("the step {what}{}; {advice}", defect.unwrap_or_default()));
    }
    if let Some(Uneven { defect, cell, cells }) = uneven {
        let seam = if cell.min(cells - cell) <= 4 { "; check the periodic boundary and its ghost cells" } else { "" };
        let defect = significant(defect, 2);
        let text = format!(
            "shifting the data does not shift the result: it is off by {defect} near cell {cell} of {cells}{seam}"
        );
        audit.add("translation", Severity::Doubt, text);
    }
}
