//! Amplification against the wave number, and the norm limit beside the spectral one.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::on_grid;
use crate::Result;
use crate::fourier::{Stability, Symbol};
use crate::model::SchemeKind::{Corrected, Printed};
use crate::model::{Params, Settings};
use crate::report::plot::{Axis, Chart, Figure, Series, evenly, log_spaced};
use crate::scheme::Part;

/// ‖G(ξ)‖ of the step and of each sub-method.
pub(in crate::report) fn by_part(params: &Params, name: &str, title: &str) -> Result<Figure> {
    let xis = evenly(0.0, PI, 121);
    let curve = |&part: &Part| {
        let symbol = Symbol::new(params, part);
        Series::curve(part, xis.iter().map(|&xi| (xi, symbol.norm(xi))))
    };
    let series = Part::ALL.iter().map(curve).chain([Series::level("no growth", &xis, 1.0)]).collect();
    Chart { x: Axis::linear("ξ = wave number × Δx"), y: Axis::linear("‖G(ξ)‖"), series }.figure(name, title)
}

pub(in crate::report) fn figures() -> Result<Vec<Figure>> {
    let at_cfl = |kind| {
        let params = Settings { ratio: Some(3.0), cfl: Some(0.9), ..on_grid(kind, 20.0) }.params()?;
        let figure =
            by_part(&params, &format!("amplification-{kind}"), &format!("Amplification in the {kind} scheme"))?;
        Ok(figure.with_caption(format!("`{kind}` at a = 20, Δt/τ = 3 and CFL number 0.9: the most that each sub-method multiplies the norm of a wave by.")))
    };
    [at_cfl(Printed), at_cfl(Corrected), two_limits()].into_iter().collect()
}

fn two_limits() -> Result<Figure> {
    let ratios = log_spaced(-2.0, 6.0, 33);
    let limits = |&ratio: &f64| {
        let model = Settings { ratio: Some(ratio), ..on_grid(Corrected, 0.05) }.model()?;
        let stability = Stability::of(&model)?;
        Ok([stability.norm_limit().dt, stability.spectral_limit().dt].map(|dt| (ratio, dt / model.dt_cfl())))
    };
    let limits: Vec<[(f64, f64); 2]> = ratios.par_iter().map(limits).collect::<Result<_>>()?;
    let series = vec![
        Series::curve("norm limit", limits.iter().map(|pair| pair[0])),
        Series::curve("spectral limit", limits.iter().map(|pair| pair[1])),
        Series::level("the CFL step", &ratios, 1.0),
    ];
    let figure = Chart { x: Axis::log("Δt/τ"), y: Axis::log("limit ÷ CFL step"), series }
        .figure("two-limits", "The norm limit and the spectral limit")?;
    Ok(figure.with_caption("`corrected` at a = 0.05. Between the two curves a step can increase the norm, although no mode grows in the long run."))
}
