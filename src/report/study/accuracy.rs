//! What the schemes converge to, and how well a grid integrates.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rayon::prelude::*;

use super::{Section, on_grid, short};
use crate::Result;
use crate::fourier::{Transport, exact};
use crate::model::{Params, Quadrature, SchemeKind, Settings, State, VelocityGrid};
use crate::numeric::euclidean_norm;
use crate::report::page::Block;
use crate::report::plot::{Axis, Chart, Figure, HeatMap, Series, Tile, evenly, log_spaced};
use crate::scheme::Scheme;

const MESHES: [usize; 6] = [16, 32, 64, 128, 256, 512];
const DURATION: f64 = 0.25;

/// The speed of long waves at a = θ = 1.
pub(super) fn speed(kind: SchemeKind, ratio: f64) -> Result<f64> {
    Ok(Transport::effective(&Settings { ratio: Some(ratio), ..on_grid(kind, 1.0) }.params()?).speed)
}

/// A curve of `value` against `xs` for each scheme.
fn by_scheme(xs: &[f64], value: impl Fn(SchemeKind, f64) -> Result<f64> + Sync) -> Result<Vec<Series>> {
    let curve = |&kind: &SchemeKind| {
        Ok(Series::curve(kind, xs.iter().map(|&x| Ok((x, value(kind, x)?))).collect::<Result<Vec<_>>>()?))
    };
    SchemeKind::ALL.par_iter().map(curve).collect()
}

fn effective_speed() -> Result<Figure> {
    let chart = Chart {
        x: Axis::log("Δt/τ"),
        y: Axis::linear("effective speed ÷ a"),
        series: by_scheme(&log_spaced(-3.0, 4.0, 71), speed)?,
    };
    let limit = short(speed(SchemeKind::Corrected, f64::INFINITY)?);
    let caption = format!(
        "At a = θ = 1. Some curves coincide. As Δt/τ grows, the speed of `corrected` tends to {limit}·a on every mesh."
    );
    Ok(chart.figure("effective-speed", "The speed of long waves")?.with_caption(caption))
}

/// The root-mean-square error in u of a cosine on the unit ring, whose exact amplitude ends as `amplitude`.
fn error(settings: Settings, cells: f64, amplitude: fn(&Params) -> Complex64) -> Result<f64> {
    let settings = Settings { dx: Some(1.0 / cells), ..settings };
    let steps = (DURATION / settings.params()?.dt()).ceil();
    let params = Settings { dt: Some(DURATION / steps), ..settings }.params()?;
    let wave = |amplitude: Complex64| {
        (0..cells as usize).map(move |cell| (amplitude * Complex64::cis(TAU * cell as f64 / cells)).re)
    };
    let (scheme, start) = (settings.scheme, State::equilibrium(params.grid().velocities(), wave(1.0.into()).collect()));
    let m = scheme.coefficients(&params);
    let end = (0..steps as usize).fold(start, |state, _| scheme.step(&m, &state));
    Ok(euclidean_norm(end.u().iter().zip(wave(amplitude(&params))).map(|(u, exact)| u - exact)) / cells.sqrt())
}

fn convergence(
    name: &str,
    title: &str,
    hold: fn(Settings) -> Settings,
    amplitude: fn(&Params) -> Complex64,
) -> Result<Figure> {
    let meshes = MESHES.map(|cells| cells as f64);
    let mut series = by_scheme(&meshes, |kind, cells| error(hold(on_grid(kind, 1.0)), cells, amplitude))?;
    series.push(Series::reference("first order", meshes.map(|cells| (cells, 1.0 / cells))));
    Chart { x: Axis::log("cells"), y: Axis::log("error in u"), series }.figure(name, title)
}

fn advection_diffusion(params: &Params) -> Complex64 {
    let Transport { speed, diffusion } = Transport::physical(params);
    (Complex64::new(-diffusion * TAU, -speed) * TAU * DURATION).exp()
}

fn kinetic_equation(params: &Params) -> Complex64 {
    let equilibrium: Vec<Complex64> = params.grid().velocities().iter().map(|v| v.mass().sqrt().into()).collect();
    let end = exact::evolve(params.grid(), TAU * DURATION, DURATION / params.tau(), &equilibrium);
    end.iter().zip(&equilibrium).map(|(x, e)| x * e).sum()
}

fn quadrature_residual() -> Result<Figure> {
    let (ks, spacings) = (evenly(1.0, 24.0, 24), evenly(0.1, 1.0, 46));
    let tile = |at: usize| {
        let grid = VelocityGrid::new(
            Quadrature::Uniform,
            1.0,
            1.0,
            ks[at % ks.len()].round() as usize,
            Some(spacings[at / ks.len()]),
        )?;
        Ok(Tile { value: grid.residual(), region: "", hatched: grid.is_accurate() })
    };
    let tiles = (0..ks.len() * spacings.len()).map(tile).collect::<Result<_>>()?;
    let (x, y) = ((Axis::linear("K"), ks), (Axis::linear("Δc/√θ"), spacings));
    let map = HeatMap {
        x,
        y,
        colour: (Axis::log("moment residual"), [1e-15, 1.0]),
        hatching: "exact to rounding",
        warns: false,
        tiles,
    };
    let caption = "The largest error in the three moments that the theorem assumes exact. The grid must be both fine enough and wide enough.";
    Ok(map.figure("quadrature-residual", "Quadrature on a uniform grid")?.with_caption(caption))
}

pub(in crate::report) fn figures() -> Result<Vec<Figure>> {
    let fluid = convergence(
        "convergence-fixed-ratio",
        "Refinement at fixed Δt/τ",
        |settings| Settings { ratio: Some(10.0), ..settings },
        advection_diffusion,
    )?;
    let kinetic = convergence(
        "convergence-fixed-tau",
        "Refinement at fixed τ",
        |settings| Settings { tau: Some(0.05), ..settings },
        kinetic_equation,
    )?;
    let wave = format!("A cosine on the unit ring at t = {DURATION}, with a = θ = 1");
    Ok(vec![
        effective_speed()?,
        fluid.with_caption(format!(
            "{wave} and Δt/τ = 10, against advection–diffusion. A curve that levels off converges to another equation."
        )),
        kinetic.with_caption(format!(
            "{wave} and τ = 0.05, against the exact solution of the discrete-velocity BGK equation."
        )),
        quadrature_residual()?,
    ])
}

pub(in crate::report) fn section() -> Result<Section> {
    Ok(Section::of(vec![
        Block::Heading("Accuracy"),
        Block::text(
            r"A stable scheme may still solve the wrong equation. Where the interface momentum is divided by $\sigma$, long waves travel at",
        ),
        Block::Formula(r"W a + (1 - W) \frac{a^2}{\sigma}"),
        Block::text(
            r"which is $a$ for every $\Delta t/\tau$ only if $\sigma = a$. The paper, which has $\sigma = s$, makes no claim on this.",
        ),
        Block::Figures(figures()?),
    ]))
}
