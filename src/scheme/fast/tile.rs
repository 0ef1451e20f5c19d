//! The step on a tile of neighbouring cells, with one cell in each SIMD lane.
//!
//! One pass updates f and takes the moments and the norm of the new values. A tile sees its
//! neighbours only through what they published in the last pass, so tiles may run in any order.

use fearless_simd::{Simd, f64x4, f64x8, prelude::*};

use super::weights::{VelocityWeights, Weights};

const LANES: usize = 8;
const VECTORS: usize = 4;

/// The cells of a tile.
pub(super) const WIDTH: usize = LANES * VECTORS;

/// Stored values below about this, 2^−900, become 0 before they can turn subnormal.
const NEGLIGIBLE: f64 = f64::from_bits((1023 - 900) << 52);

/// Adding this, 2^−848, and taking it off again rounds to a multiple of [`NEGLIGIBLE`], or half of it.
/// That costs less than a comparison, and leaves values above 2^−794 as they are.
const ROUNDER: f64 = NEGLIGIBLE / f64::EPSILON;

/// Sums of squares start from this, 2^−1000, so that no fused multiply-add gives a subnormal.
const SQUARES_FLOOR: f64 = f64::from_bits((1023 - 1000) << 52);

/// One quantity in each cell of a tile.
pub(super) type Row = [f64; WIDTH];

/// What a cell adds to u^g and to the upwind flux Σ Δc c f / c_max at one of its interfaces.
#[derive(Clone, Copy, Default)]
struct Share<T> {
    density: T,
    flux: T,
}

/// What a tile keeps for each cell besides f.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Macroscopic {
    pub u: Row,
    to_left: Share<Row>,
    to_right: Share<Row>,
}

/// What a tile publishes: the shares of its end cells, and its part of ‖U‖² and ‖u‖².
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    to_left: Share<f64>,
    to_right: Share<f64>,
    pub squares: f64,
    pub density_squares: f64,
}

/// What a neighbouring tile published.
pub(super) struct Neighbour<'a> {
    pub summary: &'a Summary,
    pub outflow: &'a [f64],
}

/// A tile, and the places where it publishes.
pub(super) struct Tile<'a> {
    /// How many lanes hold cells. The rest are set to 0 in each pass.
    pub cells: usize,
    /// A row for each velocity.
    pub rows: &'a mut [Row],
    pub macroscopic: &'a mut Macroscopic,
    pub summary: &'a mut Summary,
    /// For each velocity, the value in the tile's last cell downwind.
    pub outflow: &'a mut [f64],
}

/// Sums over the velocities of one direction, for each cell.
struct Moments {
    mass: Row,
    momentum: Row,
    /// Summed over the cells too.
    squares: f64,
}

/// The rows that every velocity's update reads.
struct Sources {
    interface_jump: Row,
    u: Row,
    /// 1 in the lanes that hold a cell, and 0 in the rest.
    occupied: Row,
}

