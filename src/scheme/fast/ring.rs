//! A state cut into tiles, in the memory that it came in.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::tile::{Macroscopic, Neighbour, Row, Summary, Tile, WIDTH};
use super::weights::Weights;
use crate::model::State;

/// Below this many values, waking threads costs more than it saves.
const THREADED_FROM: usize = 1 << 19;

/// About how many values one task of a threaded pass updates.
const TASK_VALUES: usize = 1 << 16;

/// The values in a cache line.
const LINE: usize = 8;

/// What all tiles published in one pass.
#[derive(Clone)]
struct Published {
    summaries: Vec<Summary>,
    outflows: Vec<f64>,
}

/// f tile by tile, and within a tile velocity by velocity.
pub(super) struct Ring {
    cells: usize,
    velocities: usize,
    values: Vec<f64>,
    /// Where the first tile starts in `values`: on a cache line.
    start: usize,
    macroscopic: Vec<Macroscopic>,
    current: Published,
    next: Published,
    /// Whether the next pass takes the last tile first.
    backwards: bool,
}

impl Ring {
    /// Stores u·2^`exponent`, and f·2^(`exponent` + the velocity's shift). Nothing is published yet.
    pub fn new(state: State, exponent: i64, shifts: &[i32]) -> Self {
        let (cells, velocities) = (state.cells(), state.velocities());
        let (tiles, size) = (cells.div_ceil(WIDTH), velocities * WIDTH);
        let (u, mut values) = state.into_parts();
        let mut macroscopic = vec![Macroscopic::default(); tiles];
        for (stored, u) in macroscopic.iter_mut().flat_map(|tile| &mut tile.u).zip(u) {
            *stored = scale(u, exponent);
        }
        values.reserve_exact(tiles * size + LINE - values.len());
        values.resize(tiles * size + LINE, 0.0);
        let start = values.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        let mut by_cell = vec![0.0; size];
        // Backwards, since each tile moves up by `start`.
        for tile in (0..tiles).rev() {
            by_cell.copy_from_slice(&values[tile * size..][..size]);
            for (k, row) in values[start + tile * size..][..size].chunks_exact_mut(WIDTH).enumerate() {
                for (i, stored) in row.iter_mut().enumerate() {
                    *stored = scale(by_cell[i * velocities + k], exponent + i64::from(shifts[k]));
                }
            }
        }
        let current = Published { summaries: vec![Summary::default(); tiles], outflows: vec![0.0; tiles * velocities] };
        Self { cells, velocities, values, start, macroscopic, next: current.clone(), current, backwards: false }
    }

    /// The inverse of [`new`](Self::new).
    pub fn into_state(self, exponent: i64, shifts: &[i32]) -> State {
        let u = self.densities().map(|u| scale(u, -exponent)).collect();
        let Self { cells, velocities, mut values, start, .. } = self;
        let size = velocities * WIDTH;
        let mut by_velocity = vec![0.0; size];
        for tile in 0..cells.div_ceil(WIDTH) {
            by_velocity.copy_from_slice(&values[start + tile * size..][..size]);
            for (i, cell) in values[tile * size..][..size].chunks_exact_mut(velocities).enumerate() {
                for (k, f) in cell.iter_mut().enumerate() {
                    *f = scale(by_velocity[k * WIDTH + i], -exponent - i64::from(shifts[k]));
                }
            }
        }
        values.truncate(cells * velocities);
        State::from_parts(u, values)
    }

    /// The stored u of each cell.
    pub fn densities(&self) -> impl Iterator<Item = f64> + Clone {
        self.macroscopic.iter().flat_map(|tile| tile.u).take(self.cells)
    }

    /// Each stored value of f, after the index of its velocity.
    pub fn values(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        let rows = self.values[self.start..].chunks_exact(WIDTH).enumerate();
        rows.flat_map(|(index, row)| {
            let (tile, k) = (index / self.velocities, index % self.velocities);
            row.iter().take(self.cells - tile * WIDTH).map(move |&x| (k, x))
        })
    }

    pub fn summaries(&self) -> &[Summary] {
        &self.current.summaries
    }

    /// Applies `weights` to every tile.
    pub fn advance(&mut self, level: Level, weights: &Weights) {
        let (cells, velocities, tiles) = (self.cells, self.velocities, self.macroscopic.len());
        let per_task = TASK_VALUES.div_ceil(velocities * WIDTH);
        let (rows, _) = self.values[self.start..].as_chunks_mut::<WIDTH>();
        let mut tasks: Vec<Task> = (rows.chunks_mut(per_task * velocities).zip(self.macroscopic.chunks_mut(per_task)))
            .zip(self.next.summaries.chunks_mut(per_task).zip(self.next.outflows.chunks_mut(per_task * velocities)))
            .enumerate()
            .map(|(index, ((rows, macroscopic), (summaries, outflows)))| Task {
                first: index * per_task,
                rows,
                macroscopic,
                summaries,
                outflows,
            })
            .collect();
        let neighbour = |tile: usize| Neighbour {
            summary: &self.current.summaries[tile],
            outflow: &self.current.outflows[tile * velocities..][..velocities],
        };
        let backwards = self.backwards;
        let run = |task: &mut Task| {
            for offset in in_turn(task.macroscopic.len(), backwards) {
                let index = task.first + offset;
                let tile = Tile {
                    cells: (cells - index * WIDTH).min(WIDTH),
                    rows: &mut task.rows[offset * velocities..][..velocities],
                    macroscopic: &mut task.macroscopic[offset],
                    summary: &mut task.summaries[offset],
                    outflow: &mut task.outflows[offset * velocities..][..velocities],
                };
                let (left, right) = (neighbour((index + tiles - 1) % tiles), neighbour((index + 1) % tiles));
                dispatch!(level, simd => tile.advance(simd, weights, &left, &right));
            }
        };
        if cells * velocities >= THREADED_FROM {
            tasks.par_iter_mut().for_each(run);
        } else {
            in_turn(tasks.len(), backwards).for_each(|index| run(&mut tasks[index]));
        }
        // A pass starts where the last one ended, on the tiles that are still in the cache.
        self.backwards = !backwards;
        std::mem::swap(&mut self.current, &mut self.next);
    }
}

/// The indices below `count`, in one direction or the other.
fn in_turn(count: usize, backwards: bool) -> impl Iterator<Item = usize> {
    (0..count).map(move |turn| if backwards { count - 1 - turn } else { turn })
}

/// Consecutive tiles that one thread updates.
struct Task<'a> {
    first: usize,
    rows: &'a mut [Row],
    macroscopic: &'a mut [Macroscopic],
    summaries: &'a mut [Summary],
    outflows: &'a mut [f64],
}

/// `value`·2^`exponent`.
pub(super) fn scale(value: f64, exponent: i64) -> f64 {
    libm::scalbn(value, exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
}
