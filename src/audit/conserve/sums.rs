//! Conserved sums in words.

use crate::audit::word::vector;
use crate::numeric::{largest, significant};

/// Coefficients that agree to this share of the largest are written as one.
const BLUR: f64 = 1e-4;

/// Each sum has a coefficient for every component.
pub(super) fn describe(sums: &[Vec<f64>]) -> String {
    let n = sums[0].len();
    if n == 1 {
        return "the sum over the cells is conserved".to_owned();
    }
    if sums.len() == n {
        return "the sum of each component over the cells is conserved".to_owned();
    }
    let list = as_moments(sums).unwrap_or_else(|| sums.iter().map(|sum| formula(sum)).collect::<Vec<_>>().join("; "));
    format!("conserved over the cells: {list}")
}

/// Names the sums Σ f, Σ c·f and Σ c²·f of a kinetic scheme in one dimension.
fn as_moments(sums: &[Vec<f64>]) -> Option<String> {
    let [mass, speeds, rest @ ..] = sums else { return None };
    let squares: Vec<f64> = speeds.iter().map(|speed| speed * speed).collect();
    let names = match rest {
        [] => "the mass Σ f and the momentum Σ c·f",
        [energy] if are_in_proportion(energy, &squares) => "the mass Σ f, the momentum Σ c·f and the energy Σ c²·f",
        _ => return None,
    };
    let has_both_signs = speeds.iter().any(|&speed| speed < 0.0) && speeds.iter().any(|&speed| speed > 0.0);
    (is_total(mass) && has_both_signs).then(|| format!("{names}, with c in proportion to {}", sequence(speeds)))
}

fn sequence(values: &[f64]) -> String {
    let (first, last) = (values[0], values[values.len() - 1]);
    let even = (0..values.len()).map(|k| first + (last - first) * k as f64 / (values.len() - 1) as f64);
    if values.len() > 5 && are_in_proportion(values, &even.collect::<Vec<_>>()) {
        return format!(
            "{} values in even steps from {} to {}",
            values.len(),
            significant(first, 4),
            significant(last, 4)
        );
    }
    vector(values, 4)
}

fn formula(sum: &[f64]) -> String {
    if is_total(sum) {
        return "the sum of all components".to_owned();
    }
    let mut text = String::new();
    for (k, &coefficient) in sum.iter().enumerate().filter(|(_, coefficient)| **coefficient != 0.0) {
        text += match (text.is_empty(), coefficient < 0.0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        let size = significant(coefficient.abs(), 4);
        text += &if size == "1" { format!("f{}", k + 1) } else { format!("{size}·f{}", k + 1) };
    }
    text
}

fn is_total(sum: &[f64]) -> bool {
    are_in_proportion(sum, &vec![1.0; sum.len()])
}

fn are_in_proportion(left: &[f64], right: &[f64]) -> bool {
    let top = |values: &[f64]| largest(values.iter().map(|value| value.abs()));
    let (left_top, right_top) = (top(left), top(right));
    left.iter().zip(right).all(|(left, right)| (left / left_top - right / right_top).abs() <= BLUR)
}