impl Tile<'_> {
    #[inline(always)]
    pub fn advance<S: Simd>(mut self, simd: S, weights: &Weights, left: &Neighbour, right: &Neighbour) {
        let sources = self.advance_density(weights, left.summary, right.summary);
        if self.cells < WIDTH {
            for (row, inflow) in self.rows[..weights.leftward].iter_mut().zip(right.outflow) {
                row[self.cells] = *inflow;
            }
        }
        // The usual tile gets a loop of its own, with no branch in it.
        let [leftward, resting, rightward] = if self.cells == WIDTH && weights.incoming_mass == 0.0 {
            self.sweep_all::<S, false>(simd, weights, [left, right], &sources)
        } else {
            self.sweep_all::<S, true>(simd, weights, [left, right], &sources)
        };
        self.publish(simd, weights, [&leftward, &resting, &rightward]);
    }

    /// `FV:f` for the leftward, the resting and the rightward velocities.
    #[inline(always)]
    fn sweep_all<S: Simd, const GENERAL: bool>(
        &mut self,
        simd: S,
        weights: &Weights,
        [left, right]: [&Neighbour; 2],
        sources: &Sources,
    ) -> [Moments; 3] {
        let (first_resting, first_rightward) = (weights.leftward, weights.leftward + weights.resting);
        let all = weights.velocities.len();
        [
            self.sweep::<S, false, GENERAL>(simd, weights, 0..first_resting, right.outflow, sources),
            self.sweep::<S, true, GENERAL>(simd, weights, first_resting..first_rightward, left.outflow, sources),
            self.sweep::<S, true, GENERAL>(simd, weights, first_rightward..all, left.outflow, sources),
        ]
    }

    /// `FV:u`.
    #[inline(always)]
    fn advance_density(&mut self, weights: &Weights, left: &Summary, right: &Summary) -> Sources {
        let Macroscopic { u, to_left, to_right } = &mut *self.macroscopic;
        let density = at_interfaces(
            self.cells,
            left.to_right.density,
            &to_right.density,
            &to_left.density,
            right.to_left.density,
        );
        let flux = at_interfaces(self.cells, left.to_right.flux, &to_right.flux, &to_left.flux, right.to_left.flux);
        let (mut interface_jump, mut occupied) = ([0.0; WIDTH], [1.0; WIDTH]);
        if self.cells < WIDTH {
            occupied[self.cells..].fill(0.0);
        }
        for i in 0..WIDTH {
            interface_jump[i] = density[i + 1] - density[i];
            let outflow = weights.free_flux * (flux[i + 1] - flux[i]) + weights.collided_flux * interface_jump[i];
            let new = weights.own_density * u[i] - outflow;
            u[i] = if new.abs() < NEGLIGIBLE { 0.0 } else { new * occupied[i] };
        }
        Sources { interface_jump, u: *u, occupied }
    }

    /// `FV:f` for the velocities of one direction. Only the `GENERAL` loop sums the mass, and takes
    /// lanes that hold no cell.
    #[inline(always)]
    fn sweep<S: Simd, const RIGHTWARD: bool, const GENERAL: bool>(
        &mut self,
        simd: S,
        weights: &Weights,
        range: std::ops::Range<usize>,
        inflow: &[f64],
        sources: &Sources,
    ) -> Moments {
        if !GENERAL && size_of::<S::f64s>() == size_of::<f64x4<S>>() {
            return self.sweep_with_avx2::<S, RIGHTWARD>(simd, weights, range, inflow, sources);
        }
        let (zero, floor) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, SQUARES_FLOOR));
        let (occupied, rounder) = (load(simd, &sources.occupied), f64x8::splat(simd, ROUNDER));
        let (jump, u) = (load(simd, &sources.interface_jump), load(simd, &sources.u));
        let (mut mass, mut momentum, mut squares) = ([zero; VECTORS], [zero; VECTORS], zero);
        let downwind = if RIGHTWARD { (self.cells - 1) % WIDTH } else { 0 };
        let rows = self.rows[range.clone()].iter_mut().zip(&weights.velocities[range.clone()]);
        let ends = inflow[range.clone()].iter().zip(&mut self.outflow[range]);
        for ((row, &w), (&inflow, outflow)) in rows.zip(ends) {
            let (old, inflow) = (load(simd, row), f64x8::splat(simd, inflow));
            let mut row_squares = floor;
            for j in 0..VECTORS {
                let upwind = if RIGHTWARD {
                    (if j == 0 { inflow } else { old[j - 1] }).slide::<{ LANES - 1 }>(old[j])
                } else {
                    old[j].slide::<1>(if j + 1 == VECTORS { inflow } else { old[j + 1] })
                };
                let transported = upwind.mul_add(w.upwind, old[j] * w.own);
                let relaxed = u[j].mul_add(w.equilibrium, jump[j].mul_add(w.interface, transported));
                let mut new = (relaxed + rounder) - rounder;
                if GENERAL {
                    new *= occupied[j];
                    mass[j] = new.mul_add(w.mass, mass[j]);
                }
                new.store_slice(&mut row[j * LANES..][..LANES]);
                momentum[j] = new.mul_add(w.momentum, momentum[j]);
                row_squares = new.mul_add(new, row_squares);
            }
            squares = row_squares.mul_add(w.square, squares);
            *outflow = row[downwind];
        }
        Moments { mass: store(mass), momentum: store(momentum), squares: squares.reduce_sum() }
    }

    /// The usual loop for AVX2. The sums get a loop of their own: 16 registers do not hold them beside the update, and the
    /// processor overlaps only short chains of operations.
    #[inline(always)]
    fn sweep_with_avx2<S: Simd, const RIGHTWARD: bool>(
        &mut self,
        simd: S,
        weights: &Weights,
        range: std::ops::Range<usize>,
        inflow: &[f64],
        sources: &Sources,
    ) -> Moments {
        if range.is_empty() {
            return Moments { mass: [0.0; WIDTH], momentum: [0.0; WIDTH], squares: 0.0 };
        }
        let (rows, velocities) = (&mut self.rows[range.clone()], &weights.velocities[range.clone()]);
        advance_rows::<S, RIGHTWARD>(simd, rows, velocities, &inflow[range.clone()], sources);

        let (zero, floor) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, SQUARES_FLOOR));
        let (mut momentum, mut squares) = ([zero; WIDTH / 4], [zero; 2]);
        for ((row, w), outflow) in rows.iter().zip(velocities).zip(&mut self.outflow[range]) {
            let mut row_squares = [floor; 2];
            for j in 0..WIDTH / 4 {
                let new = f64x4::from_slice(simd, &row[4 * j..][..4]);
                momentum[j] = new.mul_add(w.momentum, momentum[j]);
                row_squares[j % 2] = new.mul_add(new, row_squares[j % 2]);
            }
            squares = [row_squares[0].mul_add(w.square, squares[0]), row_squares[1].mul_add(w.square, squares[1])];
            *outflow = row[if RIGHTWARD { WIDTH - 1 } else { 0 }];
        }
        let squares = (squares[0] + squares[1]).reduce_sum();
        let mut moments = Moments { mass: [0.0; WIDTH], momentum: [0.0; WIDTH], squares };
        for (sum, cells) in momentum.iter().zip(moments.momentum.chunks_exact_mut(4)) {
            sum.store_slice(cells);
        }
        moments
    }

    /// Prepares `ug-interface` and `numerical-flux:F` of the next step, and sums the norms.
    #[inline(always)]
    fn publish<S: Simd>(&mut self, simd: S, weights: &Weights, [leftward, resting, rightward]: [&Moments; 3]) {
        let Macroscopic { u, to_left, to_right } = &mut *self.macroscopic;

        for i in 0..WIDTH {
            let (momentum, shared) = (leftward.momentum[i] + rightward.momentum[i], 0.5 * resting.mass[i]);
            to_right.density[i] = weights.incoming_mass * (rightward.mass[i] + shared) + weights.momentum[0] * momentum;
            to_left.density[i] = weights.incoming_mass * (leftward.mass[i] + shared) + weights.momentum[1] * momentum;
            to_right.flux[i] = rightward.momentum[i];
            to_left.flux[i] = leftward.momentum[i];
        }
        let mut density_squares = f64x8::splat(simd, SQUARES_FLOOR);
        for u in load(simd, u) {
            density_squares = u.mul_add(u, density_squares);
        }
        let share = |side: &Share<Row>, i: usize| Share { density: side.density[i], flux: side.flux[i] };
        *self.summary = Summary {
            to_left: share(to_left, 0),
            to_right: share(to_right, self.cells - 1),
            squares: leftward.squares + resting.squares + rightward.squares,
            density_squares: density_squares.reduce_sum(),
        };
    }
}

