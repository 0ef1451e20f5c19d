//! A library user's scheme, whose departures from its base are chosen at run time.

use std::cmp::Ordering;

use ugks_verify::claims::{CheckOptions, ClaimId, Entry, Verdict, check};
use ugks_verify::model::{Params, SchemeKind, Settings, State, Variant, Velocity};
use ugks_verify::numeric::{Relaxation, Scalar};
use ugks_verify::scheme::{CflSpeeds, Coefficients, Scheme, reference};

/// A numerator and a denominator.
pub type Fraction = (i32, i32);

/// Where a wrong coefficient is used.
#[derive(Clone, Copy, Debug)]
pub enum Where {
    Always,
    MachAbove(f64),
    RatioAbove(f64),
    KAbove(usize),
}

/// One departure. Some are mistakes, and some give another correct scheme.
#[derive(Clone, Copy, Debug)]
pub enum Slip {
    /// Multiplies E, λ, s, W or 1/(1 + r), in that order, by a factor.
    Coefficient {
        which: usize,
        factor: f64,
        only: Where,
    },
    FourTermErf,
    TransportSpeed(Fraction),
    InterfaceSpeed(Fraction),
    /// λ·c_max ≤ 1 + r.
    CflRelaxedByCollisions,
    /// λ·c_max·(2 − W) ≤ 1.
    CflTightenedByCollisions,
    /// One term, the sum of the two speeds.
    CflSummed,
    /// The width of the grid in place of c_max.
    CflOfTheWidth,
    /// Half the transport speed on grids of more velocities than this.
    CflHalvedPast(usize),
    NormScale(Fraction),
    /// The first convex weight is W/(1 + r), or else W.
    FirstWeight {
        repaired: bool,
    },
    Tiles(usize),
    Equilibrium(Fraction),
    /// The share of the downwind cell in the upwind value.
    Downwind(Fraction),
    /// A constant q in place of E, with the CFL term that goes with it.
    Upwinding(Fraction),
    /// Adds to the interface density, and takes away again, 1/E⁴ times itself.
    Cancellation,
    /// The same, on a grid of just so many velocities.
    CancellationOn(usize),
    /// A constant W.
    FreeShare(Fraction),
    /// The macroscopic flux sums so many velocities at most.
    FluxBlock(usize),
    /// The step is that of `dvm`, whatever the interface distribution.
    StepIgnoresFlux,
    /// u gains this share of a cell's non-equilibrium momentum over s.
    Leak(Fraction),
    /// The upwind value has Fromm's slope.
    Fromm,
    /// The sub-method of free transport does nothing.
    IdleTransport,
    Disclaims(ClaimId),
}

#[derive(Clone, Debug)]
pub struct Slipped {
    pub kind: SchemeKind,
    pub slips: Vec<Slip>,
}

impl Slipped {
    pub fn new(kind: SchemeKind, slips: impl Into<Vec<Slip>>) -> Self {
        Self { kind, slips: slips.into() }
    }

    pub fn ledger(&self, claims: &[ClaimId], pins: Settings, cases: u64) -> Vec<Entry> {
        let mut options = CheckOptions::default();
        (options.claims, options.pins, options.cases) = (claims.to_vec(), pins, cases);
        check(self, &options).unwrap()
    }

    pub fn entry(&self, claim: ClaimId, pins: Settings) -> Entry {
        self.ledger(&[claim], pins, 60).remove(0)
    }

    pub fn verdicts<const N: usize>(&self, claims: [ClaimId; N]) -> [Verdict; N] {
        let ledger = self.ledger(&claims, Settings::default(), 60);
        std::array::from_fn(|index| ledger[index].verdict)
    }

    /// `value` after each slip has had its say.
    fn slipped<V>(&self, value: V, change: impl Fn(V, Slip) -> V) -> V {
        self.slips.iter().copied().fold(value, change)
    }
}

/// a = θ = 1 on the paper's grid, where the paper's own false scheme does not grow.
pub fn mild_pins() -> Settings {
    let mut pins = Settings::default();
    (pins.a, pins.theta, pins.k, pins.dc) = (Some(1.0), Some(1.0), Some(12), Some(0.5));
    pins
}

