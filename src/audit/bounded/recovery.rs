//! Recovering the matrix of the whole grid, checking it on fresh data and measuring its error.

use super::colouring::Colouring;
use crate::Result;
use crate::audit::options::Options;
use crate::audit::probe::sizes::{ALIKE, by_component, difference, relative, spread, with_largest};
use crate::audit::probe::solver::{Solver, distance};
use crate::numeric::largest;
use crate::stability::reading::rounding;
use crate::stability::whole_grid::grid::Grid;
use crate::stability::whole_grid::matrix::{Entry, GridMatrix};
use crate::stability::whole_grid::step::GridStep;

/// Data this much larger have other rounding errors, and nearly the same nonlinear terms.
const SLIGHTLY_MORE: f64 = 1.001_37;

/// How many times the noise of one value, or the defect of a derivative, a prediction may miss by.
const MARGIN: f64 = 30.0;

/// What probing at one time step gave.
pub(super) enum Probed {
    Matrix(Box<GridStep>),
    /// Superposition fails by `defect`. With a `kink`, the step is still in proportion to its data.
    Nonlinear {
        defect: f64,
        kink: bool,
    },
}

/// The solver, seen as a linear map on data in units of each component's scale.
pub(super) struct Prober<'a, 'b> {
    pub solver: &'a mut Solver<'b>,
    pub grid: Grid,
    options: &'a Options,
    colouring: Colouring,
    /// With no state to differentiate at: a time step, and its step of no data.
    inflow: Option<(f64, Vec<f64>)>,
}

impl<'a, 'b> Prober<'a, 'b> {
    /// Finds how far disturbances spread at the largest time step, and the scale of each component.
    pub fn new(solver: &'a mut Solver<'b>, options: &'a Options, grid: Grid) -> Result<Self> {
        let mut prober = Self { solver, grid, options, colouring: Colouring::new(grid), inflow: None };
        if prober.solver.about.is_some() {
            prober.find_spread()?;
            return Ok(prober);
        }
        let n = grid.components();
        let inflow = by_component(prober.inflow(options.dt)?.iter().copied(), n);
        // Probes far smaller than the inflow would be lost in its rounding.
        let above_inflow = |scales: &[f64]| {
            let scales = with_largest(scales, 1.0);
            with_largest(&scales, largest(relative(inflow.iter().copied(), &scales)).clamp(1.0, 1e60))
        };
        prober.solver.scales = above_inflow(&vec![1.0; n]);
        prober.find_spread()?;
        if n > 1 {
            let balanced = prober.columns(options.dt)?.balancing_scales();
            prober.solver.scales = above_inflow(&balanced);
        }
        Ok(prober)
    }

    pub fn has_inflow(&self) -> bool {
        self.inflow.iter().flat_map(|(_, state)| state).any(|&value| value != 0.0)
    }

    pub fn probes(&self) -> usize {
        self.colouring.classes().len() * self.grid.components()
    }

    fn inflow(&mut self, dt: f64) -> Result<&[f64]> {
        let known = match self.inflow.take() {
            Some(known) if known.0 == dt => known,
            _ => (dt, self.solver.run(&vec![0.0; self.grid.values()], self.grid.shape(), dt)?),
        };
        Ok(&self.inflow.insert(known).1)
    }

    pub fn respond(&mut self, data: &[f64], dt: f64) -> Result<Vec<f64>> {
        let mut response = self.solver.respond(&self.solver.sized(data), self.grid.shape(), dt)?;
        if self.solver.about.is_none() {
            response = difference(&response, self.inflow(dt)?).collect();
        }
        Ok(relative(response.into_iter(), &self.solver.scales).collect())
    }

    /// Disturbs single cells on the grid's diagonal, and sees how far that is felt.
    fn find_spread(&mut self) -> Result<()> {
        let (grid, n) = (self.grid, self.grid.components());
        let mut cells = vec![grid.middle(), 0, grid.cells() - 1];
        // One-sided formulas at a wall read further. With many components, finding that late is dear.
        for depth in [2, 3].into_iter().filter(|_| n > 2) {
            let near_first = grid.cell(grid.axes().map(|side| depth.min(side - 1)));
            cells.extend([near_first, grid.cells() - 1 - near_first]);
        }
        for from in cells {
            let mut data = vec![0.0; grid.values()];
            data[from * n..][..n].copy_from_slice(&self.solver.random(1));
            let response = self.respond(&data, self.options.dt)?;
            let sizes = by_component(response.iter().copied(), n);
            let is_felt = |(at, value): &(usize, &f64)| value.abs() > f64::EPSILON * sizes[at % n];
            response.iter().enumerate().filter(is_felt).for_each(|(at, _)| self.colouring.allow(from, at / n));
        }
        Ok(())
    }

