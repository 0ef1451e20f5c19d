//! Functions of ξ, as polynomials in S = sin²(ξ/2) with interval coefficients.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use crate::numeric::{Interval, Scalar};

/// The coefficients of 1, S, S², ….
pub(super) type Powers = Vec<Interval>;

/// p(S) + i·sin ξ·q(S). Every polynomial in e^(±iξ) with real coefficients has this form.
#[derive(Clone, Debug, Default)]
pub(super) struct Wave {
    pub even: Powers,
    pub odd: Powers,
}

impl Wave {
    pub fn new(even: impl Into<Powers>, odd: impl Into<Powers>) -> Self {
        let trimmed = |mut powers: Powers| {
            while powers.pop_if(|top| is_zero(top)).is_some() {}
            powers
        };
        Self { even: trimmed(even.into()), odd: trimmed(odd.into()) }
    }

    pub fn constant(value: Interval) -> Self {
        Self::new([value], [])
    }

    pub fn conjugate(&self) -> Self {
        Self { even: self.even.clone(), odd: self.odd.iter().map(|q| -q.clone()).collect() }
    }

    pub fn real_part(self) -> Self {
        Self { even: self.even, odd: Vec::new() }
    }

    pub fn squared_modulus(&self) -> Self {
        (self * &self.conjugate()).real_part()
    }

    /// The real and imaginary part at the ξ in [0, π] with this S.
    pub fn at(&self, s: &Interval) -> [Interval; 2] {
        let value = |powers: &Powers| powers.iter().rev().fold(Interval::integer(0), |sum, next| sum * s + next);
        let sine = ((Interval::integer(1) - s) * s).sqrt() * Interval::integer(2);
        [value(&self.even), value(&self.odd) * sine]
    }

    /// Whether the function may be 0 for all ξ.
    pub fn holds_zero(&self) -> bool {
        self.even.iter().chain(&self.odd).all(Interval::holds_zero)
    }
}

fn is_zero(value: &Interval) -> bool {
    value.sign() == Some(Ordering::Equal)
}

/// `sum` += `long`·`short`.
fn add_product(sum: &mut Powers, long: &[Interval], short: &[Interval]) {
    for (shift, factor) in short.iter().enumerate().filter(|(_, factor)| !is_zero(factor) && !long.is_empty()) {
        sum.resize(sum.len().max(shift + long.len()), Interval::integer(0));
        for (total, term) in sum[shift..].iter_mut().zip(long) {
            *total = term * factor + &*total;
        }
    }
}

/// Quickest with the shorter factor on the right.
impl Mul for &Wave {
    type Output = Wave;

    fn mul(self, other: &Wave) -> Wave {
        // (i·sin ξ)² = −4S + 4S².
        let mut turned = Powers::new();
        add_product(&mut turned, &other.odd, &[0, -4, 4].map(Interval::integer));
        let mut product = Wave::default();
        add_product(&mut product.even, &self.even, &other.even);
        add_product(&mut product.even, &self.odd, &turned);
        add_product(&mut product.odd, &self.even, &other.odd);
        add_product(&mut product.odd, &self.odd, &other.even);
        product
    }
}

impl Mul<&Interval> for &Wave {
    type Output = Wave;

    fn mul(self, factor: &Interval) -> Wave {
        let scaled = |powers: &Powers| powers.iter().map(|term| term * factor).collect::<Powers>();
        Wave::new(scaled(&self.even), scaled(&self.odd))
    }
}

impl Wave {
    fn termwise(mut self, other: &Self, operation: fn(&Interval, &Interval) -> Interval) -> Self {
        for (mine, theirs) in [(&mut self.even, &other.even), (&mut self.odd, &other.odd)] {
            mine.resize(mine.len().max(theirs.len()), Interval::integer(0));
            for (term, other) in mine.iter_mut().zip(theirs) {
                *term = operation(term, other);
            }
        }
        self
    }
}

impl Add for Wave {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.termwise(&other, |x, y| x + y)
    }
}

impl Sub for Wave {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.termwise(&other, |x, y| x - y)
    }
}

impl std::iter::Sum for Wave {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}