fn number<T: Scalar>((numerator, denominator): Fraction) -> T {
    T::fraction(numerator, denominator)
}

impl Scheme for Slipped {
    fn base(&self) -> Variant {
        Variant::new(self.kind)
    }

    fn makes_claim(&self, claim: ClaimId) -> bool {
        !self.slips.iter().any(|slip| matches!(slip, Slip::Disclaims(other) if *other == claim))
    }

    fn coefficients(&self, params: &Params) -> Coefficients<f64> {
        let mach = params.grid().a() / params.grid().theta().sqrt();
        let applies = |only| match only {
            Where::Always => true,
            Where::MachAbove(bound) => mach > bound,
            Where::RatioAbove(bound) => params.ratio() > bound,
            Where::KAbove(bound) => params.grid().k() > bound,
        };
        self.slipped(Coefficients::new(params), |mut m, slip| {
            match slip {
                Slip::Coefficient { which, factor, only } if applies(only) => {
                    *[&mut m.erf, &mut m.lambda, &mut m.s, &mut m.relaxation.free, &mut m.relaxation.kept][which] *=
                        factor;
                }
                Slip::FourTermErf => {
                    let terms = [0.078_108, 0.000_972, 0.230_389, 0.278_393];
                    m.erf = 1.0 - (1.0 + terms.iter().fold(0.0, |tail, term| (tail + term) * mach)).powi(-4);
                }
                _ => {}
            }
            m
        })
    }

    fn cfl_speeds<T: Scalar>(&self, m: &Coefficients<T>) -> CflSpeeds<T> {
        self.slipped(reference::cfl_speeds(self, m), |mut speeds, slip| {
            let (transport, interface) = (speeds.transport.clone(), speeds.interface.clone());
            match slip {
                Slip::TransportSpeed(factor) => speeds.transport = transport * number::<T>(factor),
                Slip::InterfaceSpeed(factor) => speeds.interface = interface.map(|speed| speed * number::<T>(factor)),
                Slip::Upwinding(q) => speeds.interface = interface.map(|speed| speed * &m.erf / number::<T>(q)),
                Slip::CflRelaxedByCollisions => speeds.transport = transport * &m.relaxation.kept,
                Slip::CflTightenedByCollisions => speeds.transport = transport * (T::integer(2) - &m.relaxation.free),
                Slip::CflSummed => speeds.transport = transport + speeds.interface.take().unwrap_or(T::integer(0)),
                Slip::CflOfTheWidth => speeds.transport = m.velocities.last().unwrap().c.clone() - &m.velocities[0].c,
                Slip::CflHalvedPast(most) if m.velocities.len() > most => speeds.transport = transport / T::integer(2),
                _ => {}
            }
            speeds
        })
    }

    fn norm_weight<T: Scalar>(&self, v: &Velocity<T>) -> T {
        self.slipped(self.base().norm_weight(v), |weight, slip| match slip {
            Slip::NormScale(scale) => weight * number::<T>(scale),
            _ => weight,
        })
    }

    fn convex_weights<T: Scalar>(&self, m: &Coefficients<T>) -> [T; 3] {
        let Relaxation { free, kept, .. } = &m.relaxation;
        self.slipped(reference::convex_weights(self, m), |[first, second, third], slip| match slip {
            Slip::FirstWeight { repaired: true } => [free.clone() * kept, second, third],
            Slip::FirstWeight { repaired: false } => [free.clone(), second, third],
            _ => [first, second, third],
        })
    }

    fn right_neighbour(&self, cell: usize, cells: usize) -> usize {
        self.slipped((cell + 1) % cells, |next, slip| match slip {
            Slip::Tiles(size) if next.is_multiple_of(size) => cell - cell % size,
            _ => next,
        })
    }

