//! Where on the grid a mode lives.

use crate::numeric::{euclidean_norm, largest};
use crate::stability::whole_grid::grid::Grid;

/// A mode lives at the walls of an axis if the layers beside them hold this share of its square. It only words.
const MOSTLY: f64 = 0.75;

pub(super) struct Location {
    /// The size of the mode in each cell, the largest being 1.
    pub sizes: Vec<f64>,
    /// Such as `x-low`.
    pub walls: Vec<String>,
    grid: Grid,
}

impl Location {
    /// `magnitudes` has one for each value of the grid.
    pub fn of(grid: Grid, magnitudes: &[f64]) -> Self {
        let sizes: Vec<f64> =
            magnitudes.chunks(grid.components()).map(|cell| euclidean_norm(cell.iter().copied())).collect();
        let top = largest(sizes.iter().copied()).max(f64::MIN_POSITIVE);
        let sizes: Vec<f64> = sizes.iter().map(|size| size / top).collect();
        let total: f64 = sizes.iter().map(|size| size * size).sum();

        let mut walls = Vec::new();
        for (axis, &cells) in grid.shape().iter().enumerate() {
            let depth = (cells / 6).max(1);
            let share_in = |layers: std::ops::Range<usize>| {
                let within = (0..grid.cells()).filter(|&cell| layers.contains(&grid.position(cell)[axis]));
                within.map(|cell| sizes[cell] * sizes[cell]).sum::<f64>() / total
            };
            let shares = [("low", share_in(0..depth)), ("high", share_in(cells - depth..cells))];
            if shares[0].1 + shares[1].1 >= MOSTLY {
                let held = shares.into_iter().filter(|(_, share)| *share >= 0.2);
                walls.extend(held.map(|(side, _)| format!("{}-{side}", ["x", "y", "z"][axis])));
            }
        }
        Self { sizes, walls, grid }
    }

    /// Such as "at the wall x-high, and is largest in cell 40". Cells count from 1.
    pub fn in_words(&self) -> String {
        let peak = self.sizes.iter().position(|&size| size == 1.0).unwrap_or(0);
        let position = self.grid.position(peak).map(|index| (index + 1).to_string());
        let cell = position[..self.grid.shape().len()].join(", ");
        let place = match self.walls.as_slice() {
            [] => "inside".to_owned(),
            [wall] => format!("at the wall {wall}"),
            walls => format!("at the walls {}", walls.join(" and ")),
        };
        format!("{place}, and is largest in cell {cell}")
    }
}
