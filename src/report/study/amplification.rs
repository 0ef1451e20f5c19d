//! Amplification against the wave number, and the norm limit beside the spectral one.

use std::f64::consts::PI;

use super::setting::{Curve, at_ratio};
use crate::Result;
use crate::fourier::{Stability, Symbol};
use crate::model::{Params, SchemeKind};
use crate::numeric::parallel;
use crate::report::field::{evenly, log_spaced};
use crate::scheme::Part;

/// ‖G(ξ)‖ of one part of the step, from ξ = 0 to π.
pub(crate) fn against_wave_number(params: &Params, part: Part) -> Curve {
    let symbol = Symbol::new(params, part);
    evenly(0.0, PI, 121).into_iter().map(|xi| (xi, symbol.norm(xi))).collect()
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