    fn equilibrium<T: Scalar>(&self, m: &Coefficients<T>, v: &Velocity<T>, u: &T) -> T {
        self.slipped(self.base().equilibrium(m, v, u), |g, slip| match slip {
            Slip::Equilibrium(factor) => g * number::<T>(factor),
            _ => g,
        })
    }

    fn upwind_value<T: Scalar>(&self, v: &Velocity<T>, left: &T, right: &T) -> T {
        self.slipped(reference::upwind_value(v, left, right), |value, slip| match slip {
            Slip::Downwind(share) => (reference::upwind_value(v, right, left) - &value) * number::<T>(share) + value,
            _ => value,
        })
    }

    fn interface_density<T: Scalar>(&self, m: &Coefficients<T>, left: &[T], right: &[T]) -> T {
        self.slipped(reference::interface_density(self, m, left, right), |density, slip| match slip {
            Slip::Upwinding(q) => {
                let mut changed = m.clone();
                // The printed scheme has q = 2E.
                changed.erf = number::<T>(q) / T::integer(if self.kind == SchemeKind::Printed { 2 } else { 1 });
                reference::interface_density(self, &changed, left, right)
            }
            Slip::CancellationOn(velocities) if m.velocities.len() != velocities => density,
            Slip::Cancellation | Slip::CancellationOn(_) => {
                let large = (0..4).fold(density.clone(), |large, _| large / &m.erf);
                density + &large - large
            }
            _ => density,
        })
    }

    fn flux_weights<T: Scalar>(&self, relaxation: &Relaxation<T>) -> [T; 2] {
        self.slipped(reference::flux_weights(self, relaxation), |shares, slip| match slip {
            Slip::FreeShare(share) => [number(share), T::integer(1) - number::<T>(share)],
            _ => shares,
        })
    }

    fn macroscopic_flux<T: Scalar>(&self, m: &Coefficients<T>, f: &[T]) -> T {
        let summed = self.slipped(f.len(), |count, slip| match slip {
            Slip::FluxBlock(most) => count.min(most),
            _ => count,
        });
        Velocity::integrate(&m.velocities[..summed], |k, v| v.c.clone() * &f[k])
    }

    fn transport<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>, interfaces: &[Vec<T>]) -> State<T> {
        self.slipped(reference::transport(self, m, state, interfaces), |moved, slip| match slip {
            Slip::Fromm => reference::transport(self, m, state, &with_fromm_slopes(m, state, interfaces)),
            _ => moved,
        })
    }

    fn step<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        self.slipped(reference::step(self, m, state), |after, slip| match slip {
            Slip::StepIgnoresFlux => Variant::new(SchemeKind::Dvm).step(m, state),
            Slip::Leak(share) => {
                let (u, f) = after.into_parts();
                let leak = |cell: usize| (m.momentum(state.row(cell)) - m.a.clone() * &state.u()[cell]) / &m.s;
                State::from_parts(
                    u.into_iter().enumerate().map(|(cell, u)| u + leak(cell) * number::<T>(share)).collect(),
                    f,
                )
            }
            _ => after,
        })
    }

    fn free_transport<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        self.slipped(reference::free_transport(self, m, state), |after, slip| match slip {
            Slip::IdleTransport => state.clone(),
            _ => after,
        })
    }
}

/// Adds ¼(1 − |η|) times the centred difference in the upwind cell to each interface value.
fn with_fromm_slopes<T: Scalar>(m: &Coefficients<T>, state: &State<T>, interfaces: &[Vec<T>]) -> Vec<Vec<T>> {
    let cells = state.cells();
    let value = |cell: usize, k: usize| {
        let v = &m.velocities[k];
        let upwind = if v.sign == Ordering::Less { cell + 1 } else { cell };
        let slope = state.row((upwind + 1) % cells)[k].clone() - &state.row((upwind + cells - 1) % cells)[k];
        let reach = (T::integer(1) - v.speed() * &m.lambda) * T::fraction(v.sign as i32, 4);
        slope * reach + &interfaces[cell][k]
    };
    (0..cells).map(|cell| (0..m.velocities.len()).map(|k| value(cell, k)).collect()).collect()
}
