//! A monatomic gas that moves along x, on discrete velocities.
//!
//! The other two velocity components are integrated out. That leaves two distributions: h carries the
//! mass, and b twice the energy of those components. The gas constant is 1.

use std::f64::consts::TAU;

/// The degrees of freedom that are integrated out.
pub const INTERNAL: usize = 2;

pub const PRANDTL: f64 = 2.0 / 3.0;

const HEAT_CAPACITY: f64 = 0.5 * (1 + INTERNAL) as f64;
const GAMMA: f64 = 1.0 + 1.0 / HEAT_CAPACITY;

/// h at each velocity, and then b.
pub type Distribution = Vec<f64>;

/// Mass, momentum and energy.
pub type Conserved = [f64; 3];

/// The state of the gas at one place.
#[derive(Clone, Copy)]
pub struct Flow {
    pub density: f64,
    pub velocity: f64,
    pub temperature: f64,
}

impl Flow {
    /// The state whose Maxwellian is exp(−c²).
    pub const REST: Self = Self { density: 1.0, velocity: 0.0, temperature: 0.5 };

    pub fn of([mass, momentum, energy]: Conserved) -> Self {
        let velocity = momentum / mass;
        let temperature = (energy / mass - 0.5 * velocity * velocity) / HEAT_CAPACITY;
        Self { density: mass, velocity, temperature }
    }

    pub fn conserved(self) -> Conserved {
        let energy = HEAT_CAPACITY * self.temperature + 0.5 * self.velocity.powi(2);
        [1.0, self.velocity, energy].map(|per_mass| self.density * per_mass)
    }

    pub fn pressure(self) -> f64 {
        self.density * self.temperature
    }

    /// The states before and behind a standing shock, by the Rankine–Hugoniot conditions.
    pub fn across_a_shock(mach: f64) -> [Self; 2] {
        let before = Self { velocity: mach * (GAMMA * Self::REST.temperature).sqrt(), ..Self::REST };
        let compression = (GAMMA + 1.0) * mach.powi(2) / ((GAMMA - 1.0) * mach.powi(2) + 2.0);
        let pressure = before.pressure() * (2.0 * GAMMA * mach.powi(2) - GAMMA + 1.0) / (GAMMA + 1.0);
        let density = compression * before.density;
        [before, Self { density, velocity: before.velocity / compression, temperature: pressure / density }]
    }
}

/// The discrete velocities, each with its quadrature weight.
#[derive(Clone)]
pub struct Velocities(Vec<(f64, f64)>);

impl Velocities {
    /// The eight-point Gauss–Hermite rule for exp(−c²).
    pub fn gauss_hermite() -> Self {
        const POSITIVE: [(f64, f64); 4] = [
            (0.381_186_990_207_322_1, 0.661_147_012_558_241_3),
            (1.157_193_712_446_780_2, 0.207_802_325_814_891_9),
            (1.981_656_756_695_843, 0.017_077_983_007_413_475),
            (2.930_637_420_257_244, 0.000_199_604_072_211_367_62),
        ];
        let pair = |(speed, weight): (f64, f64)| [speed, -speed].map(|c| (c, weight * (c * c).exp()));
        Self(POSITIVE.into_iter().flat_map(pair).collect())
    }

    /// Evenly spaced velocities from −`fastest` to `fastest`.
    pub fn uniform(nodes: usize, fastest: f64) -> Self {
        let spacing = 2.0 * fastest / (nodes - 1) as f64;
        Self((0..nodes).map(|k| (spacing * (k as f64 - 0.5 * (nodes - 1) as f64), spacing)).collect())
    }

    pub fn nodes(&self) -> usize {
        self.0.len()
    }

    pub fn fastest(&self) -> f64 {
        self.0.iter().map(|(c, _)| c.abs()).fold(0.0, f64::max)
    }

    /// The distribution whose value k, which has the velocity c, is `value(k, c)`.
    pub fn each(&self, value: impl Fn(usize, f64) -> f64) -> Distribution {
        let mut values = Vec::with_capacity(2 * self.nodes());
        for first in [0, self.nodes()] {
            values.extend(self.0.iter().enumerate().map(|(k, &(c, _))| value(first + k, c)));
        }
        values
    }

    fn is_h(&self, k: usize) -> bool {
        k < self.nodes()
    }

    /// The integral of `integrand(c, h, b)`.
    fn integrate(&self, f: &[f64], integrand: impl Fn(f64, f64, f64) -> f64) -> f64 {
        let (h, b) = f.split_at(self.nodes());
        self.0.iter().zip(h).zip(b).map(|((&(c, weight), &h), &b)| weight * integrand(c, h, b)).sum()
    }

    pub fn moments(&self, f: &[f64]) -> Conserved {
        let mass = self.integrate(f, |_, h, _| h);
        let momentum = self.integrate(f, |c, h, _| c * h);
        [mass, momentum, self.integrate(f, |c, h, b| 0.5 * (c * c * h + b))]
    }

    pub fn heat_flux(&self, flow: Flow, f: &[f64]) -> f64 {
        self.integrate(f, |c, h, b| 0.5 * (c - flow.velocity) * ((c - flow.velocity).powi(2) * h + b))
    }

    /// c·f.
    pub fn flux_of(&self, f: &[f64]) -> Distribution {
        self.each(|k, c| c * f[k])
    }

    /// Each velocity from the side that it comes from. A resting one takes the mean.
    pub fn upwind(&self, left: &[f64], right: &[f64]) -> Distribution {
        self.each(|k, c| match c {
            0.0 => 0.5 * (left[k] + right[k]),
            _ if c > 0.0 => left[k],
            _ => right[k],
        })
    }

    pub fn maxwellian(&self, flow: Flow) -> Distribution {
        let height = flow.density / (TAU * flow.temperature).sqrt();
        let h = |&(c, _): &(f64, f64)| height * (-0.5 * (c - flow.velocity).powi(2) / flow.temperature).exp();
        let h: Vec<f64> = self.0.iter().map(h).collect();
        h.iter().copied().chain(h.iter().map(|h| INTERNAL as f64 * flow.temperature * h)).collect()
    }

    /// How the `maxwellian` of `flow` changes when the conserved quantities change at the given rates.
    pub fn derivative(&self, flow: Flow, maxwellian: &[f64], [mass, momentum, energy]: Conserved) -> Distribution {
        let Flow { density, velocity: u, temperature } = flow;
        let acceleration = (momentum - u * mass) / density;
        let internal_energy = energy - u * momentum + 0.5 * u * u * mass;
        let warming = (internal_energy / HEAT_CAPACITY - temperature * mass) / flow.pressure();
        self.each(|k, c| {
            let shape = 0.5 * (c - u).powi(2) / temperature + if self.is_h(k) { -0.5 } else { 0.5 };
            maxwellian[k] * (mass / density + (c - u) * acceleration / temperature + shape * warming)
        })
    }

    /// What collisions relax towards: the `maxwellian`, with Shakhov's share 1 − Pr of the heat flux.
    pub fn shakhov(&self, flow: Flow, maxwellian: &[f64], heat_flux: f64) -> Distribution {
        let strength = (1.0 - PRANDTL) * heat_flux / (5.0 * flow.pressure() * flow.temperature);
        self.each(|k, c| {
            let peculiar = c - flow.velocity;
            let shape = peculiar * peculiar / flow.temperature - if self.is_h(k) { 3.0 } else { 1.0 };
            maxwellian[k] * (1.0 + strength * peculiar * shape)
        })
    }
}
