//! The faults at work. They use the public [`Scheme`] trait and nothing else.

use std::cmp::Ordering;

use super::fault::Fault;
use crate::model::{Params, State, Variant, Velocity};
use crate::numeric::{Relaxation, Scalar};
use crate::scheme::{CflSpeeds, Coefficients, Scheme, reference};

impl Scheme for Fault {
    fn is_built_in(&self) -> bool {
        true
    }

    fn base(&self) -> Variant {
        Variant::new(self.base_kind())
    }

    fn name(&self) -> String {
        format!("{} with the fault {self}", self.base())
    }

    fn coefficients(&self, params: &Params) -> Coefficients<f64> {
        let (mut m, r, grid) = (Coefficients::new(params), params.ratio(), params.grid());
        let mut set_free_share = |free: f64| (m.relaxation.free, m.relaxation.collided) = (free, 1.0 - free);
        match self {
            Self::NaiveExponential if r > 0.0 => set_free_share((1.0 - libm::exp(-r)) / r),
            Self::SubtractedShare => set_free_share(Relaxation::new(r).free),
            Self::EndOfStepShare => set_free_share(libm::exp(-r)),
            Self::InvertedRatio => m.relaxation = Relaxation::new(1.0 / r),
            Self::LostDx => m.lambda = params.dt(),
            Self::ErfArgument => m.erf = libm::erf(grid.a() / (2.0 * grid.theta()).sqrt()),
            Self::ShortErf => {
                // Abramowitz and Stegun, 7.1.27.
                let x = grid.a() / grid.theta().sqrt();
                let series =
                    [0.078_108, 0.000_972, 0.230_389, 0.278_393].iter().fold(0.0, |tail, term| (tail + term) * x);
                m.erf = 1.0 - (1.0 + series).powi(-4);
            }
            Self::Temperature => {
                for (v, offset) in m.velocities.iter_mut().zip(grid.offsets()) {
                    v.omega *= libm::exp(0.5 * offset * offset / grid.theta()) / 2f64.sqrt();
                }
            }
            Self::SinglePrecision => m.velocities.iter_mut().for_each(|v| v.omega = f64::from(v.omega as f32)),
            _ => {}
        }
        m
    }

    fn cfl_speeds<T: Scalar>(&self, m: &Coefficients<T>) -> CflSpeeds<T> {
        let mut speeds = reference::cfl_speeds(self, m);
        let relaxed = |speed: T| speed * T::fraction(1000, 1001);
        match self {
            Self::NoInterfaceTerm => speeds.interface = None,
            Self::NoTransportTerm => speeds.transport = T::integer(0),
            Self::RatioCfl => speeds.transport = speeds.transport * &m.relaxation.kept,
            Self::GenerousCfl => {
                (speeds.transport, speeds.interface) = (relaxed(speeds.transport), speeds.interface.map(relaxed))
            }
            _ => {}
        }
        speeds
    }

    fn norm_weight<T: Scalar>(&self, v: &Velocity<T>) -> T {
        if *self == Self::UnweightedNorm { v.dc.clone() } else { self.base().norm_weight(v) }
    }

    fn convex_weights<T: Scalar>(&self, m: &Coefficients<T>) -> [T; 3] {
        let [first, second, third] = reference::convex_weights(self, m);
        [if *self == Self::PrintedWeights { m.relaxation.free.clone() } else { first }, second, third]
    }

    fn right_neighbour(&self, cell: usize, cells: usize) -> usize {
        match self {
            Self::GhostCell => (cell + 1).min(cells - 1),
            Self::TiledRing if cell % 32 == 31 || cell + 1 == cells => cell - cell % 32,
            _ => self.base().right_neighbour(cell, cells),
        }
    }

    fn equilibrium<T: Scalar>(&self, m: &Coefficients<T>, v: &Velocity<T>, u: &T) -> T {
        let sound = self.base().equilibrium(m, v, u);
        if *self == Self::HeavyEquilibrium { sound * T::fraction(1001, 1000) } else { sound }
    }

    fn upwind_value<T: Scalar>(&self, v: &Velocity<T>, left: &T, right: &T) -> T {
        match self {
            Self::Downwind => reference::upwind_value(v, right, left),
            Self::Central => (left.clone() + right) * T::fraction(1, 2),
            Self::RestingLeft if v.sign == Ordering::Equal => left.clone(),
            _ => reference::upwind_value(v, left, right),
        }
    }

    fn interface_density<T: Scalar>(&self, m: &Coefficients<T>, left: &[T], right: &[T]) -> T {
        let sound = |m: &Coefficients<T>| reference::interface_density(self, m, left, right);
        let with_erf_times = |factor: T| sound(&Coefficients { erf: factor * &m.erf, ..m.clone() });
        match self {
            Self::MissingHalf => with_erf_times(T::integer(2)),
            Self::FluxCoefficient => with_erf_times(T::fraction(1_000_001, 1_000_000)),
            Self::WrongDivisor => sound(m) * &m.a / &m.s,
            Self::InterfaceSign => -sound(m),
            Self::CentralDensity => (m.density(left) + m.density(right)) * T::fraction(1, 2),
            Self::LeftDensity => m.density(left),
            _ => sound(m),
        }
    }

    fn flux_weights<T: Scalar>(&self, relaxation: &Relaxation<T>) -> [T; 2] {
        let [free, collided] = reference::flux_weights(self, relaxation);
        if *self == Self::SwappedShares { [collided, free] } else { [free, collided] }
    }

    fn macroscopic_flux<T: Scalar>(&self, m: &Coefficients<T>, f: &[T]) -> T {
        match self {
            Self::LostDc => m.integrate(|k, v| v.c.clone() * &f[k] / &v.dc),
            Self::ShortLoop => Velocity::integrate(&m.velocities[..f.len() - 1], |k, v| v.c.clone() * &f[k]),
            Self::MacroscopicFlux => m.momentum(f) * T::fraction(1_000_001, 1_000_000),
            _ => m.momentum(f),
        }
    }

    fn step<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        let Relaxation { kept, relaxed, .. } = m.relaxation.clone();
        let ratio = || relaxed.clone() / &kept;
        let (zero, one) = (T::integer(0), T::integer(1));
        // The new f, as shares of the transported f, the new equilibrium, the old one and the old f.
        let shares = match self {
            Self::ExplicitCollisions => [one, zero, ratio(), -ratio()],
            Self::TrapezoidalCollisions => {
                let half = relaxed.clone() / (one.clone() + &kept);
                [one - &half, half.clone(), half.clone(), -half]
            }
            Self::StaleEquilibrium => [kept, zero.clone(), relaxed, zero],
            Self::LostDenominator => [one, relaxed, zero.clone(), zero],
            Self::RecomputedDensity => {
                return State::constrained(&m.velocities, reference::step(self, m, state).into_parts().1);
            }
            _ => return reference::step(self, m, state),
        };
        let mut no_collisions = m.clone();
        (no_collisions.relaxation.kept, no_collisions.relaxation.relaxed) = (T::integer(1), T::integer(0));
        let moved = reference::step(self, &no_collisions, state);
        let [new, old] = [&moved, state].map(|state| State::equilibrium(&m.velocities, state.u().to_vec()));
        let terms = [moved.f(), new.f(), old.f(), state.f()];
        let value = |at: usize| {
            shares.iter().zip(terms).fold(T::integer(0), |sum, (share, term)| sum + share.clone() * &term[at])
        };
        State::from_parts(moved.u().to_vec(), (0..state.f().len()).map(value).collect())
    }
}
