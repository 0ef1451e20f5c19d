//! The true limit of a second-order scheme over the Mach number and Δt/τ.
//!
//! A map needs hundreds of limits, so each is found on a fixed set of waves, and only as closely as a colour shows.

use std::f64::consts::PI;

use super::case::Flags;
use super::limits::{BGK, D2Q9, LINE, LINE_SCHEMES, SHAKHOV};
use crate::Result;
use crate::gas::GasStep;
use crate::report::field::{Field, Samples, Tile, evenly, log_spaced};
use crate::scheme::gas::{GasModel, GasScheme};
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::step::Step;
use crate::stability::waves::WaveVector;

/// Crowded just above 1, where a narrow band is unstable.
const LINE_MACH_NUMBERS: [f64; 14] = [0.0, 0.3, 0.6, 0.85, 0.98, 1.005, 1.02, 1.04, 1.06, 1.08, 1.1, 1.13, 1.3, 1.5];

/// The CFL numbers that are tried, upwards, until one is not stable.
const CFL_NUMBERS: [f64; 7] = [0.05, 0.5, 1.0, 2.0, 3.0, 4.5, 8.0];

/// The width, in CFL numbers, to which a limit is then bisected.
pub(in crate::report) const TOLERANCE: f64 = 0.04;

/// Wave numbers over π, for the waves that are longer than those of the even lattice.
const LONG_WAVES: [f64; 2] = [1.0 / 32.0, 1.0 / 256.0];

pub(in crate::report) struct MachMap {
    pub scheme: GasScheme,
    pub is_bgk: bool,
    pub dimension: usize,
    pub flags: Flags,
    /// The limit as a CFL number; hatched where it is below 1.
    pub field: Field,
}

impl MachMap {
    /// Each scheme on a line, with BGK and with Shakhov collisions; then the two that fare worst on D2Q9.
    pub fn all() -> Result<Vec<Self>> {
        let mut maps = Vec::new();
        for scheme in LINE_SCHEMES {
            for collisions in [BGK, SHAKHOV] {
                let gas = Flags::new(LINE).with(collisions);
                maps.push(Self::of(scheme, gas, LINE_MACH_NUMBERS.to_vec(), log_spaced(-2.0, 6.0, 17))?);
            }
        }
        for scheme in [GasScheme::Ugks2Normal, GasScheme::Dugks] {
            let gas = Flags::new(D2Q9).with("--centre 0");
            maps.push(Self::of(scheme, gas, evenly(0.0, 0.4, 7), log_spaced(-2.0, 4.0, 19))?);
        }
        Ok(maps)
    }

    fn of(scheme: GasScheme, flags: Flags, machs: Vec<f64>, ratios: Vec<f64>) -> Result<Self> {
        let params_at = |mach, ratio| flags.with(&format!("--scheme {scheme} --mach {mach} --ratio {ratio}")).params();
        let (machs, ratios) = (Samples::linear(machs), Samples::logarithmic(ratios));
        let tiles = Field::tiles_on(&machs, &ratios, &|mach, ratio| Ok(limit(params_at(mach, ratio)?.model())))?;
        let field = Field::with_borders(machs, ratios, tiles, &|mach, ratio| {
            // To find a border it is enough to know whether the limit is below 1.
            let up_to_one = &CFL_NUMBERS[..CFL_NUMBERS.partition_point(|&cfl| cfl <= 1.0)];
            Ok(tile(f64::NAN, first_failure(params_at(mach, ratio)?.model(), up_to_one)))
        })?;
        let at_rest = params_at(0.0, 1.0)?;
        Ok(Self { scheme, is_bgk: at_rest.gas().prandtl() == 1.0, dimension: at_rest.gas().dim(), flags, field })
    }

    /// The least and the greatest Mach number of the hatched region, and its least Δt/τ.
    pub fn unstable_reach(&self) -> Option<[f64; 3]> {
        let corners = self.field.hatched.iter().flatten().map(|&(mach, ratio)| [mach, mach, ratio]);
        corners.reduce(|all, next| [all[0].min(next[0]), all[1].max(next[1]), all[2].min(next[2])])
    }
}

/// The waves that are tried, shortest first. The flow is along x, so a quadrant stands for the plane.
pub(in crate::report) fn waves(dimension: usize) -> Vec<WaveVector> {
    let (along_x, along_y) = if dimension == 1 { (8, 0) } else { (4, 4) };
    let mut waves = Vec::new();
    for column in (0..=along_x).rev() {
        for row in (0..=along_y).rev().filter(|&row| row + column > 0) {
            waves.push(WaveVector([f64::from(column), f64::from(row), 0.0]).times(PI / f64::from(along_x)));
        }
    }
    let directions = [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
    for direction in &directions[..if dimension == 1 { 1 } else { 3 }] {
        waves.extend(LONG_WAVES.map(|length| WaveVector(*direction).times(PI * length)));
    }
    waves
}

/// `Stable`, or what the first wave that is not gives.
fn decide(model: &GasModel, cfl: f64) -> Decision {
    let step = GasStep::new(&model.at_cfl(cfl));
    let mut decisions = waves(model.dim()).into_iter().map(|xi| step.read(Criterion::Spectrum, xi, 0.0).decision);
    decisions.find(|&decision| decision != Decision::Stable).unwrap_or(Decision::Stable)
}

/// The index of the first of these CFL numbers that is not stable, and what it is.
fn first_failure(model: &GasModel, cfl_numbers: &[f64]) -> Option<(usize, Decision)> {
    let mut decisions = cfl_numbers.iter().map(|&cfl| decide(model, cfl)).enumerate();
    decisions.find(|&(_, decision)| decision != Decision::Stable)
}

fn limit(model: &GasModel) -> Tile {
    let failure = first_failure(model, &CFL_NUMBERS);
    let (mut stable, mut beyond) = match failure {
        Some((0, _)) => return tile(0.0, failure),
        Some((index, _)) => (CFL_NUMBERS[index - 1], CFL_NUMBERS[index]),
        None => return tile(CFL_NUMBERS[CFL_NUMBERS.len() - 1], None),
    };
    while beyond - stable > TOLERANCE {
        let middle = 0.5 * (stable + beyond);
        if decide(model, middle) == Decision::Stable {
            stable = middle;
        } else {
            beyond = middle;
        }
    }
    tile(stable, failure)
}

fn tile(value: f64, failure: Option<(usize, Decision)>) -> Tile {
    let below_one = failure.filter(|&(index, _)| CFL_NUMBERS[index] <= 1.0);
    let is_undecided = below_one.is_some_and(|(_, decision)| decision == Decision::Undecided);
    Tile { value, region: if is_undecided { "undecided" } else { "" }, hatched: below_one.is_some() }
}
