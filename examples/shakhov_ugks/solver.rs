//! The second-order UGKS of Xu and Huang (J. Comput. Phys. 229, 2010) with Shakhov collisions, for Δx = 1.

use std::array::from_fn;

use crate::gas::{Distribution, Flow, flux_of, moments, velocity};

#[derive(Clone, Copy)]
pub struct Ugks {
    /// The collision time is this over the pressure.
    pub viscosity: f64,
    /// Whether slopes are limited by van Leer's mean, or central.
    pub limiter: bool,
    /// Whether the gas lies between two diffuse walls, or on a ring.
    pub walls: bool,
}

/// The linear reconstruction in one cell.
#[derive(Clone, Copy)]
struct Cell {
    mean: Distribution,
    slope: Distribution,
}

impl Ugks {
    /// One step of a state that is given cell by cell.
    pub fn step(self, state: &[f64], dt: f64) -> Vec<f64> {
        let means: &[Distribution] = state.as_chunks().0;
        let count = means.len();
        let cells: Vec<Cell> = (0..count).map(|i| self.reconstruct(means, i)).collect();
        // Face i lies to the left of cell i.
        let flux_through = |face: usize| match face {
            0 if self.walls => wall_flux(&means[0], 1.0),
            _ if self.walls && face == count => wall_flux(&means[count - 1], -1.0),
            _ => self.face_flux(&cells[(face + count - 1) % count], &cells[face % count], dt),
        };
        let fluxes: Vec<Distribution> = (0..=count).map(flux_through).collect();
        (0..count).flat_map(|i| self.update(&means[i], &fluxes[i], &fluxes[i + 1], dt)).collect()
    }

    fn reconstruct(self, means: &[Distribution], i: usize) -> Cell {
        let count = means.len();
        let (before, mean, after) = (means[(i + count - 1) % count], means[i], means[(i + 1) % count]);
        let at_a_wall = self.walls && (i == 0 || i == count - 1);
        let slope = from_fn(|k| {
            let (left, right) = (mean[k] - before[k], after[k] - mean[k]);
            if at_a_wall || (self.limiter && left * right <= 0.0) {
                0.0
            } else if self.limiter {
                2.0 * left * right / (left + right)
            } else {
                0.5 * (left + right)
            }
        });
        Cell { mean, slope }
    }

    /// The flux, averaged over the step, of the integral solution of the kinetic equation at a face.
    fn face_flux(self, left: &Cell, right: &Cell, dt: f64) -> Distribution {
        // The particles that arrive come from the upwind cell.
        let from_left = from_fn(|k| left.mean[k] + 0.5 * left.slope[k]);
        let from_right = from_fn(|k| right.mean[k] - 0.5 * right.slope[k]);
        let arriving = upwind(&from_left, &from_right);
        let arriving_slope = upwind(&left.slope, &right.slope);

        // Their equilibrium has a slope over half a cell on either side.
        let conserved = moments(&arriving);
        let flow = Flow::of(conserved);
        let slope_towards = |cell: &Cell, distance: f64| {
            let there = moments(&cell.mean);
            flow.maxwellian_derivative(from_fn(|m| (there[m] - conserved[m]) / distance))
        };
        let equilibrium_slope = upwind(&slope_towards(left, -0.5), &slope_towards(right, 0.5));
        // Collisions conserve, which fixes its rate of change.
        let equilibrium_rate = flow.maxwellian_derivative(moments(&flux_of(&equilibrium_slope)).map(|loss| -loss));
        let equilibrium = flow.shakhov(flow.heat_flux(&arriving));

        // The means over the step of e^(−t/τ), of t·e^(−t/τ)/Δt, and of τ(1 − e^(−t/τ))/Δt.
        let ratio = self.collisions_in(dt, flow);
        let free = -(-ratio).exp_m1() / ratio;
        let free_path = (free - (-ratio).exp()) / ratio;
        let lag = (1.0 - free) / ratio;

        flux_of(&from_fn(|k| {
            let travel = dt * velocity(k);
            let uncollided = free * arriving[k] - free_path * travel * arriving_slope[k];
            let collided = (1.0 - free) * equilibrium[k] - (lag - free_path) * travel * equilibrium_slope[k];
            uncollided + collided + (0.5 - lag) * dt * equilibrium_rate[k]
        }))
    }

    /// Transport, and then collisions by the trapezoidal rule. The heat flux is that of the old state.
    fn update(self, old: &Distribution, inflow: &Distribution, outflow: &Distribution, dt: f64) -> Distribution {
        let moved: Distribution = from_fn(|k| old[k] + dt * (inflow[k] - outflow[k]));
        let (before, after) = (Flow::of(moments(old)), Flow::of(moments(&moved)));
        let heat_flux = before.heat_flux(old);
        let (old_target, new_target) = (before.shakhov(heat_flux), after.shakhov(heat_flux));
        let (old_share, new_share) = (0.5 * self.collisions_in(dt, before), 0.5 * self.collisions_in(dt, after));
        from_fn(|k| (moved[k] + old_share * (old_target[k] - old[k]) + new_share * new_target[k]) / (1.0 + new_share))
    }

    /// Δt/τ.
    fn collisions_in(self, dt: f64, flow: Flow) -> f64 {
        dt * flow.pressure() / self.viscosity
    }
}

fn upwind(left: &Distribution, right: &Distribution) -> Distribution {
    from_fn(|k| if velocity(k) > 0.0 { left[k] } else { right[k] })
}

/// The wall sends back as much mass as reaches it, in its own Maxwellian. `inward` is its normal.
fn wall_flux(beside: &Distribution, inward: f64) -> Distribution {
    let maxwellian = Flow::REST.maxwellian();
    let is_emitted = |k: usize| inward * velocity(k) > 0.0;
    let absorbed = flux_of(&from_fn(|k| if is_emitted(k) { 0.0 } else { beside[k] }));
    let emitted = flux_of(&from_fn(|k| if is_emitted(k) { maxwellian[k] } else { 0.0 }));
    let density = -moments(&absorbed)[0] / moments(&emitted)[0];
    from_fn(|k| absorbed[k] + density * emitted[k])
}
