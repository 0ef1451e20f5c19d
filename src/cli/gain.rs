//! The `gain` command.

use std::f64::consts::TAU;
use std::path::PathBuf;

use serde::Serialize;

use super::flags::{StepFlags, one_of};
use super::gas::choice::Choice;
use super::lists::{Cells, Xi};
use super::output::{self, Table, Tone};
use super::{Exit, gas};
use crate::claims::{Case, ClaimId, Witness};
use crate::fourier::{Gain, Symbol, ring_xi};
use crate::gas::GasParams;
use crate::model::Params;
use crate::model::recipe::Interface;
use crate::numeric::significant;
use crate::scheme::{Part, Scheme};
use crate::{Error, Result, files};

const EXAMPLES: &str = "\
Examples:
  ugks-verify gain --cfl 2.5                                  the worst wave number of each part
  ugks-verify gain --scheme density --xi pi --json
  ugks-verify gain --scheme printed --a 20 --tau 1e-8 --cfl 0.9 --cells 16 --witness worst.json
  ugks-verify gain --scheme dugks --dim 2 --nodes 12 --ratio 100 --xi 0.7,pi";

/// The most values of f in the worst data. A witness file holds this many within its size limit.
const MAX_VALUES: usize = 1 << 23;

/// Show how much one step amplifies a wave, or the worst wave
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The wave number times Δx, as a number or `pi`; with --dim, one for each axis [default: that of the largest norm]
    #[arg(long, value_name = "X[,Y[,Z]]", allow_hyphen_values = true)]
    xi: Option<Xi>,
    /// Take the wave number with the largest spectral radius
    #[arg(long, conflicts_with = "xi")]
    worst_spectral: bool,
    /// The part that heads the JSON document, and whose worst data are built
    #[arg(long, default_value = "step", value_parser = one_of(Part::ALL, Part::name))]
    part: Part,
    /// Keep to the waves of a ring of this many cells, or of a box like 32x8, and step its worst data
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    cells: Option<Cells>,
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

/// Which waves are asked for, in the paper's model.
struct Waves {
    xi: Option<f64>,
    cells: Option<usize>,
    worst_spectral: bool,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    match args.model.choose()? {
        Choice::Paper(settings) => args.for_paper(&settings.params()?),
        Choice::Gas(settings) => args.for_gas(&settings.params()?),
    }
}

impl Waves {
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
}

impl Args {
    fn for_gas(&self, params: &GasParams) -> Result<Exit> {
        if self.part != Part::Step {
            return Err(Error::parameter("part", "names a sub-method of the paper's proof; a gas model has only step"));
        }
        let dim = params.gas().dim();
        let request = gas::gain::Request {
            xi: self.xi.as_ref().map(|xi| xi.components(dim)).transpose()?,
            worst_spectral: self.worst_spectral,
            cells: self.cells.as_ref().map(|cells| cells.shape(dim)).transpose()?,
            witness: self.witness.as_deref(),
            json: self.json,
        };
        gas::gain::execute(params, &request)
    }

    fn for_paper(&self, params: &Params) -> Result<Exit> {
        let (scheme, waves) = (params.model().scheme(), self.waves(params)?);
        let has_interface = scheme.kind.recipe().interface != Interface::Absent;
        let existing = Part::ALL.iter().filter(|&&part| has_interface || part != Part::InterfaceCollision);
        let parts = existing.map(|&part| waves.entry(params, part)).collect::<Result<Vec<Entry>>>()?;
        let Some(&chosen) = parts.iter().find(|entry| entry.part == self.part) else {
            return Err(Error::parameter("part", format!("{} is no part of {scheme}", self.part)));
        };
        let ratio = waves.cells.map(|cells| self.step_worst_data(params, cells, chosen.periods)).transpose()?;

        if let Some(shortfall) = params.grid().shortfall() {
            output::warning(&format!("the paper's theorem does not cover this grid: {shortfall}"));
        }
        if waves.xi.is_some_and(|xi| (xi.rem_euclid(TAU) - chosen.gain.xi).abs() > 1e-6) && waves.cells.is_some() {
            output::warning(&format!("--xi is no wave number of this ring; the nearest is {}", chosen.gain.xi));
        }
        let document = Document {
            scheme: scheme.to_string(),
            dt: params.dt(),
            cfl: params.dt() / params.model().dt_cfl(),
            chosen,
            parts,
            cells: waves.cells,
            ratio,
            witness: self.witness.as_ref().map(|path| path.display().to_string()),
        };
        if self.json {
            output::print_json(&document)?;
        } else {
            document.print(params)?;
        }
        Ok(Exit::Done)
    }

    fn waves(&self, params: &Params) -> Result<Waves> {
        let xi = self.xi.as_ref().map(|xi| xi.components(1)).transpose()?.map(|components| components[0]);
        let cells = self.cells.as_ref().map(Cells::ring).transpose()?;
        let most = MAX_VALUES / params.grid().velocities().len();
        if let Some(cells) = cells.filter(|cells| !(1..=most).contains(cells)) {
            let problem = format!("must be from 1 to {most} on this velocity grid, not {cells}");
            return Err(Error::parameter("cells", problem));
        }
        if self.worst_spectral && cells.is_some() {
            return Err(Error::parameter("worst-spectral", "cannot be given with --cells for the paper's model"));
        }
        Ok(Waves { xi, cells, worst_spectral: self.worst_spectral })
    }

    /// The ratio of norms that the reference step gives to the worst data, which are saved if asked.
    fn step_worst_data(&self, params: &Params, cells: usize, periods: usize) -> Result<f64> {
        let (model, scheme) = (params.model(), params.model().scheme());
        let before = Symbol::new(params, self.part).worst_wave(cells, periods)?.state;
        let after = self.part.apply(&scheme, &scheme.coefficients(params), &before);
        let ratio = after.norm(model) / before.norm(model);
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
