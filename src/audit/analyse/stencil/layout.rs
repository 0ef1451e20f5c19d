//! Reading a stencil off the response to impulses, many of them in one run.

use std::collections::BTreeMap;

use crate::audit::options::smallest_shape;
use crate::audit::sizes::relative;
use crate::audit::solver::Solver;
use crate::numeric::largest;
use crate::stability::blocks::{Blocks, Offset};
use crate::stability::whole_grid::grid::Grid;
use crate::{Error, Result};

/// The cells along an axis that each impulse gets, in one, two and three dimensions. They are tried
/// in turn until the stencil fits.
const WINDOWS: [&[usize]; 3] = [&[9, 37, 149, 597], &[5, 9, 19, 37], &[5, 9, 15]];

const MAX_RUN_VALUES: usize = 1 << 21;

/// The most coefficients that are held at once: 1 GiB of them.
pub(super) const MAX_COEFFICIENTS: usize = 1 << 27;

/// A periodic grid, shared evenly among impulses in different components.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::audit) struct Layout {
    pub shape: Vec<usize>,
    /// The impulses along each axis.
    slots: [usize; 3],
}

impl Layout {
    /// Layouts for ever wider stencils. The last gives each impulse a whole grid.
    pub fn ladder(n: usize, dimension: usize, fixed: Option<&[usize]>) -> Vec<Self> {
        let windows = WINDOWS[dimension - 1];
        let mut ladder: Vec<Self> = windows.iter().map(|&window| Self::new(n, dimension, window, fixed)).collect();
        if ladder.last().is_some_and(|widest| widest.impulses() > 1) {
            let side = windows[windows.len() - 1].min(127) + 1;
            let shape = fixed.map_or(vec![side; dimension], <[usize]>::to_vec);
            ladder.push(Self { shape, slots: [1; 3] });
        }
        let first = ladder[0].clone();
        ladder.retain(|layout| *layout == first || layout.cells() * n <= 2 * MAX_RUN_VALUES);
        ladder.dedup();
        ladder
    }

    /// As many of `n` impulses as fit, each with at least `window` cells along every axis.
    pub fn new(n: usize, dimension: usize, window: usize, fixed: Option<&[usize]>) -> Self {
        let mut slots = [1; 3];
        if let Some(shape) = fixed {
            let mut waiting = n;
            for (slots, side) in slots.iter_mut().zip(shape) {
                *slots = (side / window).clamp(1, waiting);
                waiting = waiting.div_ceil(*slots);
            }
            return Self { shape: shape.to_vec(), slots };
        }
        let volume = |side: usize| side.pow(dimension as u32);
        let mut across = 1;
        while volume(across) < n && volume((across + 1) * window) * n <= MAX_RUN_VALUES {
            across += 1;
        }
        slots[..dimension].fill(across);
        let side = (across * window).max(smallest_shape(dimension)[0]).next_multiple_of(2);
        Self { shape: vec![side; dimension], slots }
    }

    pub fn cells(&self) -> usize {
        self.shape.iter().product()
    }

    /// How many components one run probes.
    pub fn impulses(&self) -> usize {
        self.slots.iter().product()
    }

    /// A grid of other sizes, on which the step should have the same stencil.
    pub fn other_shape(&self, n: usize) -> Vec<usize> {
        let larger: Vec<usize> = self.shape.iter().zip([6, 4, 2]).map(|(side, more)| side + more).collect();
        if larger.iter().product::<usize>() * n <= MAX_RUN_VALUES {
            return larger;
        }
        smallest_shape(self.shape.len()).iter().map(|side| side - 1).collect()
    }

