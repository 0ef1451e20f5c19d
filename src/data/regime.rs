//! Random parameters over all regimes, around those that the user has pinned.

use super::Random;
use crate::model::{Collisions, Model, Params, Quadrature, Settings, VelocityGrid, require_within};
use crate::numeric::significant;
use crate::{Error, Result};

/// The largest K that a search takes: its adversarial data cost K³.
const MAX_SEARCH_K: usize = 256;

/// The parameters to search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Space {
    pins: Settings,
    /// The least K·Δc/√θ of a matched grid.
    narrowest: f64,
}

/// A point of the space in dimensionless terms. Pinned parameters override it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Regime {
    quadrature: Quadrature,
    k: usize,
    /// Where K·Δc/√θ lies in its range, from 0 to 1.
    width: f64,
    /// a/√θ.
    mach: f64,
    /// Whether a moves to the nearest value that puts one velocity at rest.
    resting: bool,
    theta: f64,
    dx: f64,
    pub ratio: f64,
    pub cfl: f64,
}

impl Space {
    /// The space of `check`: matched grids cover the Maxwellian to at least 2√θ.
    pub fn new(mut pins: Settings) -> Result<Self> {
        // Each is checked alone here, or it would be reported as a parameter derived from it.
        for (name, value, low, high) in [
            ("theta", pins.theta, 1e-60, 1e60),
            ("a", pins.a, -1e38, 1e38),
            ("dc", pins.dc, 1e-36, 1e60),
            ("dx", pins.dx, 1e-60, 1e60),
            ("tau", pins.tau, 0.0, f64::INFINITY),
            ("ratio", pins.ratio, 0.0, f64::INFINITY),
            ("dt", pins.dt, 1e-200, 1e120),
            ("cfl", pins.cfl, 1e-30, 1e29),
        ] {
            value.map_or(Ok(()), |value| require_within(name, value, low, high))?;
        }
        if let Some(k) = pins.k.filter(|k| !(1..=MAX_SEARCH_K).contains(k)) {
            return Err(Error::parameter("k", format!("must be from 1 to {MAX_SEARCH_K} in a search, not {k}")));
        }
        pins.require_no_conflict()?;
        if pins.k.is_some() || pins.dc.is_some() {
            // K and Δc describe the paper's grid, unless the user names another.
            pins.quadrature.get_or_insert(Quadrature::Uniform);
        }
        if pins.quadrature == Some(Quadrature::GaussHermite) {
            pins.dc = None;
        }
        Ok(Self { pins, narrowest: 2.0 })
    }

    /// Also matched grids down to the narrowest that have positive weights.
    pub fn with_narrow_grids(self) -> Self {
        Self { narrowest: 0.72, ..self }
    }

    /// Searches the collision time even if it is pinned.
    pub fn with_free_collisions(self) -> Self {
        Self { pins: Settings { tau: None, ratio: None, ..self.pins }, ..self }
    }

    pub fn draw(&self, random: &mut Random) -> Regime {
        let quadrature = self.pins.quadrature.unwrap_or_else(|| random.pick(Quadrature::ALL));
        let k = match quadrature {
            Quadrature::Uniform => 12 + random.below(9),
            _ => random.pick(&[1, 1, 2, 2, 3, 4, 6, 10]),
        };
        let size = if random.one_in(3) { random.decades(-1.0, 1.5) } else { random.decades(-3.0, 3.0) };
        let sign = if self.pins.scheme.kind.uses_momentum() { 1.0 } else { random.pick(&[1.0, 1.0, 1.0, -1.0, 0.0]) };
        let ratio = match random.below(16) {
            0 => random.pick(&[0.0, f64::INFINITY]),
            1..=5 => random.decades(-2.0, 2.0),
            _ => random.decades(-9.0, 12.0),
        };
        let cfl = [1.0, 1.0, 1.0 - random.decades(-15.0, -1.0), random.between(0.1, 1.0), random.decades(-4.0, 0.0)];
        Regime {
            quadrature,
            k,
            width: random.between(0.0, 1.0),
            mach: sign * size,
            resting: random.one_in(8),
            theta: random.decades(-12.0, 12.0),
            dx: random.decades(-6.0, 6.0),
            ratio,
            cfl: random.pick(&cfl),
        }
    }

    /// The parameters at `regime`, for a scheme whose CFL condition has the binding `speed`.
    pub fn params(&self, regime: &Regime, speed: impl Fn(&Model) -> f64) -> Result<Params> {
        let pins = &self.pins;
        let (cfl, ratio) = (pins.cfl.unwrap_or(regime.cfl), pins.ratio.unwrap_or(regime.ratio));
        let unit_model = |grid| Model::new(pins.scheme, grid, 1.0, Collisions::Ratio(1.0));
        let mut unit = unit_model(self.grid(regime, regime.theta)?)?;
        if let (Some(dt), Some(dx), None, None, None) = (pins.dt, pins.dx, pins.a, pins.theta, pins.dc) {
            // Only the unit of velocity is left to set the CFL number.
            unit = unit_model(self.grid(regime, regime.theta * (cfl * dx / dt / speed(&unit)).powi(2))?)?;
        }
        let lambda = cfl / speed(&unit);
        let wanted_dt = pins.dt.or(pins.tau.map(|tau| tau * ratio).filter(|dt| dt.is_normal()));
        let dx = pins.dx.unwrap_or_else(|| wanted_dt.map_or(regime.dx, |dt| (dt / lambda).clamp(1e-60, 1e60)));
        let dt = pins.dt.unwrap_or(lambda * dx);
        let tau = pins.tau.unwrap_or(dt / ratio.abs());
        Model::new(pins.scheme, unit.grid().clone(), dx, Collisions::Tau(tau))?.with_dt(dt)
    }

