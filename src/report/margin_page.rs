//! The report on a user's own time-step margin.

use rayon::prelude::*;
use serde_json::Value;

use super::page::{Block, Page, Text};
use super::plot::{Axis, Chart, Figure, Series, evenly};
use super::study::amplification::by_part;
use super::{Bundle, Kind};
use crate::Result;
use crate::fourier::{Margin, Symbol};
use crate::model::Params;
use crate::numeric::{largest, significant};
use crate::scheme::Part;

/// `summary` is the table that `margin` prints, and `results` its JSON. Without a `margin`, the
/// quadrature was too poor for there to be one.
pub(crate) fn margin_report(
    params: &Params,
    margin: Option<&Margin>,
    summary: Vec<Vec<String>>,
    results: Value,
    command: &str,
) -> Result<Bundle> {
    let (grid, number) = (params.grid(), |value| significant(value, 6));
    let lead = match margin {
        None => "**The quadrature is too poor for the question to have an answer.**".to_owned(),
        Some(margin) if margin.norm.dt.is_infinite() => "**The norm grows at no time step.**".to_owned(),
        Some(margin) => format!(
            "**The norm first grows at Δt ≈ {}.** That is {} times the CFL step{}.",
            number(margin.norm.dt),
            significant(margin.norm.dt / margin.dt_cfl, 4),
            if margin.cfl_is_safe() { "" } else { ", so the CFL condition is unsafe here" }
        ),
    };
    let spacing = grid.dc().map(|dc| format!(" and Δc = {}", number(dc))).unwrap_or_default();
    let (a, theta, dx) = (number(grid.a()), number(grid.theta()), number(params.model().dx()));
    let case = format!(
        r"For a = {a}, θ = {theta} and Δx = {dx}, on a {} grid with K = {}{spacing}, in the norm $\lVert U \rVert^2 = \sum \Delta x \, \Delta c \, f^2 / \omega$.",
        grid.quadrature(),
        grid.k()
    );
    let mut blocks = vec![Block::Lead(Text::marked(lead)), Block::text(case)];
    blocks.extend(
        grid.shortfall().map(|shortfall| {
            Block::Paragraph(Text::plain(format!("The theorem does not cover this grid: {shortfall}.")))
        }),
    );
    blocks.push(Block::table(
        ["Quantity", "Result"],
        summary.into_iter().map(|row| row.iter().map(|cell| Text::plain(cell.trim())).collect()),
    ));
    let by_wave = by_part(params, "amplification", "Amplification of each sub-method")?
        .with_caption(format!("At Δt = {}.", number(params.dt())));
    let figures = margin.map(|margin| by_time_step(params, margin)).transpose()?.into_iter().chain([by_wave]);
    blocks.push(Block::Figures(figures.map(|figure| Figure { command: command.to_owned(), ..figure }).collect()));
    let title = format!("Stability margin of the {} scheme", params.model().scheme());
    Bundle::new(Kind::Margin, &Page { title, blocks }, results, Vec::new())
}

fn by_time_step(params: &Params, margin: &Margin) -> Result<Figure> {
    let ends = || margin.stable_intervals.iter().flatten().copied().filter(|dt| dt.is_finite() && *dt > 0.0);
    let last = 1.15 * largest(ends().chain([margin.dt_cfl]));
    // The middle of each gap is sampled too, or a narrow window could fall between two samples.
    let gaps = margin.stable_intervals.windows(2).map(|pair| 0.5 * (pair[0][1] + pair[1][0]));
    let mut steps: Vec<f64> = evenly(0.0, last, 121).into_iter().chain(ends()).chain(gaps).collect();
    steps.sort_by(f64::total_cmp);
    let worst = |&dt: &f64| {
        let symbol = Symbol::new(&params.model().with_dt(dt).ok()?, Part::Step);
        Some((dt, symbol.norm(symbol.worst_xi())))
    };
    let curve: Vec<(f64, f64)> = steps.par_iter().filter_map(worst).collect();
    let (low, high) = (0.99, largest(curve.iter().map(|point| point.1).chain([1.01])));
    let series = vec![
        Series::region("stable", margin.stable_intervals.iter().map(|&[from, to]| [(from, low), (to.min(last), high)])),
        Series::reference("the CFL step", [(margin.dt_cfl, low), (margin.dt_cfl, high)]),
        Series::curve("the whole step", curve),
    ];
    let figure = Chart { x: Axis::linear("Δt"), y: Axis::linear("largest ‖G(ξ)‖"), series }
        .figure("time-steps", "Growth against the time step")?;
    Ok(figure.with_caption(
        "The most that one step multiplies the norm by. It is never below 1, since a uniform state stays.",
    ))
}
