//! The `sweep` command.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::Serialize;

use super::flags::{ModelFlags, SchemeFlags, StepFlags};
use super::range::{MAX_ROWS, Values};
use super::{Exit, output, progress};
use crate::fourier::{CflTerm, Mechanism, Stability, Transport};
use crate::model::{Params, Quadrature, Settings};
use crate::{Error, Result, files};

const EXAMPLES: &str = "\
Each parameter takes a number, a range FROM:TO:COUNT, a logarithmic range FROM:TO:COUNT:log, or several of these
separated by commas. There is a row for each combination. Defaults are those of `margin`.

Examples:
  ugks-verify sweep --ratio 1e-3:1e4:29:log
  ugks-verify sweep --scheme printed --a 0.01:100:81:log --ratio 0.01:1e6:81:log --no-spectral --out map.csv
  ugks-verify sweep --k 12,16,32 --tau 0.3:0.4:11";

/// Rows are written about this often.
const BATCH_TIME: Duration = Duration::from_millis(100);

/// Tabulate the margins over ranges of parameters, as CSV
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write the CSV here, in place of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Leave out the spectral limit, which takes most of the time
    #[arg(long)]
    no_spectral: bool,
    #[command(flatten)]
    scheme: SchemeFlags,
    /// Advection velocity a
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    a: Option<Values>,
    /// Temperature θ
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    theta: Option<Values>,
    /// The grid has 2K + 1 velocities
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true, value_parser = Values::parse_whole)]
    k: Option<Values>,
    /// Velocity spacing Δc
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    dc: Option<Values>,
    /// Cell width Δx
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    dx: Option<Values>,
    /// Collision time τ
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true, conflicts_with = "ratio")]
    tau: Option<Values>,
    /// Δt/τ, held fixed
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    ratio: Option<Values>,
    /// The time step whose stability, speed and diffusion are shown
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true, conflicts_with = "cfl")]
    dt: Option<Values>,
    /// That time step as a multiple of the CFL step
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    cfl: Option<Values>,
}

/// One line of the CSV. The names are those of `margin --json`; a cell without a value is empty.
#[derive(Serialize)]
struct Row {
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
    no_answer: Option<String>,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let rows = args.axes().into_iter().flatten().try_fold(1_usize, |rows, values| rows.checked_mul(values.0.len()));
    let rows = rows.filter(|&rows| rows <= MAX_ROWS);
    let rows = rows.ok_or_else(|| Error::Failed(format!("the ranges make more than {MAX_ROWS} rows")))?;
    if args.dc.is_some() && args.scheme.quadrature == Some(Quadrature::GaussHermite) {
        return Err(Error::parameter("dc", "cannot be swept on a Gauss–Hermite grid, which sets its own spacing"));
    }
    // A bad value is refused before any row is written.
    if let Some(error) = (0..rows).into_par_iter().find_map_first(|row| args.params(row).err()) {
        return Err(error);
    }
    let mut unanswered = 0;
    match &args.out {
        Some(path) => files::write_atomically(path, |out| args.stream(rows, out, &mut unanswered))?,
        None => match args.stream(rows, &mut io::stdout(), &mut unanswered) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(Error::io(Path::new("standard output"), error));
            }
            _ => {}
        },
    }
    if unanswered > 0 {
        output::warning(&format!("{unanswered} of {rows} rows have no limits; the column no_answer says why"));
    }
    Ok(Exit::Done)
}

impl Args {
    fn axes(&self) -> [Option<&Values>; 9] {
        [&self.a, &self.theta, &self.k, &self.dc, &self.dx, &self.tau, &self.ratio, &self.dt, &self.cfl]
            .map(Option::as_ref)
    }

    /// The parameters of a row. The last axis varies fastest.
    fn params(&self, mut row: usize) -> Result<Params> {
        let mut point = [None; 9];
        for (value, axis) in point.iter_mut().zip(self.axes()).rev() {
            if let Some(Values(values)) = axis {
                *value = Some(values[row % values.len()]);
                row /= values.len();
            }
        }
        let [a, theta, k, dc, dx, tau, ratio, dt, cfl] = point;
        let (scheme, k) = (self.scheme.clone(), k.map(|k| k as usize));
        let model = ModelFlags { scheme, a, theta, k, dc, dx, tau, ratio, ..ModelFlags::default() };
        StepFlags { model, dt, cfl }.paper_settings("sweep")?.params()
    }

    /// Computes the rows in parallel, a batch at a time, and writes them in order.
    fn stream(&self, rows: usize, out: &mut dyn Write, unanswered: &mut usize) -> io::Result<()> {
        let bar = progress::bar(rows as u64);
        let (mut done, mut size) = (0, rayon::current_num_threads());
        while done < rows {
            let (start, end) = (Instant::now(), rows.min(done + size));
            let batch = (done..end).into_par_iter().map(|row| Ok(Row::new(&self.params(row)?, !self.no_spectral)));
            let mut text = csv::WriterBuilder::new().has_headers(done == 0).from_writer(Vec::new());
            for row in batch.collect::<Result<Vec<Row>>>().map_err(io::Error::other)? {
                *unanswered += usize::from(row.no_answer.is_some());
                text.serialize(row)?;
            }
            text.flush()?;
            bar.suspend(|| out.write_all(text.get_ref()).and_then(|()| out.flush()))?;
            bar.set_position(end as u64);
            size =
                if start.elapsed() < BATCH_TIME { 2 * size } else { (size / 2).max(4 * rayon::current_num_threads()) };
            done = end;
        }
        Ok(())
    }
}

impl Row {
    fn new(params: &Params, spectral: bool) -> Self {
        let (model, grid, settings) = (params.model(), params.grid(), Settings::from(params));
        let outcome = Stability::of(model);
        let stability = outcome.as_ref().ok();
        let (norm, effective) = (stability.map(Stability::norm_limit), stability.map(|_| Transport::effective(params)));
        let intervals = |stability: &Stability| {
            stability.intervals().iter().map(|[low, high]| format!("{low:?}..{high:?}")).collect::<Vec<_>>().join(" ")
        };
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
            dt_spectral: stability.filter(|_| spectral).map(|stability| stability.spectral_limit().dt),
            stable_intervals: stability.map(intervals),
            dt: params.dt(),
            stable: stability.map(|stability| stability.allows(params.dt())),
            effective_speed: effective.map(|transport| transport.speed),
            effective_diffusion: effective.map(|transport| transport.diffusion),
            quadrature_residual: grid.residual(),
            no_answer: outcome.as_ref().err().map(ToString::to_string),
        }
    }
}
