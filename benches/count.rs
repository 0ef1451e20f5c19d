//! The count at 1,568 components beside faer's dense eigenvalues, and a whole limit in dense solves.
//!
//! Everything runs on one thread. The count builds its factors each time; faer is handed the finished
//! matrix. Each count is checked against faer's eigenvalues.

#[allow(dead_code, reason = "each benchmark uses a part of it")]
mod support;

use std::f64::consts::PI;
use std::hint::black_box;
use std::time::Instant;

use support::{ROUNDS, quartiles, timed, verdict};
use ugks_verify::gas::{GasScheme, GasSettings, GasStep, Variable, limit};
use ugks_verify::stability::amplification::Criterion;
use ugks_verify::stability::step::Step;
use ugks_verify::stability::waves::WaveVector;

/// The circle that is counted against: as close to 1 as in a verdict.
const RADIUS: f64 = 1.0 + 1e-12;

/// The scheme, the Prandtl number, Δt/τ, the CFL number and ξ.
const REGIMES: [(GasScheme, f64, f64, f64, [f64; 2]); 9] = [
    (GasScheme::Density, 1.0, 1.0, 0.9, [2.4, 1.6]),
    (GasScheme::Ugks2, 1.0, 1e-3, 0.9, [0.7, -1.1]),
    (GasScheme::Ugks2, 1.0, 10.0, 5.3, [0.7, -1.1]),
    (GasScheme::Ugks2, 0.72, 100.0, 0.9, [0.01, 0.02]),
    (GasScheme::Ugks2, 1.0, 1e6, 0.9, [PI, PI]),
    (GasScheme::Dugks, 1.0, 0.1, 1.2, [2.4, 1.6]),
    (GasScheme::Dugks, 1.0, 100.0, 4.8, [0.7, 0.75]),
    (GasScheme::Dugks, 0.72, 1e4, 0.9, [0.3, 0.1]),
    (GasScheme::DugksUpwind, 0.72, 10.0, 2.0, [1.5, 0.4]),
];

/// A 2-D gas on 28² velocities, with internal energy.
fn settings(scheme: GasScheme, prandtl: f64, ratio: f64) -> GasSettings {
    let mut settings = GasSettings::new(scheme);
    (settings.dim, settings.nodes, settings.dc, settings.centre) = (Some(2), Some(28), Some(0.35), Some(0.0));
    (settings.a, settings.internal) = (Some(0.3), Some(1.0));
    (settings.prandtl, settings.ratio) = (Some(prandtl), Some(ratio));
    settings
}

/// The seconds of one dense solve, and the median seconds of a count.
fn time_regime((scheme, prandtl, ratio, cfl, [x, y]): (GasScheme, f64, f64, f64, [f64; 2])) -> [f64; 2] {
    let mut settings = settings(scheme, prandtl, ratio);
    settings.cfl = Some(cfl);
    let step = GasStep::new(&settings.params().unwrap());
    let count = || black_box(&step).factors(Variable::Shifted, [x, y, 0.0]).count_outside(RADIUS);
    let matrix = step.symbol(Criterion::Spectrum, WaveVector([x, y, 0.0]));

    let start = Instant::now();
    let eigenvalues = matrix.eigenvalues().unwrap();
    let dense = start.elapsed().as_secs_f64();
    let outside = eigenvalues.iter().filter(|z| z.norm() > RADIUS).count();
    assert_eq!(count(), Some(outside));

    let mut work = timed(|| _ = black_box(count()));
    let fast = quartiles((0..ROUNDS).map(|_| work(1).as_secs_f64()))[1];
    let regime = format!("{scheme}, Pr = {prandtl}, Δt/τ = {ratio}, CFL {cfl}, {outside} outside");
    println!("{regime}: faer {dense:.2} s, count {:.2} ms, {:.0} times as fast", 1e3 * fast, dense / fast);
    [dense, fast]
}

fn time_limit(scheme: GasScheme, prandtl: f64, ratio: f64, dense: f64) {
    let model = settings(scheme, prandtl, ratio).model().unwrap();
    let start = Instant::now();
    let found = limit(&model, Criterion::Spectrum, 0.0, &|_| ()).unwrap();
    let seconds = start.elapsed().as_secs_f64();
    let cfl = found.limit.unwrap().dt / model.dt_cfl();
    let title = format!("limit of {scheme}, Pr = {prandtl}, Δt/τ = {ratio}, CFL {cfl:.6}");
    println!("{title}: {seconds:.2} s, {:.2} dense solves{}", seconds / dense, verdict(seconds / dense, 5.0));
}

fn main() {
    if support::criterion().is_none() {
        return;
    }
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let times = REGIMES.map(time_regime);
    let [low, median, high] = quartiles(times.iter().map(|[dense, fast]| dense / fast));
    let met = if median >= 1000.0 { "met" } else { "MISSED" };
    println!(
        "count, 1,568 components: {median:.0} times as fast (quartiles {low:.0} to {high:.0}); target at least 1000: {met}"
    );

    let dense = quartiles(times.iter().map(|[dense, _]| *dense))[1];
    time_limit(GasScheme::Ugks2, 1.0, 10.0, dense);
    time_limit(GasScheme::Dugks, 1.0, 100.0, dense);
    time_limit(GasScheme::Dugks, 0.72, 100.0, dense);
}
