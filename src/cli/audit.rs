//! The `audit` command.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::audit_program::{self, Exec};
use super::audit_progress::AuditProgress;
use super::flags::{ModelFlags, StepFlags};
use super::gas::choice::Choice;
use super::output::{self, Table, Tone};
use super::{Exit, report};
use crate::audit::{self, Audit, Options, Severity, Verdict};
use crate::files::{self, read_components, read_rows, require_components, write_atomically, write_rows};
use crate::model::Settings;
use crate::report::{Kind, audit_report};
use crate::scheme::gas::GasSettings;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Your program reads a periodic state from {in} (a row for each cell, values separated by spaces), takes one step
of {dt}, and writes the new state to {out}. Without {in} it gets standard input, without {out} its standard output
is read. {cells} is the number of rows. With --dim, {nx}, {ny} and {nz} are the cells along each axis, and the last
index runs fastest. Any model flag but --dx, --dt and --dim names the model that the program solves.

Examples:
  ugks-verify audit --exec './step {in} {out} {dt}' --components 1 --dt 0.8
  ugks-verify audit --exec './step {in} {out} {dt}' --components 1 --dt-max 2 --report my-audit
  ugks-verify audit --exec './lbm {in} {out}' --components 2 --weights equilibrium.csv
  ugks-verify audit --exec 'python3 ugks.py {in} {out} {dt}' --a 1 --k 12 --tau 0.1 --dt 0.1
  ugks-verify audit --exec './step2d {dt} {nx} {ny}' --dim 2 --components 9 --about flow.csv --dt-max 2
  ugks-verify audit --exec './channel {dt}' --bounded --cells 40 --components 3 --dt 0.5
  ugks-verify audit --stencil blocks.csv --components 3

Exit codes:
  0 nothing found   1 a violation, at any time step asked about   2 bad input, or the program failed   3 undecided";

/// Audit the stability and conservation of your own solver, in any language
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("solver").required(true))]
pub(super) struct Args {
    /// The command that takes one step; it is split into words and run with no shell
    #[arg(long, value_name = "COMMAND", group = "solver")]
    exec: Option<String>,
    /// Start the program once, and send it each state after a line `DT NX [NY [NZ]]` on standard input
    #[arg(long)]
    serve: bool,
    /// Coefficient blocks to audit in place of a program
    #[arg(long, value_name = "FILE", group = "solver", conflicts_with_all = ["about", "dt_max", "serve", "bounded"])]
    stencil: Option<PathBuf>,
    /// The number of values in a cell [default with model flags: the model's]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    components: Option<usize>,
    /// A weight w for each component: the norm is then Σ f²/w
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Find the stable time steps up to this one
    #[arg(long, value_name = "DT", allow_hyphen_values = true, conflicts_with_all = ["dt", "cfl"])]
    dt_max: Option<f64>,
    /// Linearise a nonlinear solver about this state, uniform unless --bounded; the verdict is then local
    #[arg(long, value_name = "FILE")]
    about: Option<PathBuf>,
    /// The size of the disturbances of that state's largest component [default: chosen by trial]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, requires = "about")]
    amplitude: Option<f64>,
    /// The cells, such as 40 or 16x16, for a program that takes only one grid
    #[arg(long, value_name = "CELLS", allow_hyphen_values = true)]
    cells: Option<String>,
    /// The step may differ from cell to cell: walls, varying coefficients, a stretched mesh
    #[arg(long, requires = "cells")]
    bounded: bool,
    /// Count growth of up to this much a step as stable
    #[arg(long, value_name = "G", allow_hyphen_values = true, default_value_t = 0.0)]
    growth: f64,
    /// A relative error to allow in the coefficients, such as that of a stencil typed with few digits
    #[arg(long, value_name = "ERROR", allow_hyphen_values = true, default_value_t = 0.0)]
    noise: f64,
    /// Do not count it against the solver if it conserves nothing or leaves a component alone
    #[arg(long)]
    stability_only: bool,
    /// The time limit of one run of the program
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, default_value_t = 30.0)]
    timeout: f64,
    /// The seed of the random data
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the worst data to this file, in the form that the program reads
    #[arg(long, value_name = "FILE")]
    worst: Option<PathBuf>,
    /// Also write a report, with figures, into this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    step: StepFlags,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let options = options(args)?;
    args.report.iter().try_for_each(|folder| Kind::Audit.require_room(folder))?;
    let found = match (&args.exec, &args.stencil) {
        (Some(command), _) => {
            let has_time_step =
                options.scan || args.step.dt.is_some() || options.model.is_some() || options.gas.is_some();
            audit_program::audit(&Exec { command, serve: args.serve, timeout: args.timeout, has_time_step }, &options)?
        }
        (None, Some(path)) => {
            let blocks = files::read_blocks(path, options.components, options.dimension)?;
            let progress = AuditProgress::new();
            audit::of_blocks_reporting(&options, blocks, &|name, share| progress.searching(name, share))?
        }
        (None, None) => return Err(Error::parameter("exec", "or --stencil is required")),
    };
    match (&args.worst, &found.worst_data) {
        (Some(path), Some(data)) => write_atomically(path, |out| write_rows(out, &data.state, found.components, " "))?,
        (Some(_), None) => output::warning("--worst is not written: no stencil was recovered"),
        (None, _) => {}
    }
    if let Some(folder) = &args.report {
        let subject = args.exec.clone().or(args.stencil.as_ref().map(|path| path.display().to_string()));
        report::publish(&audit_report(&found, &subject.unwrap_or_default(), &report::command_line())?, folder)?;
    }
    if args.json {
        output::print_json(&found)?;
    } else {
        print(&found)?;
    }
    Ok(match found.verdict {
        Verdict::Passed => Exit::Done,
        Verdict::Violation => Exit::Violation,
        Verdict::Undecided => Exit::Undecided,
    })
}

