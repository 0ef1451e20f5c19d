//! What the schemes converge to, and how well a grid integrates.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::setting::{Curve, at_ratio, on_grid};
use crate::Result;
use crate::fourier::{Transport, exact};
use crate::model::{Params, Quadrature, SchemeKind, Settings, State, VelocityGrid};
use crate::numeric::{euclidean_norm, parallel};
use crate::report::field::{Field, Samples, Tile, evenly, log_spaced};
use crate::scheme::Scheme;

pub(in crate::report) const MESHES: [f64; 6] = [16.0, 32.0, 64.0, 128.0, 256.0, 512.0];
pub(in crate::report) const DURATION: f64 = 0.25;
pub(in crate::report) const FIXED_RATIO: f64 = 10.0;
pub(in crate::report) const FIXED_TAU: f64 = 0.05;

pub(in crate::report) type SchemeCurves = Vec<(SchemeKind, Curve)>;

/// The speed of long waves at a = θ = 1.
pub(in crate::report) fn speed(scheme: SchemeKind, ratio: f64) -> Result<f64> {
    Ok(Transport::effective(&at_ratio(scheme, 1.0, ratio).params()?).speed)
}

pub(in crate::report) fn speeds() -> Result<SchemeCurves> {
    by_scheme(&log_spaced(-3.0, 4.0, 71), &speed)
}

/// The error against advection–diffusion on each mesh, at a fixed Δt/τ.
pub(in crate::report) fn errors_at_fixed_ratio() -> Result<SchemeCurves> {
    by_scheme(&MESHES, &|scheme, cells| error(at_ratio(scheme, 1.0, FIXED_RATIO), cells, advection_diffusion))
}

/// The error against the kinetic equation on each mesh, at a fixed τ.
pub(in crate::report) fn errors_at_fixed_tau() -> Result<SchemeCurves> {
    by_scheme(&MESHES, &|scheme, cells| {
        error(Settings { tau: Some(FIXED_TAU), ..on_grid(scheme, 1.0) }, cells, kinetic_equation)
    })
}

fn by_scheme(xs: &[f64], value: &(dyn Fn(SchemeKind, f64) -> Result<f64> + Sync)) -> Result<SchemeCurves> {
    let curve = |&scheme: &SchemeKind| {
        let points = xs.iter().map(|&x| Ok((x, value(scheme, x)?)));
        Ok((scheme, points.collect::<Result<_>>()?))
    };
    parallel::each(SchemeKind::ALL, &curve).into_iter().collect()
}

/// The root-mean-square error in u of a cosine on the unit ring, whose exact amplitude ends as `amplitude`.
fn error(settings: Settings, cells: f64, amplitude: fn(&Params) -> Complex64) -> Result<f64> {
    let settings = Settings { dx: Some(1.0 / cells), ..settings };
    let steps = (DURATION / settings.params()?.dt()).ceil();
    let params = Settings { dt: Some(DURATION / steps), ..settings }.params()?;
    let wave = |amplitude: Complex64| {
        (0..cells as usize).map(move |cell| (amplitude * Complex64::cis(TAU * cell as f64 / cells)).re)
    };

    let coefficients = settings.scheme.coefficients(&params);
    let mut state = State::equilibrium(params.grid().velocities(), wave(Complex64::ONE).collect());
    for _ in 0..steps as usize {
        state = settings.scheme.step(&coefficients, &state);
    }
    let errors = state.u().iter().zip(wave(amplitude(&params))).map(|(u, exact)| u - exact);
    Ok(euclidean_norm(errors) / cells.sqrt())
}

fn advection_diffusion(params: &Params) -> Complex64 {
    let Transport { speed, diffusion } = Transport::physical(params);
    let rate = Complex64::new(-diffusion * TAU, -speed) * TAU;
    (rate * DURATION).exp()
}

fn kinetic_equation(params: &Params) -> Complex64 {
    let grid = params.grid();
    let equilibrium: Vec<Complex64> = grid.velocities().iter().map(|v| v.mass().sqrt().into()).collect();
    let end = exact::evolve(grid, TAU * DURATION, DURATION / params.tau(), &equilibrium);
    end.iter().zip(&equilibrium).map(|(value, weight)| value * weight).sum()
}

/// The moment residual of a uniform grid over K and Δc/√θ; hatched where it is only rounding.
pub(in crate::report) fn quadrature_residuals() -> Result<Field> {
    let sizes = Samples::linear(evenly(1.0, 24.0, 24));
    let spacings = Samples::linear(evenly(0.1, 1.0, 91));
    let grid = |k: f64, dc| VelocityGrid::new(Quadrature::Uniform, 1.0, 1.0, k.round() as usize, Some(dc));
    let tiles = Field::tiles_on(&sizes, &spacings, &|k, dc| {
        let grid = grid(k, dc)?;
        // Below ε a residual is chance, and may be 0, which a logarithmic scale cannot show.
        Ok(Tile { value: grid.residual().max(f64::EPSILON), region: "", hatched: grid.is_accurate() })
    })?;
    let tolerance = grid(12.0, 0.5)?.residual_tolerance();
    Ok(Field::interpolate(sizes, spacings, tiles, &|tile| libm::log(tolerance / tile.value)))
}
