//! The arithmetic that a scheme may use.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A number that a scheme can compute with: `f64`, an exact polynomial or an interval.
///
/// There is no comparison, so a scheme cannot branch on its data, and a run on symbols covers
/// every run on numbers.
pub trait Scalar:
    Clone
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    /// The constant `numerator / denominator`.
    fn fraction(numerator: i32, denominator: i32) -> Self;

    /// The constant `value`.
    fn integer(value: i32) -> Self {
        Self::fraction(value, 1)
    }

    /// Marks `self` as a finished sum over all velocities. Numbers are unchanged; a polynomial in
    /// generic velocities becomes one in moment sums.
    #[doc(hidden)]
    fn close_velocity_sum(self) -> Self {
        self
    }
}

impl Scalar for f64 {
    fn fraction(numerator: i32, denominator: i32) -> Self {
        f64::from(numerator) / f64::from(denominator)
    }
}

/// Implements +, −, × and ÷, by value and by reference, from four methods of the form `fn(self, &Self) -> Self`.
macro_rules! arithmetic {
    ($type:ty: $plus:ident, $minus:ident, $times:ident, $over:ident) => {
        $crate::numeric::scalar::arithmetic!($type; Add add $plus, Sub sub $minus, Mul mul $times, Div div $over);
    };
    ($type:ty; $($operator:ident $method:ident $with:ident),+) => {$(
        impl std::ops::$operator<&Self> for $type {
            type Output = Self;

            #[inline]
            fn $method(self, other: &Self) -> Self {
                self.$with(other)
            }
        }

        impl std::ops::$operator for $type {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.$with(&other)
            }
        }
    )+};
}

pub(super) use arithmetic;
