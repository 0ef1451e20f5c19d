//! The reference step against known answers.

use approx::assert_relative_eq;
use ugks_verify::model::{CflRange, ErfReading, SchemeKind, Settings, State, Variant};
use ugks_verify::scheme::{Part, Scheme};

#[test]
fn the_checkerboard_matches_forty_digit_arithmetic() {
    for (scheme, expected) in [
        (Variant::new(SchemeKind::Printed), 1.498_426_179_304_83),
        (Variant::printed(ErfReading::Printed, CflRange::K), 1.214_174_007_651_37),
        (Variant::new(SchemeKind::Corrected), 0.249_219_489_652_687),
    ] {
        let mut settings = Settings::new(scheme);
        (settings.a, settings.k, settings.dc) = (Some(20.0), Some(12), Some(0.5));
        (settings.dx, settings.dt, settings.tau) = (Some(1.0 / 32.0), Some(1.0 / 1024.0), Some(1e-8));
        let params = settings.params().unwrap();
        let before = State::equilibrium(params.grid().velocities(), vec![1.0, -1.0]);
        let after = scheme.step(&scheme.coefficients(&params), &before);
        assert_relative_eq!(after.norm(params.model()) / before.norm(params.model()), expected, max_relative = 1e-14);
    }
}

#[test]
fn a_uniform_equilibrium_stays_put_on_any_ring_and_in_both_limits_of_tau() {
    for scheme in Variant::all() {
        for (cells, tau) in [(1, 0.0), (2, f64::INFINITY), (7, 0.3)] {
            let mut settings = Settings::new(scheme);
            settings.tau = Some(tau);
            let params = settings.params().unwrap();
            let before = State::equilibrium(params.grid().velocities(), vec![3.0; cells]);
            for part in Part::ALL {
                let after = part.apply(&scheme, &scheme.coefficients(&params), &before);
                assert_relative_eq!(after.f(), before.f(), epsilon = 0.0, max_relative = 4.0 * f64::EPSILON);
            }
        }
    }
}

#[test]
fn cfl_steps_follow_their_formulas() {
    // a = 0.05, θ = 1, K = 12, Δc = 0.5: s = 0.70887…, E = 0.056372…
    let interface_step = 0.079_523_454_792_807_84;
    for (scheme, expected) in [
        (Variant::new(SchemeKind::Corrected), interface_step),
        (Variant::new(SchemeKind::Consistent), interface_step * 0.05 / 0.5025_f64.sqrt()),
        (Variant::new(SchemeKind::Density), 1.0 / 6.05),
        (Variant::new(SchemeKind::Dvm), 1.0 / 6.05),
        (Variant::printed(ErfReading::Printed, CflRange::K), interface_step * 0.886_226_925_452_758),
    ] {
        let mut settings = Settings::new(scheme);
        (settings.a, settings.k) = (Some(0.05), Some(12));
        assert_relative_eq!(settings.params().unwrap().dt(), expected, max_relative = 1e-14);
    }
    let doubled = Settings::new(Variant::printed(ErfReading::Standard, CflRange::TwoK));
    assert_relative_eq!(doubled.params().unwrap().dt(), 1.0 / 13.0);
}
