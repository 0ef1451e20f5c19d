//! The report on a user's own time-step margin, for the paper's model.

use serde_json::Value;

use crate::Result;
use crate::fourier::Margin;
use crate::model::Params;
use crate::numeric::{largest, significant};
use crate::report::bundle::{Bundle, Kind, Records};
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::paper::amplification::by_part;
use crate::report::plot::{Axis, Chart, Series};
use crate::report::study::amplification::against_time_step;
use crate::report::text::Text;

/// `summary` is the table that `margin` prints, and `results` its JSON. Without a `margin`, the
/// quadrature was too poor for there to be one.
pub(crate) fn margin_report(
    params: &Params,
    margin: Option<&Margin>,
    summary: Vec<Vec<String>>,
    results: Value,
    command: &str,
) -> Result<Bundle> {
    let (model, grid) = (params.model(), params.grid());
    let precise = |value| significant(value, 6);
    let limit = margin.map_or(f64::NAN, |margin| margin.norm.dt);
    let shortfall = grid.shortfall();
    let mut figures = vec![by_part(params).figure("amplification", "Amplification of each sub-method")?];
    if let Some(margin) = margin {
        figures.push(by_time_step(params, margin)?);
    }
    let blocks = Prose::new(include_str!("margin.txt"))
        .fact("has margin", margin.is_some())
        .fact("never grows", limit == f64::INFINITY)
        .fact("CFL is safe", margin.is_some_and(Margin::cfl_is_safe))
        .word("limit", precise(limit))
        .number("multiple", limit / model.dt_cfl())
        .word("a", precise(grid.a()))
        .word("theta", precise(grid.theta()))
        .word("dx", precise(model.dx()))
        .word("dt", precise(params.dt()))
        .word("quadrature", grid.quadrature())
        .word("k", grid.k())
        .word("spacing", grid.dc().map(|dc| format!(" and Δc = {}", precise(dc))).unwrap_or_default())
        .fact("poor grid", shortfall.is_some())
        .word("shortfall", shortfall.unwrap_or_default())
        .block("summary", summary_table(summary))
        .figures(figures)
        .read()?;
    let title = format!("Stability margin of the {} scheme", model.scheme());
    Bundle::of_page(Kind::Margin, &title, blocks, Records::of(results), command)
}

pub(super) fn summary_table(summary: Vec<Vec<String>>) -> Block {
    let rows = summary.iter().map(|row| row.iter().map(|cell| Text::plain(cell.trim())).collect());
    Block::table(["Quantity", "Result"], rows)
}

fn by_time_step(params: &Params, margin: &Margin) -> Result<Figure> {
    let curve = against_time_step(params.model(), margin);
    let last = curve.last().map_or(margin.dt_cfl, |&(dt, _)| dt);
    let bottom = 0.99;
    let top = largest(curve.iter().map(|&(_, norm)| norm).chain([1.01]));
    let stable = margin.stable_intervals.iter().map(|&[from, to]| [(from, bottom), (to.min(last), top)]);
    let series = vec![
        Series::region("stable", stable),
        Series::reference("the CFL step", [(margin.dt_cfl, bottom), (margin.dt_cfl, top)]),
        Series::curve("the whole step", curve),
    ];
    let chart = Chart { x: Axis::linear("Δt"), y: Axis::linear("largest ‖G(ξ)‖"), series };
    chart.figure("time-steps", "Growth against the time step")
}
