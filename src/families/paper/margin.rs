//! The margin of a scheme of the paper, as text and as JSON.

use std::f64::consts::PI;

use serde_json::{Value, json};

use super::certificate::Certificate;
use super::margin_page;
use crate::families::answer::{Answer, Outcome, joined};
use crate::families::family::MarginRequest;
use crate::families::table::{Table, Tone};
use crate::families::words::{held, number};
use crate::fourier::{CflTerm, Margin, Mechanism, Symbol, Transport};
use crate::model::recipe::{Divisor, Interface};
use crate::model::{Model, Params};
use crate::numeric::significant;
use crate::report::MarginPage;
use crate::scheme::{Part, SharpStep};
use crate::stability::amplification::rounding;
use crate::{Error, Result};

pub(super) fn answer(params: &Params, request: &MarginRequest) -> Result<(Answer, Option<MarginPage>)> {
    if request.witness.is_some() {
        return Err(Error::parameter(
            "witness",
            "is for the gas models; for the paper's, use gain --cells I --witness",
        ));
    }
    if request.certify && request.growth > 0.0 {
        return Err(Error::parameter(
            "certify",
            "encloses the limit of no growth, so it cannot be given with --growth",
        ));
    }
    let found = Margin::allowing(params, request.growth);
    match (&found, params.grid().shortfall()) {
        (Err(reason), _) => log::warn!("{reason}"),
        (Ok(_), Some(shortfall)) => log::warn!("the limits are for weights ω scaled to sum to 1, since {shortfall}"),
        (Ok(_), None) => {}
    }
    let margin = found.as_ref().ok();
    let (table, json) = (table(params, request.growth, margin), document(params, request.growth, &found));
    let mut answer = Answer { table, json, outcome: Outcome::Holds };
    if request.certify {
        let certificate = Certificate::new(params.model(), margin);
        certificate.add_rows(&mut answer.table);
        (answer.json, answer.outcome) = (joined(answer.json, json!(certificate.fields())), certificate.outcome());
    }
    Ok((
        answer.leading_with(&margin_page::answer(margin)),
        request.wants_page.then(|| margin_page::page(params, margin)),
    ))
}

/// Beyond the spectral limit only growth is an answer: slow growth of long waves could hide from the search.
pub(super) fn stable_by_spectrum(params: &Params, by_norm: bool, limit: Option<f64>, growth: f64) -> Option<bool> {
    if by_norm || params.dt() <= limit? {
        return Some(true);
    }
    let (symbol, grid) = (Symbol::new(params, Part::Step), params.grid());
    let error = grid.residual() + rounding(grid.velocities().len());
    (symbol.spectral_radius(symbol.worst_spectral_xi()) > 1.0 + growth + error).then_some(false)
}

/// JSON has null for an infinite number, and for every limit when `no_answer` says why there is none.
fn document(params: &Params, growth: f64, found: &Result<Margin>) -> Value {
    let (model, margin, physical) = (params.model(), found.as_ref().ok(), Transport::physical(params));
    let (norm, spectral) = margin.map(|margin| (margin.norm, margin.spectral)).unzip();
    let (stable, effective) = margin.map(|margin| (margin.stable, margin.effective)).unzip();
    let dt_spectral = spectral.map(|limit| limit.dt);
    json!({
        "scheme": model.scheme().to_string(),
        "dt_cfl": model.dt_cfl(),
        "cfl_term": CflTerm::binding(model),
        "proved_step": model.sharp_step(),
        "growth_allowed": growth,
        "dt_norm": norm.map(|limit| limit.dt),
        "limiting_xi": norm.and_then(|limit| limit.xi),
        "limiting_velocity": norm.and_then(|limit| limit.velocity),
        "mechanism": norm.map(|limit| limit.mechanism),
        "dt_spectral": dt_spectral,
        "spectral_xi": spectral.and_then(|limit| limit.xi),
        "stable_intervals": margin.map(|margin| &margin.stable_intervals),
        "dt": params.dt(),
        "stable": stable,
        "stable_by_norm": stable,
        "stable_by_spectrum": stable.and_then(|by_norm| stable_by_spectrum(params, by_norm, dt_spectral, growth)),
        "effective_speed": effective.map(|transport| transport.speed),
        "effective_diffusion": effective.map(|transport| transport.diffusion),
        "physical_speed": physical.speed,
        "physical_diffusion": physical.diffusion,
        "quadrature_residual": params.grid().residual(),
        "no_answer": found.as_ref().err().map(ToString::to_string),
    })
}

