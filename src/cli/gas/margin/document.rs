//! The JSON of `margin` for a gas scheme.

use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

use crate::cli::gas::words::{Axes, beyond_name, is_stable};
use crate::files::gas_settings_json;
use crate::fourier::{CflTerm, Mechanism, Transport};
use crate::gas::{GasMargin, GasScheme, GasWitness, Growth, TransientGrowth, WaveKind};
use crate::stability::reading::Decision;

/// The names of the paper's `margin` keep their meaning, except that the spectrum decides what is stable.
#[derive(Serialize)]
pub(super) struct Document {
    scheme: GasScheme,
    params: Value,
    components: usize,
    gamma: f64,
    mach: f64,
    growth_allowed: f64,
    dt_cfl: f64,
    cfl_term: CflTerm,
    dt_fastest: f64,
    dt_spectral: f64,
    spectral_over_cfl: f64,
    spectral_over_fastest: f64,
    beyond_limit: &'static str,
    spectral_xi: Option<Axes<f64>>,
    limiting_xi: Option<Axes<f64>>,
    limiting_direction: Option<Axes<f64>>,
    limiting_velocity: Option<Axes<f64>>,
    limiting_wave: Option<WaveKind>,
    mechanism: Option<Mechanism>,
    stable_intervals: Vec<[f64; 2]>,
    searched_to: f64,
    dt_norm: f64,
    norm_over_cfl: f64,
    norm_xi: Option<Axes<f64>>,
    dt: f64,
    cfl: f64,
    stable: Option<bool>,
    growth_rate: Option<f64>,
    growth_xi: Option<Axes<f64>>,
    steps_to_double: Option<f64>,
    norm: f64,
    transient: Option<Value>,
    long_waves: Vec<Value>,
    quadrature_residual: f64,
    confirmation: Option<Value>,
    witness: Option<String>,
}

impl Document {
    pub fn new(margin: &GasMargin, saved: Option<&Path>) -> Self {
        let GasMargin { params, spectral, norm, culprit, conduct, .. } = margin;
        let (model, gas, growth) = (params.model(), params.gas(), conduct.growth.as_ref());
        let unlimited = (spectral.beyond == Decision::Stable).then_some(Mechanism::Unlimited);
        Self {
            scheme: model.scheme(),
            params: gas_settings_json(params.settings()),
            components: gas.components(),
            gamma: gas.gamma(),
            mach: gas.mach(),
            growth_allowed: margin.allowed,
            dt_cfl: model.dt_cfl(),
            cfl_term: CflTerm::Transport,
            dt_fastest: model.dt_fastest(),
            dt_spectral: spectral.dt,
            spectral_over_cfl: spectral.cfl(),
            spectral_over_fastest: spectral.nu(),
            beyond_limit: beyond_name(spectral.beyond),
            spectral_xi: spectral.xi.clone().map(Axes),
            limiting_xi: spectral.xi.clone().map(Axes),
            limiting_direction: spectral.direction.clone().map(Axes),
            limiting_velocity: culprit.as_ref().map(|culprit| Axes(culprit.velocity.clone())),
            limiting_wave: culprit.as_ref().map(|culprit| culprit.kind),
            mechanism: culprit.as_ref().map(|culprit| culprit.mechanism).or(unlimited),
            stable_intervals: spectral.intervals.clone(),
            searched_to: spectral.searched_to,
            dt_norm: norm.dt,
            norm_over_cfl: norm.cfl(),
            norm_xi: norm.xi.clone().map(Axes),
            dt: params.dt(),
            cfl: params.cfl(),
            stable: is_stable(conduct.decision),
            growth_rate: growth.map(Growth::rate),
            growth_xi: growth.map(|growth| Axes(growth.xi.clone())),
            steps_to_double: growth.map(Growth::steps_to_double),
            norm: conduct.norm,
            transient: conduct.transient.map(transient),
            long_waves: conduct.long_waves.iter().map(long_wave).collect(),
            quadrature_residual: gas.grid().residual(),
            confirmation: margin.witness.as_ref().ok().map(confirmation),
            witness: saved.map(|path| path.display().to_string()),
        }
    }
}

fn transient(TransientGrowth { peak, reached, steps, all_data }: TransientGrowth) -> Value {
    json!({ "peak": peak, "reached": reached, "steps": steps, "all_data": all_data })
}

fn long_wave(wave: &Transport) -> Value {
    json!({ "speed": wave.speed, "diffusion": wave.diffusion })
}

fn confirmation(witness: &GasWitness) -> Value {
    json!({
        "cfl": witness.params.cfl(),
        "xi": Axes(witness.xi()),
        "cells": Axes(witness.cells.clone()),
        "steps": witness.steps,
        "ratio": witness.ratio,
    })
}
