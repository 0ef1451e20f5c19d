//! The vectors and the sums of squares in which the proofs are written, on symbols or on numbers.

use std::ops::Add;

use crate::model::gas::Projector;
use crate::numeric::{Letter, Operator, Polynomial, Scalar, compensated_sum};
use crate::scheme::gas::{Field, GasCoefficients, Space};

/// An arithmetic with an inner product over all cells and components.
pub(super) trait Euclidean: Scalar {
    fn dot(left: &Field<Self>, right: &Field<Self>) -> Self;
}

impl Euclidean for f64 {
    fn dot(left: &Field<Self>, right: &Field<Self>) -> Self {
        compensated_sum(left.values.iter().zip(&right.values).map(|(x, y)| x * y))
    }
}

impl Euclidean for Operator {
    fn dot(left: &Field<Self>, right: &Field<Self>) -> Self {
        left.values[0].inner_product(&right.values[0])
    }
}

/// A quadratic form that is not negative. It can be built only in ways that keep it so.
#[derive(Clone)]
pub(super) struct NonNegative<T>(T);

impl<T: Euclidean> NonNegative<T> {
    /// ‖x‖².
    pub fn square(x: &Field<T>) -> Self {
        Self(T::dot(x, x))
    }

    /// x·Dx, for a diagonal matrix D that the hypotheses make non-negative.
    pub fn weighted_square(x: &Field<T>, by_hypothesis: &[T]) -> Self {
        Self(T::dot(x, &x.clone().times_each(by_hypothesis)))
    }

    /// The form times the polynomial with these coefficients in `a`, which is not negative.
    pub fn times(self, coefficients: &[u8], a: &T) -> Self {
        let factor = coefficients.iter().rev().fold(T::integer(0), |sum, &next| sum * a + T::integer(next.into()));
        Self(self.0 * factor)
    }

    pub fn over(self, divisor: u8) -> Self {
        Self(self.0 / T::integer(divisor.into()))
    }

    pub fn value(self) -> T {
        self.0
    }
}

impl<T: Scalar> Add for NonNegative<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// Q·x = x − P·x.
pub(super) fn rest<T: Scalar>(m: &GasCoefficients<T>, x: &Field<T>) -> Field<T> {
    x.clone() - m.maxwellian(x)
}

/// Coefficients that stand for every velocity grid, projection, λ and r.
pub(super) fn symbolic_coefficients(dim: usize) -> GasCoefficients<Operator> {
    let diagonals =
        |axis| (vec![Operator::letter(Letter::Velocity(axis))], vec![Operator::letter(Letter::LowerShare(axis))]);
    let projection =
        Projector { shapes: vec![vec![Operator::letter(Letter::Projection)]], tests: vec![vec![Operator::integer(1)]] };
    GasCoefficients::arbitrary(dim, &|name| Operator::number(Polynomial::symbol(name)), &diagonals, projection)
}

/// Arbitrary data of this name.
pub(super) fn data(name: &'static str) -> Field<Operator> {
    Field::new(1, vec![Operator::letter(Letter::Data(name))])
}

/// Every periodic grid at once.
pub(super) struct AnyGrid;

impl Space<Operator> for AnyGrid {
    fn next(&self, field: &Field<Operator>, axis: usize) -> Field<Operator> {
        field.clone() * &Operator::shift(axis, 1)
    }

    fn previous(&self, field: &Field<Operator>, axis: usize) -> Field<Operator> {
        field.clone() * &Operator::shift(axis, -1)
    }
}

/// A step of a proof: its words, and its left side minus its right.
pub(super) struct Identity {
    pub words: &'static str,
    pub leftover: Operator,
}

impl Identity {
    pub fn of_forms(words: &'static str, left: Operator, right: Operator) -> Self {
        Self { words, leftover: left - right }
    }

    pub fn of_vectors(words: &'static str, left: Field<Operator>, right: Field<Operator>) -> Self {
        Self { words, leftover: (left - right).values.remove(0) }
    }
}
