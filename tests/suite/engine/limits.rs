//! Stable time steps in one dimension.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use ugks_verify::stability::amplification::Criterion::{Norm, Spectrum};
use ugks_verify::stability::amplification::{Criterion, Decision};
use ugks_verify::stability::blocks::Blocks;
use ugks_verify::stability::defect::Defects;
use ugks_verify::stability::dense::Matrix;
use ugks_verify::stability::intervals::Scan;
use ugks_verify::stability::noise::Noise;
use ugks_verify::stability::outcome::{Cause, Outcome};
use ugks_verify::stability::search::Search;
use ugks_verify::stability::stencil::StencilStep;
use ugks_verify::stability::step::Step;
use ugks_verify::stability::waves::{WaveVector, Waves};

use super::steps::*;

#[test]
fn textbook_steps_have_their_textbook_limits() {
    let elastic = 10.0 / 3000.0 / STAGGERED_WEIGHTS.iter().map(|weight| weight.abs()).sum::<f64>();
    let cases = [
        ((|dt| central(dt, dt / 2.0)) as fn(f64) -> Blocks, 1.0),
        (|dt| central(dt, dt * dt / 2.0), 1.0),
        (|dt| central(0.0, dt), 0.5),
        (|dt| central(dt, 0.1 * dt), 0.2),
        (three_level_wave, 1.0),
        (leapfrog, 1.0),
        (schroedinger, 0.5f64.sqrt()),
        (staggered_elastic, elastic),
        (one_way, 1.0),
    ];
    for (family, expected) in cases {
        let found = scan(1.7 * expected, &family);
        assert_relative_eq!(found.stable.concat()[..], [0.0, expected], max_relative = 2e-7, epsilon = 0.0);
        assert_eq!((found.undecided, found.limit.unwrap().decision), (vec![], Decision::Unstable));
    }
    assert_relative_eq!(limit(2.0, &|dt| fifth_order_upwind(3, dt)), 1.43498, max_relative = 1e-5);
    assert_relative_eq!(limit(4e-9, &|dt| adams_bashforth(dt, 3e8)), 1.67506e-9, max_relative = 1e-5, epsilon = 0.0);
    assert_eq!(limit(0.5, &three_level_wave), f64::INFINITY);
    let long_waves = scan(1.0, &|dt| central(dt, 0.1 * dt)).limit.unwrap().cause;
    assert_eq!(long_waves, Some(Cause::LongWaves(WaveVector::along_x(1.0))));
}

#[test]
fn growth_that_only_fades_into_the_noise_leaves_no_stable_step() {
    let slope = |dt: f64| on_a_line(1, &[(-1, 0, 0, 0.5 * dt), (1, 0, 0, -0.5 * dt)]);
    let families: [&dyn Fn(f64) -> Blocks; 4] =
        [&|dt| central(dt, 0.0), &|dt| runge_kutta(2, &slope(dt)), &|dt| fifth_order_upwind(1, dt), &|dt| {
            fifth_order_upwind(2, dt)
        }];
    for (family, noise) in families.into_iter().flat_map(|family| [(family, 0.0), (family, 1e-7)]) {
        let found = scan_with(Search::new(Spectrum), noise, 2.0, family);
        assert_eq!((found.limit.unwrap().dt, &found.stable[..]), (0.0, &[][..]), "{:?}", found.undecided);
    }
}

#[test]
fn allowed_growth_moves_the_limit() {
    // |G|² = 1 + Δt²·sin² ξ.
    for criterion in [Norm, Spectrum] {
        let found = scan_with(Search::new(criterion).allowing(1e-3), 0.0, 1.0, &|dt| central(dt, 0.0));
        assert_relative_eq!(found.limit.unwrap().dt, (1.001f64.powi(2) - 1.0).sqrt(), max_relative = 2e-7);
    }
}

