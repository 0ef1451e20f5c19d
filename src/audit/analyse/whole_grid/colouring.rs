//! Colouring the cells so that no cell reads two of one colour. One run then gives the columns of
//! all cells of a colour (Curtis, Powell and Reid, 1974).

use crate::stability::whole_grid::grid::Grid;

/// How far a disturbance spreads along one axis in a step.
#[derive(Clone, Copy)]
struct Spread {
    cells: usize,
    back: usize,
    ahead: usize,
    /// Whether it passes from one end to the other, as along the periodic axis of a channel.
    wraps: bool,
}

impl Spread {
    fn width(self) -> usize {
        (self.back + self.ahead + 1).min(self.cells)
    }

    /// Round a ring, the colours start afresh in each of so many stretches, none shorter than the width.
    fn stretches(self) -> usize {
        self.cells / self.width()
    }

    fn colours(self) -> usize {
        if self.wraps { self.cells.div_ceil(self.stretches()) } else { self.width() }
    }

    fn cells_of(self, colour: usize) -> Vec<usize> {
        if !self.wraps {
            return (colour..self.cells).step_by(self.width()).collect();
        }
        let start = |stretch: usize| stretch * self.cells / self.stretches();
        (0..self.stretches()).filter_map(|stretch| (start(stretch)..start(stretch + 1)).nth(colour)).collect()
    }

    fn reached_from(self, cell: usize) -> Vec<usize> {
        if self.width() == self.cells {
            (0..self.cells).collect()
        } else if self.wraps {
            (0..self.width()).map(|at| (cell + self.cells + at - self.back) % self.cells).collect()
        } else {
            (cell.saturating_sub(self.back)..self.cells.min(cell + self.ahead + 1)).collect()
        }
    }
}

pub(super) struct Colouring {
    grid: Grid,
    axes: [Spread; 3],
    widenings: u32,
}

impl Colouring {
    /// The colouring of a step in which each cell reads only itself.
    pub fn new(grid: Grid) -> Self {
        Self { grid, axes: grid.axes().map(|cells| Spread { cells, back: 0, ahead: 0, wraps: false }), widenings: 0 }
    }

    /// Makes room for a disturbance of the cell `from` to reach the cell `to`.
    pub fn allow(&mut self, from: usize, to: usize) {
        let (from, to) = (self.grid.position(from), self.grid.position(to));
        for (axis, spread) in self.axes.iter_mut().enumerate() {
            let direct = from[axis].abs_diff(to[axis]);
            let wraps = 2 * direct > spread.cells;
            let side = if (to[axis] > from[axis]) == wraps { &mut spread.back } else { &mut spread.ahead };
            *side = direct.min(spread.cells - direct).max(*side);
            spread.wraps |= wraps;
        }
    }

    /// Whether every cell has its own colour.
    pub fn is_widest(&self) -> bool {
        self.axes.iter().all(|spread| spread.width() == spread.cells)
    }

    /// Allows for a wider stencil, by more each time.
    pub fn widen(&mut self) {
        for spread in &mut self.axes {
            spread.back += 1 << self.widenings;
            spread.ahead += 1 << self.widenings;
            spread.wraps |= self.widenings > 0;
        }
        self.widenings += 1;
    }

    /// The cells of each colour.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let palette = Grid::new(&self.axes.map(Spread::colours), 1);
        let class = |colour: usize| {
            let colour = palette.position(colour);
            self.cells_in([0, 1, 2].map(|axis| self.axes[axis].cells_of(colour[axis])))
        };
        (0..palette.cells()).map(class).collect()
    }

    /// The cells that a disturbance of `cell` may reach.
    pub fn reached_from(&self, cell: usize) -> Vec<usize> {
        let position = self.grid.position(cell);
        self.cells_in([0, 1, 2].map(|axis| self.axes[axis].reached_from(position[axis])))
    }

    fn cells_in(&self, [xs, ys, zs]: [Vec<usize>; 3]) -> Vec<usize> {
        let mut cells = Vec::new();
        for &x in &xs {
            for &y in &ys {
                cells.extend(zs.iter().map(|&z| self.grid.cell([x, y, z])));
            }
        }
        cells
    }
}
