//! The true limit of the time step beside the CFL step.

use rayon::prelude::*;
use serde_json::json;

use super::{GRID, Section, amplification, on_grid, short};
use crate::Result;
use crate::fourier::{NormLimit, Stability};
use crate::model::SchemeKind::{self, Corrected};
use crate::model::Settings;
use crate::report::page::{Block, Text};
use crate::report::plot::{Axis, Chart, Figure, HeatMap, Series, Tile, evenly, log_spaced};

/// A limit this close to the CFL step equals it, to the accuracy of the search.
const EQUAL: f64 = 1e-9;

/// The CFL step and the norm limit at a fixed Δt/τ.
fn limit(kind: SchemeKind, a: f64, ratio: f64) -> Result<(f64, NormLimit)> {
    let model = Settings { ratio: Some(ratio), ..on_grid(kind, a) }.model()?;
    Ok((model.dt_cfl(), Stability::of(&model)?.norm_limit()))
}

/// The true limit over the CFL step, for each scheme, over a/√θ and Δt/τ.
pub(in crate::report) struct Maps(Vec<(SchemeKind, HeatMap)>);

impl Maps {
    pub fn compute() -> Result<Self> {
        let (speeds, ratios) = (log_spaced(-2.0, 2.0, 49), log_spaced(-3.0, 6.0, 37));
        let map = |&kind: &SchemeKind| {
            let tile = |at: usize| {
                let (dt_cfl, limit) = limit(kind, speeds[at % speeds.len()], ratios[at / speeds.len()])?;
                let value = limit.dt / dt_cfl;
                Ok(Tile { value, region: limit.mechanism.name(), hatched: value < 1.0 - EQUAL })
            };
            let tiles = (0..speeds.len() * ratios.len()).into_par_iter().map(tile).collect::<Result<_>>()?;
            let (x, y) = ((Axis::log("a/√θ"), speeds.clone()), (Axis::log("Δt/τ"), ratios.clone()));
            Ok((
                kind,
                HeatMap {
                    x,
                    y,
                    colour: (Axis::log("true limit ÷ CFL step"), [1.0, 100.0]),
                    hatching: "unsafe",
                    warns: true,
                    tiles,
                },
            ))
        };
        SchemeKind::ALL.iter().map(map).collect::<Result<_>>().map(Self)
    }

    /// The least and the greatest value on a scheme's map.
    pub fn range(&self, kind: SchemeKind) -> [f64; 2] {
        let values = self.0.iter().filter(|(of, _)| *of == kind).flat_map(|(_, map)| &map.tiles).map(|tile| tile.value);
        values.fold([f64::INFINITY, 0.0], |[low, high], value| [low.min(value), high.max(value)])
    }

    pub fn figures(&self) -> Result<Vec<Figure>> {
        let figure = |(kind, map): &(SchemeKind, HeatMap)| {
            let [low, high] = self.range(*kind).map(short);
            let figure = map.figure(&format!("margin-map-{kind}"), &format!("Margin of the {kind} scheme"))?;
            Ok(figure.with_caption(format!(
                "For `{kind}` the true limit is from {low} to {high} times the CFL step. Letters name what grows first."
            )))
        };
        self.0.iter().map(figure).collect()
    }
}

/// The stable Δt against τ.
pub(in crate::report) fn stable_region() -> Result<Vec<Figure>> {
    let taus = evenly(0.3, 0.36, 81);
    let model = |tau| Settings { tau: Some(tau), ..on_grid(Corrected, 1.0) }.model();
    let intervals: Vec<Vec<[f64; 2]>> =
        taus.par_iter().map(|&tau| Ok(Stability::of(&model(tau)?)?.intervals())).collect::<Result<_>>()?;
    let half = 0.5 * (taus[1] - taus[0]);
    let columns = || taus.iter().copied().zip(&intervals);
    let boxes = columns()
        .flat_map(|(tau, intervals)| intervals.iter().map(move |&[low, high]| [(tau - half, low), (tau + half, high)]));
    let end = |interval: usize, side: usize| {
        columns().filter_map(move |(tau, intervals)| Some((tau, intervals.get(interval)?[side])))
    };
    let split: Vec<f64> = end(1, 0).map(|(tau, _)| tau).collect();
    // Where the window opens, the first end jumps; a gap keeps the line from bridging it.
    let first_end = end(0, 1)
        .flat_map(|point| (split.first() == Some(&point.0)).then_some((point.0, f64::NAN)).into_iter().chain([point]));
    let series = vec![
        Series::region("stable", boxes),
        Series::level("the CFL step", &taus, model(taus[0])?.dt_cfl()),
        Series::curve("first unstable Δt", first_end),
        Series::curve("stable again", end(1, 0)),
    ];
    let window = match (split.first(), split.last()) {
        (Some(&low), Some(&high)) => format!(
            "For τ from {} to {} an unstable window splits the stable steps in two, so bisection on Δt is unreliable.",
            short(low),
            short(high)
        ),
        _ => "The stable steps form one interval at each τ.".to_owned(),
    };
    let figure = Chart { x: Axis::linear("τ"), y: Axis::linear("Δt"), series }
        .figure("stable-region", "Stable time steps at fixed τ")?;
    Ok(vec![figure.with_caption(format!("`corrected` at a = 1. {window}"))])
}

pub(in crate::report) fn section(maps: &Maps) -> Result<Section> {
    let regimes = [0.05, 1.0, 20.0].into_iter().flat_map(|a| [1e-3, 1.0, 1e2, 1e4].map(|ratio| (a, ratio)));
    let (mut rows, mut results) = (Vec::new(), Vec::new());
    for (a, ratio) in regimes {
        let mut row = vec![Text::plain(short(a)), Text::plain(short(ratio))];
        for &kind in SchemeKind::ALL {
            let (dt_cfl, limit) = limit(kind, a, ratio)?;
            let steps = format!("{} → {}", short(dt_cfl), short(limit.dt));
            row.push(Text::marked(if limit.dt < dt_cfl * (1.0 - EQUAL) {
                format!("**{steps}, unsafe**")
            } else {
                steps
            }));
            results.push(json!({ "scheme": kind, "a": a, "ratio": ratio, "dt_cfl": dt_cfl, "dt_norm": limit.dt, "mechanism": limit.mechanism }));
        }
        rows.push(row);
    }
    let headings =
        ["a".to_owned(), "Δt/τ".to_owned()].into_iter().chain(SchemeKind::ALL.iter().map(|kind| format!("`{kind}`")));
    let blocks = vec![
        Block::Heading("How large the step may be"),
        Block::text(format!(
            "Each entry is the CFL step → the true limit, where the norm first grows. All of this section is for {GRID}, in double precision, \
             with long waves decided by their expansion and other wave numbers by a refined search. `ugks-verify margin` does the same for any case."
        )),
        Block::table(headings, rows),
        Block::Figures(maps.figures()?.into_iter().chain(stable_region()?).collect()),
        Block::Figures(amplification::figures()?),
    ];
    Ok(Section::of(blocks).with_result("margins", results.into()))
}
