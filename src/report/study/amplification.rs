//! Amplification against the wave number and the time step, and the norm limit beside the spectral one.

use std::f64::consts::PI;

use super::setting::{Curve, at_ratio};
use crate::Result;
use crate::fourier::{Margin, Stability, Symbol};
use crate::model::{Model, Params, SchemeKind};
use crate::numeric::{largest, order, parallel};
use crate::report::field::{evenly, log_spaced};
use crate::scheme::Part;

/// ‖G(ξ)‖ of one part of the step, from ξ = 0 to π.
pub(in crate::report) fn against_wave_number(params: &Params, part: Part) -> Curve {
    let symbol = Symbol::new(params, part);
    evenly(0.0, PI, 121).into_iter().map(|xi| (xi, symbol.norm(xi))).collect()
}

/// The largest ‖G(ξ)‖ against Δt, to a little beyond the last stable step.
pub(in crate::report) fn against_time_step(model: &Model, margin: &Margin) -> Curve {
    let intervals = &margin.stable_intervals;
    let mut steps: Vec<f64> = intervals.iter().flatten().copied().filter(|dt| dt.is_finite() && *dt > 0.0).collect();
    let last = 1.15 * largest(steps.iter().copied().chain([margin.dt_cfl]));
    steps.extend(evenly(0.0, last, 121));
    // The middle of each gap is sampled too, or a narrow window could fall between two samples.
    steps.extend(intervals.windows(2).map(|pair| 0.5 * (pair[0][1] + pair[1][0])));
    order::sort(&mut steps);
    let worst = |&dt: &f64| {
        let symbol = Symbol::new(&model.with_dt(dt).ok()?, Part::Step);
        Some((dt, symbol.norm(symbol.worst_xi())))
    };
    parallel::each(&steps, &worst).into_iter().flatten().collect()
}

/// The norm limit and the spectral limit of `corrected` at a = 0.05, over its CFL step, against Δt/τ.
pub(in crate::report) fn two_limits() -> Result<(Curve, Curve)> {
    let limits = |&ratio: &f64| {
        let model = at_ratio(SchemeKind::Corrected, 0.05, ratio).model()?;
        let stability = Stability::of(&model)?;
        let by_norm = stability.norm_limit().dt / model.dt_cfl();
        let by_spectrum = stability.spectral_limit().dt / model.dt_cfl();
        Ok(((ratio, by_norm), (ratio, by_spectrum)))
    };
    let pairs: Vec<_> = parallel::each(&log_spaced(-2.0, 6.0, 33), &limits).into_iter().collect::<Result<_>>()?;
    Ok(pairs.into_iter().unzip())
}
