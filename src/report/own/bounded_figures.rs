//! The figures of an audit of the whole grid.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Result;
use crate::audit::WholeGrid;
use crate::numeric::largest;
use crate::report::field::{Field, Samples, evenly};
use crate::report::figure::Figure;
use crate::report::plot::{Axis, Chart, HeatMap, Series};

/// Where the slowest mode lives. In three dimensions it is seen along z.
pub(super) fn mode(sizes: &[f64], shape: &[usize]) -> Result<Option<Figure>> {
    const TITLE: &str = "Where the least damped mode lives";
    if sizes.is_empty() {
        return Ok(None);
    }
    let figure = match *shape {
        [columns, rows, ..] if columns > 1 && rows > 1 => {
            let depth = sizes.len() / (columns * rows);
            let size_at = |column, row| largest(sizes[(column * rows + row) * depth..][..depth].iter().copied());
            let [x, y] = [columns, rows].map(|cells| Samples::linear((0..cells).map(|cell| cell as f64).collect()));
            let map = HeatMap {
                field: &Field::above(x, y, 0.5, &size_at),
                x_label: "cell along x",
                y_label: "cell along y",
                colour: Axis::linear("size of the mode"),
                hatching: "above half its peak",
                warns: false,
            };
            map.figure("mode", TITLE)
        }
        _ => {
            let curve = sizes.iter().enumerate().map(|(cell, &size)| (cell as f64, size));
            let ends = [0.0, (sizes.len() - 1) as f64];
            let series = vec![Series::curve("the mode", curve), Series::level("nothing", &ends, 0.0)];
            Chart { x: Axis::linear("cell"), y: Axis::linear("size of the mode"), series }.figure("mode", TITLE)
        }
    };
    figure.map(Some)
}

pub(super) fn eigenvalues(whole_grid: &WholeGrid) -> Result<Option<Figure>> {
    if whole_grid.eigenvalues.is_empty() {
        return Ok(None);
    }
    let circle = evenly(0.0, TAU, 121).into_iter().map(Complex64::cis).map(|z| (z.re, z.im));
    let series = vec![
        Series::reference("the unit circle", circle),
        Series::dots("eigenvalues", whole_grid.eigenvalues.iter().map(|&[re, im]| (re, im))),
    ];
    let chart = Chart { x: Axis::linear("real part"), y: Axis::linear("imaginary part"), series };
    chart.figure("eigenvalues", "Eigenvalues of the whole grid").map(Some)
}
