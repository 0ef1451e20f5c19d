//! `gain` for a gas scheme.

use std::f64::consts::TAU;
use std::path::Path;

use serde::Serialize;

use super::share::Progress;
use super::words::{self, Axes};
use crate::cli::Exit;
use crate::cli::output::{self, Table, Tone};
use crate::gas::{GasClaim, GasGain, GasParams, GasScheme, GasWitness, nearest_wave, require_box};
use crate::numeric::significant;
use crate::scheme::Part;
use crate::stability::reading::{Criterion, Decision};
use crate::{Result, files};

/// The flags of `gain` besides the model.
pub(in crate::cli) struct Request<'a> {
    pub xi: Option<&'a [f64]>,
    pub worst_spectral: bool,
    pub cells: Option<Vec<usize>>,
    pub witness: Option<&'a Path>,
    pub json: bool,
}

#[derive(Serialize)]
struct Document {
    scheme: GasScheme,
    params: serde_json::Value,
    dt: f64,
    cfl: f64,
    #[serde(flatten)]
    chosen: Entry,
    parts: [Entry; 1],
    /// Without `--xi`, the waves with the largest norm and the largest spectral radius.
    worst_norm: Option<Entry>,
    worst_spectral: Option<Entry>,
    cells: Option<Axes<usize>>,
    /// What time stepping did to the norm of the worst data, in each step.
    ratio: Option<f64>,
    /// What those data refute, if they grow.
    claim: Option<GasClaim>,
    witness: Option<String>,
}

#[derive(Serialize)]
struct Entry {
    part: Part,
    xi: Axes<f64>,
    norm: f64,
    spectral_radius: f64,
}

impl From<&GasGain> for Entry {
    fn from(gain: &GasGain) -> Self {
        Self { part: Part::Step, xi: Axes(gain.xi.clone()), norm: gain.norm, spectral_radius: gain.spectral_radius }
    }
}

pub(in crate::cli) fn execute(params: &GasParams, request: &Request) -> Result<Exit> {
    let cells = request.cells.as_deref();
    cells.map(|cells| require_box(cells, params.gas().dim())).transpose()?;
    let [by_spectrum, by_norm] = match request.xi {
        Some(xi) => {
            let gain = GasGain::at(params, &in_box(xi, cells))?;
            [gain.clone(), gain]
        }
        None => {
            let bar = Progress::new();
            let by_spectrum = GasGain::worst(params, Criterion::Spectrum, cells, &|done| bar.show(0.7 * done))?;
            [by_spectrum, GasGain::worst(params, Criterion::Norm, cells, &|done| bar.show(0.7 + 0.3 * done))?]
        }
    };
    // The spectrum decides, so an eigenvector that grows is the witness to have.
    let (criterion, gain) = match request.worst_spectral || by_spectrum.by_spectrum == Decision::Unstable {
        true => (Criterion::Spectrum, &by_spectrum),
        false => (Criterion::Norm, &by_norm),
    };
    let data = cells.map(|cells| GasWitness::worst(params, criterion, cells, &gain.xi)).transpose()?;
    if let Some((path, data)) = request.witness.zip(data.as_ref()) {
        files::write_gas_witness(path, data)?;
    }
    params.gas().grid().shortfall().inspect(|shortfall| output::warning(shortfall));

    if request.json {
        let chosen = if request.worst_spectral { &by_spectrum } else { &by_norm };
        let searched = |gain: &GasGain| request.xi.is_none().then(|| Entry::from(gain));
        output::print_json(&Document {
            scheme: params.model().scheme(),
            params: files::gas_settings_json(params.settings()),
            dt: params.dt(),
            cfl: params.cfl(),
            chosen: chosen.into(),
            parts: [chosen.into()],
            worst_norm: searched(&by_norm),
            worst_spectral: searched(&by_spectrum),
            cells: request.cells.clone().map(Axes),
            ratio: data.as_ref().map(|data| data.ratio),
            claim: data.as_ref().map(|data| data.claim),
            witness: request.witness.map(|path| path.display().to_string()),
        })?;
    } else {
        let rows = match request.xi {
            Some(_) => vec![("given", &by_spectrum)],
            None => vec![("largest radius", &by_spectrum), ("largest norm", &by_norm)],
        };
        print(params, &rows, data.as_ref(), request.witness)?;
    }
    Ok(if by_spectrum.by_spectrum == Decision::Undecided { Exit::Undecided } else { Exit::Done })
}

/// The wave vector of the box that is nearest to `xi`, with a warning if it is another.
fn in_box(xi: &[f64], cells: Option<&[usize]>) -> Vec<f64> {
    let Some((_, nearest)) = cells.map(|cells| nearest_wave(xi, cells)) else { return xi.to_vec() };
    if xi.iter().zip(&nearest).any(|(asked, found)| libm::remainder(asked - found, TAU).abs() > 1e-6) {
        output::warning(&format!("--xi is no wave vector of this box; the nearest is {}", words::vector(&nearest)));
    }
    nearest
}

fn print(params: &GasParams, rows: &[(&str, &GasGain)], data: Option<&GasWitness>, saved: Option<&Path>) -> Result<()> {
    output::print(&format!("{} at {}\n{}\n\n", params.model().scheme(), words::step(params), params.model()))?;
    let mut table = Table::with_headings(["wave", "ξ", "norm", "spectral radius", "at this ξ"]);
    for (name, gain) in rows {
        let verdict = match (gain.by_spectrum, gain.by_norm) {
            (Decision::Unstable, _) => (Tone::Bad, "grows step after step"),
            (Decision::Undecided, _) => (Tone::Doubtful, "undecided"),
            (Decision::Stable, Decision::Stable) => (Tone::Good, "no growth beyond rounding"),
            (Decision::Stable, _) => (Tone::Good, "the norm can grow, but no eigenvalue does"),
        };
        let (xi, [norm, radius]) =
            (words::vector(&gain.xi), [gain.norm, gain.spectral_radius].map(|x| significant(x, 13)));
        table.toned_row([*name, &xi, &norm, &radius].map(|cell| (Tone::Plain, cell)).into_iter().chain([verdict]));
    }
    table.print()?;
    let Some(data) = data else { return Ok(()) };
    let mut table = Table::default();
    table.row([""]);
    let kind = if data.claim == GasClaim::NormStability { "the worst data of one step" } else { "the eigenvector" };
    table.row(["data", &format!("{kind} at {}", words::wave(&data.xi()))]);
    table.row(["time stepping", &data.finding()]);
    if let Some(path) = saved {
        table.row(["witness", &path.display().to_string()]);
    }
    table.print()
}