fn table(params: &Params, growth: f64, margin: Option<&Margin>) -> Table {
    let (model, mut table) = (params.model(), Table::default());
    table.row(["scheme", &format!("{}, with {} held fixed", model.scheme(), held(model.collisions()))]);
    let term = match (CflTerm::binding(model), model.scheme().kind.recipe().interface) {
        (CflTerm::Transport, _) => "c_max, the term for free transport",
        (CflTerm::Interface, Interface::Momentum { divisor: Divisor::MeanVelocity, .. }) => {
            "s²/(aE), the term for interface collisions"
        }
        (CflTerm::Interface, _) => "s/E, the term for interface collisions",
    };
    table.row(["CFL step", &format!("{}, set by {term}", number(model.dt_cfl()))]);
    if let Some(proved) = model.sharp_step() {
        table.row(["proved step", &proved_step(model, proved)]);
    }
    if growth > 0.0 {
        table.row(["counted as stable", &format!("growth of up to {} per step", significant(growth, 6))]);
    }
    match margin {
        Some(margin) => add_limits(&mut table, params, margin),
        None => table.toned_row([(Tone::Plain, "true limits"), (Tone::Doubtful, "none: the quadrature is too poor")]),
    }
    table
}

fn add_limits(table: &mut Table, params: &Params, margin: &Margin) {
    let beyond = |dt: f64| match dt / margin.dt_cfl {
        f64::INFINITY => "never, up to a Courant number of 1e30".to_owned(),
        multiple => format!("at Δt = {}, {} times the CFL step", number(dt), significant(multiple, 5)),
    };
    if margin.cfl_is_safe() {
        table.row(["the norm first grows", &beyond(margin.norm.dt)]);
    } else {
        let text = format!("{}: the CFL condition is unsafe", beyond(margin.norm.dt));
        table.toned_row([(Tone::Plain, "the norm first grows"), (Tone::Bad, &text)]);
    }
    if let (Some(xi), Some(velocity)) = (margin.norm.xi, margin.norm.velocity) {
        let cause = match margin.norm.mechanism {
            Mechanism::FastestVelocity => "the fastest velocity",
            Mechanism::LongWaves => "long waves near equilibrium",
            Mechanism::Checkerboard => "a checkerboard in the bulk of the distribution",
            _ => "waves in the bulk of the distribution",
        };
        table.row(["  limited by", &format!("{cause}: {}, largest at c = {}", wave(xi), number(velocity))]);
    }
    let place = margin.spectral.xi.map(|xi| format!(", at {}", wave(xi))).unwrap_or_default();
    table.row(["an eigenvalue first grows", &(beyond(margin.spectral.dt) + &place)]);
    let intervals: Vec<String> = margin.stable_intervals.iter().map(interval).collect();
    table.row(["stable Δt, by the norm", &intervals.join(" and ")]);

    let verdict = if margin.stable { (Tone::Good, "stable") } else { (Tone::Bad, "the norm can grow") };
    table.toned_row([(Tone::Plain, format!("at Δt = {}", number(params.dt())).as_str()), verdict]);
    let (ours, theirs) = (margin.effective, margin.physical);
    table.row(["  advection speed", &format!("{}, beside a = {}", number(ours.speed), number(theirs.speed))]);
    table.row(["  diffusion", &format!("{}, beside θτ/2 = {}", number(ours.diffusion), number(theirs.diffusion))]);
    table.row(["method", "double precision; ξ → 0 by its expansion, other ξ sampled and refined"]);
}

fn proved_step(model: &Model, proved: SharpStep) -> String {
    let (dt, multiple) = (number(proved.dt), significant(proved.dt / model.dt_cfl(), 5));
    let inequality = proved.binding.inequality();
    format!("{dt}, {multiple} times the CFL step, set by {inequality}: the norm grows for no Δt/τ (sharp-condition)")
}

fn wave(xi: f64) -> String {
    match xi {
        0.0 => "ξ → 0".to_owned(),
        PI => "ξ = π".to_owned(),
        _ => format!("ξ = {}", significant(xi, 4)),
    }
}

fn interval(&[low, high]: &[f64; 2]) -> String {
    let opening = if low == 0.0 { '(' } else { '[' };
    let end = if high.is_finite() { format!("{}]", number(high)) } else { "∞)".to_owned() };
    format!("{opening}{}, {end}", number(low))
}
