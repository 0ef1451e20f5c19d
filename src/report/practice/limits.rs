//! The true limits of the second-order schemes, on a line and on D2Q9.

use serde_json::json;

use crate::Result;
use crate::numeric::significant;
use crate::report::bundle::Records;
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::{Axis, Chart, Series};
use crate::report::study::gas::limits::{GasLimits, Limit, Limits, TABULATED};
use crate::report::text::{Text, listed, rounded_down};

pub(in crate::report) fn figures(all: &GasLimits) -> Result<Vec<Figure>> {
    Ok(vec![line_figure(all)?, plane_figure(all)?])
}

fn line_figure(all: &GasLimits) -> Result<Figure> {
    chart(&all.bgk).figure("gas-limits-line", "True limits on a line")
}

fn plane_figure(all: &GasLimits) -> Result<Figure> {
    chart(&all.d2q9).figure("gas-limits-d2q9", "True limits on D2Q9")
}

fn chart(limits: &Limits) -> Chart {
    let curve = |run: &[Limit]| Series::curve(run[0].scheme, run.iter().map(|limit| (limit.ratio, limit.cfl)));
    let mut series: Vec<Series> = limits.by_scheme().map(curve).collect();
    let ratios: Vec<f64> = limits.limits.iter().map(|limit| limit.ratio).collect();
    series.push(Series::level("CFL number 1", &ratios, 1.0));
    Chart { x: Axis::log("Δt/τ"), y: Axis::linear("largest stable CFL number"), series }
}

pub(in crate::report) fn on_a_line(all: &GasLimits, records: &mut Records) -> Result<Vec<Block>> {
    records.result("gas_limits", json!(all));
    let mut both = rows(&all.bgk, ", BGK", &|limit| limit.cfl);
    both.extend(rows(&all.shakhov, ", Shakhov", &|limit| limit.cfl));
    Prose::new(include_str!("line.txt"))
        .word("flags", &all.bgk.flags)
        .figures(vec![line_figure(all)?])
        .block("limits", table(both))
        .read()
}

pub(in crate::report) fn on_a_plane(all: &GasLimits) -> Result<Vec<Block>> {
    Prose::new(include_str!("plane.txt"))
        .word("flags", &all.d2q9.flags)
        .figures(vec![plane_figure(all)?])
        .block("by sum", table(rows(&all.d2q9, "", &|limit| limit.cfl)))
        .block("by speed", table(rows(&all.d2q9, "", &|limit| limit.nu)))
        .read()
}

fn table(rows: Vec<Vec<Text>>) -> Block {
    let mut headings = vec!["Δt/τ".to_owned()];
    headings.extend(TABULATED.map(|ratio| significant(ratio, 1)));
    Block::table(headings, rows)
}

/// A row for each scheme. A limit below 1 stands out.
fn rows(limits: &Limits, suffix: &str, value_of: &dyn Fn(&Limit) -> f64) -> Vec<Vec<Text>> {
    let cell = |limit: &Limit| {
        let value = value_of(limit);
        let bound = if limit.undecided_beyond { "≥ " } else { "" };
        let words = format!("{bound}{}", rounded_down(value, 2));
        if value < 1.0 { Text::strong(words) } else { Text::plain(words) }
    };
    let row = |run: &[Limit]| {
        let mut row = vec![Text::marked(listed([run[0].scheme]) + suffix)];
        row.extend(run.iter().filter(|limit| TABULATED.contains(&limit.ratio)).map(cell));
        row
    };
    limits.by_scheme().map(row).collect()
}