/// `FV:f` in vectors of four cells. A second load of the upwind values costs less than a shuffle. Cells are updated against
/// the wind, so that those values are still old.
#[inline(always)]
fn advance_rows<S: Simd, const RIGHTWARD: bool>(
    simd: S,
    rows: &mut [Row],
    velocities: &[VelocityWeights],
    inflow: &[f64],
    sources: &Sources,
) {
    let at = |row: &Row, cell: usize| f64x4::from_slice(simd, &row[cell..][..4]);
    let rounder = f64x4::splat(simd, ROUNDER);
    for ((row, &w), &inflow) in rows.iter_mut().zip(velocities).zip(inflow) {
        for done in (0..WIDTH).step_by(4) {
            let cell = if RIGHTWARD { WIDTH - 4 - done } else { done };
            let old = at(row, cell);
            let upwind = match (RIGHTWARD, done + 4 < WIDTH) {
                (true, true) => at(row, cell - 1),
                (false, true) => at(row, cell + 1),
                (true, false) => f64x4::splat(simd, inflow).slide::<3>(old),
                (false, false) => old.slide::<1>(f64x4::splat(simd, inflow)),
            };
            let jump = at(&sources.interface_jump, cell);
            // Starting the sum from the rounder saves an addition.
            let gained = at(&sources.u, cell).mul_add(w.equilibrium, jump.mul_add(w.interface, rounder));
            (upwind.mul_add(w.upwind, old.mul_add(w.own, gained)) - rounder).store_slice(&mut row[cell..][..4]);
        }
    }
}

/// The sum of the two cells' shares at each interface; interface i lies left of cell i.
#[inline(always)]
fn at_interfaces(cells: usize, from_left: f64, to_right: &Row, to_left: &Row, from_right: f64) -> [f64; WIDTH + 1] {
    let mut sums = [0.0; WIDTH + 1];
    for i in 1..WIDTH {
        sums[i] = to_right[i - 1] + to_left[i];
    }
    sums[0] = from_left + to_left[0];
    sums[cells] = to_right[cells - 1] + from_right;
    sums
}

#[inline(always)]
fn load<S: Simd>(simd: S, row: &Row) -> [f64x8<S>; VECTORS] {
    let mut vectors = [f64x8::splat(simd, 0.0); VECTORS];
    for (vector, lanes) in vectors.iter_mut().zip(row.chunks_exact(LANES)) {
        *vector = f64x8::from_slice(simd, lanes);
    }
    vectors
}

#[inline(always)]
fn store<S: Simd>(vectors: [f64x8<S>; VECTORS]) -> Row {
    let mut row = [0.0; WIDTH];
    for (vector, lanes) in vectors.iter().zip(row.chunks_exact_mut(LANES)) {
        vector.store_slice(lanes);
    }
    row
}
