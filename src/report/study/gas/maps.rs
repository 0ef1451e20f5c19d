//! The true limit of a second-order scheme over the Mach number and Δt/τ.

use super::flags::Flags;
use super::limits::{BGK, LINE, LINE_SCHEMES, SHAKHOV};
use crate::Result;
use crate::gas::GasStep;
use crate::report::field::{Field, Samples, Tile, log_spaced};
use crate::scheme::gas::{GasModel, GasScheme};
use crate::stability::intervals::Scan;
use crate::stability::reading::{Criterion, Decision};
use crate::stability::search::Search;

/// Crowded just above 1, where a narrow band is unstable.
const MACH_NUMBERS: [f64; 14] = [0.0, 0.3, 0.6, 0.85, 0.98, 1.005, 1.02, 1.04, 1.06, 1.08, 1.1, 1.13, 1.3, 1.5];

/// The CFL numbers that are tried, upwards, until one is not stable.
const CFL_NUMBERS: [f64; 9] = [0.05, 0.5, 1.0, 1.5, 2.2, 3.0, 4.0, 6.0, 10.0];

/// The relative accuracy of a limit, which only sets a colour.
pub(in crate::report) const TOLERANCE: f64 = 0.02;

pub(in crate::report) struct MachMap {
    pub scheme: GasScheme,
    pub is_bgk: bool,
    /// The limit as a CFL number; hatched where it is below 1.
    pub field: Field,
}

impl MachMap {
    /// Each scheme, with BGK and then with Shakhov collisions.
    pub fn all() -> Result<Vec<Self>> {
        let mut maps = Vec::new();
        for scheme in LINE_SCHEMES {
            for collisions in [BGK, SHAKHOV] {
                let gas = Flags::new(LINE).with(collisions).with(&format!("--scheme {scheme}"));
                maps.push(Self { scheme, is_bgk: collisions == BGK, field: map(&gas)? });
            }
        }
        Ok(maps)
    }

    /// The least and the greatest Mach number of the hatched region, and its least Δt/τ.
    pub fn unstable_reach(&self) -> Option<[f64; 3]> {
        let corners = self.field.hatched.iter().flatten().map(|&(mach, ratio)| [mach, mach, ratio]);
        corners.reduce(|all, next| [all[0].min(next[0]), all[1].max(next[1]), all[2].min(next[2])])
    }
}

fn map(gas: &Flags) -> Result<Field> {
    let tile = |mach: f64, ratio: f64, cfl_numbers: &[f64], tolerance: f64| {
        let params = gas.with(&format!("--mach {mach} --ratio {ratio}")).params()?;
        limit(params.model(), cfl_numbers, tolerance)
    };
    let machs = Samples::linear(MACH_NUMBERS.to_vec());
    let ratios = Samples::logarithmic(log_spaced(-2.0, 6.0, 13));
    let tiles = Field::tiles_on(&machs, &ratios, &|mach, ratio| tile(mach, ratio, &CFL_NUMBERS, TOLERANCE))?;
    // To find a border it is enough to know whether the limit is below 1.
    let up_to_one = &CFL_NUMBERS[..CFL_NUMBERS.partition_point(|&cfl| cfl <= 1.0)];
    Field::with_borders(machs, ratios, tiles, &|mach, ratio| tile(mach, ratio, up_to_one, 1.0))
}

fn limit(model: &GasModel, cfl_numbers: &[f64], tolerance: f64) -> Result<Tile> {
    let search = Search::new(Criterion::Spectrum);
    let mut scan = Scan::new(search, cfl_numbers.to_vec());
    scan.first_only = true;
    scan.tolerance = tolerance;
    let found = scan.run_decisions(&mut |cfl| Ok(search.decide(&GasStep::new(&model.at_cfl(cfl)))))?;
    let value = found.limit.map_or(cfl_numbers[cfl_numbers.len() - 1], |limit| limit.dt);
    let is_undecided = found.limit.is_some_and(|limit| limit.decision == Decision::Undecided);
    let hatched = value < 1.0;
    Ok(Tile { value, region: if hatched && is_undecided { "undecided" } else { "" }, hatched })
}
