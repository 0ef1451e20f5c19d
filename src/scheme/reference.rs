//! The reference UGKS, written to be read beside the paper. Labels such as `FV:u` are the paper's.
//!
//! These functions are the defaults of [`Scheme`]'s methods. Floating-point runs, exact proofs and
//! interval certificates all execute them. A state must have one column for each velocity.

use std::cmp::Ordering;

use super::coefficients::Coefficients;
use super::definition::{CflSpeeds, Scheme};
use crate::model::recipe::{Divisor, Interface, Upwinding};
use crate::model::{State, Velocity};
use crate::numeric::{Relaxation, Scalar};

/// Algorithm 1.
pub fn step<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, state: &State<T>) -> State<T> {
    // 1. The fluxes at each interface.
    let interfaces = at_interfaces(scheme, state, |left, right| scheme.interface_distribution(m, left, right));
    // 2. The new u (`FV:u`), and from it the new equilibrium (`numerical-source:g`).
    let (u, transported) = scheme.transport(m, state, &interfaces).into_parts();
    let equilibrium = equilibria(scheme, m, &u);
    // 3. The new f, by backward Euler (`FV:f`).
    let Relaxation { kept, relaxed, .. } = &m.relaxation;
    let f = transported.into_iter().zip(equilibrium).map(|(f, g)| f * kept + g * relaxed).collect();
    State::from_parts(u, f)
}

/// `FV:flux-f`, with u^f of `FV:convex-u`.
pub fn free_transport<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, state: &State<T>) -> State<T> {
    let interfaces = at_interfaces(scheme, state, |left, right| upwind_values(scheme, m, left, right).collect());
    scheme.transport(m, state, &interfaces)
}

/// `FV:flux-g`, with u^g of `FV:convex-u`.
pub fn interface_collision<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, state: &State<T>) -> State<T> {
    let interfaces =
        at_interfaces(scheme, state, |left, right| equilibria(scheme, m, &[scheme.interface_density(m, left, right)]));
    scheme.transport(m, state, &interfaces)
}

/// `FV:source`: the equilibrium at the density W·u^f + (1 − W)·u^g.
pub fn cell_collision<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, state: &State<T>) -> State<T> {
    let [free, collided] = scheme.flux_weights(&m.relaxation);
    let (by_transport, by_collision) = (scheme.free_transport(m, state), scheme.interface_collision(m, state));
    let densities = by_transport.u().iter().zip(by_collision.u());
    let u: Vec<T> = densities.map(|(u_f, u_g)| free.clone() * u_f + collided.clone() * u_g).collect();
    let f = equilibria(scheme, m, &u);
    State::from_parts(u, f)
}

/// `FV:u`, and the bracket of `FV:f`.
pub fn transport<T: Scalar>(
    scheme: &impl Scheme,
    m: &Coefficients<T>,
    state: &State<T>,
    interfaces: &[Vec<T>],
) -> State<T> {
    let cells = state.cells();
    let fluxes: Vec<T> = interfaces.iter().map(|f| scheme.macroscopic_flux(m, f)).collect();
    let (mut u, mut f) = (Vec::with_capacity(cells), Vec::with_capacity(state.f().len()));
    for (cell, row) in state.rows().enumerate() {
        let (left, right) = ((cell + cells - 1) % cells, cell);
        u.push(state.u()[cell].clone() - (fluxes[right].clone() - &fluxes[left]) * &m.lambda);
        f.extend(m.velocities.iter().enumerate().map(|(k, v)| {
            row[k].clone() - v.c.clone() * &m.lambda * (interfaces[right][k].clone() - &interfaces[left][k])
        }));
    }
    State::from_parts(u, f)
}

/// `numerical-flux:f`: f* = (1 − W)·g + W·(the upwind f).
pub fn interface_distribution<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, left: &[T], right: &[T]) -> Vec<T> {
    let [free, collided] = scheme.flux_weights(&m.relaxation);
    let density = scheme.interface_density(m, left, right);
    let values = m.velocities.iter().zip(upwind_values(scheme, m, left, right));
    values.map(|(v, upwind)| scheme.equilibrium(m, v, &density) * &collided + upwind * &free).collect()
}