    /// The stencil, if it is no wider than the windows. Each impulse has the size of its component.
    pub fn stencil(&self, solver: &mut Solver, dt: f64) -> Result<Blocks> {
        let n = solver.components();
        let grid = Grid::new(&self.shape, n);
        let window = [0, 1, 2].map(|axis| grid.axes()[axis] / self.slots[axis]);
        let centre = window.map(|width| width / 2);
        let cell = |slot: [usize; 3], within: [usize; 3]| {
            grid.cell([0, 1, 2].map(|axis| slot[axis] * window[axis] + within[axis]))
        };

        let mut blocks: BTreeMap<Offset, Vec<f64>> = BTreeMap::new();
        for first in (0..n).step_by(self.impulses()) {
            let impulses = || Grid::new(&self.slots, 1).positions().zip(first..n);
            let mut state = vec![0.0; self.cells() * n];
            for (slot, column) in impulses() {
                state[cell(slot, centre) * n + column] = solver.scales[column];
            }
            let response = solver.respond(&state, &self.shape, dt)?;
            for (slot, column) in impulses() {
                for within in Grid::new(&window, 1).positions() {
                    let values = &response[cell(slot, within) * n..][..n];
                    // The cell j before an impulse reads it at the offset j.
                    let offset = [0, 1, 2].map(|axis| centre[axis] as isize - within[axis] as isize);
                    store_column(&mut blocks, offset, column, values, solver.scales[column])?;
                }
            }
        }
        without_negligible(blocks, self.shape.len(), n)
    }

    /// The axes along which a response of more than `noise` meets itself on the far side, each with its cells.
    /// `scaled` acts on components that are relative to their scales.
    pub fn ring(&self, scaled: &Blocks, noise: f64) -> [Option<usize>; 3] {
        [0, 1, 2].map(|axis| {
            let side = *self.shape.get(axis).filter(|_| self.slots[axis] == 1)?;
            let far_side = side / 2 - usize::from(side > 8);
            let mut far_blocks = scaled.iter().filter(|(offset, _)| offset[axis].unsigned_abs() >= far_side);
            far_blocks.any(|(_, block)| block.iter().any(|value| value.abs() > noise)).then_some(side)
        })
    }
}

/// The narrowest window that holds the stencil, from one impulse in all components at once.
pub(super) fn narrowest_window(solver: &mut Solver, shape: &[usize], dt: f64) -> Result<Option<usize>> {
    let n = solver.components();
    let grid = Grid::new(shape, n);
    let centre = grid.position(grid.middle());
    let mut state = vec![0.0; grid.values()];
    state[grid.middle() * n..][..n].copy_from_slice(&solver.sized_random(1));
    let response = solver.respond(&state, shape, dt)?;

    let size = |values: &[f64]| largest(relative(values.iter().copied(), &solver.scales).map(f64::abs));
    let negligible = f64::EPSILON * size(&response);
    let reached = grid.positions().zip(response.chunks(n)).filter(|(_, values)| size(values) > negligible);
    let distances = reached.flat_map(|(position, _)| [0, 1, 2].map(|axis| position[axis].abs_diff(centre[axis])));
    let window = 2 * distances.max().unwrap_or(0) + 1;
    Ok(shape.iter().all(|&side| window < side).then_some(window))
}

/// Stores the response to an impulse of the size `scale`. A block takes memory only once it is not zero.
fn store_column(
    blocks: &mut BTreeMap<Offset, Vec<f64>>,
    offset: Offset,
    column: usize,
    response: &[f64],
    scale: f64,
) -> Result<()> {
    let n = response.len();
    if response.iter().all(|&value| value == 0.0) {
        return Ok(());
    }
    if !blocks.contains_key(&offset) && (blocks.len() + 1) * n * n > MAX_COEFFICIENTS {
        let most = MAX_COEFFICIENTS / (n * n);
        return Err(Error::Failed(format!(
            "the step is not linear, or reads more than the limit of {most} cells with {n} components"
        )));
    }
    let block = blocks.entry(offset).or_insert_with(|| vec![0.0; n * n]);
    for (row, value) in response.iter().enumerate() {
        block[row * n + column] = value / scale;
    }
    Ok(())
}

/// Drops the blocks that are lost in rounding. A coefficient is compared only with those between
/// the same two components, which have the same unit.
fn without_negligible(mut blocks: BTreeMap<Offset, Vec<f64>>, dimension: usize, n: usize) -> Result<Blocks> {
    let mut peaks = vec![0.0_f64; n * n];
    for block in blocks.values() {
        peaks.iter_mut().zip(block).for_each(|(peak, value)| *peak = peak.max(value.abs()));
    }
    blocks.retain(|_, block| block.iter().zip(&peaks).any(|(value, peak)| value.abs() > 0.25 * f64::EPSILON * peak));
    if blocks.is_empty() {
        blocks.insert([0; 3], vec![0.0; n * n]);
    }
    let offsets = blocks.keys().copied().collect();
    Blocks::new(dimension, n, offsets, blocks.into_values().flatten().collect())
}
