//! A point of the parameter space in dimensionless terms: random ones, and the corners that every search visits.

use super::random::Random;
use crate::model::Quadrature;

/// Where a lies among the offsets c − a of the grid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Placement {
    Free,
    /// On the next one, so that a velocity is at rest.
    AtRest,
    /// Just below the next one, where ⟨sgn c⟩ is smallest for the size of a.
    BelowRest,
}

/// Parameters without units. Pinned parameters override them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Regime {
    pub(super) quadrature: Quadrature,
    pub k: usize,
    /// Where K·Δc/√θ lies between its least and `widest`, from 0 to 1.
    pub(super) width: f64,
    pub(super) widest: f64,
    /// Whether a uniform grid may be too narrow or too coarse for exact moments.
    pub(super) inexact: bool,
    /// a/√θ.
    pub(super) mach: f64,
    pub(super) placement: Placement,
    pub(super) theta: f64,
    pub(super) dx: f64,
    pub ratio: f64,
    pub cfl: f64,
}

/// The usual bound on K·Δc/√θ, and one just inside the widest grid that can be built.
const WIDEST: [f64; 2] = [12.0, 24.5];

/// Where theorems tend to fail first, as (grid, K, width, a/√θ, placement, Δt/τ, cells), all at CFL number 1.
#[rustfmt::skip]
const CORNERS: [(Quadrature, usize, f64, f64, Placement, f64, usize); 13] = [
    // Little weight on the middle velocity, and ever longer waves: the drift term of `density`.
    (Quadrature::Matched,      1,  0.01, 0.6,  Placement::BelowRest, 1e8,           4),
    // A large a and the shortest wave: the missing ½.
    (Quadrature::Uniform,      12, 0.0,  20.0, Placement::Free,      1e8,           2),
    (Quadrature::Matched,      1,  0.0,  0.3,  Placement::Free,      1e8,           32),
    (Quadrature::Matched,      2,  0.0,  0.3,  Placement::BelowRest, 1e8,           8),
    (Quadrature::Matched,      3,  0.0,  0.2,  Placement::BelowRest, 1e8,           64),
    (Quadrature::Matched,      1,  0.05, 0.6,  Placement::BelowRest, 1e8,           256),
    (Quadrature::Matched,      1,  0.0,  0.6,  Placement::BelowRest, 1e8,           1024),
    // The limits of Δt/τ, a = 0, and a velocity at rest: divisions by zero.
    (Quadrature::Uniform,      12, 0.0,  1.0,  Placement::Free,      0.0,           2),
    (Quadrature::GaussHermite, 1,  0.0,  0.0,  Placement::Free,      f64::INFINITY, 3),
    (Quadrature::GaussHermite, 3,  0.0,  -1.0, Placement::AtRest,    1.0,           5),
    // A small a, where the interface term of the CFL condition binds.
    (Quadrature::Matched,      2,  0.5,  0.01, Placement::Free,      1e8,           16),
    // Past the usual block sizes.
    (Quadrature::Uniform,      20, 0.5,  0.1,  Placement::Free,      1.0,           3),
    (Quadrature::GaussHermite, 2,  0.0,  3.0,  Placement::Free,      1.0,           130),
];

impl Regime {
    /// Any regime, on a grid of the kind `quadrature`; with a ≤ 0 too if `any_sign`.
    pub(super) fn random(random: &mut Random, quadrature: Quadrature, any_sign: bool) -> Self {
        let k = match quadrature {
            _ if random.one_in(64) => random.pick(&[24, 33, 50, 65]),
            Quadrature::Uniform => 12 + random.below(9),
            _ => random.pick(&[1, 1, 2, 2, 3, 4, 6, 10]),
        };
        let size = match random.below(12) {
            0 => random.decades(-29.9, 7.9),
            1..=4 => random.decades(-1.0, 1.5),
            _ => random.decades(-3.0, 3.0),
        };
        let placement = match random.below(8) {
            0 => Placement::AtRest,
            1 => Placement::BelowRest,
            _ => Placement::Free,
        };
        let ratio = match random.below(16) {
            0 => random.pick(&[0.0, f64::INFINITY]),
            1 => random.decades(-100.0, 100.0),
            2..=6 => random.decades(-2.0, 2.0),
            _ => random.decades(-9.0, 12.0),
        };
        let cfl = [1.0, 1.0, 1.0 - random.decades(-15.0, -1.0), random.between(0.1, 1.0), random.decades(-4.0, 0.0)];
        Self {
            quadrature,
            k,
            width: random.between(0.0, 1.0),
            widest: WIDEST[usize::from(random.one_in(8))],
            inexact: false,
            mach: if any_sign { size * random.pick(&[1.0, 1.0, 1.0, -1.0, 0.0]) } else { size },
            placement,
            theta: random.decades(-12.0, 12.0),
            dx: random.decades(-6.0, 6.0),
            ratio,
            cfl: random.pick(&cfl),
        }
    }

    /// Corner number `number`, if there are so many, with the ring to try there.
    pub(super) fn corner(number: u64) -> Option<(Self, usize)> {
        let (quadrature, k, width, mach, placement, ratio, cells) = *CORNERS.get(usize::try_from(number).ok()?)?;
        let (widest, inexact) = (WIDEST[0], false);
        Some((
            Self { quadrature, k, width, widest, inexact, mach, placement, theta: 1.0, dx: 1.0, ratio, cfl: 1.0 },
            cells,
        ))
    }

    /// A neighbour on a grid of the same size.
    pub fn nudged(mut self, random: &mut Random) -> Self {
        let stride = random.signed() * random.decades(-2.0, 0.0);
        match random.below(4) {
            0 if self.mach != 0.0 => {
                let size = self.mach.abs() * libm::exp10(stride);
                self.mach = size.clamp(1e-3, 1e3).copysign(self.mach);
            }
            1 => self.ratio = (self.ratio * libm::exp10(3.0 * stride)).clamp(1e-9, 1e12),
            2 => self.width = (self.width + 0.5 * stride).clamp(0.0, 1.0),
            _ => self.cfl = (self.cfl + 0.1 * stride).clamp(0.9, 1.0),
        }
        self
    }
}
