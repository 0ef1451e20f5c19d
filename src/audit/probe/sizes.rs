//! Sizes of states, component by component, so that no result depends on their units.

use crate::numeric::largest;

/// Scales that differ by no more than this factor serve equally well.
pub(crate) const ALIKE: f64 = 16.0;

/// The largest magnitude that each of `components` has in any cell.
pub(crate) fn by_component(state: impl IntoIterator<Item = f64>, components: usize) -> Vec<f64> {
    let mut sizes = vec![0.0; components];
    for (value, component) in state.into_iter().zip((0..components).cycle()) {
        sizes[component] = largest([sizes[component], value.abs()]);
    }
    sizes
}

/// `left − right`, value by value.
pub(crate) fn difference<'a>(left: &'a [f64], right: &'a [f64]) -> impl Iterator<Item = f64> + Clone + 'a {
    left.iter().zip(right).map(|(left, right)| left - right)
}

/// Each value divided by the scale of its component.
pub(crate) fn relative<'a>(
    state: impl Iterator<Item = f64> + Clone + 'a,
    scales: &'a [f64],
) -> impl Iterator<Item = f64> + Clone + 'a {
    state.zip(scales.iter().cycle()).map(|(value, scale)| value / scale)
}

/// The largest difference between two states, relative to the scale of its component.
pub(crate) fn relative_distance(left: &[f64], right: &[f64], scales: &[f64]) -> f64 {
    largest(relative(difference(left, right), scales).map(f64::abs))
}

/// The smallest value.
pub(crate) fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

/// The most that a change from one set of scales to another can magnify an error: 1 if they are in proportion.
pub(crate) fn spread(from: &[f64], to: &[f64]) -> f64 {
    let ratios = relative(from.iter().copied(), to);
    largest(ratios.clone()) / least(ratios)
}

/// `scales`, all multiplied by the one factor that makes the largest `top`.
pub(crate) fn with_largest(scales: &[f64], top: f64) -> Vec<f64> {
    let present = largest(scales.iter().copied());
    scales.iter().map(|scale| scale / present * top).collect()
}
