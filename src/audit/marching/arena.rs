//! Where the marching is done: the grid, the state, and the size of the disturbances.

use super::packing::Packing;
use crate::Result;
use crate::audit::options::Options;
use crate::audit::probe::grid::shifted;
use crate::audit::probe::sizes::relative_distance;
use crate::audit::probe::solver::{Solver, distance, disturbed};
use crate::numeric::largest;
use crate::stability::whole_grid::grid::Grid;

/// The cells along each axis in 1, 2 and 3 dimensions. Many short waves fit them.
const CELLS: [usize; 3] = [48, 12, 8];

/// The amplitudes tried in turn. The first balances curvature against double precision.
const AMPLITUDES: [f64; 5] = [1e-7, 1e-9, 1e-5, 1e-3, 2e-2];

/// With a defect below this, no other amplitude is tried.
const GOOD: f64 = 1e-6;

/// Two runs that should agree may differ by this many times the defect.
const MARGIN: f64 = 20.0;

pub(super) struct Arena {
    pub grid: Grid,
    /// The undisturbed state of the whole grid.
    pub base: Vec<f64>,
    pub scales: Vec<f64>,
    /// The largest value of a disturbance, relative to the scale of its component.
    pub amplitude: f64,
    /// How far, from noise and curvature, the response is from being in proportion to the disturbance.
    pub defect: f64,
    packing: Option<Packing>,
}

/// What a periodic step turned out not to be.
pub(super) enum Flaw {
    DiffersBetweenCells,
    DependsOnCellCount,
}

impl Arena {
    pub fn new(solver: &mut Solver, options: &Options) -> Result<Self> {
        let shape = options.fixed_shape().unwrap_or_else(|| vec![CELLS[options.dimension - 1]; options.dimension]);
        let grid = Grid::new(&shape, solver.components);
        let cell_or_grid = options.about.as_deref().unwrap_or(&[0.0]);
        let base = cell_or_grid.iter().copied().cycle().take(grid.values()).collect();
        let scales = solver.scales.clone();
        let mut arena = Self { grid, base, scales, amplitude: f64::NAN, defect: f64::INFINITY, packing: None };
        arena.choose_amplitude(solver, options)?;
        Ok(arena)
    }

    fn choose_amplitude(&mut self, solver: &mut Solver, options: &Options) -> Result<()> {
        let amplitudes = match (options.amplitude, &options.about) {
            (Some(size), _) => vec![size / largest(self.scales.iter().copied())],
            (None, Some(_)) => AMPLITUDES.to_vec(),
            // With no state given, the step is in proportion to its data at any size.
            (None, None) => vec![1.0],
        };
        let rest = solver.run(&self.base, self.grid.shape(), options.dt)?;
        let data = solver.random(self.grid.cells());
        let mut failure = None;
        for amplitude in amplitudes {
            let mut respond = |size: f64| -> Result<Vec<f64>> {
                let next = solver.run(&self.disturb(&self.base, size, &data), self.grid.shape(), options.dt)?;
                Ok(self.deviation(&next, &rest, size))
            };
            match respond(amplitude).and_then(|whole| Ok((whole, respond(0.61 * amplitude)?))) {
                Ok((whole, part)) => {
                    let size = largest(whole.iter().map(|value| value.abs()));
                    // Output too coarse to show the disturbance is all noise.
                    let defect = if size > 0.0 { distance(&whole, &part) / size.max(1.0) } else { 1.0 };
                    if defect < self.defect {
                        (self.amplitude, self.defect) = (amplitude, defect.max(16.0 * f64::EPSILON));
                    }
                }
                Err(error) => failure = failure.or(Some(error)),
            }
            if self.defect <= GOOD {
                break;
            }
        }
        failure.filter(|_| self.amplitude.is_nan()).map_or(Ok(()), Err)
    }

    /// Checks that a periodic step is the same in every cell and, if the program allows, arranges
    /// for many marches to share each run.
    pub fn examine_periodic(&mut self, solver: &mut Solver, options: &Options) -> Result<Option<Flaw>> {
        let (grid, dt) = (self.grid, options.dt);
        let state = self.disturb(&self.base, self.amplitude, &solver.random(grid.cells()));
        let next = solver.run(&state, grid.shape(), dt)?;
        let response = relative_distance(&next, &solver.run(&self.base, grid.shape(), dt)?, &self.scales);
        let tolerance = (MARGIN * self.defect).max(GOOD) * response.max(self.amplitude);
        let agree = |left: &[f64], right: &[f64]| relative_distance(left, right, &self.scales) <= tolerance;

        let shift = [1, 2, 3];
        if !agree(
            &solver.run(&shifted(&state, grid.shape(), shift), grid.shape(), dt)?,
            &shifted(&next, grid.shape(), shift),
        ) {
            return Ok(Some(Flaw::DiffersBetweenCells));
        }
        if options.fixed_shape().is_some() {
            return Ok(None);
        }
        let mut doubled = grid.shape().to_vec();
        doubled[0] *= 2;
        if !agree(&solver.run(&state.repeat(2), &doubled, dt)?, &next.repeat(2)) {
            return Ok(Some(Flaw::DependsOnCellCount));
        }
        self.packing = Packing::that_fits(solver, &grid, [&state, &next], dt, &agree)?;
        Ok(None)
    }

    /// Whether any number of states costs one run.
    pub fn shares_runs(&self) -> bool {
        self.packing.is_some()
    }

    /// One step of each of `states`.
    pub fn step(&self, solver: &mut Solver, states: &[Vec<f64>], dt: f64) -> Result<Vec<Vec<f64>>> {
        match self.packing {
            Some(packing) if states.len() > 1 => packing.step(solver, &self.grid, states, dt),
            _ => states.iter().map(|state| solver.run(state, self.grid.shape(), dt)).collect(),
        }
    }

    /// `state` plus `amplitude` times `data`, which are in units of the scales.
    pub fn disturb(&self, state: &[f64], amplitude: f64, data: &[f64]) -> Vec<f64> {
        let sized: Vec<f64> = data.iter().zip(self.scales.iter().cycle()).map(|(value, scale)| value * scale).collect();
        disturbed(state, amplitude, &sized)
    }

    /// The data that disturb `reference` into `state`.
    pub fn deviation(&self, state: &[f64], reference: &[f64], amplitude: f64) -> Vec<f64> {
        let values = state.iter().zip(reference).zip(self.scales.iter().cycle());
        values.map(|((value, reference), scale)| (value - reference) / scale / amplitude).collect()
    }

    /// Whether a step that moves the undisturbed state by `drift` leaves it where it is, to the noise.
    pub fn is_steady(&self, drift: f64) -> bool {
        drift <= self.amplitude * self.defect.max(GOOD)
    }
}
