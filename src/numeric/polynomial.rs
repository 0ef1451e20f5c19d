//! Exact Laurent polynomials over the rationals, with formal sums over velocities.
//!
//! A *generic* velocity stands for every velocity of one sign, however many there are. Summing over
//! velocities turns each product of a generic velocity's symbols into a new symbol, that product's
//! sum. An identity between such polynomials therefore holds on a grid of any size.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_ratio::RBig;

use super::Scalar;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    /// `velocity` is the sign of the generic velocity that the symbol belongs to, if any.
    Named { velocity: Option<Ordering>, name: &'static str, index: Option<usize> },
    /// The sum of a product over all velocities of one sign.
    Sum(Monomial),
}

impl Symbol {
    fn velocity(&self) -> Option<Ordering> {
        match self {
            Self::Named { velocity, .. } => *velocity,
            Self::Sum(_) => None,
        }
    }
}

/// Symbols with their non-zero exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial(BTreeMap<Symbol, i32>);

impl Monomial {
    fn of(symbol: Symbol) -> Self {
        Self(BTreeMap::from([(symbol, 1)]))
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = self.0.clone();
        for (symbol, power) in &other.0 {
            *product.entry(symbol.clone()).or_default() += power;
        }
        product.retain(|_, power| *power != 0);
        Self(product)
    }
}

/// A Laurent polynomial, or *undefined*: like NaN, that value spreads, and is never zero.
#[derive(Clone, Debug)]
pub(crate) struct Polynomial(Option<BTreeMap<Monomial, RBig>>);

impl Polynomial {
    const UNDEFINED: Self = Self(None);

    pub fn constant(value: RBig) -> Self {
        Self::from_terms([(Monomial::default(), value)])
    }

    /// A symbol that is the same for every velocity.
    pub fn symbol(name: &'static str) -> Self {
        Self::indexed(name, None, None)
    }

    /// A symbol with an index, which belongs to the generic `velocity` of that sign if one is given.
    pub fn indexed(name: &'static str, index: Option<usize>, velocity: Option<Ordering>) -> Self {
        Self::from_terms([(Monomial::of(Symbol::Named { velocity, name, index }), RBig::ONE)])
    }

    pub fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(BTreeMap::is_empty)
    }

    /// The value, if no symbol occurs.
    pub fn as_constant(&self) -> Option<RBig> {
        let terms = self.0.as_ref()?;
        terms.iter().try_fold(RBig::ZERO, |_, (monomial, value)| monomial.0.is_empty().then(|| value.clone()))
    }

    pub fn squared(&self) -> Self {
        self.clone() * self
    }

    /// Whether no generic velocity occurs outside a sum, other than `own`.
    pub fn involves_only(&self, own: Option<Ordering>) -> bool {
        let foreign = |symbol: &Symbol| symbol.velocity().is_some_and(|sign| Some(sign) != own);
        self.0.as_ref().is_some_and(|terms| !terms.keys().flat_map(|monomial| monomial.0.keys()).any(foreign))
    }

    /// Uses the equation `equation` = 0 to remove one symbol from `self`: the last that stands alone
    /// in the equation, and occurs nowhere else in it. If there is none, `self` is unchanged.
    pub fn modulo(&self, equation: &Self) -> Self {
        let (Some(terms), Some(sides)) = (&self.0, &equation.0) else { return Self::UNDEFINED };
        let pivot = sides.iter().rev().find_map(|(monomial, factor)| {
            let (symbol, _) = monomial.0.first_key_value()?;
            let occurrences = sides.keys().filter(|other| other.0.contains_key(symbol)).count();
            (*monomial == Monomial::of(symbol.clone()) && occurrences == 1).then_some((symbol, monomial, factor))
        });
        let Some((symbol, alone, factor)) = pivot else { return self.clone() };
        let value = Self::from_terms([(alone.clone(), RBig::ONE)]) - equation.clone() / Self::constant(factor.clone());
        terms.iter().fold(Self::integer(0), |sum, (monomial, coefficient)| {
            let mut rest = monomial.clone();
            let power = rest.0.remove(symbol).unwrap_or(0);
            let term = Self::from_terms([(rest, coefficient.clone())]);
            sum + (0..power.abs()).fold(term, |term, _| if power > 0 { term * &value } else { term / &value })
        })
    }

    fn from_terms(terms: impl IntoIterator<Item = (Monomial, RBig)>) -> Self {
        let mut sum = BTreeMap::<Monomial, RBig>::new();
        for (monomial, coefficient) in terms {
            *sum.entry(monomial).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| *coefficient != RBig::ZERO);
        Self(Some(sum))
    }

    /// The reciprocal, which only a single term has.
    fn reciprocal(&self) -> Self {
        match self.0.as_ref().filter(|terms| terms.len() == 1).and_then(BTreeMap::first_key_value) {
            Some((monomial, coefficient)) => {
                let inverse = monomial.0.iter().map(|(symbol, power)| (symbol.clone(), -power)).collect();
                Self::from_terms([(Monomial(inverse), RBig::ONE / coefficient)])
            }
            None => Self::UNDEFINED,
        }
    }
}

impl Scalar for Polynomial {
    fn fraction(numerator: i32, denominator: i32) -> Self {
        Self::constant(numerator.into()) / Self::constant(denominator.into())
    }

