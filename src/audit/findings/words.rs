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
pub(crate) fn ranges(intervals: &[[f64; 2]]) -> String {
    let range = |&[low, high]: &[f64; 2]| format!("from {} to {}", significant(low, 6), significant(high, 6));
    intervals.iter().map(range).collect::<Vec<_>>().join(" and ")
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
