//! The `margin` command.

use std::f64::consts::PI;
use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;

use super::flags::StepFlags;
use super::gas::choice::Choice;
use super::gas::words::{held, number};
use super::margin_certificate::{Certificate, Fields};
use super::output::{self, Table, Tone};
use super::{Exit, gas, report};
use crate::fourier::{CflTerm, Margin, Mechanism, Transport};
use crate::model::recipe::{Divisor, Interface};
use crate::model::{Model, Params, require_within};
use crate::numeric::significant;
use crate::report::{Kind, margin_report};
use crate::scheme::SharpStep;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  ugks-verify margin --a 1 --theta 1 --dx 0.01 --tau 0.001
  ugks-verify margin --k 12 --tau 0.33                        two stable intervals
  ugks-verify margin --a 0.05 --ratio 1e4 --json              the norm and the spectrum disagree
  ugks-verify margin --scheme printed --a 20 --ratio 1e4      the CFL condition is unsafe
  ugks-verify margin --ratio 10 --certify                     a rigorous enclosure of the limit
  ugks-verify margin --tau 0.1 --report my-margin             a page with figures
  ugks-verify margin --scheme dugks --dim 2 --nodes 28 --gamma 1.4 --prandtl 0.72 --mach 0.3 --ratio 100
  ugks-verify margin --scheme dugks --model isothermal --velocities examples/velocities/d2q9.csv --ratio 0.1

--dt or --cfl chooses the step whose stability, speed and diffusion are shown. The limits do not depend on it.";

/// Find how large the time step may really be, and what limits it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Enclose the norm's limit to a relative 1e-6 in interval arithmetic; exit 3 if undecided
    #[arg(long)]
    certify: bool,
    /// Count growth of up to G a step as stable
    #[arg(long, value_name = "G", allow_hyphen_values = true, default_value_t = 0.0)]
    growth: f64,
    /// For a gas model: save the growing wave that time stepping has confirmed
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Also write a report, with figures, into this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    model: StepFlags,
}

/// JSON has null for an infinite number, and for every limit when `no_answer` says why there is none.
#[derive(Serialize)]
struct Document {
    scheme: String,
    dt_cfl: f64,
    cfl_term: CflTerm,
    /// For `density`: the step that is proved stable for every Δt/τ.
    proved_step: Option<SharpStep>,
    growth_allowed: f64,
    dt_norm: Option<f64>,
    limiting_xi: Option<f64>,
    limiting_velocity: Option<f64>,
    mechanism: Option<Mechanism>,
    dt_spectral: Option<f64>,
    spectral_xi: Option<f64>,
    stable_intervals: Option<Vec<[f64; 2]>>,
    dt: f64,
    stable: Option<bool>,
    effective_speed: Option<f64>,
    effective_diffusion: Option<f64>,
    physical_speed: f64,
    physical_diffusion: f64,
    quadrature_residual: f64,
    no_answer: Option<String>,
    #[serde(flatten)]
    certificate: Option<Fields>,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    require_within("growth", args.growth, 0.0, 1.0)?;
    match args.model.choose()? {
        Choice::Paper(settings) => for_paper(args, settings.params()?),
        Choice::Gas(_) if args.certify => Err(Error::parameter(
            "certify",
            "encloses the norm's limit of the paper's model; the spectrum, which decides for a gas, has no certificate",
        )),
        Choice::Gas(settings) => {
            let (witness, report) = (args.witness.as_deref(), args.report.as_deref());
            let request = gas::margin::Request { growth: args.growth, witness, report, json: args.json };
            gas::margin::execute(&settings.params()?, &request)
        }
    }
}

fn for_paper(args: &Args, params: Params) -> Result<Exit> {
    if args.witness.is_some() {
        return Err(Error::parameter(
            "witness",
            "is for the gas models; for the paper's, use gain --cells I --witness",
        ));
    }
    if args.certify && args.growth > 0.0 {
        return Err(Error::parameter(
            "certify",
            "encloses the limit of no growth, so it cannot be given with --growth",
        ));
    }
    args.report.iter().try_for_each(|folder| Kind::Margin.require_room(folder))?;
    let margin = Margin::allowing(&params, args.growth);
    match (&margin, params.grid().shortfall()) {
        (Err(reason), _) => output::warning(&reason.to_string()),
        (Ok(_), Some(shortfall)) => {
            output::warning(&format!("the limits are for weights ω scaled to sum to 1, since {shortfall}"));
        }
        (Ok(_), None) => {}
    }
    let certificate = args.certify.then(|| Certificate::new(params.model(), margin.as_ref().ok()));
    let document = Document::new(&params, args.growth, &margin, certificate.as_ref());
    let mut table = table(&params, args.growth, margin.as_ref().ok());
    if let Some(certificate) = &certificate {
        certificate.add_rows(&mut table);
    }
    if let Some(folder) = &args.report {
        let bundle =
            margin_report(&params, margin.as_ref().ok(), table.text(), json!(document), &report::command_line())?;
        report::publish(&bundle, folder)?;
    }
    if args.json {
        output::print_json(&document)?;
    } else {
        table.print()?;
    }
    Ok(certificate.map_or(Exit::Done, |certificate| certificate.exit()))
}

impl Document {
    fn new(params: &Params, growth_allowed: f64, outcome: &Result<Margin>, certificate: Option<&Certificate>) -> Self {
        let (model, margin, physical) = (params.model(), outcome.as_ref().ok(), Transport::physical(params));
        Self {
            scheme: model.scheme().to_string(),
            dt_cfl: model.dt_cfl(),
            cfl_term: CflTerm::binding(model),
            proved_step: model.sharp_step(),
            growth_allowed,
            dt_norm: margin.map(|margin| margin.norm.dt),
            limiting_xi: margin.and_then(|margin| margin.norm.xi),
            limiting_velocity: margin.and_then(|margin| margin.norm.velocity),
            mechanism: margin.map(|margin| margin.norm.mechanism),
            dt_spectral: margin.map(|margin| margin.spectral.dt),
            spectral_xi: margin.and_then(|margin| margin.spectral.xi),
            stable_intervals: margin.map(|margin| margin.stable_intervals.clone()),
            dt: params.dt(),
            stable: margin.map(|margin| margin.stable),
            effective_speed: margin.map(|margin| margin.effective.speed),
            effective_diffusion: margin.map(|margin| margin.effective.diffusion),
            physical_speed: physical.speed,
            physical_diffusion: physical.diffusion,
            quadrature_residual: params.grid().residual(),
            no_answer: outcome.as_ref().err().map(ToString::to_string),
            certificate: certificate.map(Certificate::fields),
        }
    }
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
        table.row(["counted as stable", &format!("growth of up to {} a step", significant(growth, 6))]);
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