    fn close_velocity_sum(self) -> Self {
        let Some(terms) = self.0 else { return Self::UNDEFINED };
        let close = |(monomial, coefficient): (Monomial, RBig)| {
            let (summed, outside): (BTreeMap<_, _>, _) =
                monomial.0.into_iter().partition(|(symbol, _)| symbol.velocity().is_some());
            let (Some(first), Some(last)) = (summed.keys().next(), summed.keys().next_back()) else {
                return Some((Monomial(outside), coefficient));
            };
            // Two signs in one term: the sum has captured a velocity from outside itself.
            (first.velocity() == last.velocity())
                .then(|| (Monomial(outside).times(&Monomial::of(Symbol::Sum(Monomial(summed.clone())))), coefficient))
        };
        terms.into_iter().map(close).collect::<Option<Vec<_>>>().map_or(Self::UNDEFINED, Self::from_terms)
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(|terms| terms.into_iter().map(|(monomial, coefficient)| (monomial, -coefficient)).collect()))
    }
}

impl Add<&Self> for Polynomial {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        let (Some(mut sum), Some(terms)) = (self.0, &other.0) else { return Self::UNDEFINED };
        for (monomial, coefficient) in terms {
            *sum.entry(monomial.clone()).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| *coefficient != RBig::ZERO);
        Self(Some(sum))
    }
}

impl Sub<&Self> for Polynomial {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        -(-self + other)
    }
}

impl Mul<&Self> for Polynomial {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        let (Some(left), Some(right)) = (&self.0, &other.0) else { return Self::UNDEFINED };
        Self::from_terms(left.iter().flat_map(|(x, p)| right.iter().map(move |(y, q)| (x.times(y), p * q))))
    }
}

impl Div<&Self> for Polynomial {
    type Output = Self;

    fn div(self, other: &Self) -> Self {
        Mul::mul(self, &other.reciprocal())
    }
}

macro_rules! by_value {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator for Polynomial {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                $operator::$method(self, &other)
            }
        }
    )+};
}

by_value!(Add add, Sub sub, Mul mul, Div div);

impl fmt::Display for Monomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (symbol, power)) in self.0.iter().enumerate() {
            out.write_str(if position == 0 { "" } else { "·" })?;
            match symbol {
                Symbol::Sum(product) => write!(out, "Σ[{product}]")?,
                Symbol::Named { velocity, name, index } => {
                    let sign = velocity.map_or("", |sign| ["₋", "₀", "₊"][(sign as i32 + 1) as usize]);
                    write!(out, "{name}{sign}{}", index.map(|i| format!("({i})")).unwrap_or_default())?;
                }
            }
            if *power != 1 {
                let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
                let exponent: String = power.to_string().chars().map(|digit| raised(digit).unwrap_or('⁻')).collect();
                out.write_str(&exponent)?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(terms) = &self.0 else { return out.write_str("undefined (not a polynomial)") };
        if terms.is_empty() {
            return out.write_str("0");
        }
        for (position, (monomial, coefficient)) in terms.iter().enumerate() {
            let negative = *coefficient < RBig::ZERO;
            let size = if negative { -coefficient } else { coefficient.clone() };
            out.write_str([["", "−"], [" + ", " − "]][usize::from(position > 0)][usize::from(negative)])?;
            match (monomial.0.is_empty(), size == RBig::ONE) {
                (true, _) => write!(out, "{size}")?,
                (false, true) => write!(out, "{monomial}")?,
                (false, false) => write!(out, "{size}·{monomial}")?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn generic(name: &'static str, sign: Ordering) -> Polynomial {
        Polynomial::indexed(name, None, Some(sign))
    }

    #[test]
    fn arithmetic_is_exact_and_prints_readably() {
        let (x, y) = (Polynomial::symbol("x"), Polynomial::symbol("y"));
        let quotient = (x.clone() - &y).squared() / (y * Polynomial::fraction(3, 1));
        assert_eq!(quotient.to_string(), "−2/3·x + 1/3·x²·y⁻¹ + 1/3·y");
        assert_eq!((x.clone() / &x).as_constant(), Some(RBig::ONE));
        assert_eq!((x + Polynomial::integer(1)).as_constant(), None);
    }

    #[test]
    fn division_by_a_sum_or_by_zero_never_cancels_away() {
        let x = Polynomial::symbol("x");
        for divisor in [x.clone() + Polynomial::integer(1), Polynomial::integer(0)] {
            let quotient = x.clone() / divisor;
            assert!(!(quotient.clone() - &quotient).is_zero());
            assert!(!(quotient * Polynomial::integer(0)).is_zero());
        }
    }

    #[test]
    fn a_sum_of_squares_is_not_the_square_of_a_sum() {
        let (c, scale) = (generic("c", Ordering::Greater), Polynomial::symbol("λ"));
        let sum_of_squares = (c.squared() * &scale).close_velocity_sum();
        assert_eq!(sum_of_squares.to_string(), "λ·Σ[c₊²]");
        assert!(!(sum_of_squares - c.close_velocity_sum().squared() * scale).is_zero());
    }

    #[test]
    fn a_sum_that_captures_another_velocity_is_undefined() {
        let mixed = generic("c", Ordering::Greater) * generic("f", Ordering::Less);
        assert!(!mixed.involves_only(Some(Ordering::Greater)));
        assert!(mixed.close_velocity_sum().0.is_none());
    }

    #[test]
    fn an_equation_removes_exactly_its_multiples() {
        let (x, y) = (Polynomial::symbol("x"), Polynomial::symbol("y"));
        let equation = y.clone() * Polynomial::integer(2) - x.squared();
        assert!((equation.clone() * (y.squared() + &x)).modulo(&equation).is_zero());
        assert_eq!(y.modulo(&equation).to_string(), "1/2·x²");
    }
}
