//! Reading a stencil off the response to impulses, many of them in one run.

use super::solver::Solver;
use crate::Result;
use crate::files::Stencil;
use crate::numeric::largest;

/// The cells given to each impulse, tried in turn until the stencil fits.
const WINDOWS: [usize; 4] = [9, 37, 149, 597];

/// Enough cells to measure noise on.
const MIN_CELLS: usize = 64;

const MAX_RUN_VALUES: usize = 1 << 21;
const MAX_COEFFICIENTS: usize = 1 << 24;

/// A ring, shared evenly among impulses in different components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub cells: usize,
    pub impulses: usize,
}

impl Layout {
    /// Layouts for ever wider stencils. The last gives each impulse a whole ring, if that can be held.
    pub fn ladder(n: usize, fixed_cells: Option<usize>) -> Vec<Self> {
        let shared = WINDOWS.map(|window| {
            let impulses = (fixed_cells.unwrap_or(MAX_RUN_VALUES / n) / window).clamp(1, n);
            Self { cells: fixed_cells.unwrap_or((impulses * window).max(MIN_CELLS).next_multiple_of(2)), impulses }
        });
        let whole = (n > 1).then_some(Self { cells: fixed_cells.unwrap_or(2 * MIN_CELLS), impulses: 1 });
        let mut ladder: Vec<Self> = shared.into_iter().chain(whole).collect();
        ladder.retain(|layout| layout.window() * n * n <= MAX_COEFFICIENTS);
        ladder.dedup();
        ladder
    }

    pub fn window(self) -> usize {
        self.cells / self.impulses
    }

    /// The stencil, if it is no wider than the window, without the blocks of zeros at its ends.
    pub fn stencil(self, solver: &mut Solver, dt: f64) -> Result<Stencil> {
        let (n, window) = (solver.components, self.window());
        let mut coefficients = vec![0.0; window * n * n];
        for start in (0..n).step_by(self.impulses) {
            let slots = || (start..n).take(self.impulses).enumerate();
            let mut state = vec![0.0; self.cells * n];
            slots().for_each(|(slot, column)| state[(slot * window + window / 2) * n + column] = 1.0);
            let response = solver.respond(&solver.sized(&state), &[self.cells], dt)?;
            for (slot, column) in slots() {
                // The cell j to the left of an impulse reads it at the offset j.
                for (block, cell) in response[slot * window * n..][..window * n].chunks(n).rev().enumerate() {
                    (0..n).for_each(|row| {
                        coefficients[(block * n + row) * n + column] = cell[row] / solver.scales[column]
                    });
                }
            }
        }
        let sizes: Vec<f64> = coefficients.chunks(n * n).map(|block| largest(block.iter().map(|b| b.abs()))).collect();
        let (negligible, centre) = (0.25 * f64::EPSILON * largest(sizes.iter().copied()), (window - 1) / 2);
        let first = sizes.iter().position(|&size| size > negligible).unwrap_or(centre);
        let last = sizes.iter().rposition(|&size| size > negligible).unwrap_or(centre);
        Ok(Stencil::new(n, first as isize - centre as isize, coefficients[first * n * n..(last + 1) * n * n].to_vec()))
    }

    /// Whether a response of more than `noise` meets itself on the far side of the ring.
    pub fn wraps(self, stencil: &Stencil, noise: f64) -> bool {
        let far = |offset: isize| offset.unsigned_abs() >= self.cells / 2 - usize::from(self.cells > 8);
        self.impulses == 1 && stencil.entries().any(|(offset, _, _, value)| far(offset) && value.abs() > noise)
    }
}
