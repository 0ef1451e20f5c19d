//! One-dimensional steps with known stability.

use std::f64::consts::TAU;

use super::helpers::{Near, Step, each_cell};

/// The weights of the staggered derivative of eighth order.
pub const STAGGERED: [f64; 4] = [1225.0 / 1024.0, -245.0 / 3072.0, 49.0 / 5120.0, -5.0 / 7168.0];

/// Elastic waves as velocity and stress on a staggered grid. Stable up to Δx/(speed·Σ|weight|).
pub fn elastic(density: f64, speed: f64, dx: f64) -> Step {
    let slope = move |near: &Near, component: usize, lead: isize| {
        let jump = |k: isize| near.at(k + lead)[component] - near.at(lead - k - 1)[component];
        (0..).zip(STAGGERED).map(|(k, weight)| weight * jump(k)).sum::<f64>() / dx
    };
    let modulus = density * speed * speed;
    Box::new(move |state, dt| {
        let kicked = each_cell(state, 2, |near| vec![near.at(0)[0] + dt / density * slope(near, 1, 1), near.at(0)[1]]);
        each_cell(&kicked, 2, |near| vec![near.at(0)[0], near.at(0)[1] + dt * modulus * slope(near, 0, 0)])
    })
}

/// Centred advection by Adams–Bashforth with the weights 1.6 and −0.6. A cell holds u and the last tendency.
pub fn adams_bashforth(speed: f64, dx: f64) -> Step {
    Box::new(move |state, dt| {
        each_cell(state, 2, |near| {
            let tendency = speed * (near.at(-1)[0] - near.at(1)[0]) / (2.0 * dx);
            vec![near.at(0)[0] + dt * (1.6 * tendency - 0.6 * near.at(0)[1]), tendency]
        })
    })
}

/// The wave equation on three time levels, on a periodic strip `across` cells wide. A cell holds u, then the u before.
pub fn three_level_wave(across: usize) -> Step {
    Box::new(move |state, dt| {
        each_cell(state, 2 * across, |near| {
            let (now, before) = near.at(0).split_at(across);
            let beside = |j: usize| now[(j + 1) % across] + now[(j + across - 1) % across];
            let laplacian = |j: usize| near.at(-1)[j] + near.at(1)[j] + beside(j) - 4.0 * now[j];
            let next = (0..across).map(|j| 2.0 * now[j] - before[j] + dt * dt * laplacian(j));
            next.chain(now.iter().copied()).collect()
        })
    })
}

/// iψ_t = −ψ_xx by the Taylor polynomial of degree 4. A cell holds the real and the imaginary part.
pub fn schrodinger() -> Step {
    Box::new(|state, dt| {
        let (mut sum, mut term) = (state.to_vec(), state.to_vec());
        for degree in 1..=4 {
            let curvature = |near: &Near, k: usize| near.at(-1)[k] - 2.0 * near.at(0)[k] + near.at(1)[k];
            let share = dt / f64::from(degree);
            term = each_cell(&term, 2, |near| vec![-share * curvature(near, 1), share * curvature(near, 0)]);
            sum.iter_mut().zip(&term).for_each(|(sum, term)| *sum += term);
        }
        sum
    })
}

/// Crank–Nicolson for heat, solved by conjugate gradients to a relative `tolerance`.
pub fn iterated_heat(tolerance: f64) -> Step {
    let smooth = |u: &[f64], by: f64| {
        each_cell(u, 1, |near| vec![near.at(0)[0] + by * (near.at(-1)[0] - 2.0 * near.at(0)[0] + near.at(1)[0])])
    };
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let plus = |x: &[f64], share: f64, y: &[f64]| x.iter().zip(y).map(|(x, y)| x + share * y).collect::<Vec<_>>();
    Box::new(move |u, dt| {
        let mut residual = smooth(u, 0.5 * dt);
        let (mut solution, mut direction) = (vec![0.0; u.len()], residual.clone());
        let goal = tolerance * tolerance * dot(&residual, &residual);
        while dot(&residual, &residual) > goal {
            let (image, before) = (smooth(&direction, -0.5 * dt), dot(&residual, &residual));
            let length = before / dot(&direction, &image);
            solution = plus(&solution, length, &direction);
            residual = plus(&residual, -length, &image);
            direction = plus(&residual, dot(&residual, &residual) / before, &direction);
        }
        solution
    })
}

