//! A row of `sweep` for the paper's model.

use super::margin::stable_by_spectrum;
use serde::Serialize;

use crate::fourier::{CflTerm, Mechanism, Stability, Transport};
use crate::model::{Params, Quadrature, Settings};

/// One line of the CSV. The names are those of `margin --json`; a cell without a value is empty.
#[derive(Serialize)]
pub(super) struct PaperRow {
    scheme: String,
    quadrature: Quadrature,
    a: f64,
    theta: f64,
    k: usize,
    dc: Option<f64>,
    dx: f64,
    tau: Option<f64>,
    ratio: Option<f64>,
    dt_cfl: f64,
    cfl_term: CflTerm,
    dt_norm: Option<f64>,
    norm_over_cfl: Option<f64>,
    limiting_xi: Option<f64>,
    limiting_velocity: Option<f64>,
    mechanism: Option<Mechanism>,
    dt_spectral: Option<f64>,
    stable_intervals: Option<String>,
    dt: f64,
    stable: Option<bool>,
    effective_speed: Option<f64>,
    effective_diffusion: Option<f64>,
    quadrature_residual: f64,
    pub no_answer: Option<String>,
    stable_by_norm: Option<bool>,
    stable_by_spectrum: Option<bool>,
}

impl PaperRow {
    pub fn new(params: &Params, spectral: bool) -> Self {
        let (model, grid, settings) = (params.model(), params.grid(), Settings::from(params));
        let outcome = Stability::of(model);
        let stability = outcome.as_ref().ok();
        let (norm, effective) = (stability.map(Stability::norm_limit), stability.map(|_| Transport::effective(params)));
        let intervals = |stability: &Stability| {
            stability.intervals().iter().map(|[low, high]| format!("{low:?}..{high:?}")).collect::<Vec<_>>().join(" ")
        };
        let stable = stability.map(|stability| stability.allows(params.dt()));
        let dt_spectral = stability.filter(|_| spectral).map(|stability| stability.spectral_limit().dt);
        Self {
            scheme: model.scheme().to_string(),
            quadrature: grid.quadrature(),
            a: grid.a(),
            theta: grid.theta(),
            k: grid.k(),
            dc: grid.dc(),
            dx: model.dx(),
            tau: settings.tau,
            ratio: settings.ratio,
            dt_cfl: model.dt_cfl(),
            cfl_term: CflTerm::binding(model),
            dt_norm: norm.map(|limit| limit.dt),
            norm_over_cfl: norm.map(|limit| limit.dt / model.dt_cfl()),
            limiting_xi: norm.and_then(|limit| limit.xi),
            limiting_velocity: norm.and_then(|limit| limit.velocity),
            mechanism: norm.map(|limit| limit.mechanism),
            dt_spectral,
            stable_intervals: stability.map(intervals),
            dt: params.dt(),
            stable,
            stable_by_norm: stable,
            stable_by_spectrum: stable.and_then(|by_norm| stable_by_spectrum(params, by_norm, dt_spectral, 0.0)),
            effective_speed: effective.map(|transport| transport.speed),
            effective_diffusion: effective.map(|transport| transport.diffusion),
            quadrature_residual: grid.residual(),
            no_answer: outcome.as_ref().err().map(ToString::to_string),
        }
    }
}
