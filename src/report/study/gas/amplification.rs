//! The amplification of a user's gas scheme: along a ray of wave vectors, over their plane, and against the step.

use std::f64::consts::PI;

use crate::Result;
use crate::gas::{GasMargin, GasStep};
use crate::numeric::{largest, parallel};
use crate::report::field::{Field, Samples, Tile, evenly};
use crate::report::study::setting::Curve;
use crate::stability::reading::{Criterion, Decision};
use crate::stability::step::Step;
use crate::stability::waves::WaveVector;

/// Up to this many components a symbol is cheap, so curves are sampled finely and the plane is mapped.
const FEW_COMPONENTS: usize = 64;

/// The wave that the figures follow: the one that sets the limit, or else the sawtooth along x.
pub(in crate::report) fn telling_wave(margin: &GasMargin) -> WaveVector {
    let growth = margin.spectral.clear_growth().or_else(|| margin.conduct.growth.clone());
    let xi = growth.map(|growth| growth.xi).or_else(|| margin.spectral.xi.clone()).unwrap_or_default();
    if xi.iter().all(|&part| part == 0.0) {
        return WaveVector::along_x(PI);
    }
    WaveVector(std::array::from_fn(|axis| xi.get(axis).copied().unwrap_or_default()))
}

fn samples(margin: &GasMargin) -> usize {
    if margin.params.gas().components() <= FEW_COMPONENTS { 97 } else { 25 }
}

/// The norm or the spectral radius of the chosen step against |ξ|, along the ray through `wave`.
pub(in crate::report) fn along_ray(margin: &GasMargin, wave: WaveVector, criterion: Criterion) -> Curve {
    let step = GasStep::new(&margin.params);
    let end = wave.times(PI / largest(wave.0.map(f64::abs)));
    parallel::each(&evenly(0.0, 1.0, samples(margin)), &|&share| {
        (share * end.length(), step.measure(criterion, end.times(share)).value)
    })
}

/// The spectral radius of `wave` against the CFL number, to a little beyond the limit and the chosen step.
pub(in crate::report) fn against_cfl_number(margin: &GasMargin, wave: WaveVector) -> Curve {
    let model = margin.params.model();
    let limit = if margin.spectral.beyond == Decision::Stable { 0.0 } else { margin.spectral.cfl() };
    let last = 1.15 * largest([limit, margin.params.cfl(), 1.0]);
    let radius = |&cfl: &f64| {
        let params = model.with_dt(cfl * model.dt_cfl()).ok()?;
        Some((cfl, GasStep::new(&params).measure(Criterion::Spectrum, wave).value))
    };
    parallel::each(&evenly(0.0, last, samples(margin)), &radius).into_iter().flatten().collect()
}

/// The spectral radius of the chosen step over the plane of wave vectors, hatched where it grows.
pub(in crate::report) fn over_plane(margin: &GasMargin) -> Result<Option<Field>> {
    let gas = margin.params.gas();
    if gas.dim() != 2 || gas.components() > FEW_COMPONENTS {
        return Ok(None);
    }
    let step = GasStep::new(&margin.params);
    let axis = Samples::linear(evenly(-PI, PI, 41));
    let tile_at = |x, y| {
        let radius = step.measure(Criterion::Spectrum, WaveVector([x, y, 0.0]));
        Ok(Tile { value: radius.value, region: "", hatched: radius.decide(margin.allowed) == Decision::Unstable })
    };
    Field::sample(axis.clone(), axis, &tile_at).map(Some)
}
