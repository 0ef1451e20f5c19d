//! A monatomic gas that moves along x, on eight discrete velocities.
//!
//! The other two velocity components are integrated out. That leaves two distributions: h carries the
//! mass, and b twice the energy of those components. The gas constant is 1.

use std::array::from_fn;
use std::f64::consts::TAU;

pub const NODES: usize = 8;

/// The degrees of freedom that are integrated out.
pub const INTERNAL: usize = 2;

pub const PRANDTL: f64 = 2.0 / 3.0;

/// The positive nodes of the Gauss–Hermite rule for exp(−c²), each with its weight.
const HERMITE: [(f64, f64); NODES / 2] = [
    (0.381_186_990_207_322_1, 0.661_147_012_558_241_3),
    (1.157_193_712_446_780_2, 0.207_802_325_814_891_9),
    (1.981_656_756_695_843, 0.017_077_983_007_413_475),
    (2.930_637_420_257_244, 0.000_199_604_072_211_367_62),
];

/// The values of a cell: h at each velocity, and then b.
pub type Distribution = [f64; 2 * NODES];

/// Mass, momentum and energy.
pub type Conserved = [f64; 3];

/// The velocity and the quadrature weight of value `k` of a distribution.
fn node(k: usize) -> (f64, f64) {
    let (speed, weight) = HERMITE[k % NODES / 2];
    (if k.is_multiple_of(2) { speed } else { -speed }, weight * (speed * speed).exp())
}

pub fn velocity(k: usize) -> f64 {
    node(k).0
}

fn is_h(k: usize) -> bool {
    k < NODES
}

pub fn moments(f: &Distribution) -> Conserved {
    let (mut mass, mut momentum, mut energy) = (0.0, 0.0, 0.0);
    for k in 0..NODES {
        let (c, weight) = node(k);
        let (h, b) = (f[k], f[NODES + k]);
        mass += weight * h;
        momentum += weight * c * h;
        energy += 0.5 * weight * (c * c * h + b);
    }
    [mass, momentum, energy]
}

/// c·f.
pub fn flux_of(f: &Distribution) -> Distribution {
    from_fn(|k| velocity(k) * f[k])
}

/// The state of the gas at one place.
#[derive(Clone, Copy)]
pub struct Flow {
    pub density: f64,
    pub velocity: f64,
    pub temperature: f64,
}

impl Flow {
    /// The state whose Maxwellian is exp(−c²), which the velocities integrate exactly.
    pub const REST: Self = Self { density: 1.0, velocity: 0.0, temperature: 0.5 };

    const HEAT_CAPACITY: f64 = 0.5 * (1 + INTERNAL) as f64;

    pub fn of([mass, momentum, energy]: Conserved) -> Self {
        let velocity = momentum / mass;
        let temperature = (energy / mass - 0.5 * velocity * velocity) / Self::HEAT_CAPACITY;
        Self { density: mass, velocity, temperature }
    }

    pub fn pressure(self) -> f64 {
        self.density * self.temperature
    }

    pub fn maxwellian(self) -> Distribution {
        from_fn(|k| {
            let peculiar = velocity(k) - self.velocity;
            let h =
                self.density / (TAU * self.temperature).sqrt() * (-0.5 * peculiar * peculiar / self.temperature).exp();
            if is_h(k) { h } else { INTERNAL as f64 * self.temperature * h }
        })
    }

    /// How the Maxwellian changes when the conserved quantities change at the given rates.
    pub fn maxwellian_derivative(self, [mass, momentum, energy]: Conserved) -> Distribution {
        let Self { density, velocity: u, temperature } = self;
        let acceleration = (momentum - u * mass) / density;
        let internal_energy = energy - u * momentum + 0.5 * u * u * mass;
        let warming = (internal_energy / Self::HEAT_CAPACITY - temperature * mass) / self.pressure();
        let maxwellian = self.maxwellian();
        from_fn(|k| {
            let peculiar = velocity(k) - u;
            let shape = 0.5 * peculiar * peculiar / temperature + if is_h(k) { -0.5 } else { 0.5 };
            maxwellian[k] * (mass / density + peculiar * acceleration / temperature + shape * warming)
        })
    }

    pub fn heat_flux(self, f: &Distribution) -> f64 {
        let at_node = |k: usize| {
            let (c, weight) = node(k);
            let peculiar = c - self.velocity;
            0.5 * weight * peculiar * (peculiar * peculiar * f[k] + f[NODES + k])
        };
        (0..NODES).map(at_node).sum()
    }

    /// What collisions relax towards: the Maxwellian, with Shakhov's share 1 − Pr of the heat flux.
    pub fn shakhov(self, heat_flux: f64) -> Distribution {
        let strength = (1.0 - PRANDTL) * heat_flux / (5.0 * self.pressure() * self.temperature);
        let maxwellian = self.maxwellian();
        from_fn(|k| {
            let peculiar = velocity(k) - self.velocity;
            let shape = peculiar * peculiar / self.temperature - if is_h(k) { 3.0 } else { 1.0 };
            maxwellian[k] * (1.0 + strength * peculiar * shape)
        })
    }
}
