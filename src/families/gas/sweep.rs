//! A row of `sweep` for a gas scheme.

use serde::Serialize;

use crate::Result;
use crate::families::words::{beyond_name, is_stable};
use crate::fourier::Mechanism;
use crate::gas::{Conserved, GasLimit, GasParams, GasScheme, GasStep, Growth, WaveKind};
use crate::model::Quadrature;
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::search::Search;

/// One line of the CSV. The names are those of `margin --json`; a cell without a value is empty.
#[derive(Serialize)]
pub(super) struct GasRow {
    scheme: GasScheme,
    model: Conserved,
    dim: usize,
    quadrature: Option<Quadrature>,
    nodes: Option<usize>,
    dc: Option<f64>,
    centre: Option<f64>,
    a: f64,
    mach: f64,
    theta: f64,
    internal: f64,
    gamma: f64,
    prandtl: f64,
    tie: f64,
    dx: f64,
    tau: Option<f64>,
    ratio: Option<f64>,
    dt_cfl: f64,
    dt_spectral: Option<f64>,
    spectral_over_cfl: Option<f64>,
    spectral_over_fastest: Option<f64>,
    beyond_limit: Option<&'static str>,
    limiting_xi: Option<String>,
    limiting_velocity: Option<String>,
    limiting_wave: Option<WaveKind>,
    mechanism: Option<Mechanism>,
    dt_norm: f64,
    norm_over_cfl: f64,
    dt: f64,
    stable: Option<bool>,
    growth_rate: Option<f64>,
    steps_to_double: Option<f64>,
    quadrature_residual: f64,
    stable_by_norm: Option<bool>,
    stable_by_spectrum: Option<bool>,
}

impl GasRow {
    /// The row of `params`. Without `spectral` it has only the norm's limit.
    pub fn new(params: &GasParams, spectral: bool) -> Result<Self> {
        let (model, gas, settings) = (params.model(), params.gas(), params.model().settings());
        let norm = GasLimit::of(model, Criterion::Norm, 0.0, &|_| ())?;
        let limit = spectral.then(|| GasLimit::of(model, Criterion::Spectrum, 0.0, &|_| ())).transpose()?;
        let limit = limit.as_ref();
        let mode = limit.and_then(|limit| limit.first_growth()?.mode());
        let decide = |limit: &GasLimit, criterion| match limit.allows(params.dt()) {
            true => Decision::Stable,
            false => Search::new(criterion).decide(&GasStep::new(params)).decision,
        };
        let decision = limit.map(|limit| decide(limit, Criterion::Spectrum));
        let growth = (decision == Some(Decision::Unstable)).then(|| Growth::fastest(params)).flatten();
        Ok(Self {
            scheme: model.scheme(),
            model: gas.conserved(),
            dim: gas.dim(),
            quadrature: settings.quadrature,
            nodes: settings.nodes,
            dc: settings.dc,
            centre: settings.centre,
            a: gas.grid().a(),
            mach: gas.mach(),
            theta: gas.grid().theta(),
            internal: gas.internal(),
            gamma: gas.gamma(),
            prandtl: gas.prandtl(),
            tie: model.tie(),
            dx: model.dx(),
            tau: settings.tau,
            ratio: settings.ratio,
            dt_cfl: model.dt_cfl(),
            dt_spectral: limit.map(|limit| limit.dt),
            spectral_over_cfl: limit.map(GasLimit::cfl),
            spectral_over_fastest: limit.map(GasLimit::nu),
            beyond_limit: limit.map(|limit| beyond_name(limit.beyond)),
            limiting_xi: limit.and_then(|limit| limit.xi.as_deref()).map(spaced),
            limiting_velocity: mode.as_ref().map(|mode| spaced(&mode.velocity)),
            limiting_wave: mode.as_ref().map(|mode| mode.kind),
            mechanism: mode.as_ref().map(|mode| mode.mechanism),
            dt_norm: norm.dt,
            norm_over_cfl: norm.cfl(),
            dt: params.dt(),
            stable: decision.and_then(is_stable),
            stable_by_norm: is_stable(decide(&norm, Criterion::Norm)),
            stable_by_spectrum: decision.and_then(is_stable),
            growth_rate: growth.as_ref().map(Growth::rate),
            steps_to_double: growth.as_ref().map(Growth::steps_to_double),
            quadrature_residual: gas.grid().residual(),
        })
    }
}

fn spaced(components: &[f64]) -> String {
    components.iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(" ")
}