/// Viscous air in SI units on cells of a millimetre: Rusanov's flux and forward Euler. A cell holds ρ, ρu and E.
pub fn air() -> Step {
    const GAMMA: f64 = 1.4;
    const DX: f64 = 1e-3;
    const VISCOSITY: f64 = 1.8e-5;
    let face = |left: &[f64], right: &[f64]| {
        let [(u_left, e_left, fast_left, flux_left), (u_right, e_right, fast_right, flux_right)] =
            [left, right].map(|q| {
                let velocity = q[1] / q[0];
                let internal = q[2] / q[0] - 0.5 * velocity * velocity;
                let pressure = (GAMMA - 1.0) * q[0] * internal;
                let fastest = velocity.abs() + (GAMMA * pressure / q[0]).sqrt();
                (velocity, internal, fastest, [q[1], q[1] * velocity + pressure, (q[2] + pressure) * velocity])
            });
        let stress = 4.0 / 3.0 * VISCOSITY * (u_right - u_left) / DX;
        let heat = GAMMA * VISCOSITY / 0.72 * (e_right - e_left) / DX;
        let viscous = [0.0, stress, 0.5 * stress * (u_left + u_right) + heat];
        let fastest = if fast_left > fast_right { fast_left } else { fast_right };
        [0, 1, 2].map(|k| 0.5 * (flux_left[k] + flux_right[k] - fastest * (right[k] - left[k])) - viscous[k])
    };
    Box::new(move |state, dt| {
        each_cell(state, 3, |near| {
            let (inflow, outflow) = (face(near.at(-1), near.at(0)), face(near.at(0), near.at(1)));
            (0..3).map(|k| near.at(0)[k] + dt / DX * (inflow[k] - outflow[k])).collect()
        })
    })
}

/// Advection at unit speed by the WENO5 of Jiang and Shu. Each of `stages` is the share of the old state
/// that a stage of a strong-stability-preserving Runge–Kutta method keeps.
pub fn weno(stages: &'static [f64]) -> Step {
    let face = |near: &Near, cell: isize| {
        let [a, b, c, d, e] = [-2, -1, 0, 1, 2].map(|offset| near.at(cell + offset)[0]);
        // The linear weight, the value, the curvature and twice the slope of each parabola.
        let parabolas = [
            (0.1, 2.0 * a - 7.0 * b + 11.0 * c, a - 2.0 * b + c, a - 4.0 * b + 3.0 * c),
            (0.6, 5.0 * c + 2.0 * d - b, b - 2.0 * c + d, d - b),
            (0.3, 2.0 * c + 5.0 * d - e, c - 2.0 * d + e, 3.0 * c - 4.0 * d + e),
        ];
        let (mut sum, mut weights) = (0.0, 0.0);
        for (linear, value, curvature, slope) in parabolas {
            let weight = linear / (1e-6 + 13.0 / 12.0 * curvature * curvature + 0.25 * slope * slope).powi(2);
            sum += weight * value / 6.0;
            weights += weight;
        }
        sum / weights
    };
    Box::new(move |old, dt| {
        stages.iter().fold(old.to_vec(), |u, kept| {
            let euler = each_cell(&u, 1, |near| vec![near.at(0)[0] + dt * (face(near, -1) - face(near, 0))]);
            old.iter().zip(euler).map(|(old, new)| kept * old + (1.0 - kept) * new).collect()
        })
    })
}

