//! All that a proof may assume: four equations, a list of signs, and a few textbook facts.

use crate::claims::hypothesis::Hypothesis;
use crate::claims::subject::Subject;
use crate::claims::wave;
use crate::model::{SchemeKind, State};
use crate::numeric::{Polynomial, Scalar};
use crate::scheme::Coefficients;

/// A hypothesis that is an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Equation {
    Constraint,
    Mass,
    Momentum,
    Energy,
}

impl Equation {
    pub const ALL: [Self; 4] = [Self::Constraint, Self::Mass, Self::Momentum, Self::Energy];

    pub fn name(self) -> &'static str {
        match self {
            Self::Constraint => "u = Σ Δc f",
            Self::Mass => "Σ Δc ω = 1",
            Self::Momentum => "Σ Δc c ω = a",
            Self::Energy => "Σ Δc c² ω = s²",
        }
    }

    /// The hypothesis that a claim must have for its proof to use the equation.
    pub fn granted_by(self) -> Hypothesis {
        if self == Self::Constraint { Hypothesis::Constraint } else { Hypothesis::Quadrature }
    }

    /// The polynomials that the equation says are 0, for the data `ring`.
    pub fn zeros(self, m: &Coefficients<Polynomial>, ring: &State<Polynomial>) -> Vec<Polynomial> {
        match self {
            Self::Constraint => ring.u().iter().zip(ring.rows()).map(|(u, row)| m.density(row) - u).collect(),
            Self::Mass => vec![m.integrate(|_, v| v.omega.clone()) - Polynomial::integer(1)],
            Self::Momentum => vec![m.integrate(|_, v| v.omega.clone() * &v.c) - &m.a],
            Self::Energy => vec![m.integrate(|_, v| v.c.squared() * &v.omega) - m.s.squared()],
        }
    }
}

/// A quantity that is not negative, by hypothesis or by definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::claims) enum Sign {
    Lambda,
    Divisor,
    Erf,
    ErfBelowOne,
    Free,
    Collided,
    Kept,
    Relaxed,
    Sine,
    Cosine,
    Mass(usize),
    Speed(usize),
    BelowFastest(usize),
    TransportCfl,
    InterfaceCfl,
}

impl Sign {
    /// Every sign that a scheme with `velocities` velocities can be asked for.
    pub(super) fn all(velocities: usize) -> Vec<Self> {
        use Sign::*;
        let shared = [
            Lambda,
            Divisor,
            Erf,
            ErfBelowOne,
            Free,
            Collided,
            Kept,
            Relaxed,
            Sine,
            Cosine,
            TransportCfl,
            InterfaceCfl,
        ];
        shared.into_iter().chain((0..velocities).flat_map(|k| [Mass(k), Speed(k), BelowFastest(k)])).collect()
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Lambda => "λ",
            Self::Divisor => "σ",
            Self::Erf => "E",
            Self::ErfBelowOne => "(1 − E)",
            Self::Free => "W",
            Self::Collided => "(1 − W)",
            Self::Kept => "κ",
            Self::Relaxed => "(1 − κ)",
            Self::Sine => "S",
            Self::Cosine => "(1 − S)",
            Self::Mass(_) => "Δc·ω",
            Self::Speed(_) => "|c|",
            Self::BelowFastest(_) => "(c_max − |c|)",
            Self::TransportCfl => "(1 − λ·c_max)",
            Self::InterfaceCfl => "(1 − λs²/(σE))",
        }
    }

    /// The quantity. The two CFL terms are the scheme's own, so a wrong condition breaks the proof.
    pub(super) fn value(
        self,
        scheme: &dyn Subject,
        m: &Coefficients<Polynomial>,
        sine_squared: &Polynomial,
    ) -> Option<Polynomial> {
        let one = Polynomial::integer(1);
        Some(match self {
            Self::Lambda => m.lambda.clone(),
            Self::Divisor => wave::divisor(scheme.variant().kind, m),
            Self::Erf => m.erf.clone(),
            Self::ErfBelowOne => one - &m.erf,
            Self::Free => m.relaxation.free.clone(),
            Self::Collided => m.relaxation.collided.clone(),
            Self::Kept => m.relaxation.kept.clone(),
            Self::Relaxed => m.relaxation.relaxed.clone(),
            Self::Sine => sine_squared.clone(),
            Self::Cosine => one - sine_squared,
            Self::Mass(k) => m.velocities.get(k)?.mass(),
            Self::Speed(k) => m.velocities.get(k)?.speed(),
            Self::BelowFastest(k) => m.c_max.clone() - m.velocities.get(k)?.speed(),
            Self::TransportCfl => one - scheme.claimed_speeds(m).transport * &m.lambda,
            Self::InterfaceCfl => one - scheme.claimed_speeds(m).interface? * &m.lambda,
        })
    }

    /// The paper's hypothesis that gives this sign, if it takes one.
    pub(super) fn hypothesis(self, kind: SchemeKind) -> Option<&'static str> {
        match self {
            Self::Erf => Some("a > 0"),
            Self::TransportCfl => Some("λ·c_max ≤ 1"),
            Self::InterfaceCfl if kind == SchemeKind::Consistent => Some("λ·s²/(aE) ≤ 1"),
            Self::InterfaceCfl => Some("λ·s/E ≤ 1"),
            _ => None,
        }
    }

    /// The textbook fact that gives this sign, if it takes one.
    pub(super) fn fact(self) -> Option<Fact> {
        match self {
            Self::Erf | Self::ErfBelowOne => Some(Fact::ErfRange),
            Self::Free | Self::Collided => Some(Fact::FreeShareRange),
            _ => None,
        }
    }
}

/// What is taken on trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::claims) enum Fact {
    Parseval,
    Triangle,
    OrthonormalBasis,
    TimeAverage,
    FreeShareRange,
    ErfRange,
    Uniformity,
}

impl Fact {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Parseval => "Parseval's identity",
            Self::Triangle => "the triangle inequality (by Cauchy–Schwarz)",
            Self::OrthonormalBasis => "a unit vector extends to an orthonormal basis",
            Self::TimeAverage => "the average of exp(−t/τ) over a step is W",
            Self::FreeShareRange => "0 < W ≤ 1",
            Self::ErfRange => "0 < erf < 1",
            Self::Uniformity => "the code treats longer rings, and all velocities of one sign, alike",
        }
    }
}
