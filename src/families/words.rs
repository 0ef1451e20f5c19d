//! How the commands write waves, velocities and steps.

use std::f64::consts::PI;

use serde::{Serialize, Serializer};

use super::table::Tone;
use crate::fourier::Mechanism;
use crate::gas::{GasParams, GrowingMode, WaveKind};
use crate::model::Collisions;
use crate::numeric::significant;
use crate::stability::amplification::Decision;

/// A value for each axis. JSON has a number in one dimension, as for the paper's model, and otherwise a list.
#[derive(Clone, Debug)]
pub(super) struct Axes<T>(pub Vec<T>);

impl<T: Serialize> Serialize for Axes<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [single] => single.serialize(serializer),
            several => several.serialize(serializer),
        }
    }
}

/// A limit, to the digits that its search has.
pub(super) fn number(value: f64) -> String {
    significant(value, 7)
}

/// `1.5`, or `(1.5, -2)`.
pub(super) fn vector(components: &[f64]) -> String {
    let component = |&x: &f64| match (x.abs() - PI).abs() < 1e-9 {
        true => "π".to_owned(),
        false => significant(x, 4),
    };
    let text = components.iter().map(component).collect::<Vec<_>>().join(", ");
    if components.len() == 1 { text } else { format!("({text})") }
}

pub(super) fn wave(xi: &[f64]) -> String {
    format!("ξ = {}", vector(xi))
}

/// `16 × 8`.
pub(super) fn shape(cells: &[usize]) -> String {
    cells.iter().map(usize::to_string).collect::<Vec<_>>().join(" × ")
}

pub(super) fn step(dt: f64, cfl: f64, ratio: f64) -> String {
    let [dt, cfl, ratio] = [dt, cfl, ratio].map(|value| significant(value, 6));
    format!("Δt = {dt} (CFL number {cfl}), Δt/τ = {ratio}")
}

pub(super) fn gas_step(params: &GasParams) -> String {
    step(params.dt(), params.cfl(), params.ratio())
}

/// What stays fixed as Δt varies.
pub(super) fn held(collisions: Collisions) -> String {
    match collisions {
        Collisions::Tau(tau) => format!("τ = {}", number(tau)),
        Collisions::Ratio(ratio) => format!("Δt/τ = {}", number(ratio)),
    }
}

/// What a growing wave consists of.
pub(super) fn growing_mode(mode: &GrowingMode) -> String {
    let velocity = vector(&mode.velocity);
    match mode.kind {
        WaveKind::Velocity if mode.mechanism == Mechanism::FastestVelocity => {
            format!("the fastest velocity, c = {velocity}")
        }
        WaveKind::Velocity => format!("the velocity c = {velocity}"),
        WaveKind::NonEquilibrium => format!("a wave out of equilibrium, largest at c = {velocity}"),
        WaveKind::HeatFlux => "the heat flux".to_owned(),
        WaveKind::Entropy => "an entropy wave".to_owned(),
        kind => format!("a {kind} wave"),
    }
}

/// `None` for what is undecided.
pub(super) fn is_stable(decision: Decision) -> Option<bool> {
    (decision != Decision::Undecided).then_some(decision == Decision::Stable)
}

/// What lies just beyond a limit, for JSON and CSV.
pub(super) fn beyond_name(decision: Decision) -> &'static str {
    match decision {
        Decision::Stable => "not-searched",
        Decision::Undecided => "undecided",
        Decision::Unstable => "unstable",
    }
}

/// A decision, as a table shows it.
pub(super) fn decision(decision: Decision) -> (Tone, &'static str) {
    match decision {
        Decision::Stable => (Tone::Good, "stable"),
        Decision::Undecided => (Tone::Doubtful, "undecided"),
        Decision::Unstable => (Tone::Bad, "unstable"),
    }
}
