//! Quadrature of smooth functions.

use super::compensated_sum;

/// The positive nodes and weights of the 8-point Gauss–Legendre rule on [−1, 1].
const RULE: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];

/// ∫ `integrand` from 0 to `end`, on 32 panels: exact to rounding for e^−x on up to [0, 64].
pub(crate) fn integral(end: f64, integrand: impl Fn(f64) -> f64) -> f64 {
    const PANELS: u32 = 32;
    let half = 0.5 * end / f64::from(PANELS);
    let centres = (0..PANELS).map(|panel| f64::from(2 * panel + 1));
    let pair = |centre: f64, (x, weight): (f64, f64)| {
        weight * (integrand((centre - x) * half) + integrand((centre + x) * half))
    };
    half * compensated_sum(centres.flat_map(|centre| RULE.map(|node| pair(centre, node))))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_decaying_exponential_is_integrated_to_rounding() {
        approx::assert_relative_eq!(super::integral(64.0, |x| (-x).exp()), 1.0, max_relative = 2.0 * f64::EPSILON);
    }
}