    /// The matrix, if the colouring is wide enough and the step is linear.
    fn columns(&mut self, dt: f64) -> Result<GridMatrix> {
        let (grid, n) = (self.grid, self.grid.components());
        let mut entries = Vec::new();
        for class in self.colouring.classes() {
            for component in 0..n {
                let mut data = vec![0.0; grid.values()];
                class.iter().for_each(|cell| data[cell * n + component] = 1.0);
                let response = self.respond(&data, dt)?;
                for &cell in &class {
                    let rows = self.colouring.reached_from(cell).into_iter().flat_map(|to| to * n..(to + 1) * n);
                    let column = rows.map(|row| Entry { row, column: cell * n + component, value: response[row] });
                    entries.extend(column.filter(|entry| entry.value != 0.0));
                }
            }
        }
        Ok(GridMatrix { grid, entries })
    }

    pub fn probe(&mut self, dt: f64) -> Result<Probed> {
        let data = self.solver.random(self.grid.cells());
        let response = self.respond(&data, dt)?;
        let defect = self.solver.about.as_ref().map_or(0.0, |about| about.defect);
        let mut noise = None;
        loop {
            let matrix = self.columns(dt)?;
            let miss = distance(&response, &matrix.apply(&data));
            let share = rounding(matrix.longest_row()) + self.options.noise + MARGIN * defect;
            let floor = share * matrix.size().max(1.0);
            if miss > floor && noise.is_none() {
                let measured = self.disproportion(&data, &response, SLIGHTLY_MORE, dt)?;
                if let Some(nonlinear) = self.diagnose(&data, &response, dt, floor + MARGIN * measured)? {
                    return Ok(nonlinear);
                }
                noise = Some(measured);
            }
            if miss <= floor + MARGIN * noise.unwrap_or(0.0) {
                return Ok(Probed::Matrix(Box::new(self.with_errors(matrix, miss, dt)?)));
            }
            if !self.colouring.widen() {
                return Ok(Probed::Nonlinear { defect: miss, kink: false });
            }
        }
    }

    /// How far the response to `factor` times the data is from `factor` times their response.
    fn disproportion(&mut self, data: &[f64], response: &[f64], factor: f64, dt: f64) -> Result<f64> {
        let times = |values: &[f64]| values.iter().map(|value| factor * value).collect::<Vec<_>>();
        Ok(distance(&self.respond(&times(data), dt)?, &times(response)))
    }

    /// Tests superposition itself, so that a nonlinear step is not taken for a wide one.
    fn diagnose(&mut self, data: &[f64], response: &[f64], dt: f64, tolerance: f64) -> Result<Option<Probed>> {
        let blend = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| 0.35 * x - 0.55 * y).collect::<Vec<_>>();
        let other = self.solver.random(self.grid.cells());
        let expected = blend(response, &self.respond(&other, dt)?);
        let defect = distance(&self.respond(&blend(data, &other), dt)?, &expected);
        if defect <= tolerance {
            return Ok(None);
        }
        let kink = !self.has_inflow() && self.disproportion(data, response, 0.1, dt)? <= 1e-3 * defect;
        Ok(Some(Probed::Nonlinear { defect, kink }))
    }

    fn with_errors(&mut self, matrix: GridMatrix, miss: f64, dt: f64) -> Result<GridStep> {
        // A miss on random data measures the length of a row of the error. Its norm may be larger by this.
        let row_to_norm = (matrix.longest_row().max(4) as f64).sqrt();
        let share = rounding(self.grid.values()) + self.options.noise;
        let error = row_to_norm * miss + share * matrix.size();

        let units: Vec<f64> = relative(self.options.units().into_iter(), &self.solver.scales).collect();
        let units = with_largest(&units, 1.0);
        let magnification = spread(&units, &vec![1.0; units.len()]);
        let mut norm_error = error * magnification;
        if magnification > ALIKE {
            let random = self.solver.random(self.grid.cells());
            let data: Vec<f64> = random.iter().zip(units.iter().cycle()).map(|(value, unit)| value * unit).collect();
            let (response, predicted) = (self.respond(&data, dt)?, matrix.apply(&data));
            let miss = largest(relative(difference(&response, &predicted), &units).map(f64::abs));
            norm_error = norm_error.min(row_to_norm * miss + share * matrix.rescaled(&units).size());
        }
        Ok(GridStep::new(matrix, error, units, norm_error))
    }
}