    fn grid(&self, regime: &Regime, free_theta: f64) -> Result<VelocityGrid> {
        let pins = &self.pins;
        let mut k = pins.k.unwrap_or(regime.k);
        let (least, most) = match regime.quadrature {
            // Narrower or coarser than this, a uniform grid's moments are not exact to rounding.
            Quadrature::Uniform => (6.0, (0.5 * k as f64).clamp(6.0, 12.0)),
            _ => (self.narrowest, 8.0),
        };
        let reach = least * libm::pow(most / least, regime.width);
        let from_dc = pins.dc.map(|dc| (dc * k as f64 / reach).powi(2));
        let from_a = pins.a.map(|a| (a / regime.mach).powi(2)).filter(|theta| theta.is_normal());
        let theta = pins.theta.or(from_dc).or(from_a).unwrap_or(free_theta).clamp(1e-60, 1e60);
        if let (None, Some(dc), Some(_)) = (pins.k, pins.dc, pins.theta) {
            k = ((reach * theta.sqrt() / dc).ceil() as usize).clamp(1, MAX_SEARCH_K);
        }
        let dc = pins.dc.unwrap_or(reach * theta.sqrt() / k as f64);
        let at = |a| VelocityGrid::new(regime.quadrature, a, theta, k, Some(dc));
        let grid = at(pins.a.unwrap_or(regime.mach * theta.sqrt()))?;
        let at_rest = grid.offsets().iter().find(|&&offset| offset >= grid.a());
        match at_rest {
            Some(&a) if regime.resting && pins.a.is_none() => at(a),
            _ => Ok(grid),
        }
    }

    /// Whether `params`, at CFL number `cfl`, has every pinned value.
    pub fn contains(&self, params: &Params, cfl: f64) -> bool {
        let (pins, has) = (&self.pins, Settings::from(params));
        let near = |pin: Option<f64>, value: f64| {
            pin.is_none_or(|pin| pin == value || (value / pin - 1.0).abs() <= 4.0 * f64::EPSILON)
        };
        let exact = [(pins.a, has.a), (pins.theta, has.theta), (pins.dc, has.dc), (pins.dx, has.dx), (pins.dt, has.dt)];
        exact.iter().all(|(pin, value)| pin.is_none() || pin == value)
            && pins.quadrature.is_none_or(|pin| Some(pin) == has.quadrature)
            && pins.k.is_none_or(|pin| Some(pin) == has.k)
            && pins.tau.is_none_or(|pin| pin == params.tau())
            && near(pins.ratio, params.ratio())
            && near(pins.cfl, cfl)
    }

    /// The pinned values and the ranges of the rest, in words. `collisions` replaces that range.
    pub fn describe(&self, collisions: Option<&str>) -> String {
        let pins = &self.pins;
        let pin = |name: &str, value: Option<f64>| value.map(|value| format!("{name} = {}", significant(value, 15)));
        let signs = if pins.scheme.kind.uses_momentum() { "" } else { " of either sign, and 0" };
        let velocity = match (pins.a, pins.theta.or(pins.dc)) {
            (Some(_), Some(_)) => None,
            _ => Some(format!("a/√θ from 1e-3 to 1e3{signs}")),
        };
        let matched = format!("matched grids with K·Δc ≥ {}√θ", self.narrowest);
        let grids = match pins.quadrature {
            None => format!("uniform, Gauss–Hermite and {matched}"),
            Some(Quadrature::Matched) if pins.dc.is_none() => matched,
            Some(quadrature) => format!("{quadrature} grids"),
        };
        let parts = [
            pin("a", pins.a),
            pin("θ", pins.theta),
            velocity,
            (collisions.map(str::to_owned).or(pin("τ", pins.tau)).or(pin("Δt/τ", pins.ratio)))
                .or(Some("Δt/τ from 1e-9 to 1e12, 0 and ∞".to_owned())),
            pin("Δx", pins.dx),
            pin("Δt", pins.dt).or(pin("CFL number", pins.cfl)).or(Some("CFL numbers up to 1".to_owned())),
            Some(grids),
            pin("K", pins.k.map(|k| k as f64)).or(pins.dc.and(pins.theta).is_none().then(|| "K ≤ 20".to_owned())),
            pin("Δc", pins.dc),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}

impl Regime {
    /// A neighbour on a grid of the same size, within the same ranges.
    pub fn nudged(mut self, random: &mut Random) -> Self {
        let stride = random.signed() * random.decades(-2.0, 0.0);
        match random.below(4) {
            0 if self.mach != 0.0 => {
                self.mach = (self.mach.abs() * libm::exp10(stride)).clamp(1e-3, 1e3).copysign(self.mach)
            }
            1 => self.ratio = (self.ratio * libm::exp10(3.0 * stride)).clamp(1e-9, 1e12),
            2 => self.width = (self.width + 0.5 * stride).clamp(0.0, 1.0),
            _ => self.cfl = (self.cfl + 0.1 * stride).clamp(0.9, 1.0),
        }
        self
    }
}
