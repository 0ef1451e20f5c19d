//! Algorithm 1 multiplied out into weights on a cell and its upwind neighbour.

use std::cmp::Ordering;

use crate::model::Variant;
use crate::model::recipe::Interface;
use crate::numeric::compensated_sum;
use crate::scheme::{Coefficients, Scheme};

/// The weights of one velocity. They act on x = f·2^shift, with a shift for each velocity.
#[derive(Clone, Copy, Debug)]
pub(super) struct VelocityWeights {
    /// The new x is the sum of these four, times the cell's x, its upwind neighbour's x, the
    /// difference of u^g across the cell, and the new u.
    pub own: f64,
    pub upwind: f64,
    pub interface: f64,
    pub equilibrium: f64,
    /// The weight of x in Σ Δc f.
    pub mass: f64,
    /// The weight of x in Σ Δc c f / c_max.
    pub momentum: f64,
    /// The weight of x² in Σ Δc f²/ω.
    pub square: f64,
}

/// The weights of a step.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    /// In ascending order of c.
    pub velocities: Vec<VelocityWeights>,
    /// How many velocities are negative.
    pub leftward: usize,
    /// How many are zero.
    pub resting: usize,
    /// The weight in u^g of the mass that moves towards the interface.
    pub incoming_mass: f64,
    /// The weights in u^g of the momentum of the cell on the left, and of the cell on the right.
    pub momentum: [f64; 2],
    /// The weight in λF of the momentum that moves towards the interface.
    pub free_flux: f64,
    /// The weight of u^g in λF.
    pub collided_flux: f64,
    /// The weight of the old u in the new one.
    pub own_density: f64,
}

impl Weights {
    pub fn new(scheme: Variant, m: &Coefficients<f64>, shifts: &[i32]) -> Self {
        let [free, collided] = scheme.flux_weights(&m.relaxation);
        let (kept, relaxed) = (m.relaxation.kept, m.relaxation.relaxed);
        let velocities = m.velocities.iter().zip(shifts).map(|(v, &shift)| {
            let (omega, dc) = (libm::scalbn(v.omega, shift), libm::scalbn(v.dc, -shift));
            let leaving = free * m.lambda * v.speed();
            VelocityWeights {
                own: kept * (1.0 - leaving),
                upwind: kept * leaving,
                interface: -kept * collided * (m.lambda * v.c) * omega,
                equilibrium: relaxed * omega,
                mass: dc,
                momentum: dc * (v.c / m.c_max),
                square: dc / omega,
            }
        });
        let biased = |bias: f64, speed: f64| (0.0, [0.5 + bias, 0.5 - bias].map(|share| share * m.c_max / speed));
        let (incoming_mass, momentum) = match scheme.kind.recipe().interface {
            Interface::Momentum { upwinding, divisor } => {
                biased(0.5 * f64::from(upwinding.multiple_of_erf()) * m.erf, divisor.choose(m.s, m.a))
            }
            Interface::UpwindDensity => (1.0, [0.0; 2]),
            Interface::Absent => (0.0, [0.0; 2]),
        };
        let count = |sign| m.velocities.iter().filter(|v| v.sign == sign).count();
        Self {
            velocities: velocities.collect(),
            leftward: count(Ordering::Less),
            resting: count(Ordering::Equal),
            incoming_mass,
            momentum,
            free_flux: free * m.lambda * m.c_max,
            collided_flux: collided * m.lambda * compensated_sum(m.velocities.iter().map(|v| v.mass() * v.c)),
            own_density: 1.0,
        }
    }

    /// The weights of a pass that only multiplies the state by `factor`, and takes its moments.
    pub fn scaling(&self, factor: f64) -> Self {
        let scale =
            |v: &VelocityWeights| VelocityWeights { own: factor, upwind: 0.0, interface: 0.0, equilibrium: 0.0, ..*v };
        let velocities = self.velocities.iter().map(scale).collect();
        Self { velocities, free_flux: 0.0, collided_flux: 0.0, own_density: factor, ..*self }
    }
}
