//! Speeds, diffusion and conserved sums.

use approx::assert_abs_diff_eq;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ugks_verify::stability::amplification::Criterion::Spectrum;
use ugks_verify::stability::amplification::Decision;
use ugks_verify::stability::blocks::Blocks;
use ugks_verify::stability::conserved::Conserved;
use ugks_verify::stability::noise::Noise;
use ugks_verify::stability::search::Search;
use ugks_verify::stability::stencil::StencilStep;

use super::steps::*;

/// Steps with the speed and the diffusion of each of their long waves.
fn known_waves() -> Vec<(Blocks, Vec<[f64; 2]>)> {
    let (sound, viscosity) = (3f64.sqrt().recip(), (0.8 - 0.5) / 3.0);
    vec![
        (central(0.5, 0.25), vec![[0.5, 0.125]]),
        (three_level_wave(0.5), vec![[-0.5, 0.0], [0.5, 0.0]]),
        (staggered_elastic(2e-3), vec![[-0.6, 0.0], [0.6, 0.0]]),
        (schroedinger(0.5), vec![[0.0, 0.0]; 2]),
        (one_way(0.5), vec![[-0.25, 0.09375], [0.5, 0.125]]),
        (d2q9(0.8, [0.0; 2]), vec![[-sound, viscosity], [0.0, viscosity], [sound, viscosity]]),
    ]
}

#[test]
fn speeds_and_diffusions_are_right_and_their_error_bars_hold() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for (blocks, expected) in known_waves() {
        for noise in [0.0, 1e-12, 1e-9, 1e-6] {
            for _ in 0..5 {
                let noisy = blocks.map(|_, _, value| value * (1.0 + noise * rng.random_range(-1.0..1.0)));
                let waves = long_waves(&StencilStep::new(noisy, &Noise::relative(noise)));
                assert_eq!(waves.len(), expected.len(), "{expected:?} at {noise}");
                for (wave, [speed, diffusion]) in waves.iter().zip(&expected) {
                    assert!((wave.speed - speed).abs() <= wave.speed_uncertainty, "{wave:?} at {noise}");
                    assert!((wave.diffusion - diffusion).abs() <= wave.diffusion_uncertainty, "{wave:?} at {noise}");
                    let widest = wave.speed_uncertainty.max(wave.diffusion_uncertainty);
                    assert!(widest <= 10.0 * noise.max(1e-13).sqrt(), "{wave:?} at {noise}");
                }
            }
        }
    }
}

#[test]
fn negative_diffusion_is_found_below_the_noise_of_the_radius() {
    let decide = |excess: f64| Search::new(Spectrum).decide(&exact(central(0.5, 0.125 - excess))).decision;
    assert_eq!((decide(1e-11), decide(-1e-11)), (Decision::Unstable, Decision::Stable));
}

#[test]
fn speeds_that_cross_in_some_direction_raise_no_alarm() {
    // Each factor shifts two orthogonal combinations along one axis, so the step keeps the norm.
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..40 {
        let mut factor = |axis: usize| {
            let (sin, cos) = rng.random_range(0.0..3.0_f64).sin_cos();
            let mut entries = Vec::new();
            for (cells, vector) in [(rng.random_range(-1..=0_i32), [cos, sin]), (1, [-sin, cos])] {
                let offset = [0, 1, 2].map(|other| if other == axis { cells as isize } else { 0 });
                entries
                    .extend((0..4).map(|place| (offset, place / 2, place % 2, vector[place / 2] * vector[place % 2])));
            }
            assemble(3, 2, &entries)
        };
        let step = exact(compose(&compose(&factor(0), &factor(1)), &factor(2)));
        let waves = long_waves(&step);
        assert!(
            waves.len() == 2 && waves.iter().all(|wave| wave.diffusion.abs() <= wave.diffusion_uncertainty),
            "{waves:?}"
        );
    }
}

#[test]
fn conserved_sums_are_mass_momentum_and_energy() {
    let sums = Conserved::of(&exact(d2q9(0.8, [0.1, 0.05])), 0.0, &[]).sums;
    let momentum = |axis: usize| links().iter().map(|link| link[axis]).collect::<Vec<f64>>();
    assert_abs_diff_eq!(sums.concat()[..], [vec![1.0; 9], momentum(0), momentum(1)].concat()[..], epsilon = 1e-13);

    // Upwind transport, and collisions that remove what is orthogonal to 1, c and c².
    let (velocities, removed) = ([-1.0, -0.5, 0.25, 1.0], [-1.0 / 1.25, 1.0 / 0.5625, -1.0 / 0.703125, 1.0 / 2.25]);
    let mut entries = Vec::new();
    for (k, c) in velocities.into_iter().enumerate() {
        entries.extend([(0, k, k, 1.0 - 0.5 * f64::abs(c)), (-c.signum() as isize, k, k, 0.5 * c.abs())]);
        entries.extend((0..4).map(|j| (0, k, j, -0.05 * removed[k] * removed[j])));
    }
    let step = exact(on_a_line(4, &entries));
    let expected = [[1.0; 4], velocities, velocities.map(|c| c * c)];
    assert_abs_diff_eq!(Conserved::of(&step, 0.0, &[]).sums.concat()[..], expected.concat()[..], epsilon = 1e-13);
    let hints = [vec![1.0, 0.0, 0.0, 0.0], vec![2.0; 4]];
    assert_eq!(Conserved::of(&step, 0.0, &hints).sums[0], hints[1]);

    assert_eq!(Conserved::of(&exact(staggered_elastic(2e-3)), 0.0, &[]).sums, [[1.0, 0.0], [0.0, 1.0]]);
    let leak = Conserved::of(&exact(central(0.5, 0.25).map(|_, _, value| 0.999 * value)), 0.0, &[]);
    assert!(leak.sums.is_empty() && (leak.least_change - 1e-3).abs() < 1e-12);
}

#[test]
fn undamped_waves_of_nearly_equal_speed_are_not_said_to_grow() {
    // Leapfrog for two waves with a skew coupling. A cell holds both, and then both a step earlier.
    for gap in [1e-4, 1e-5, 1e-6, 1e-7] {
        let mut entries = Vec::new();
        for (k, speed, skew) in [(0, 0.25, 0.1), (1, 0.25 + gap, -0.1)] {
            entries.extend([(0, k, k + 2, 1.0), (0, k + 2, k, 1.0), (-1, k, k, speed), (1, k, k, -speed)]);
            entries.extend([(-1, k, 1 - k, skew), (0, k, 1 - k, -2.0 * skew), (1, k, 1 - k, skew)]);
        }
        let waves = long_waves(&exact(on_a_line(4, &entries)));
        assert!(
            waves.len() == 2 && waves.iter().all(|wave| wave.diffusion.abs() <= wave.diffusion_uncertainty),
            "{waves:?}"
        );
    }
}