fn options(args: &Args) -> Result<Options> {
    let flags = &args.step.model;
    args.components.map_or(Ok(()), require_components)?;
    let shape = args.cells.as_deref().map(parse_cells).transpose()?;
    let mut options = Options::at(args.components.unwrap_or(0), args.step.dt.unwrap_or(1.0));
    options.dimension = flags.dim.or(shape.as_ref().map(Vec::len)).unwrap_or(1);
    options.shape = shape;
    if args.step.cfl.is_some() || (ModelFlags { dx: None, dim: None, ..flags.clone() }) != ModelFlags::default() {
        match args.step.choose()? {
            Choice::Paper(settings) => take_papers_model(&mut options, settings, args.components)?,
            Choice::Gas(settings) => take_gas_model(&mut options, *settings, args.components)?,
        }
    } else if args.components.is_none() {
        return Err(Error::parameter("components", "is required: the number of values in a cell"));
    }
    options.dt = args.dt_max.unwrap_or(options.dt);
    require_components(options.components)?;
    options.scan = args.dt_max.is_some();
    options.dx = flags.dx.unwrap_or(1.0);
    options.bounded = args.bounded;
    options.weights = args.weights.as_ref().map(|path| read_components(path, options.components)).transpose()?;
    options.about = args.about.as_ref().map(|path| read_about(path, &options)).transpose()?;
    let Args { amplitude, growth, noise, stability_only, seed, .. } = *args;
    Ok(Options { amplitude, growth, noise, stability_only, seed, ..options })
}

/// K follows from `components`, or the other way round.
fn take_papers_model(options: &mut Options, mut settings: Settings, components: Option<usize>) -> Result<()> {
    if let (None, Some(n)) = (settings.k, components) {
        if n < 3 || n % 2 == 0 {
            let problem = format!("must be 2K + 1 with the paper's model, not {n}; for a gas, give its --scheme");
            return Err(Error::parameter("components", problem));
        }
        settings.k = Some(n / 2);
    }
    let params = settings.params()?;
    options.components = components.unwrap_or(params.grid().velocities().len());
    options.dt = params.dt();
    options.model = Some(params.model().clone());
    Ok(())
}

/// The velocities along an axis follow from `components`, or the other way round.
fn take_gas_model(options: &mut Options, mut settings: GasSettings, components: Option<usize>) -> Result<()> {
    if settings.velocities.is_none() {
        settings.dim = Some(options.dimension);
    }
    if let (None, None, Some(n)) = (settings.nodes, &settings.velocities, components) {
        let copies = if settings.model()?.gas().internal() > 0.0 { 2.0 } else { 1.0 };
        settings.nodes = Some((n as f64 / copies).powf(1.0 / options.dimension as f64).round() as usize);
    }
    let params = settings.params()?;
    options.components = components.unwrap_or(params.gas().components());
    options.dimension = params.model().dim();
    options.dt = params.dt();
    options.gas = Some(params.model().clone());
    Ok(())
}

/// Reads `40`, `16x16` or `8x8x8`.
fn parse_cells(text: &str) -> Result<Vec<usize>> {
    let sides: Option<Vec<usize>> = text.split(['x', 'X', '×', ',']).map(|side| side.trim().parse().ok()).collect();
    sides.ok_or_else(|| Error::parameter("cells", format!("must be like 40, 16x16 or 8x8x8, not {text:?}")))
}

/// Reads one cell, or with `--bounded` a row for each cell.
fn read_about(path: &Path, options: &Options) -> Result<Vec<f64>> {
    let uniform = read_components(path, options.components);
    let Some(shape) = options.fixed_shape().filter(|_| options.bounded && uniform.is_err()) else { return uniform };
    let cells = shape.iter().fold(1_usize, |cells, &side| cells.saturating_mul(side));
    let file = File::open(path).map_err(|source| Error::io(path, source))?;
    read_rows(path, file, cells, options.components)
}

fn print(found: &Audit) -> Result<()> {
    let mut table = Table::default();
    let mut row = |topic: &str, tone, grade: &str, text: &str| {
        table.toned_row([(Tone::Heading, topic), (tone, grade), (Tone::Plain, text)]);
    };
    for finding in &found.findings {
        let tone = match finding.severity {
            Severity::Ok => Tone::Good,
            Severity::Note => Tone::Plain,
            Severity::Doubt => Tone::Doubtful,
            Severity::Violation => Tone::Bad,
        };
        row(finding.topic, tone, finding.severity.name(), &finding.text);
    }
    if found.runs > 0 {
        row("runs", Tone::Plain, Severity::Note.name(), &format!("the program was run {} times", found.runs));
    }
    let tone = match found.verdict {
        Verdict::Passed => Tone::Good,
        Verdict::Violation => Tone::Bad,
        Verdict::Undecided => Tone::Doubtful,
    };
    row("verdict", tone, found.verdict.name(), &found.summary);
    table.print()
}
