//! The second-order UGKS of Xu and Huang (J. Comput. Phys. 229, 2010) with Shakhov collisions, for Δx = 1.

use std::array::from_fn;

use super::gas::{Conserved, Distribution, Flow, Velocities};

#[derive(Clone)]
pub struct Ugks {
    pub velocities: Velocities,
    /// The collision time is this over the pressure.
    pub viscosity: f64,
    /// Whether slopes are limited by van Leer's mean, or central.
    pub limiter: bool,
    /// Whether a cell holds its mass, momentum and energy first, and updates them by their own fluxes.
    pub carries_moments: bool,
    pub ends: Ends,
}

#[derive(Clone, Copy)]
pub enum Ends {
    Periodic,
    /// Diffuse walls, at the temperature of the gas at rest.
    Walls,
    /// Gas in these equilibria lies beyond the two ends.
    Reservoirs([Flow; 2]),
}

/// The linear reconstruction in one cell.
struct Cell {
    conserved: Conserved,
    mean: Distribution,
    slope: Distribution,
}

impl Ugks {
    /// A standing shock at Mach 8, with 205 values in a cell. The mean free path before it is two cells.
    pub fn strong_shock() -> Self {
        let (velocities, ends) = (Velocities::uniform(101, 15.0), Ends::Reservoirs(Flow::across_a_shock(8.0)));
        Self { velocities, viscosity: 1.1, limiter: true, carries_moments: true, ends }
    }

    pub fn components(&self) -> usize {
        2 * self.velocities.nodes() + if self.carries_moments { 3 } else { 0 }
    }

    /// The values of a cell in equilibrium.
    pub fn equilibrium(&self, flow: Flow) -> Vec<f64> {
        self.values(flow.conserved(), &self.velocities.maxwellian(flow))
    }

    fn values(&self, conserved: Conserved, f: &[f64]) -> Vec<f64> {
        [if self.carries_moments { &conserved[..] } else { &[] }, f].concat()
    }

    /// One step of a state that is given cell by cell.
    pub fn step(&self, state: &[f64], dt: f64) -> Vec<f64> {
        let rows: Vec<&[f64]> = state.chunks(self.components()).collect();
        let count = rows.len();
        let cells: Vec<Cell> = (0..count).map(|i| self.reconstruct(&rows, i)).collect();
        let reservoir = |flow: Flow| self.reconstruct(&[&self.equilibrium(flow)], 0);
        // Face i lies to the left of cell i.
        let flux_through = |face: usize| match self.ends {
            Ends::Walls if face == 0 => self.wall_flux(&cells[0].mean, 1.0),
            Ends::Walls if face == count => self.wall_flux(&cells[count - 1].mean, -1.0),
            Ends::Reservoirs([left, _]) if face == 0 => self.face_flux(&reservoir(left), &cells[0], dt),
            Ends::Reservoirs([_, right]) if face == count => self.face_flux(&cells[count - 1], &reservoir(right), dt),
            _ => self.face_flux(&cells[(face + count - 1) % count], &cells[face % count], dt),
        };
        let fluxes: Vec<Distribution> = (0..=count).map(flux_through).collect();
        (0..count).flat_map(|i| self.update(&cells[i], &fluxes[i], &fluxes[i + 1], dt)).collect()
    }

    fn reconstruct(&self, rows: &[&[f64]], i: usize) -> Cell {
        let (count, first) = (rows.len(), self.components() - 2 * self.velocities.nodes());
        let [before, mean, after] = [i + count - 1, i, i + 1].map(|cell| &rows[cell % count][first..]);
        let is_at_an_end = !matches!(self.ends, Ends::Periodic) && (i == 0 || i == count - 1);
        let slope = self.velocities.each(|k, _| {
            let (left, right) = (mean[k] - before[k], after[k] - mean[k]);
            if is_at_an_end || (self.limiter && left * right <= 0.0) {
                0.0
            } else if self.limiter {
                2.0 * left * right / (left + right)
            } else {
                0.5 * (left + right)
            }
        });
        let conserved = if self.carries_moments { from_fn(|m| rows[i][m]) } else { self.velocities.moments(mean) };
        Cell { conserved, mean: mean.to_vec(), slope }
    }

