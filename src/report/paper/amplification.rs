//! The figures of amplification.

use std::f64::consts::PI;

use crate::Result;
use crate::model::{Params, SchemeKind, Settings};
use crate::report::figure::Figure;
use crate::report::plot::{Axis, Chart, Series};
use crate::report::study::amplification::{against_wave_number, two_limits};
use crate::report::study::setting::at_ratio;
use crate::scheme::Part;

/// ‖G(ξ)‖ of the step and of each sub-method.
pub(in crate::report) fn by_part(params: &Params) -> Chart {
    let curve = |&part: &Part| Series::curve(part, against_wave_number(params, part));
    let mut series: Vec<Series> = Part::ALL.iter().map(curve).collect();
    series.push(Series::level("no growth", &[0.0, PI], 1.0));
    Chart { x: Axis::linear("ξ = wave number × Δx"), y: Axis::linear("‖G(ξ)‖"), series }
}

pub(in crate::report) fn figures() -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for scheme in [SchemeKind::Printed, SchemeKind::Corrected] {
        let params = Settings { cfl: Some(0.9), ..at_ratio(scheme, 20.0, 3.0) }.params()?;
        let title = format!("Amplification in the {scheme} scheme");
        figures.push(by_part(&params).figure(&format!("amplification-{scheme}"), &title)?);
    }

    let (by_norm, by_spectrum) = two_limits()?;
    let ratios: Vec<f64> = by_norm.iter().map(|&(ratio, _)| ratio).collect();
    let series = vec![
        Series::curve("norm limit", by_norm),
        Series::curve("spectral limit", by_spectrum),
        Series::level("the CFL step", &ratios, 1.0),
    ];
    let chart = Chart { x: Axis::log("Δt/τ"), y: Axis::log("limit ÷ CFL step"), series };
    figures.push(chart.figure("two-limits", "The norm limit and the spectral limit")?);
    Ok(figures)
}
