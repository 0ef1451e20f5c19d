//! Periodic grids in one to three dimensions, with the last index running fastest.

/// The cells along each of three axes. An axis that is not used has one.
pub(crate) fn three_axes(shape: &[usize]) -> [usize; 3] {
    [0, 1, 2].map(|axis| shape.get(axis).copied().unwrap_or(1))
}

/// The smallest square grid with enough cells to measure noise on.
pub(crate) fn smallest(dimension: usize) -> Vec<usize> {
    vec![[64, 12, 8][dimension - 1]; dimension]
}

/// Every position in a box, in the order of storage.
pub(crate) fn positions([nx, ny, nz]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..nx).flat_map(move |x| (0..ny).flat_map(move |y| (0..nz).map(move |z| [x, y, z])))
}

/// The number of the cell at `position`, which may lie beyond the far ends.
pub(crate) fn cell_at(position: [usize; 3], sides: [usize; 3]) -> usize {
    (0..3).fold(0, |cell, axis| cell * sides[axis] + position[axis] % sides[axis])
}

/// The state in which each cell holds the values of the one `by` further on.
pub(crate) fn shifted(state: &[f64], shape: &[usize], by: [usize; 3]) -> Vec<f64> {
    let sides = three_axes(shape);
    let components = state.len() / sides.iter().product::<usize>();
    let source = |position: [usize; 3]| cell_at([0, 1, 2].map(|axis| position[axis] + by[axis]), sides);
    positions(sides).flat_map(|position| &state[source(position) * components..][..components]).copied().collect()
}
