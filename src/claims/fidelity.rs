//! Whether the floating-point coefficients of a scheme are what a proof's symbols stand for.

use super::case::describe;
use super::subject::Subject;
use crate::data::{Random, Space};
use crate::model::Params;
use crate::numeric::significant;
use crate::scheme::Coefficients;

/// Two careful evaluations of one coefficient differ by at most eight roundings each.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The fewest and the most parameters at which the coefficients are compared.
const DRAWS: [u64; 2] = [512, 20_000];

/// The first few draws have these K, past the usual block sizes.
const LARGE_K: [usize; 4] = [40, 140, 600, 4096];

/// The first coefficient that is not the model's, in words. `space` is drawn from with and without its pins.
pub(super) fn departure(scheme: &dyn Subject, space: Space, seed: u64, draws: u64) -> Option<String> {
    let compare = |number: u64| {
        let random = &mut Random::new(seed, "coefficients", number);
        let space = if number % 4 == 3 { space } else { space.unpinned() };
        // Some claims assume neither an exact quadrature nor the CFL condition.
        let space = space.with_inexact_grids().with_long_steps();
        let mut regime = space.draw(random);
        if number < 4 * LARGE_K.len() as u64 {
            regime.k = LARGE_K[number as usize / 4];
        }
        let params = space.params(&regime, &|model, _, _| model.dx() / model.dt_cfl()).ok()?;
        departure_at(scheme, &params)
    };
    (0..draws.clamp(DRAWS[0], DRAWS[1])).find_map(compare)
}

fn departure_at(scheme: &dyn Subject, params: &Params) -> Option<String> {
    let (running, model) = (scheme.numbers(params), Coefficients::new(params));
    if running.velocities.len() != model.velocities.len() {
        return Some(format!("the scheme changes the number of velocities at {}", describe(params)));
    }
    let agree = |used: f64, meant: f64| (used - meant).abs() <= ROUNDING * meant.abs();
    let mut pairs = named(&running).zip(named(&model));
    let ((name, used), (_, meant)) = pairs.find(|&((_, used), (_, meant))| !agree(used, meant))?;
    let (used, meant) = (significant(used, 16), significant(meant, 16));
    Some(format!("the scheme runs with {name} = {used} where the symbol stands for {meant}, at {}", describe(params)))
}

fn named(m: &Coefficients<f64>) -> impl Iterator<Item = (&'static str, f64)> {
    let weights = &m.relaxation;
    let shared = [
        ("a", m.a),
        ("s", m.s),
        ("E", m.erf),
        ("c_max", m.c_max),
        ("λ", m.lambda),
        ("W", weights.free),
        ("1 − W", weights.collided),
        ("1/(1 + r)", weights.kept),
        ("r/(1 + r)", weights.relaxed),
    ];
    let velocities = m.velocities.iter();
    let own = velocities.flat_map(|v| [("c", v.c), ("sgn c", f64::from(v.sign as i32)), ("ω", v.omega), ("Δc", v.dc)]);
    shared.into_iter().chain(own)
}
