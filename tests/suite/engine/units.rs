//! No spectral verdict, limit or speed depends on units.

use approx::assert_relative_eq;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ugks_verify::stability::amplification::Criterion::Spectrum;
use ugks_verify::stability::balance::balancing_scales;
use ugks_verify::stability::blocks::Blocks;
use ugks_verify::stability::defect::Defects;
use ugks_verify::stability::search::Search;

use super::steps::*;

/// Steps on two components, each with a limit between 0.5 and 1.
const FAMILIES: [fn(f64) -> Blocks; 6] = [
    three_level_wave,
    leapfrog,
    schroedinger,
    one_way,
    |dt| staggered_elastic(dt / 300.0),
    |dt| adams_bashforth(dt, 1.0),
];

fn unit() -> impl Strategy<Value = f64> {
    (-12.0..12.0).prop_map(|exponent| 10f64.powf(exponent))
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn rescaling_changes_no_limit_verdict_or_speed(
        index in 0..FAMILIES.len(),
        scales in [unit(), unit()],
        second in unit(),
        dt in 0.05..1.5,
    ) {
        let family = FAMILIES[index];
        let rescaled = |dt: f64| family(dt / second).rescaled(&scales);
        assert_relative_eq!(limit(2.0 * second, &rescaled) / second, limit(2.0, &family), max_relative = 2e-7);

        let (step, other) = (exact(family(dt)), exact(rescaled(dt * second)));
        let [peak, other_peak] = [&step, &other].map(|step| Search::new(Spectrum).peak(step));
        prop_assert_eq!(peak.decision, other_peak.decision);
        prop_assert!((peak.size.value - other_peak.size.value).abs() <= peak.size.uncertainty + 1e-12);
        let [defects, other_defects] = [&step, &other].map(Defects::of);
        prop_assert_eq!(defects.uniform, other_defects.uniform);
        prop_assert_eq!(defects.elsewhere.is_some(), other_defects.elsewhere.is_some());
        prop_assert_eq!(long_waves(&step).len(), long_waves(&other).len());
        for (wave, other) in long_waves(&step).iter().zip(long_waves(&other)) {
            prop_assert!((wave.speed - other.speed).abs() <= 1e-9 && (wave.diffusion - other.diffusion).abs() <= 1e-6);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_pattern_of_couplings_balances_to_the_same_matrix(
        magnitudes in prop::collection::vec(prop_oneof![2 => Just(0.0), 1 => 1e-3..10.0], 36),
        units in prop::collection::vec(unit(), 6),
    ) {
        let rescale = |matrix: &[f64], scales: &[f64]| -> Vec<f64> {
            (0..36).map(|place| matrix[place] * scales[place % 6] / scales[place / 6]).collect()
        };
        let balance = |matrix: &[f64]| rescale(matrix, &balancing_scales(6, matrix));
        let (balanced, other) = (balance(&magnitudes), balance(&rescale(&magnitudes, &units)));
        assert_relative_eq!(balanced[..], other[..], max_relative = 1e-10, epsilon = 0.0);
        prop_assert!(balanced.iter().all(|&entry| entry <= 60.0));
    }
}
