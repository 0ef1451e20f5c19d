//! Reductions whose error does not grow with the number of terms, and which never drop a NaN.

/// Neumaier's compensated sum.
pub(crate) fn compensated_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (mut sum, mut lost) = (0.0_f64, 0.0);
    for term in terms {
        let next = sum + term;
        lost += if sum.abs() >= term.abs() { (sum - next) + term } else { (term - next) + sum };
        sum = next;
    }
    if sum.is_finite() { sum + lost } else { sum }
}

/// The largest value, or 0 if none is larger. Unlike `f64::max`, a NaN wins.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |top, x| if x > top || x.is_nan() { x } else { top })
}

/// √Σx², scaled so that the squares neither overflow nor underflow.
pub(crate) fn euclidean_norm(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let scale = largest(values.clone().map(f64::abs));
    if scale == 0.0 || !scale.is_finite() {
        return scale;
    }
    scale * compensated_sum(values.map(|x| (x / scale) * (x / scale))).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_terms_survive_cancellation() {
        assert_eq!(compensated_sum([1.0, 1e100, 1.0, -1e100]), 2.0);
    }

    #[test]
    fn the_norm_survives_extreme_amplitudes() {
        for scale in [2f64.powi(-1000), 1.0, 2f64.powi(1000)] {
            assert_eq!(euclidean_norm([3.0 * scale, -4.0 * scale].into_iter()), 5.0 * scale);
        }
    }

    #[test]
    fn nan_is_never_dropped() {
        assert!(largest([1.0, f64::NAN, 2.0]).is_nan());
        assert!(euclidean_norm([0.0, f64::NAN].into_iter()).is_nan());
    }
}
