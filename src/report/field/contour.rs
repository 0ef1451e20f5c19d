//! The outline of a region on a grid, by marching squares.

use std::collections::BTreeMap;

/// A column and a row of the grid.
pub(super) type Node = (usize, usize);

/// Closed polygons. A place lies in the region if an odd number of them go round it.
pub(in crate::report) type Outline = Vec<Vec<(f64, f64)>>;

/// A node that may lie one step beyond the grid. Those count as outside, so every polygon closes.
type Corner = (isize, isize);

/// The outline of the nodes that are `inside`, in columns and rows. `crossing` tells how far the
/// border lies from a node inside towards its neighbour outside, from 0 to 1.
pub(super) fn outline(
    (columns, rows): Node,
    inside: &dyn Fn(Node) -> bool,
    crossing: &dyn Fn(Node, Node) -> f64,
) -> Outline {
    let on_grid = |(column, row): Corner| {
        let node = (usize::try_from(column).ok()?, usize::try_from(row).ok()?);
        (node.0 < columns && node.1 < rows).then_some(node)
    };
    let place = |[inner, outer]: [Corner; 2]| {
        let fraction = on_grid(inner).zip(on_grid(outer)).map_or(0.0, |(inner, outer)| crossing(inner, outer));
        let between = |from: isize, to: isize| from as f64 + fraction * (to - from) as f64;
        (between(inner.0, outer.0), between(inner.1, outer.1))
    };

    let mut next_side = sides_in_order((columns, rows), &|corner| on_grid(corner).is_some_and(inside));
    let mut polygons = Vec::new();
    while let Some((first, mut side)) = next_side.pop_first() {
        let mut polygon = vec![place(first)];
        while let Some(following) = next_side.remove(&side) {
            polygon.push(place(side));
            side = following;
        }
        polygon.dedup();
        polygons.push(polygon);
    }
    polygons
}

/// For each side of a square that the border crosses, as its corner inside and its corner outside,
/// the side that it crosses next.
fn sides_in_order((columns, rows): Node, inside: &dyn Fn(Corner) -> bool) -> BTreeMap<[Corner; 2], [Corner; 2]> {
    let mut next_side = BTreeMap::new();
    for column in -1..columns as isize {
        for row in -1..rows as isize {
            let corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)];
            let corner = |at: usize| corners[at % 4];
            // Going round the square, the border joins each way out of the region to the next way in.
            for out in (0..4).filter(|&at| inside(corner(at)) && !inside(corner(at + 1))) {
                let back = (out + 2..out + 4).find(|&at| inside(corner(at))).unwrap_or(out + 4);
                next_side.insert([corner(out), corner(out + 1)], [corner(back), corner(back - 1)]);
            }
        }
    }
    next_side
}
