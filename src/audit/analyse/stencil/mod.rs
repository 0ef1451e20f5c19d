//! Von Neumann analysis of a step that is the same in every cell.

mod characteristic;
mod curves;
mod family;
mod growth;
pub(super) mod layout;
mod long_waves;
mod recovery;
pub(super) mod step;
mod transient;
mod worst;

use crate::numeric::thresholds::engine::SCAN_TOLERANCE;
use std::sync::Arc;

use characteristic::Characteristic;
use family::Family;
use growth::Peaks;
use recovery::Recovered;
use step::{LinearStep, Measured};

use super::analysis::{Analysis, Evidence, Plan};
use crate::Result;
use crate::audit::options::{Options, shape_name};
use crate::audit::result::{Audit, Norm, Severity};
use crate::audit::solver::{Progress, Solver};
use crate::audit::word;
use crate::stability::amplification::Criterion;
use crate::stability::blocks::Blocks;
use crate::stability::dispersion::Dispersion;
use crate::stability::intervals::Scan;
use crate::stability::step::Step;
use crate::stability::waves::WaveVector;

pub(super) struct VonNeumann<'a> {
    top: Recovered,
    family: Family,
    characteristic: Option<Characteristic>,
    norm: Norm,
    /// The norm is that of f/unit.
    units: Vec<f64>,
    progress: Progress<'a>,
}

impl<'a> VonNeumann<'a> {
    pub fn new(solver: &mut Solver, progress: Progress<'a>) -> Result<Self> {
        let top = recovery::recover(solver)?;
        let (norm, units) = top.measured.norm(solver.options);
        let family = Family::new(top.layout.clone(), solver.options.dt, top.measured.clone());
        let characteristic = Characteristic::of(solver, &top.measured);
        Ok(Self { top, family, characteristic, norm, units, progress })
    }

    fn linear_step(&mut self, solver: &mut Solver, dt: f64) -> Result<LinearStep> {
        let step = LinearStep::new(self.family.at(solver, dt)?, solver.options, &self.units);
        let Some(characteristic) = &mut self.characteristic else { return Ok(step) };
        Ok(step.with_similar(characteristic.at(solver, dt)?, solver.options))
    }
}

impl Analysis for VonNeumann<'_> {
    fn describe(&self, audit: &mut Audit, solver: &Solver) {
        let Recovered { measured, layout, accuracy, depends_on_cells } = &self.top;
        (audit.norm_kind, audit.shape) = (self.norm, solver.options.fixed_shape());
        word::linear(audit, solver, "linear and the same in every cell", *accuracy);
        let reach = word::reach(audit, &measured.blocks);
        let cause = match (*depends_on_cells, audit.dimension) {
            (false, _) if !measured.wraps() => return audit.add("stencil", Severity::Note, reach),
            (false, _) => "spans the whole periodic grid",
            (true, 1) => "changes with the number of cells",
            (true, _) => "changes with the grid's shape, as it does if the last index does not run fastest",
        };
        let (severity, advice) = match audit.shape.replace(layout.shape.clone()) {
            Some(_) => (Severity::Note, ""),
            None => (Severity::Doubt, "; give the number that you use with --cells"),
        };
        let cells = shape_name(&layout.shape);
        audit.add("stencil", severity, format!("it {cause}, so the results hold for {cells} cells only{advice}"));
    }

    fn step(&mut self, solver: &mut Solver, dt: f64) -> Result<Arc<dyn Step>> {
        Ok(self.linear_step(solver, dt)?.into_step())
    }

    fn plan(&mut self, solver: &mut Solver) -> Result<Plan> {
        self.characteristic.as_mut().map(|characteristic| characteristic.interpolate_range(solver)).transpose()?;
        let method =
            if self.family.interpolate_range(solver)? { "interpolating the stencil" } else { "a run for each" };
        Ok(Plan {
            time_steps: Scan::samples_up_to(solver.options.dt),
            tolerance: SCAN_TOLERANCE,
            has_norm: true,
            method,
        })
    }

    fn examine(&mut self, audit: &mut Audit, solver: &mut Solver) -> Result<Evidence> {
        let (options, dt, progress) = (solver.options, audit.dt, self.progress);
        let (here, units) = (self.family.at(solver, dt)?, self.units.clone());
        let step = self.linear_step(solver, dt)?;
        let mut nearby = |other: f64| match options.has_time_step {
            true => self.step(solver, other),
            false => Ok(lengthened(&here, other / dt, options, &units)),
        };
        let peaks = Peaks::of(&step, dt, &mut nearby, options, progress);
        // A time step that was not asked about is no reason to give up.
        solver.obstacle = None;
        judge(audit, step, &peaks, options, Some((&solver.scales, self.top.accuracy.tolerance)))
    }
}

/// Analyses coefficients that were given.
pub(in crate::audit) fn given_stencil(
    audit: &mut Audit,
    blocks: Blocks,
    options: &Options,
    progress: Progress,
) -> Result<Evidence> {
    let reach = word::reach(audit, &blocks);
    audit.add("stencil", Severity::Note, reach);
    let (measured, units) = (Measured { blocks, bounds: Vec::new(), ring: [None; 3] }, options.units());
    let step = LinearStep::new(measured.clone(), options, &units);
    let peaks =
        Peaks::of(&step, 1.0, &mut |factor| Ok(lengthened(&measured, factor, options, &units)), options, progress);
    judge(audit, step, &peaks, options, None)
}

/// I + factor·(G − I), which stands in for a longer time step where there is none to choose.
fn lengthened(measured: &Measured, factor: f64, options: &Options, units: &[f64]) -> Arc<dyn Step> {
    let blocks = Blocks::combine(&[(factor, &measured.blocks), (1.0 - factor, &measured.blocks.identity())]);
    LinearStep::new(Measured { blocks, ..measured.clone() }, options, units).into_step()
}

/// `probes` has the scales of the solver's data, and by how much of them a value may miss its prediction.
fn judge(
    audit: &mut Audit,
    step: LinearStep,
    peaks: &Peaks,
    options: &Options,
    probes: Option<(&[f64], f64)>,
) -> Result<Evidence> {
    if let Some(shortfall) = options.model.as_ref().and_then(|model| model.grid().shortfall()) {
        audit.add("quadrature", Severity::Note, shortfall);
    }
    if let Some(rank) = step.rank() {
        let text = format!("the blocks are diagonal plus rank {rank}, in every coefficient and on fresh data");
        audit.add("structure", Severity::Note, text);
    }
    growth::judge(audit, &step, peaks, options);
    curves::record(audit, step.step(), peaks);
    transient::judge(audit, &step, peaks, options);
    long_waves::judge(audit, step.for_long_waves(), options);
    audit.stencil = Some(step.blocks().clone());
    if options.dispersion {
        let direction = if peaks.unstable() { peaks.radius.xi } else { WaveVector::ZERO };
        audit.dispersion = Some(Dispersion::of(step.for_eigenvalues(), direction, options.cell_width(), audit.dt)?);
    }
    let step = Arc::new(step);
    let predictions = worst::predictions(audit, &step, peaks, options, probes);
    Ok(Evidence { predictions, error: step.step().error(Criterion::Spectrum), stencil: Some(step) })
}
