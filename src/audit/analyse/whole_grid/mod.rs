//! The Jacobian of the whole grid, for steps that differ from cell to cell: walls, shocks, stretched meshes.

mod colouring;
mod growth;
mod location;
mod recovery;
mod worst;

use crate::numeric::thresholds::engine::{COARSE_TOLERANCE, SCAN_TOLERANCE};
use std::collections::BTreeMap;
use std::sync::Arc;

use recovery::Prober;

use super::analysis::{Analysis, Evidence, Plan};
use crate::audit::classify::Accuracy;
use crate::audit::figures::WholeGrid;
use crate::audit::result::{Audit, Severity};
use crate::audit::solver::{Obstacle, Progress, Solver};
use crate::audit::word;
use crate::numeric::significant;
use crate::numeric::thresholds::audit::SETTLED_MATRIX;
use crate::stability::step::Step;
use crate::stability::whole_grid::grid::{Grid, MAX_VALUES};
use crate::stability::whole_grid::step::GridStep;
use crate::{Error, Result};

/// A grid with more values is scanned less finely.
const FEW_VALUES: usize = 200;

/// The most coefficients that are kept, over all time steps.
const MAX_KEPT: usize = 1 << 23;

pub(super) struct Jacobian<'a> {
    prober: Prober,
    /// That of the largest time step.
    accuracy: Accuracy,
    /// Each time step is probed once, as far as memory allows.
    kept: BTreeMap<u64, Arc<GridStep>>,
    progress: Progress<'a>,
}

impl<'a> Jacobian<'a> {
    pub fn new(solver: &mut Solver, progress: Progress<'a>) -> Result<Self> {
        let (grid, dt) = (Grid::new(&solver.options.test_shape(), solver.components()), solver.options.dt);
        if grid.is_too_large() && solver.about.is_some() {
            return Err(solver.give_up(Obstacle::Size));
        } else if grid.is_too_large() {
            let (values, most) = (grid.values(), MAX_VALUES / grid.components());
            let limit = format!("with --bounded the limit is {MAX_VALUES}, or {most} cells");
            let advice = "audit a coarser grid, or give a state with --about to march this one";
            return Err(Error::parameter("cells", format!("gives {values} values, but {limit}; {advice}")));
        }
        let mut prober = Prober::new(solver, grid)?;
        let (top, accuracy) = prober.probe(solver, dt)?;
        Ok(Self { prober, accuracy, kept: BTreeMap::from([(dt.to_bits(), Arc::new(top))]), progress })
    }

    fn at(&mut self, solver: &mut Solver, dt: f64) -> Result<Arc<GridStep>> {
        if let Some(step) = self.kept.get(&dt.to_bits()) {
            return Ok(Arc::clone(step));
        }
        let step = Arc::new(self.prober.probe(solver, dt)?.0);
        if self.kept.len() * step.balanced.entries.len() <= MAX_KEPT {
            self.kept.insert(dt.to_bits(), Arc::clone(&step));
        }
        Ok(step)
    }
}

impl Analysis for Jacobian<'_> {
    fn describe(&self, audit: &mut Audit, solver: &Solver) {
        let kind = if self.prober.has_inflow { "linear but for a constant inflow or source" } else { "linear" };
        word::linear(audit, solver, kind, self.accuracy);
    }

    fn step(&mut self, solver: &mut Solver, dt: f64) -> Result<Arc<dyn Step>> {
        Ok(self.at(solver, dt)?)
    }

    /// Evenly spaced time steps, and smaller ones down to where the step is near its limit for Δt → 0.
    /// Further down, waves would not cross the grid within the steps for which powers are followed.
    fn plan(&mut self, solver: &mut Solver) -> Result<Plan> {
        let (count, tolerance) =
            if self.prober.grid.values() <= FEW_VALUES { (16, SCAN_TOLERANCE) } else { (8, COARSE_TOLERANCE) };
        let mut time_steps: Vec<f64> =
            (1..=count).map(|index| solver.options.dt * f64::from(index) / f64::from(count)).collect();
        for _ in 0..7 {
            time_steps.insert(0, time_steps[0] / 8.0);
            let (smaller, larger) = (self.at(solver, time_steps[0])?, self.at(solver, time_steps[1])?);
            if larger.balanced.minus(&smaller.balanced).size() <= SETTLED_MATRIX {
                break;
            }
        }
        Ok(Plan { time_steps, tolerance, has_norm: true, method: "the Jacobian at each" })
    }

    fn examine(&mut self, audit: &mut Audit, solver: &mut Solver) -> Result<Evidence> {
        let (step, allowed, probes) = (self.at(solver, audit.dt)?, solver.options.allowed(), self.prober.probes());
        let progress = |share| (self.progress)("the Jacobian of the whole grid", share);
        let (order, error) = (self.prober.grid.values(), significant(step.error, 2));
        audit.add(
            "whole grid",
            Severity::Note,
            format!("{probes} probes gave its Jacobian, of order {order}, to within {error}"),
        );

        progress(0.0);
        let hidden_growth = allowed + step.assess(allowed).hidden;
        progress(0.4);
        let shows_the_norm = growth::judge(audit, &step, allowed);
        progress(0.8);
        let (prediction, location) = worst::predict(audit, &step, &solver.scales, allowed, shows_the_norm);
        progress(1.0);

        let (mode, walls) = location.map(|location| (location.sizes, location.walls)).unwrap_or_default();
        let eigenvalues = step.spectrum().iter().map(|z| [z.re, z.im]).collect();
        audit.whole_grid =
            Some(WholeGrid { probes, inflow: self.prober.has_inflow, hidden_growth, eigenvalues, mode, walls });
        audit.hidden_growth = Some(hidden_growth);
        Ok(Evidence { predictions: vec![prediction], stencil: None, error: step.error })
    }
}