#[test]
fn narrow_windows_of_either_kind_are_found() {
    let bump = |dt: f64| 1e-8 - (dt - 0.77) * (dt - 0.77);
    let found = scan(1.0, &|dt| central(0.0, 0.5 * (1.0 + bump(dt))));
    assert_relative_eq!(found.stable.concat()[..], [0.0, 0.7699, 0.7701, 1.0], max_relative = 1e-6);
    let found = scan(1.0, &|dt| central(0.0, 0.5 * (1.0 - bump(dt))));
    assert_relative_eq!(found.stable.concat()[..], [0.7699, 0.7701], max_relative = 1e-6);
    assert_eq!(found.limit.unwrap().dt, 0.0);
}

#[test]
fn undecided_time_steps_are_listed_and_never_stable() {
    let scan = Scan::new(Search::new(Spectrum), Scan::samples_up_to(2.0));
    let noise = |dt: f64| Noise::relative(if (0.3..0.5).contains(&dt) { 0.01 } else { 0.0 });
    let found = scan.run(&mut |dt| Ok(Box::new(StencilStep::new(central(dt, dt / 2.0), &noise(dt))))).unwrap();
    assert_relative_eq!(found.stable.concat()[..], [0.0, 0.3, 0.5, 1.0], max_relative = 2e-7);
    assert_relative_eq!(found.undecided.concat()[..], [0.3, 0.5], max_relative = 2e-7);
    assert_eq!(found.limit.unwrap().decision, Decision::Undecided);

    let told = |dt: f64| [Decision::Stable, Decision::Undecided, Decision::Unstable][(dt / 0.7) as usize];
    let found = scan.run_decisions(&mut |dt| Ok(Outcome::new(told(dt), 1.0))).unwrap();
    assert_relative_eq!(found.stable.concat()[..], [0.0, 0.7], max_relative = 2e-7);
    assert!(matches!(found.undecided[..], [[low, high]] if low <= 0.7 && (1.4..1.42).contains(&high)));
}

#[test]
fn an_instability_between_the_sampled_wave_numbers_is_found() {
    let peak = Search::new(Spectrum).peak(&exact(leapfrog(1.0 + 1e-8)));
    assert!(peak.samples.iter().all(|(_, radius)| *radius < 1.0 + 1e-12));
    assert_eq!(peak.decision, Decision::Unstable);
    assert_relative_eq!(peak.size.value - 1.0, 2e-8f64.sqrt(), max_relative = 1e-3);
}

#[test]
fn only_the_defect_of_uniform_states_is_excused() {
    let defects = |blocks| {
        let found = Defects::of(&exact(blocks));
        (found.uniform, found.elsewhere.is_some())
    };
    for courant in [1e-6, 1e-3, 0.5, 0.999] {
        assert_eq!(defects(three_level_wave(courant)), (true, false), "{courant}");
    }
    assert_eq!(defects(three_level_wave(1.0)), (true, true));
    assert_eq!(defects(leapfrog(1.0)), (false, true));
    for sound in [leapfrog(0.999), staggered_elastic(2e-3), schroedinger(0.5), one_way(0.5), d2q9(0.6, [0.0; 2])] {
        assert_eq!(defects(sound), (false, false));
    }
    for coupling in [1e-20, 1.0, 1e20] {
        let shear = |sign: f64| on_a_line(2, &[(0, 0, 0, sign), (0, 1, 1, sign), (0, 0, 1, coupling)]);
        assert_eq!((defects(shear(1.0)), defects(shear(-1.0))), ((true, true), (false, true)));
    }
}

#[test]
fn a_defect_is_seen_opposite_a_double_eigenvalue_that_has_none() {
    for (sound, defective) in [(0, 2), (2, 0)] {
        let identity = [sound, sound + 1].map(|k| (0, k, k, 1.0));
        let shear = [(0, 0, -1.0), (1, 1, -1.0), (0, 1, 1.0)];
        let shear = shear.map(|(row, column, value)| (0, defective + row, defective + column, value));
        assert!(Defects::of(&exact(on_a_line(4, &[&identity[..], &shear].concat()))).elsewhere.is_some());
    }
}