    /// The flux, averaged over the step, of the integral solution of the kinetic equation at a face.
    fn face_flux(&self, left: &Cell, right: &Cell, dt: f64) -> Distribution {
        let gas = &self.velocities;
        // The particles that arrive come from the upwind cell.
        let from_left = gas.each(|k, _| left.mean[k] + 0.5 * left.slope[k]);
        let from_right = gas.each(|k, _| right.mean[k] - 0.5 * right.slope[k]);
        let arriving = gas.upwind(&from_left, &from_right);
        let arriving_slope = gas.upwind(&left.slope, &right.slope);

        // Their equilibrium has a slope over half a cell on either side.
        let conserved = gas.moments(&arriving);
        let flow = Flow::of(conserved);
        let maxwellian = gas.maxwellian(flow);
        let slope_towards = |cell: &Cell, distance: f64| {
            gas.derivative(flow, &maxwellian, from_fn(|m| (cell.conserved[m] - conserved[m]) / distance))
        };
        let equilibrium_slope = gas.upwind(&slope_towards(left, -0.5), &slope_towards(right, 0.5));
        // Collisions conserve, which fixes its rate of change.
        let losses = gas.moments(&gas.flux_of(&equilibrium_slope));
        let equilibrium_rate = gas.derivative(flow, &maxwellian, losses.map(|loss| -loss));
        let equilibrium = gas.shakhov(flow, &maxwellian, gas.heat_flux(flow, &arriving));

        // The means over the step of e^(−t/τ), of t·e^(−t/τ)/Δt, and of τ(1 − e^(−t/τ))/Δt.
        let ratio = self.collisions_in(dt, flow);
        let free = -(-ratio).exp_m1() / ratio;
        let free_path = (free - (-ratio).exp()) / ratio;
        let lag = (1.0 - free) / ratio;

        gas.each(|k, c| {
            let travel = dt * c;
            let uncollided = free * arriving[k] - free_path * travel * arriving_slope[k];
            let collided = (1.0 - free) * equilibrium[k] - (lag - free_path) * travel * equilibrium_slope[k];
            c * (uncollided + collided + (0.5 - lag) * dt * equilibrium_rate[k])
        })
    }

    /// Transport, and then collisions by the trapezoidal rule. The heat flux is that of the old state.
    fn update(&self, cell: &Cell, inflow: &[f64], outflow: &[f64], dt: f64) -> Vec<f64> {
        let (gas, old) = (&self.velocities, &cell.mean);
        let gain = gas.each(|k, _| dt * (inflow[k] - outflow[k]));
        let gained = gas.moments(&gain);
        let conserved = from_fn(|m| cell.conserved[m] + gained[m]);

        let flows = [cell.conserved, conserved].map(Flow::of);
        let heat_flux = gas.heat_flux(flows[0], old);
        let [old_target, new_target] = flows.map(|flow| gas.shakhov(flow, &gas.maxwellian(flow), heat_flux));
        let [old_share, new_share] = flows.map(|flow| 0.5 * self.collisions_in(dt, flow));
        let explicit = |k: usize| old[k] + gain[k] + old_share * (old_target[k] - old[k]);
        self.values(conserved, &gas.each(|k, _| (explicit(k) + new_share * new_target[k]) / (1.0 + new_share)))
    }

    /// Δt/τ.
    fn collisions_in(&self, dt: f64, flow: Flow) -> f64 {
        dt * flow.pressure() / self.viscosity
    }

    /// The wall sends back as much mass as reaches it, in its own Maxwellian. `inward` is its normal.
    fn wall_flux(&self, beside: &[f64], inward: f64) -> Distribution {
        let gas = &self.velocities;
        let maxwellian = gas.maxwellian(Flow::REST);
        let absorbed = gas.each(|k, c| if inward * c > 0.0 { 0.0 } else { c * beside[k] });
        let emitted = gas.each(|k, c| if inward * c > 0.0 { c * maxwellian[k] } else { 0.0 });
        let density = -gas.moments(&absorbed)[0] / gas.moments(&emitted)[0];
        gas.each(|k, _| absorbed[k] + density * emitted[k])
    }
}
