//! Finding what lies between the samples of a function.

/// A sample at least as high as its neighbours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summit {
    pub index: usize,
    /// The most that the function may reach nearby. Twice the drop to a neighbour covers a parabola,
    /// a corner and a square-root cusp.
    pub ceiling: f64,
}

pub(super) fn summits(values: &[f64]) -> Vec<Summit> {
    let summit = |index: usize| {
        let (value, sides) =
            (values[index], [values[index.saturating_sub(1)], values[(index + 1).min(values.len() - 1)]]);
        let ceiling = value + 2.0 * (value - sides[0].min(sides[1]));
        (value >= sides[0] && value >= sides[1]).then_some(Summit { index, ceiling })
    };
    (0..values.len()).filter_map(summit).collect()
}

/// Climbs from `points[index]` between its neighbours, halving the stride `halvings` times, and
/// returns the highest point seen.
pub(super) fn climb(points: &[f64], index: usize, halvings: u32, mut height: impl FnMut(f64) -> f64) -> f64 {
    let (low, high) = (points[index.saturating_sub(1)], points[(index + 1).min(points.len() - 1)]);
    let mut best = (points[index], height(points[index]));
    let mut stride = (high - best.0).max(best.0 - low);
    for _ in 0..halvings {
        stride /= 2.0;
        for at in [best.0 - stride, best.0 + stride].into_iter().filter(|at| (low..=high).contains(at)) {
            let value = height(at);
            if value > best.1 {
                best = (at, value);
                break;
            }
        }
    }
    best.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peak_between_samples_is_suspected_and_found() {
        let (points, height) = ([0.0, 1.0, 2.0, 3.0], |x: f64| 0.01 - (x - 1.4).abs().sqrt());
        let found = summits(&points.map(height));
        assert!(found.len() == 1 && found[0].ceiling > 0.0);
        assert!((climb(&points, found[0].index, 30, height) - 1.4).abs() < 1e-8);
    }
}
