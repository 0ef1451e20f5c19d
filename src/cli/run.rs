//! The `run` command.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::flags::StepFlags;
use super::output::{self, Table};
use super::{Exit, progress};
use crate::data::Preset;
use crate::model::{Params, State};
use crate::numeric::{largest, significant};
use crate::scheme::Simulation;
use crate::{Error, Result, files};

const EXAMPLES: &str = "\
Examples:
  ugks-verify run --init gaussian --cells 200 --steps 500 --tau 0.01 --out end.csv --history norms.csv
  ugks-verify run --init end.csv --steps 500 --tau 0.01 --json
  ugks-verify run --init checkerboard --steps 1 --scheme printed --a 20 --tau 1e-8";

const DEFAULT_CELLS: usize = 64;

/// Once the norm is this many decades below its peak, the rounding errors of earlier steps may
/// outweigh what is left, and a step's ratio says nothing about the scheme.
const NOISE_DECADES: f64 = 12.0;

/// Simulate from a preset or a state file, and follow the norm and the mass
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A state file, or one of: checkerboard, sine, gaussian, step, spike, constant, random
    #[arg(long, value_name = "FILE|PRESET")]
    init: PathBuf,
    /// Cells on the periodic ring [default: 64, or the rows of the file]
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    cells: Option<usize>,
    /// Time steps to take
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    steps: u64,
    /// Seed of the random preset
    #[arg(long, value_name = "N", default_value_t = 0, allow_hyphen_values = true)]
    seed: u64,
    /// Write the final f, a row for each cell
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the time, norm, step ratio and mass after each step, as CSV
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    model: StepFlags,
}

/// What a run found. JSON has null for a number that is not finite.
#[derive(Default, Serialize)]
struct Record {
    scheme: String,
    cells: usize,
    velocities: usize,
    steps: u64,
    dt: f64,
    cfl: f64,
    time: f64,
    norm_initial: f64,
    norm_final: f64,
    log10_norm_initial: f64,
    log10_norm_final: f64,
    max_step_ratio: Option<f64>,
    steps_in_noise: u64,
    overflow_step: Option<u64>,
    mass_drift: f64,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let params = args.model.paper_settings("run")?.params()?;
    if args.out.is_some() && args.out == args.history {
        return Err(Error::parameter("out", "and --history name the same file"));
    }
    if let Some(folder) = args.out.as_deref().filter(|path| path.is_dir()) {
        return Err(Error::parameter("out", format!("must be a file, but {} is a folder", folder.display())));
    }
    let state = initial_state(args, &params)?;
    let mut record = Record {
        scheme: params.model().scheme().to_string(),
        cells: state.cells(),
        velocities: state.velocities(),
        steps: args.steps,
        dt: params.dt(),
        cfl: params.dt() / params.model().dt_cfl(),
        time: args.steps as f64 * params.dt(),
        ..Record::default()
    };
    let mut simulation = Simulation::new(&params, state)?;
    if let Some(shortfall) = params.grid().shortfall() {
        output::warning(&format!("the paper's theorem does not cover this grid: {shortfall}"));
    }
    match &args.history {
        Some(path) => files::write_atomically(path, |out| record.simulate(&mut simulation, Some(out)))?,
        None => record.simulate(&mut simulation, None).map_err(|error| Error::Failed(error.to_string()))?,
    }
    if let Some(path) = &args.out {
        let unwritten = |cause| Error::Failed(format!("{} was not written: {cause}", path.display()));
        files::write_state(path, &simulation.into_state().map_err(unwritten)?)?;
    }
    if let Some(step) = record.overflow_step {
        output::warning(&format!("the norm overflows double precision at step {step}; the run went on, rescaled"));
    }
    if args.json { output::print_json(&record) } else { record.table().print() }.map(|()| Exit::Done)
}

fn initial_state(args: &Args, params: &Params) -> Result<State> {
    if let Some(preset) = args.init.to_str().and_then(|name| name.parse::<Preset>().ok()) {
        return preset.state(params.grid(), args.cells.unwrap_or(DEFAULT_CELLS), args.seed);
    }
    let path: &Path = &args.init;
    if matches!(path.try_exists(), Ok(false)) {
        let presets = Preset::ALL.iter().map(|preset| preset.name()).collect::<Vec<_>>().join(", ");
        return Err(Error::parameter("init", format!("{} is neither a file nor a preset ({presets})", path.display())));
    }
    let state = files::read_state(path, params.grid())?;
    match args.cells {
        Some(cells) if cells != state.cells() => {
            Err(Error::parameter("cells", format!("is {cells}, but {} has {} rows", path.display(), state.cells())))
        }
        _ => Ok(state),
    }
}

