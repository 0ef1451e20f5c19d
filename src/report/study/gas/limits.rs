//! The true limits of the second-order schemes against Δt/τ, in one and two dimensions.

use serde::Serialize;

use super::case::Flags;
use crate::Result;
use crate::gas::GasLimit;
use crate::numeric::parallel;
use crate::scheme::gas::GasScheme::{self, Dugks, DugksUpwind, Ugks2, Ugks2Normal};
use crate::stability::amplification::{Criterion, Decision};

/// A monatomic gas on a line, on a grid that is fixed about c = 0.
pub(in crate::report) const LINE: &str = "--nodes 16 --dc 0.6 --centre 0 --internal 2";

/// The lattice D2Q9, at rest.
pub(in crate::report) const D2Q9: &str = "--dim 2 --model isothermal --quadrature gauss-hermite --nodes 3 --mach 0";

pub(in crate::report) const BGK: &str = "--prandtl 1";
pub(in crate::report) const SHAKHOV: &str = "--prandtl 0.6667";

/// On a line `ugks2-normal` is `ugks2`.
pub(in crate::report) const LINE_SCHEMES: [GasScheme; 3] = [Ugks2, Dugks, DugksUpwind];
const PLANE_SCHEMES: [GasScheme; 4] = [Ugks2, Dugks, DugksUpwind, Ugks2Normal];

/// The values of Δt/τ that a table shows. A figure has more.
pub(in crate::report) const TABULATED: [f64; 6] = [1e-3, 0.1, 1.0, 10.0, 1e2, 1e4];
const LINE_RATIOS: [f64; 12] = [1e-3, 1e-2, 0.1, 0.3, 1.0, 2.0, 3.0, 5.0, 10.0, 1e2, 1e3, 1e4];
const PLANE_RATIOS: [f64; 8] = [1e-3, 1e-2, 0.1, 1.0, 3.0, 10.0, 1e2, 1e4];

/// A limit rounded down to four decimals. Where long waves set it, later ones depend on the processor's rounding.
fn settled(limit: f64) -> f64 {
    (limit * 1e4).floor() / 1e4
}

/// Where an eigenvalue first grows as the step rises from 0, at a fixed Δt/τ.
#[derive(Serialize)]
pub(in crate::report) struct Limit {
    pub scheme: GasScheme,
    pub ratio: f64,
    /// Δt·max Σ|c_d|/Δx.
    pub cfl: f64,
    /// Δt·|c|max/Δx.
    pub nu: f64,
    /// Whether the step just beyond it could not be decided, so that the true limit may be higher.
    pub undecided_beyond: bool,
}

/// The limits of some schemes for one gas.
#[derive(Serialize)]
pub(in crate::report) struct Limits {
    pub flags: String,
    /// Scheme by scheme, with rising Δt/τ.
    pub limits: Vec<Limit>,
}

/// In subsonic flow on a line, with each collision model, and on D2Q9.
#[derive(Serialize)]
pub(in crate::report) struct GasLimits {
    pub bgk: Limits,
    pub shakhov: Limits,
    pub d2q9: Limits,
}

impl GasLimits {
    pub fn compute() -> Result<Self> {
        let line = Flags::new(LINE).with("--a 0.3");
        Ok(Self {
            bgk: Limits::compute(&line.with(BGK), &LINE_SCHEMES, &LINE_RATIOS)?,
            shakhov: Limits::compute(&line.with(SHAKHOV), &LINE_SCHEMES, &TABULATED)?,
            d2q9: Limits::compute(&Flags::new(D2Q9), &PLANE_SCHEMES, &PLANE_RATIOS)?,
        })
    }
}

impl Limits {
    fn compute(gas: &Flags, schemes: &[GasScheme], ratios: &[f64]) -> Result<Self> {
        let limit = |index: usize| {
            let (scheme, ratio) = (schemes[index / ratios.len()], ratios[index % ratios.len()]);
            let params = gas.with(&format!("--scheme {scheme} --ratio {ratio}")).params()?;
            let found = GasLimit::of(params.model(), Criterion::Spectrum, 0.0, &|_| ())?;
            let undecided_beyond = found.beyond == Decision::Undecided;
            Ok(Limit { scheme, ratio, cfl: settled(found.cfl()), nu: settled(found.nu()), undecided_beyond })
        };
        let limits = parallel::map(schemes.len() * ratios.len(), &limit).into_iter().collect::<Result<_>>()?;
        Ok(Self { flags: gas.to_string(), limits })
    }

    pub fn by_scheme(&self) -> impl Iterator<Item = &[Limit]> {
        self.limits.chunk_by(|one, next| one.scheme == next.scheme)
    }

    /// The least CFL number among the limits that are `chosen`.
    pub fn least(&self, chosen: &dyn Fn(&Limit) -> bool) -> f64 {
        self.limits.iter().filter(|limit| chosen(limit)).map(|limit| limit.cfl).fold(f64::INFINITY, f64::min)
    }
}
