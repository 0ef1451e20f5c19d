//! Polynomials as text.

use std::fmt;

use dashu_ratio::RBig;

use super::algebra::Polynomial;
use super::monomial::{Monomial, Symbol};

/// The terms of a long polynomial that are written out.
const SHOWN_TERMS: usize = 12;

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sum(product) => write!(out, "Σ[{product}]"),
            Self::Named { velocity, name, index } => {
                let sign = velocity.map_or("", |sign| ["₋", "₀", "₊"][(sign as i32 + 1) as usize]);
                let index = index.map(|index| format!("({index})")).unwrap_or_default();
                write!(out, "{}{sign}{index}", name.text())
            }
        }
    }
}

fn superscript(power: i32) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    power.to_string().chars().map(|digit| raised(digit).unwrap_or('⁻')).collect()
}

impl fmt::Display for Monomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (symbol, power)) in self.factors().iter().enumerate() {
            let dot = if position == 0 { "" } else { "·" };
            let exponent = if *power == 1 { String::new() } else { superscript(*power) };
            write!(out, "{dot}{symbol}{exponent}")?;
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
        for (position, (monomial, coefficient)) in terms.iter().take(SHOWN_TERMS).enumerate() {
            let negative = *coefficient < RBig::ZERO;
            let size = if negative { -coefficient } else { coefficient.clone() };
            out.write_str(match (position, negative) {
                (0, false) => "",
                (0, true) => "−",
                (_, false) => " + ",
                (_, true) => " − ",
            })?;
            match (monomial.factors().is_empty(), size == RBig::ONE) {
                (true, _) => write!(out, "{size}")?,
                (false, true) => write!(out, "{monomial}")?,
                (false, false) => write!(out, "{size}·{monomial}")?,
            }
        }
        if terms.len() > SHOWN_TERMS {
            write!(out, " + … ({} terms in all)", terms.len())?;
        }
        Ok(())
    }
}