/// `count` velocities in even steps from −`fastest` to `fastest`.
pub fn velocities(count: usize, fastest: f64) -> Vec<f64> {
    (0..count).map(|k| fastest * (2.0 * k as f64 / (count - 1) as f64 - 1.0)).collect()
}

pub fn maxwellian(velocities: &[f64], density: f64, mean: f64, variance: f64) -> Vec<f64> {
    let at = |c: &f64| density / (TAU * variance).sqrt() * (-(c - mean).powi(2) / (2.0 * variance)).exp();
    velocities.iter().map(at).collect()
}

/// One cell after upwind transport.
pub fn transported(near: &Near, velocities: &[f64], dt: f64) -> Vec<f64> {
    let upwind = |k: usize| near.at(if velocities[k] > 0.0 { -1 } else { 1 })[k];
    (0..velocities.len()).map(|k| near.at(0)[k] + dt * velocities[k].abs() * (upwind(k) - near.at(0)[k])).collect()
}

/// Upwind transport and implicit BGK collisions with τ = `tau`. If `mends`, a quadratic is added to the
/// Maxwellian that restores its three moments on the grid.
pub fn bgk(velocities: Vec<f64>, tau: f64, mends: bool) -> Step {
    Box::new(move |state, dt| {
        let spacing = velocities[1] - velocities[0];
        let moment =
            |f: &[f64], power| spacing * f.iter().zip(&velocities).map(|(f, c)| f * c.powi(power)).sum::<f64>();
        let [s0, s2, s4] = [0, 2, 4].map(|power| moment(&vec![1.0; velocities.len()], power));
        each_cell(state, velocities.len(), |near| {
            let f = transported(near, &velocities, dt);
            let [mass, momentum, energy] = [0, 1, 2].map(|power| moment(&f, power));
            let mean = momentum / mass;
            let mut goal = maxwellian(&velocities, mass, mean, energy / mass - mean * mean);
            if mends {
                let [d0, d1, d2] = [0, 1, 2].map(|power| moment(&f, power) - moment(&goal, power));
                let mend =
                    |c: f64| (d0 * s4 - d2 * s2 + c * c * (d2 * s0 - d0 * s2)) / (s0 * s4 - s2 * s2) + c * d1 / s2;
                goal.iter_mut().zip(&velocities).for_each(|(goal, &c)| *goal += mend(c));
            }
            f.iter().zip(goal).map(|(f, goal)| (tau * f + dt * goal) / (tau + dt)).collect()
        })
    })
}

/// Advection at unit speed by the one-step discontinuous Galerkin method with `count` Legendre modes.
pub fn ader_dg(count: usize) -> Step {
    let scale = |mode: usize| (2 * mode + 1) as f64;
    Box::new(move |state, dt| {
        // The mean over the step of the Taylor series in time, in each cell alone.
        let means = each_cell(state, count, |near| {
            let (mut mean, mut term) = (near.at(0).to_vec(), near.at(0).to_vec());
            for order in 2..=count {
                let slope = |mode: usize| 2.0 * scale(mode) * term.iter().skip(mode + 1).step_by(2).sum::<f64>();
                term = (0..count).map(|mode| -dt / order as f64 * slope(mode)).collect();
                mean.iter_mut().zip(&term).for_each(|(mean, term)| *mean += term);
            }
            mean
        });
        let changes = each_cell(&means, count, |near| {
            let [inflow, outflow] = [-1, 0].map(|offset| near.at(offset).iter().sum::<f64>());
            let inside = |mode: usize| 2.0 * near.at(0)[..mode].iter().rev().step_by(2).sum::<f64>();
            let sign = |mode: usize| if mode.is_multiple_of(2) { 1.0 } else { -1.0 };
            (0..count).map(|mode| dt * scale(mode) * (inside(mode) + sign(mode) * inflow - outflow)).collect()
        });
        state.iter().zip(changes).map(|(old, change)| old + change).collect()
    })
}
