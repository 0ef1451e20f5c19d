//! Numbers, vectors and ranges as the findings write them.

use crate::audit::result::Norm;
use crate::numeric::significant;
use crate::stability::waves::WaveVector;

/// A growth factor, written so that a small excess over 1 shows.
pub(crate) fn factor(value: f64) -> String {
    if value > 1.0 && value < 1.0001 { format!("1 + {}", significant(value - 1.0, 3)) } else { significant(value, 7) }
}

/// One number, or several in brackets.
pub(crate) fn vector(values: &[f64], digits: usize) -> String {
    let parts: Vec<String> = values.iter().map(|&value| significant(value, digits)).collect();
    if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
}

pub(crate) fn wave_vector(xi: WaveVector, dimension: usize) -> String {
    format!("ξ = {}", vector(&xi.0[..dimension], 4))
}

/// `from 0 to 1 and from 1.2 to 2`.
pub(crate) fn ranges(intervals: &[[f64; 2]], digits: usize) -> String {
    let digits = digits_apart(intervals.as_flattened(), digits);
    let range = |&[low, high]: &[f64; 2]| format!("from {} to {}", significant(low, digits), significant(high, digits));
    intervals.iter().map(range).collect::<Vec<_>>().join(" and ")
}

/// The fewest digits, from `least` on, that tell neighbouring `values` apart.
pub(super) fn digits_apart(values: &[f64], least: usize) -> usize {
    let tells_apart = |&digits: &usize| {
        values.windows(2).all(|pair| pair[0] == pair[1] || significant(pair[0], digits) != significant(pair[1], digits))
    };
    (least..12).find(tells_apart).unwrap_or(12)
}

pub(crate) fn norm_name(norm: Norm) -> &'static str {
    match norm {
        Norm::Plain => "the plain norm Σ f²",
        Norm::Weighted => "the weighted norm Σ f²/w",
        Norm::Paper => "the paper's norm Σ Δc f²/ω",
        Norm::Entropy => "the entropy norm Σ Δc f²/M",
        Norm::Relative => "the relative norm Σ (f/size)²",
    }
}
