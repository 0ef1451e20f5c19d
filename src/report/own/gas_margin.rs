//! The report on a user's own time-step margin, for a gas.

use serde_json::Value;

use super::margin::summary_table;
use crate::Result;
use crate::files::gas_witness_json;
use crate::gas::GasMargin;
use crate::numeric::{largest, significant};
use crate::report::bundle::{Bundle, Kind, Records};
use crate::report::figure::Figure;
use crate::report::page::Prose;
use crate::report::plot::{Axis, Chart, HeatMap, Series};
use crate::report::study::gas::amplification::{against_cfl_number, along_ray, over_plane, telling_wave};
use crate::report::study::setting::Curve;
use crate::report::text::short;
use crate::stability::reading::{Criterion, Decision};
use crate::stability::waves::WaveVector;

const WITNESS_PATH: &str = "witness.json";

/// `summary` is the table that `margin` prints, and `results` its JSON.
pub(crate) fn gas_margin_report(
    margin: &GasMargin,
    summary: Vec<Vec<String>>,
    results: Value,
    command: &str,
) -> Result<Bundle> {
    let (model, limit) = (margin.params.model(), &margin.spectral);
    let wave = telling_wave(margin);
    let parts: Vec<String> = wave.0[..model.dim()].iter().map(|&part| short(part)).collect();
    let mut records = Records::of(results);
    if let Ok(witness) = &margin.witness {
        records.attach(WITNESS_PATH, gas_witness_json(witness)?);
    }
    let blocks = Prose::new(include_str!("gas_margin.txt"))
        .fact("has limit", limit.dt > 0.0)
        .fact("grows beyond", limit.beyond == Decision::Unstable)
        .word("limit", significant(limit.dt, 6))
        .number("limit CFL", limit.cfl())
        .number("limit nu", limit.nu())
        .number("CFL", margin.params.cfl())
        .fact("stable", margin.conduct.decision == Decision::Stable)
        .fact("unstable", margin.conduct.decision == Decision::Unstable)
        .fact("allows growth", margin.allowed > 0.0)
        .number("allowed", margin.allowed)
        .word("wave", parts.join(", "))
        .block("summary", summary_table(summary))
        .fact("has witness", margin.witness.is_ok())
        .figures(figures(margin, wave)?)
        .read()?;
    let title = format!("Stability margin of the {} scheme", model.scheme());
    Bundle::of_page(Kind::Margin, &title, blocks, records, command)
}

fn figures(margin: &GasMargin, wave: WaveVector) -> Result<Vec<Figure>> {
    let radius = by_wave_number("spectral radius", along_ray(margin, wave, Criterion::Spectrum));
    let norm = by_wave_number("norm", along_ray(margin, wave, Criterion::Norm));
    let mut figures = vec![
        by_cfl_number(margin, wave)?,
        radius.figure("amplification", "Growth a step in the long run")?,
        norm.figure("norm", "The norm of one step")?,
    ];
    if let Some(field) = &over_plane(margin)? {
        let colour = Axis::linear("spectral radius");
        let map = HeatMap { field, x_label: "ξx", y_label: "ξy", colour, hatching: "grows", warns: true };
        figures.push(map.figure("plane-spectral-radius", "The spectral radius over wave vectors")?);
    }
    Ok(figures)
}

fn by_cfl_number(margin: &GasMargin, wave: WaveVector) -> Result<Figure> {
    let curve = against_cfl_number(margin, wave);
    let last = largest(curve.iter().map(|&(cfl, _)| cfl));
    let radii = curve.iter().map(|&(_, radius)| radius);
    let (bottom, top) = (radii.clone().fold(1.0, f64::min), radii.fold(1.0, f64::max));
    let as_cfl = |dt: f64| (dt / margin.params.model().dt_cfl()).min(last);
    let stable: Vec<_> =
        margin.spectral.intervals.iter().map(|&[from, to]| [(as_cfl(from), bottom), (as_cfl(to), top)]).collect();

    let mut series = Vec::new();
    series.extend((!stable.is_empty()).then(|| Series::region("every wave is stable", stable)));
    series.push(Series::level("no growth", &[0.0, last], 1.0));
    series.push(Series::curve("the limiting wave", curve));
    let chart = Chart { x: Axis::linear("CFL number"), y: Axis::linear("spectral radius"), series };
    chart.figure("time-steps", "Growth against the time step")
}

/// The norm can be so much larger than the spectral radius that each needs a chart of its own.
fn by_wave_number(label: &'static str, curve: Curve) -> Chart {
    let last = largest(curve.iter().map(|&(xi, _)| xi));
    let series = vec![Series::curve(label, curve), Series::level("no growth", &[0.0, last], 1.0)];
    Chart { x: Axis::linear("|ξ| = wave number × Δx"), y: Axis::linear(label), series }
}
