//! What the schemes converge to.

use crate::Result;
use crate::claims::citation::equation;
use crate::model::SchemeKind;
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::{Axis, Chart, HeatMap, Series};
use crate::report::study::accuracy::{self, DURATION, FIXED_RATIO, FIXED_TAU, MESHES, SchemeCurves};

pub(in crate::report) fn figures() -> Result<Vec<Figure>> {
    let series = by_scheme(accuracy::speeds()?);
    let speeds = Chart { x: Axis::log("Δt/τ"), y: Axis::linear("effective speed ÷ a"), series };
    let residuals = HeatMap {
        field: &accuracy::quadrature_residuals()?,
        x_label: "K",
        y_label: "Δc/√θ",
        colour: Axis::log("moment residual"),
        hatching: "exact to rounding",
        warns: false,
    };
    Ok(vec![
        speeds.figure("effective-speed", "The speed of long waves")?,
        convergence(accuracy::errors_at_fixed_ratio()?)
            .figure("convergence-fixed-ratio", "Refinement at fixed Δt/τ")?,
        convergence(accuracy::errors_at_fixed_tau()?).figure("convergence-fixed-tau", "Refinement at fixed τ")?,
        residuals.figure("quadrature-residual", "Quadrature on a uniform grid")?,
    ])
}

fn by_scheme(curves: SchemeCurves) -> Vec<Series> {
    curves.into_iter().map(|(scheme, curve)| Series::curve(scheme, curve)).collect()
}

fn convergence(errors: SchemeCurves) -> Chart {
    let mut series = by_scheme(errors);
    series.push(Series::reference("first order", MESHES.map(|cells| (cells, 1.0 / cells))));
    Chart { x: Axis::log("cells"), y: Axis::log("error in u"), series }
}

pub(in crate::report) fn section() -> Result<Vec<Block>> {
    Prose::new(include_str!("accuracy.txt"))
        .number("speed", accuracy::speed(SchemeKind::Corrected, f64::INFINITY)?)
        .number("duration", DURATION)
        .number("ratio", FIXED_RATIO)
        .number("tau", FIXED_TAU)
        .word("moments", equation!("assumption-num-integration"))
        .figures(figures()?)
        .read()
}
