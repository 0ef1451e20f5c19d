//! Single equations of the paper, with the doubtful factor left open. Each function returns the
//! equation's relative distance from what the running scheme does.

use crate::claims::trial::{Trial, differences};
use crate::model::State;
use crate::numeric::{euclidean_norm, largest};
use crate::scheme::{Part, Scheme};

/// `value`(g, f*, upwind f) at each cell's right interface, minus the same at its left one.
fn jumps(trial: &Trial, value: impl Fn([f64; 3]) -> f64) -> Vec<Vec<f64>> {
    let (state, cells, scheme) = (trial.state, trial.state.cells(), trial.scheme.variant());
    let at = |cell: usize| -> Vec<f64> {
        let (left, right) = (state.row(cell % cells), state.row((cell + 1) % cells));
        let [g, averaged] = trial.scheme.interface(&trial.running, left, right);
        let velocities = trial.model.velocities.iter().enumerate();
        velocities.map(|(k, v)| value([g[k], averaged[k], scheme.upwind_value(v, &left[k], &right[k])])).collect()
    };
    (0..cells).map(|cell| differences(&at(cell), &at(cell + cells - 1)).collect()).collect()
}

/// u^f and u^g of `FV:convex-u`, with `weight` in the place of Δc.
fn split_densities(trial: &Trial, weight: f64) -> [Vec<f64>; 2] {
    let m = &trial.model;
    [jumps(trial, |[.., upwind]| upwind), jumps(trial, |[g, ..]| g)].map(|jumps| {
        let flux = |jump: &Vec<f64>| m.velocities.iter().zip(jump).map(|(v, jump)| weight * v.c * jump).sum::<f64>();
        trial.state.u().iter().zip(&jumps).map(|(u, jump)| u - m.lambda * flux(jump)).collect()
    })
}

pub(super) fn sub_densities(trial: &Trial, weight: f64) -> f64 {
    let actual = [Part::FreeTransport, Part::InterfaceCollision].map(|part| trial.after(part));
    let actual: Vec<f64> = actual.iter().flat_map(State::rows).map(|row| trial.model.density(row)).collect();
    euclidean_norm(differences(&split_densities(trial, weight).concat(), &actual)) / trial.size
}

pub(super) fn new_density(trial: &Trial, weight: f64) -> f64 {
    let ([by_transport, by_collision], shares) = (split_densities(trial, weight), &trial.model.relaxation);
    let u: Vec<f64> =
        by_transport.iter().zip(by_collision).map(|(u_f, u_g)| shares.free * u_f + shares.collided * u_g).collect();
    euclidean_norm(differences(&u, trial.after(Part::Step).u())) / trial.size
}

pub(super) fn hyperbolic_system(trial: &Trial, sign: f64) -> f64 {
    let (m, state, cells) = (&trial.model, trial.state, trial.state.cells());
    let momentum = |cell: usize| m.momentum(state.row(cell % cells));
    let interface =
        |cell: usize| 0.5 * (momentum(cell) + momentum(cell + 1) - m.erf * (momentum(cell + 1) - momentum(cell)));
    let predicted = (0..cells).flat_map(|cell| {
        let jump = sign * m.lambda * (interface(cell) - interface(cell + cells - 1)) / m.s;
        m.velocities.iter().zip(state.row(cell)).map(move |(v, f)| f + v.c * v.omega * jump)
    });
    distance(trial, &predicted.collect::<Vec<_>>(), Part::InterfaceCollision)
}

pub(super) fn first_invariant(trial: &Trial, divisor: f64) -> f64 {
    let (m, f) = (&trial.model, trial.state.row(0));
    let invariant: f64 =
        m.velocities.iter().zip(f).map(|(v, f)| v.c * v.mass().sqrt() / m.s * f / v.omega.sqrt()).sum();
    (m.velocities[0].dc.sqrt() * invariant - m.momentum(f) / divisor).abs() / trial.size
}

pub(super) fn density_bound(trial: &Trial, weight: f64) -> f64 {
    let after = trial.after(Part::Step);
    let left = weight * after.u().iter().map(|u| u * u).sum::<f64>();
    largest([left / after.norm(trial.params.model()).powi(2) - 1.0])
}

pub(super) fn admitted_growth(trial: &Trial, proviso: fn(f64) -> f64) -> f64 {
    let mut m = trial.running.clone();
    m.lambda = 0.4;
    let checkerboard = State::equilibrium(&m.velocities, vec![1.0, -1.0]);
    let after = trial.scheme.advance(Part::FreeTransport, &m, &checkerboard);
    let admitted = m.velocities.iter().zip(after.row(0)).filter(|(v, _)| proviso(v.c) * m.lambda <= 1.0);
    largest(admitted.map(|(v, f)| f.abs() / v.omega - 1.0))
}

/// With backward Euler, the collision integral over the cell and the step is Δx·r·(g − f).
pub(super) fn balance(trial: &Trial, divisor: f64) -> f64 {
    let (m, after, jumps) = (&trial.model, trial.after(Part::Step), jumps(trial, |[_, averaged, _]| averaged));
    let measure = trial.params.model().dx() * trial.params.ratio() / divisor;
    let mut predicted = Vec::new();
    for (cell, jump) in jumps.iter().enumerate() {
        let collisions = |k: usize| measure * (after.u()[cell] * m.velocities[k].omega - after.row(cell)[k]);
        predicted.extend(
            m.velocities
                .iter()
                .enumerate()
                .map(|(k, v)| trial.state.row(cell)[k] - m.lambda * v.c * jump[k] + collisions(k)),
        );
    }
    distance(trial, &predicted, Part::Step)
}

fn distance(trial: &Trial, predicted: &[f64], part: Part) -> f64 {
    euclidean_norm(trial.scaled(differences(predicted, trial.after(part).f())).into_iter()) / trial.size
}
