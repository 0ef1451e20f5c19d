//! Recovering the Jacobian of the whole grid, checking it on fresh data and measuring its error.

use super::colouring::Colouring;
use crate::Result;
use crate::audit::classify::{Accuracy, Trial};
use crate::audit::sizes::{by_component, relative, sized, spread, with_largest};
use crate::audit::solver::{Obstacle, Solver};
use crate::numeric::largest;
use crate::numeric::thresholds::audit::ALIKE;
use crate::stability::amplification::rounding;
use crate::stability::whole_grid::grid::Grid;
use crate::stability::whole_grid::matrix::{Entry, GridMatrix};
use crate::stability::whole_grid::step::GridStep;

/// Reads matrices off a solver. They act on data in units of each component's scale.
pub(super) struct Prober {
    pub grid: Grid,
    colouring: Colouring,
    /// Whether the step of no data is not 0.
    pub has_inflow: bool,
}

impl Prober {
    /// Finds how far disturbances spread at the largest time step, and the scale of each component.
    pub fn new(solver: &mut Solver, grid: Grid) -> Result<Self> {
        let (n, dt) = (grid.components(), solver.options.dt);
        let mut prober = Self { grid, colouring: Colouring::new(grid), has_inflow: false };
        if solver.about.is_some() {
            return prober.find_spread(solver).map(|()| prober);
        }
        let inflow = by_component(solver.inflow(dt)?.iter().copied(), n);
        prober.has_inflow = inflow.iter().any(|&size| size != 0.0);
        // Probes far smaller than the inflow would be lost in its rounding.
        let above_inflow = |scales: &[f64]| {
            let scales = with_largest(scales, 1.0);
            with_largest(&scales, largest(relative(inflow.iter().copied(), &scales)).clamp(1.0, 1e60))
        };
        solver.scales = above_inflow(&vec![1.0; n]);
        prober.find_spread(solver)?;
        if n > 1 {
            solver.scales = above_inflow(&prober.columns(solver, dt)?.balancing_scales());
        }
        Ok(prober)
    }

    pub fn probes(&self) -> usize {
        self.colouring.classes().len() * self.grid.components()
    }

    fn respond(&self, solver: &mut Solver, data: &[f64], dt: f64) -> Result<Vec<f64>> {
        let response = solver.respond(&sized(data, &solver.scales), self.grid.shape(), dt)?;
        Ok(relative(response.into_iter(), &solver.scales).collect())
    }

    /// Disturbs single cells on the grid's diagonal, and sees how far that is felt.
    fn find_spread(&mut self, solver: &mut Solver) -> Result<()> {
        let (grid, n) = (self.grid, self.grid.components());
        let mut cells = vec![grid.middle(), 0, grid.cells() - 1];
        // One-sided formulas at a wall read further. With many components, finding that late is dear.
        for depth in [2, 3].into_iter().filter(|_| n > 2) {
            let near_first = grid.cell(grid.axes().map(|side| depth.min(side - 1)));
            cells.extend([near_first, grid.cells() - 1 - near_first]);
        }
        for from in cells {
            let mut data = vec![0.0; grid.values()];
            data[from * n..][..n].copy_from_slice(&solver.random(1));
            let response = self.respond(solver, &data, solver.options.dt)?;
            let sizes = by_component(response.iter().copied(), n);
            let is_felt = |(at, value): &(usize, &f64)| value.abs() > f64::EPSILON * sizes[at % n];
            response.iter().enumerate().filter(is_felt).for_each(|(at, _)| self.colouring.allow(from, at / n));
        }
        Ok(())
    }

    /// The matrix, if the colouring is wide enough and the step is linear.
    fn columns(&self, solver: &mut Solver, dt: f64) -> Result<GridMatrix> {
        let (grid, n) = (self.grid, self.grid.components());
        let mut entries = Vec::new();
        for class in self.colouring.classes() {
            for component in 0..n {
                let mut data = vec![0.0; grid.values()];
                class.iter().for_each(|cell| data[cell * n + component] = 1.0);
                let response = self.respond(solver, &data, dt)?;
                for &cell in &class {
                    let rows = self.colouring.reached_from(cell).into_iter().flat_map(|to| to * n..(to + 1) * n);
                    let column = rows.map(|row| Entry { row, column: cell * n + component, value: response[row] });
                    entries.extend(column.filter(|entry| entry.value != 0.0));
                }
            }
        }
        Ok(GridMatrix { grid, entries })
    }

    /// Widens the colouring until the matrix predicts fresh data.
    pub fn probe(&mut self, solver: &mut Solver, dt: f64) -> Result<(GridStep, Accuracy)> {
        let trial = Trial::run(solver, self.grid.shape(), &solver.scales.clone(), dt)?;
        loop {
            let matrix = self.columns(solver, dt)?;
            let predicted = apply(&matrix, &solver.scales, &trial.data);
            if let Some(accuracy) =
                trial.check(solver, &predicted, matrix.longest_row(), matrix.size(), self.colouring.is_widest())?
            {
                return Ok((self.with_errors(solver, matrix, accuracy.miss, dt)?, accuracy));
            }
            if self.colouring.is_widest() {
                return Err(solver.give_up(Obstacle::Unfit { nonlinear: Some(trial.miss(&predicted)), uneven: None }));
            }
            self.colouring.widen();
        }
    }

    fn with_errors(&self, solver: &mut Solver, matrix: GridMatrix, miss: f64, dt: f64) -> Result<GridStep> {
        // A miss on random data measures the length of a row of the error. Its norm may be larger by this.
        let row_to_norm = (matrix.longest_row().max(4) as f64).sqrt();
        let share = rounding(self.grid.values()) + solver.options.noise;
        let error = row_to_norm * miss + share * matrix.size();

        let units =
            with_largest(&relative(solver.options.units().into_iter(), &solver.scales).collect::<Vec<_>>(), 1.0);
        let magnification = spread(&units, &[1.0]);
        let mut norm_error = error * magnification;
        if magnification > ALIKE {
            let trial = Trial::run(solver, self.grid.shape(), &sized(&units, &solver.scales), dt)?;
            let miss = trial.miss(&apply(&matrix, &solver.scales, &trial.data));
            norm_error = norm_error.min(row_to_norm * miss + share * matrix.rescaled(&units).size());
        }
        Ok(GridStep::new(matrix, error, units, norm_error))
    }
}

/// The step of `data` in the solver's own variables, by a `matrix` that acts on data/`scales`.
pub(super) fn apply(matrix: &GridMatrix, scales: &[f64], data: &[f64]) -> Vec<f64> {
    sized(&matrix.apply(&relative(data.iter().copied(), scales).collect::<Vec<_>>()), scales)
}
