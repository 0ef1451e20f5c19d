//! Certificates of non-negativity, and their checker. It multiplies out; it does not search.

use std::fmt;
use std::ops::{Add, Mul};

use super::premises::Sign;
use crate::numeric::{Polynomial, Scalar};
use crate::scheme::Coefficients;

/// A factor that cannot be negative, by its very form.
#[derive(Clone, Debug)]
enum Factor {
    Natural(u16),
    Premise(Sign),
    Square(Polynomial),
    /// Σ Δc ω xₖ², from one xₖ for each velocity.
    MeanSquare(Vec<Polynomial>),
}

/// A sum of products of squares and premises.
#[derive(Clone, Debug)]
pub(in crate::claims) struct Certificate(Vec<Vec<Factor>>);

impl Certificate {
    pub fn constant(value: u16) -> Self {
        Self(vec![vec![Factor::Natural(value)]])
    }

    pub fn square(root: Polynomial) -> Self {
        Self(vec![vec![Factor::Square(root)]])
    }

    /// Σ Δc ω (f/ω − Σ Δc f)², which is the slack of the Cauchy–Schwarz inequality.
    pub fn variance(m: &Coefficients<Polynomial>, f: &[Polynomial]) -> Self {
        let mean = m.density(f);
        Self(vec![vec![Factor::MeanSquare(
            m.velocities.iter().zip(f).map(|(v, f)| f.clone() / &v.omega - &mean).collect(),
        )]])
    }

    /// The polynomial that this shows to be non-negative; `None` if a premise is not to be had.
    pub(super) fn expand(
        &self,
        m: &Coefficients<Polynomial>,
        premise: impl Fn(Sign) -> Option<Polynomial>,
    ) -> Option<Polynomial> {
        let value = |factor: &Factor| match factor {
            Factor::Natural(value) => Some(Polynomial::integer(i32::from(*value))),
            Factor::Premise(sign) => premise(*sign),
            Factor::Square(root) => Some(root.squared()),
            Factor::MeanSquare(roots) => Some(m.integrate(|k, v| roots[k].squared() * &v.omega)),
        };
        let product = |term: &Vec<Factor>| {
            term.iter().try_fold(Polynomial::integer(1), |product, factor| Some(product * value(factor)?))
        };
        self.0.iter().try_fold(Polynomial::integer(0), |sum, term| Some(sum + product(term)?))
    }

    pub(super) fn premises(&self) -> impl Iterator<Item = Sign> {
        self.0.iter().flatten().filter_map(|factor| match factor {
            Factor::Premise(sign) => Some(*sign),
            _ => None,
        })
    }
}

impl From<Sign> for Certificate {
    fn from(sign: Sign) -> Self {
        Self(vec![vec![Factor::Premise(sign)]])
    }
}

impl<T: Into<Self>> Add<T> for Certificate {
    type Output = Self;

    fn add(self, other: T) -> Self {
        Self([self.0, other.into().0].concat())
    }
}

impl<T: Into<Self>> Mul<T> for Certificate {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other = other.into();
        Self(self.0.iter().flat_map(|left| other.0.iter().map(move |right| [&left[..], right].concat())).collect())
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = |factor: &Factor| match factor {
            Factor::Natural(value) => value.to_string(),
            Factor::Premise(sign) => sign.name().to_owned(),
            Factor::Square(root) => format!("({root})²"),
            Factor::MeanSquare(_) => "Σ Δc ω (f/ω − Σ Δc f)²".to_owned(),
        };
        let product = |term: &Vec<Factor>| {
            let factors: Vec<String> = term.iter().map(factor).filter(|text| text != "1" && text != "(1)²").collect();
            if factors.is_empty() { "1".to_owned() } else { factors.join("·") }
        };
        let terms: Vec<String> = self.0.iter().map(product).collect();
        out.write_str(&terms.join(" + "))
    }
}
