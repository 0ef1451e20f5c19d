//! The `gain` command.

use std::f64::consts::{PI, TAU};
use std::path::PathBuf;

use serde::Serialize;

use super::Exit;
use super::flags::{StepFlags, one_of};
use super::output::{self, Table, Tone};
use crate::claims::{Case, ClaimId, Witness};
use crate::fourier::{Gain, Symbol, ring_xi};
use crate::model::{Params, SchemeKind, require_within};
use crate::numeric::significant;
use crate::scheme::{Part, Scheme};
use crate::{Error, Result, files};

const EXAMPLES: &str = "\
Examples:
  ugks-verify gain --cfl 2.5                                  the worst wave number of each part
  ugks-verify gain --scheme density --xi pi --json
  ugks-verify gain --scheme printed --a 20 --tau 1e-8 --cfl 0.9 --cells 16 --witness worst.json";

/// The most values of f in the worst data. A witness file holds this many within its size limit.
const MAX_VALUES: usize = 1 << 23;

/// Show how much one step amplifies a wave, or the worst wave
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The wave number times Δx, as a number or `pi` [default: the one with the largest norm]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = angle)]
    xi: Option<f64>,
    /// Take the wave number with the largest spectral radius
    #[arg(long, conflicts_with_all = ["xi", "cells"])]
    worst_spectral: bool,
    /// The part that heads the JSON document, and whose worst data are built
    #[arg(long, default_value = "step", value_parser = one_of(Part::ALL, Part::name))]
    part: Part,
    /// Keep to the waves of a ring of this many cells, and step its worst data
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    cells: Option<usize>,
    /// Save those data as a witness
    #[arg(long, value_name = "FILE", requires = "cells")]
    witness: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    model: StepFlags,
}

#[derive(Serialize)]
struct Document {
    scheme: String,
    dt: f64,
    cfl: f64,
    #[serde(flatten)]
    chosen: Entry,
    parts: Vec<Entry>,
    cells: Option<usize>,
    /// What the reference step did to the norm of the worst data.
    ratio: Option<f64>,
    witness: Option<String>,
}

#[derive(Clone, Copy, Serialize)]
struct Entry {
    part: Part,
    #[serde(flatten)]
    gain: Gain,
    #[serde(skip)]
    periods: usize,
}

fn angle(text: &str) -> std::result::Result<f64, std::num::ParseFloatError> {
    if text == "pi" || text == "π" { Ok(PI) } else { text.parse() }
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let params = args.model.paper_settings("gain")?.params()?;
    let scheme = params.model().scheme();
    args.xi.map(|xi| require_within("xi", xi, -1e6, 1e6)).transpose()?;
    let most = MAX_VALUES / params.grid().velocities().len();
    if let Some(cells) = args.cells.filter(|cells| !(1..=most).contains(cells)) {
        return Err(Error::parameter("cells", format!("must be from 1 to {most} on this velocity grid, not {cells}")));
    }
    let exists = |part: &Part| scheme.kind != SchemeKind::Dvm || *part != Part::InterfaceCollision;
    let parts = Part::ALL.iter().copied().filter(exists).map(|part| args.entry(&params, part));
    let parts = parts.collect::<Result<Vec<Entry>>>()?;
    let chosen = parts.iter().find(|entry| entry.part == args.part);
    let chosen = *chosen.ok_or_else(|| Error::parameter("part", format!("{} is no part of {scheme}", args.part)))?;
    let ratio = args.cells.map(|cells| args.step_worst_data(&params, cells, chosen.periods)).transpose()?;

    if let Some(shortfall) = params.grid().shortfall() {
        output::warning(&format!("the paper's theorem does not cover this grid: {shortfall}"));
    }
    if args.xi.is_some_and(|xi| (xi.rem_euclid(TAU) - chosen.gain.xi).abs() > 1e-6) && args.cells.is_some() {
        output::warning(&format!("--xi is no wave number of this ring; the nearest is {}", chosen.gain.xi));
    }
    let document = Document {
        scheme: scheme.to_string(),
        dt: params.dt(),
        cfl: params.dt() / params.model().dt_cfl(),
        chosen,
        parts,
        cells: args.cells,
        ratio,
        witness: args.witness.as_ref().map(|path| path.display().to_string()),
    };
    if args.json { output::print_json(&document) } else { document.print(&params) }.map(|()| Exit::Done)
}

impl Args {
    fn entry(&self, params: &Params, part: Part) -> Result<Entry> {
        let symbol = Symbol::new(params, part);
        let on_ring = |cells, periods| (ring_xi(cells, periods), periods);
        let (xi, periods) = match (self.xi, self.cells) {
            (Some(xi), Some(cells)) => on_ring(cells, (xi.rem_euclid(TAU) / TAU * cells as f64).round() as usize),
            (None, Some(cells)) => on_ring(cells, symbol.worst_periods(cells)?),
            (Some(xi), None) => (xi, 0),
            (None, None) if self.worst_spectral => (symbol.worst_spectral_xi(), 0),
            (None, None) => (symbol.worst_xi(), 0),
        };
        Ok(Entry { part, gain: symbol.gain(xi), periods })
    }

    /// The ratio of norms that the reference step gives to the worst data, which are saved if asked.
    fn step_worst_data(&self, params: &Params, cells: usize, periods: usize) -> Result<f64> {
        let (model, scheme) = (params.model(), params.model().scheme());
        let before = Symbol::new(params, self.part).worst_wave(cells, periods)?.state;
        let ratio = self.part.apply(&scheme, &scheme.coefficients(params), &before).norm(model) / before.norm(model);
        if let Some(path) = &self.witness {
            let case = Case::new(params.clone(), before)?;
            files::write_witness(path, &Witness::observe(ClaimId::for_part(self.part), &scheme, case))?;
        }
        Ok(ratio)
    }
}

impl Document {
    fn print(&self, params: &Params) -> Result<()> {
        let [dt, cfl, ratio] = [self.dt, self.cfl, params.ratio()].map(|value| significant(value, 6));
        output::print(&format!("{} at Δt = {dt} (CFL number {cfl}), Δt/τ = {ratio}\n\n", self.scheme))?;
        // The weights sum to 1 only to within this, and the norm is found to 16 ε.
        let grows = |size: f64| size > 1.0 + params.grid().residual_tolerance() + 16.0 * f64::EPSILON || size.is_nan();
        let mut table = Table::with_headings(["part", "ξ", "norm", "spectral radius", "at this ξ"]);
        for Entry { part, gain, .. } in &self.parts {
            let verdict = match (grows(gain.norm), grows(gain.spectral_radius)) {
                (false, _) => (Tone::Good, "no growth beyond rounding"),
                (true, false) => (Tone::Doubtful, "the norm can grow, but no eigenvalue does"),
                (true, true) => (Tone::Bad, "grows step after step"),
            };
            let sizes = [gain.norm, gain.spectral_radius].map(|size| significant(size, 13));
            let cells = [part.name(), &significant(gain.xi, 6), &sizes[0], &sizes[1]];
            table.toned_row(cells.into_iter().map(|cell| (Tone::Plain, cell)).chain([verdict]));
        }
        table.print()?;
        let Some((cells, ratio)) = self.cells.zip(self.ratio) else { return Ok(()) };
        let mut table = Table::default();
        table.row([""]);
        table.row(["worst data", &format!("for {}, on {cells} cells", self.chosen.part)]);
        table.row(["measured ratio of norms", &significant(ratio, 13)]);
        if let Some(path) = &self.witness {
            table.row(["witness", path]);
        }
        table.print()
    }
}
