//! The `run` command.

mod record;
mod stepper;

use std::path::{Path, PathBuf};

use self::record::Record;
use self::stepper::Stepper;
use super::flags::StepFlags;
use super::gas::choice::Choice;
use super::gas::presets;
use super::lists::Cells;
use super::{Exit, output};
use crate::data::Preset;
use crate::gas::{GasParams, GasSimulation};
use crate::model::Params;
use crate::scheme::Simulation;
use crate::{Error, Result, files};

const EXAMPLES: &str = "\
Examples:
  ugks-verify run --init gaussian --cells 200 --steps 500 --tau 0.01 --out end.csv --history norms.csv
  ugks-verify run --init end.csv --steps 500 --tau 0.01 --json
  ugks-verify run --init checkerboard --steps 1 --scheme printed --a 20 --tau 1e-8
  ugks-verify run --init gaussian --steps 100 --scheme dugks --dim 2 --nodes 12 --mach 0.3 --cfl 0.9";

/// The cells along an axis of a preset, in one, two and three dimensions.
const DEFAULT_CELLS: [usize; 3] = [64, 16, 8];

/// Simulate from a preset or a state file, and follow the norm and the mass
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A state file, or one of: checkerboard, sine, gaussian, step, spike, constant, random
    #[arg(long, value_name = "FILE|PRESET")]
    init: PathBuf,
    /// Cells on the periodic ring, or like 32x8 in a box [default: 64, 16x16 or 8x8x8, or the rows of the file]
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    cells: Option<Cells>,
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

/// Where the initial state comes from.
enum Source<'a> {
    Preset(Preset),
    File(&'a Path),
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let record = match args.model.choose()? {
        Choice::Paper(settings) => args.run_paper(&settings.params()?)?,
        Choice::Gas(settings) => args.run_gas(&settings.params()?)?,
    };
    if let Some(step) = record.overflow_step {
        output::warning(&format!("the norm overflows double precision at step {step}; the run went on, rescaled"));
    }
    if args.json {
        output::print_json(&record)?;
    } else {
        record.table().print()?;
    }
    Ok(Exit::Done)
}

impl Args {
    fn run_paper(&self, params: &Params) -> Result<Record> {
        self.require_usable_outputs()?;
        let cells = self.cells.as_ref().map(Cells::ring).transpose()?;
        let state = match self.source()? {
            Source::Preset(preset) => preset.state(params.grid(), cells.unwrap_or(DEFAULT_CELLS[0]), self.seed)?,
            Source::File(path) => files::read_state(path, params.grid())?,
        };
        if let Some(cells) = cells.filter(|&cells| cells != state.cells()) {
            let problem = format!("is {cells}, but {} has {} rows", self.init.display(), state.cells());
            return Err(Error::parameter("cells", problem));
        }
        let (model, size) = (params.model(), [state.cells(), state.velocities()]);
        let mut record = Record::new(model.scheme().to_string(), size, self.steps, params.dt(), model.dt_cfl());
        let mut simulation = Simulation::new(params, state)?;
        if let Some(shortfall) = params.grid().shortfall() {
            output::warning(&format!("the paper's theorem does not cover this grid: {shortfall}"));
        }
        self.simulate(&mut record, &mut simulation)?;
        if let Some(path) = &self.out {
            files::write_state(path, &simulation.into_state().map_err(|cause| unwritten(path, &cause))?)?;
        }
        Ok(record)
    }

    fn run_gas(&self, params: &GasParams) -> Result<Record> {
        self.require_usable_outputs()?;
        let (model, gas) = (params.model(), params.gas());
        if self.out.is_some() {
            gas.norm_scales()?;
        }
        let shape = self.cells.as_ref().map(|cells| cells.shape(gas.dim())).transpose()?;
        let state = match self.source()? {
            Source::Preset(preset) => {
                let shape = shape.unwrap_or_else(|| vec![DEFAULT_CELLS[gas.dim() - 1]; gas.dim()]);
                presets::state(preset, gas, &shape, self.seed)?
            }
            Source::File(path) => files::read_gas_state(path, gas, shape.as_deref())?,
        };
        let size = [state.cells(), gas.components()];
        let mut record = Record::new(model.scheme().to_string(), size, self.steps, params.dt(), model.dt_cfl());
        let mut simulation = GasSimulation::new(params, &state)?;
        gas.grid().shortfall().inspect(|shortfall| output::warning(shortfall));
        self.simulate(&mut record, &mut simulation)?;
        if let Some(path) = &self.out {
            files::write_gas_state(path, gas, &simulation.state().map_err(|cause| unwritten(path, &cause))?)?;
        }
        Ok(record)
    }

    fn require_usable_outputs(&self) -> Result<()> {
        if self.out.is_some() && self.out == self.history {
            return Err(Error::parameter("out", "and --history name the same file"));
        }
        if let Some(folder) = self.out.as_deref().filter(|path| path.is_dir()) {
            return Err(Error::parameter("out", format!("must be a file, but {} is a folder", folder.display())));
        }
        Ok(())
    }

    /// A file keeps its meaning if only the letter case makes its name that of a preset.
    fn source(&self) -> Result<Source<'_>> {
        let path: &Path = &self.init;
        let missing = matches!(path.try_exists(), Ok(false));
        let preset = path.to_str().and_then(|name| name.parse::<Preset>().ok());
        match preset {
            Some(preset) if missing || path == Path::new(preset.name()) => Ok(Source::Preset(preset)),
            _ if missing => {
                let presets = Preset::ALL.iter().map(|preset| preset.name()).collect::<Vec<_>>().join(", ");
                Err(Error::parameter("init", format!("{} is neither a file nor a preset ({presets})", path.display())))
            }
            _ => Ok(Source::File(path)),
        }
    }

    fn simulate(&self, record: &mut Record, simulation: &mut dyn Stepper) -> Result<()> {
        match &self.history {
            Some(path) => files::write_atomically(path, |out| record.simulate(simulation, Some(out))),
            None => record.simulate(simulation, None).map_err(|error| Error::Failed(error.to_string())),
        }
    }
}

fn unwritten(path: &Path, cause: &Error) -> Error {
    Error::Failed(format!("{} was not written: {cause}", path.display()))
}