/// W and 1 − W; the `dvm` scheme has W = 1.
pub fn flux_weights<T: Scalar>(scheme: &impl Scheme, relaxation: &Relaxation<T>) -> [T; 2] {
    match scheme.base().kind.recipe().interface {
        Interface::Absent => [T::integer(1), T::integer(0)],
        _ => [relaxation.free.clone(), relaxation.collided.clone()],
    }
}

/// `FV:flux-f1`: the upwind side, or the mean of both at c = 0.
pub fn upwind_value<T: Scalar>(v: &Velocity<T>, left: &T, right: &T) -> T {
    match v.sign {
        Ordering::Greater => left.clone(),
        Ordering::Less => right.clone(),
        Ordering::Equal => (left.clone() + right) * T::fraction(1, 2),
    }
}

/// `ug-interface`. This is where the five schemes differ.
pub fn interface_density<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, left: &[T], right: &[T]) -> T {
    // Σ Δc c f^g, where f^g = ½(f_i + f_{i+1}) − bias·(f_{i+1} − f_i).
    let momentum = |bias: T| {
        m.integrate(|k, v| {
            let (mean, jump) = ((left[k].clone() + &right[k]) * T::fraction(1, 2), right[k].clone() - &left[k]);
            (mean - jump * &bias) * &v.c
        })
    };
    match scheme.base().kind.recipe().interface {
        Interface::Momentum { upwinding, divisor } => {
            let bias = match upwinding {
                Upwinding::Erf => m.erf.clone() * T::fraction(1, 2),
                Upwinding::TwiceErf => m.erf.clone(),
            };
            momentum(bias) / divisor.choose(&m.s, &m.a)
        }
        Interface::UpwindDensity => m.integrate(|k, v| scheme.upwind_value(v, &left[k], &right[k])),
        Interface::Absent => T::integer(0),
    }
}

/// `CFL`: c_max, and the speed of the interface sub-method's one wave divided by E.
pub fn cfl_speeds<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>) -> CflSpeeds<T> {
    let interface = match scheme.base().kind.recipe().interface {
        Interface::Momentum { divisor: Divisor::RmsSpeed, .. } => Some(m.s.clone() / &m.erf),
        Interface::Momentum { divisor: Divisor::MeanVelocity, .. } => Some(m.s.clone() / &m.a * &m.s / &m.erf),
        Interface::UpwindDensity | Interface::Absent => None,
    };
    CflSpeeds { transport: m.c_max.clone(), interface }
}

/// `FV:convex`. As printed, the first weight lacks its factor 1/(1 + r).
pub fn convex_weights<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>) -> [T; 3] {
    let [free, collided] = scheme.flux_weights(&m.relaxation);
    let Relaxation { kept, relaxed, .. } = &m.relaxation;
    let first = if scheme.base().kind.recipe().as_printed { free } else { free * kept };
    [first, collided * kept, relaxed.clone()]
}

/// `value`(left cell, right cell) at the interface to the right of each cell.
fn at_interfaces<T>(scheme: &impl Scheme, state: &State<T>, value: impl Fn(&[T], &[T]) -> Vec<T>) -> Vec<Vec<T>> {
    let cells = state.cells();
    (0..cells).map(|cell| value(state.row(cell), state.row(scheme.right_neighbour(cell, cells)))).collect()
}

fn upwind_values<T: Scalar>(
    scheme: &impl Scheme,
    m: &Coefficients<T>,
    left: &[T],
    right: &[T],
) -> impl Iterator<Item = T> {
    m.velocities.iter().zip(left.iter().zip(right)).map(|(v, (left, right))| scheme.upwind_value(v, left, right))
}

fn equilibria<T: Scalar>(scheme: &impl Scheme, m: &Coefficients<T>, densities: &[T]) -> Vec<T> {
    let mut f = Vec::with_capacity(densities.len() * m.velocities.len());
    for u in densities {
        f.extend(m.velocities.iter().map(|v| scheme.equilibrium(m, v, u)));
    }
    f
}