#[test]
fn a_narrow_window_is_found_in_any_unit_of_time() {
    for unit in [1e-12, 1e12] {
        let found = scan(unit, &|dt| central(0.0, 0.5 * (1.0 + 1e-8 - (dt / unit - 0.77).powi(2))));
        let ends: Vec<f64> = found.stable.concat().iter().map(|end| end / unit).collect();
        assert_relative_eq!(ends[..], [0.0, 0.7699, 0.7701, 1.0], max_relative = 1e-6);
    }
}

/// A turn by `angle` after a `kick`. Half its trace is cos − ½·kick·sin, so it grows for angles from π − kick to π.
fn kicked_oscillator(angle: f64, kick: f64) -> Blocks {
    let (sin, cos) = angle.sin_cos();
    on_a_line(2, &[(0, 0, 0, cos - kick * sin), (0, 0, 1, sin), (0, 1, 0, -sin - kick * cos), (0, 1, 1, cos)])
}

#[test]
fn a_resonance_that_only_the_later_sample_announces_is_found() {
    let angle = |dt: f64| 1.5 + 500.0 * (dt - 0.495).clamp(0.0, 0.006);
    let found = limit(1.0, &|dt| kicked_oscillator(angle(dt), 1e-3));
    assert_abs_diff_eq!(angle(found), PI - 1e-3, epsilon = 1e-4);
}

#[test]
fn every_meeting_between_two_samples_is_examined() {
    // Several meetings lie between two samples, and only one in the middle resonates.
    let kick = |angle: f64| if (angle - 163.0 * PI).abs() < 1.0 { 1e-3 } else { 0.0 };
    let found = limit(1.0, &|dt| kicked_oscillator(1e3 * dt, kick(1e3 * dt)));
    assert_abs_diff_eq!(1e3 * found, 163.0 * PI - 1e-3, epsilon = 1e-4);
}

#[test]
fn time_steps_beyond_too_many_meetings_are_undecided() {
    let found = scan(1.0, &|dt| kicked_oscillator(1e6 * dt, 0.0));
    let (&[[0.0, examined]], &[[_, 1.0]]) = (&found.stable[..], &found.undecided[..]) else { panic!("{found:?}") };
    assert!(examined < 0.1);
}

#[test]
fn a_scan_refuses_time_steps_that_are_not_positive_and_finite() {
    for time_steps in [vec![0.0, 1.0], vec![1.0, f64::INFINITY]] {
        let scan = Scan::new(Search::new(Spectrum), time_steps);
        assert!(scan.run_decisions(&mut |_| Ok(Outcome::new(Decision::Stable, 1.0))).is_err());
    }
}

/// A costly step, so that few waves are sampled. It has a steep peak just below 1, and a gentle one just above.
struct TwoPeaks;

impl Step for TwoPeaks {
    fn waves(&self) -> Waves {
        Waves::new(1, [1, 0, 0])
    }

    fn components(&self) -> usize {
        1
    }

    fn error(&self, _: Criterion) -> f64 {
        f64::EPSILON
    }

    fn cost(&self) -> f64 {
        1e3
    }

    fn symbol(&self, _: Criterion, xi: WaveVector) -> Matrix {
        let peak = |height: f64, at: f64, width: f64| height / (1.0 + ((xi.0[0].abs() - at) / width).powi(2));
        Matrix::full(1, 1, peak(1.0 - 1e-6, 1.05, 0.3).max(peak(1.0 + 1e-6, 2.3, 1.0)).into())
    }
}

#[test]
fn a_costly_step_has_more_than_its_likeliest_peak_followed_up() {
    assert_eq!(Search::new(Spectrum).peak(&TwoPeaks).decision, Decision::Unstable);
}
