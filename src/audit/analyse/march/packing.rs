//! Stepping many periodic grids in one run.
//!
//! The grids are laid end to end along the first axis, each between copies of its own far ends. If
//! these ghost cells cover the reach of a step, each grid gets exactly what it would get alone.

use crate::Result;
use crate::audit::sizes::shifted;
use crate::audit::solver::Solver;
use crate::stability::whole_grid::grid::Grid;

/// The layers of ghost cells, tried in turn.
const GHOSTS: [usize; 4] = [2, 3, 7, 15];

/// A limiter may ignore its farthest cell at one seam, but hardly at so many.
const TRIAL_COPIES: usize = 12;

/// Larger grids are stepped one by one: starting the program is then the lesser cost.
const MAX_VALUES: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Packing {
    ghosts: usize,
}

impl Packing {
    /// The packing under which shifted copies of a state are stepped as that state was alone.
    pub fn that_fits(
        solver: &mut Solver,
        grid: &Grid,
        [state, next]: [&[f64]; 2],
        dt: f64,
        agree: &dyn Fn(&[f64], &[f64]) -> bool,
    ) -> Result<Option<Self>> {
        if grid.values() > MAX_VALUES {
            return Ok(None);
        }
        let copies = |values| (0..TRIAL_COPIES).map(|copy| shifted(values, *grid, [copy, 0, 0])).collect::<Vec<_>>();
        for ghosts in GHOSTS {
            let stepped = Self { ghosts }.step(solver, grid, &copies(state), dt)?;
            if agree(&stepped.concat(), &copies(next).concat()) {
                return Ok(Some(Self { ghosts: ghosts + 1 }));
            }
        }
        Ok(None)
    }

    pub fn step(self, solver: &mut Solver, grid: &Grid, states: &[Vec<f64>], dt: f64) -> Result<Vec<Vec<f64>>> {
        let layers = grid.axes()[0];
        let layer = grid.values() / layers;
        let padded_layers = layers + 2 * self.ghosts;
        let mut packed = Vec::with_capacity(states.len() * padded_layers * layer);
        for state in states {
            for index in 0..padded_layers {
                let source = (index + layers - self.ghosts % layers) % layers;
                packed.extend_from_slice(&state[source * layer..][..layer]);
            }
        }
        let mut shape = grid.shape().to_vec();
        shape[0] = states.len() * padded_layers;
        let next = solver.run(&packed, &shape, dt)?;
        let without_ghosts = |padded: &[f64]| padded[self.ghosts * layer..][..grid.values()].to_vec();
        Ok(next.chunks(padded_layers * layer).map(without_ghosts).collect())
    }
}