impl Record {
    fn simulate(&mut self, simulation: &mut Simulation, mut history: Option<&mut dyn Write>) -> io::Result<()> {
        (self.norm_initial, self.log10_norm_initial) = (simulation.norm(), simulation.log10_norm());
        let bar = progress::bar(self.steps);
        // The bar reads the clock, which on a small ring costs as much as a step.
        let steps_per_tick = (1_u64 << 20).div_ceil((self.cells * self.velocities) as u64);
        let mut peak = self.log10_norm_initial;
        for step in 0..=self.steps {
            let decades = simulation.log10_norm();
            let ratio = if step == 0 { None } else { simulation.step() };
            peak = peak.max(decades);
            match ratio {
                Some(_) if decades < peak - NOISE_DECADES => self.steps_in_noise += 1,
                Some(ratio) => self.max_step_ratio = Some(largest([ratio, self.max_step_ratio.unwrap_or(0.0)])),
                None => {}
            }
            if simulation.norm().is_infinite() {
                self.overflow_step.get_or_insert(step);
            }
            if let Some(out) = &mut history {
                write_history(out, step, self.dt, ratio, simulation)?;
            }
            if step.is_multiple_of(steps_per_tick) {
                bar.set_position(step);
            }
        }
        (self.norm_final, self.log10_norm_final) = (simulation.norm(), simulation.log10_norm());
        self.mass_drift = simulation.mass_drift();
        Ok(())
    }

    fn table(&self) -> Table {
        let mut table = Table::default();
        let (dt, cfl) = (significant(self.dt, 6), significant(self.cfl, 6));
        table.row(["scheme", &self.scheme]);
        table.row(["cells × velocities", &format!("{} × {}", self.cells, self.velocities)]);
        table.row([
            "steps",
            &format!("{} of Δt = {dt} (CFL number {cfl}), to t = {}", self.steps, significant(self.time, 6)),
        ]);
        table.row(["initial norm", &norm_text(self.norm_initial, self.log10_norm_initial)]);
        table.row(["final norm", &norm_text(self.norm_final, self.log10_norm_final)]);
        table.row(["largest step ratio", &self.ratio_text()]);
        if self.steps_in_noise > 0 {
            let note = format!(
                "{} steps, which began with the norm below 1e-{NOISE_DECADES} of its peak",
                self.steps_in_noise
            );
            table.row(["left out of that ratio", &note]);
        }
        let drift = self.mass_drift.is_finite().then(|| significant(self.mass_drift, 3));
        table.row(["relative mass drift", drift.as_deref().unwrap_or("outside the range of double precision")]);
        table
    }

    fn ratio_text(&self) -> String {
        // A sum over the velocities for the step and another for the norm, and 16 ε for their terms.
        let rounding = (2 * self.velocities + 16) as f64 * f64::EPSILON;
        match self.max_step_ratio {
            None if self.steps == 0 => "none: no step was taken".to_owned(),
            None => "none: the state is zero".to_owned(),
            Some(ratio) if ratio <= 1.0 + rounding => format!("{} (no growth beyond rounding)", significant(ratio, 15)),
            Some(ratio) => format!("{} (the norm grew)", significant(ratio, 15)),
        }
    }
}

/// The norm, or its logarithm where `f64` cannot hold it.
fn norm_text(norm: f64, decades: f64) -> String {
    if norm.is_normal() || !decades.is_finite() {
        significant(norm, 15)
    } else {
        format!("10^{decades:.4}, outside the range of double precision")
    }
}

/// A cell is empty where its number is undefined or out of range.
fn write_history(
    out: &mut dyn Write,
    step: u64,
    dt: f64,
    ratio: Option<f64>,
    simulation: &Simulation,
) -> io::Result<()> {
    if step == 0 {
        writeln!(out, "step,time,norm,ratio,mass")?;
    }
    write!(out, "{step}")?;
    for value in [Some(step as f64 * dt), Some(simulation.norm()), ratio, Some(simulation.mass())] {
        match value.filter(|value| value.is_finite()) {
            Some(value) => write!(out, ",{value:?}")?,
            None => write!(out, ",")?,
        }
    }
    writeln!(out)
}
