//! Linear solvers in the units that people use.

use approx::assert_relative_eq;
use proptest::prelude::*;
use ugks_verify::audit::{Audit, Options, Severity, Verdict, of_stencil, of_step};
use ugks_verify::files::parse_stencil;

use super::helpers::{Step, assert_limit, assert_says, assert_speeds, each_cell, expect, in_units, rounded, to_single};
use super::solvers::{
    STAGGERED, adams_bashforth, ader_dg, bgk, elastic, iterated_heat, maxwellian, schrodinger, three_level_wave,
    velocities,
};
use crate::support::{decades, seeded};

fn elastic_limit() -> f64 {
    10.0 / (3000.0 * STAGGERED.iter().map(|weight| weight.abs()).sum::<f64>())
}

/// With y = Δt·speed/Δx, a root of z² − (1 + 1.6iy)z + 0.6iy reaches the unit circle at y² = 25/99.
fn adams_bashforth_limit() -> f64 {
    (25.0_f64 / 99.0).sqrt()
}

#[test]
fn elastic_waves_in_si_units_have_their_limit_and_speeds() {
    let rock = || elastic(2500.0, 3000.0, 10.0);
    assert_limit(&expect(Verdict::Violation, &Options::up_to(2, 4e-3), &rock()), elastic_limit(), 1e-6);
    assert_speeds(&expect(Verdict::Passed, &Options::at(2, 2e-3), &rock()), &[-300.0, 300.0], 1e-8);
    let single = expect(Verdict::Violation, &Options::up_to(2, 4e-3), &rounded(rock(), to_single));
    assert_limit(&single, elastic_limit(), 1e-3);
    // Unit impulses of stress move the velocity by less than the last decimal.
    let decimals = rounded(rock(), |value| (value * 1e7).round() / 1e7);
    assert_limit(&expect(Verdict::Violation, &Options::up_to(2, 4e-3), &decimals), elastic_limit(), 1e-3);
}

#[test]
fn a_stored_tendency_may_have_any_size() {
    let acoustic = expect(Verdict::Violation, &Options::up_to(2, 4e-9), &adams_bashforth(300.0, 1e-6));
    assert_limit(&acoustic, adams_bashforth_limit() * 1e-6 / 300.0, 1e-6);
    expect(Verdict::Passed, &Options::at(2, 3e4), &adams_bashforth(0.1, 1e4));
}

#[test]
fn the_double_root_of_the_wave_equation_is_no_instability() {
    let line = expect(Verdict::Passed, &Options::at(2, 0.5), &three_level_wave(1));
    assert_speeds(&line, &[-1.0, 1.0], 1e-6);
    assert_says(&line, "transient growth", Severity::Note, "no instability");
    expect(Verdict::Passed, &Options::at(4, 0.5), &three_level_wave(2));
    let scan = expect(Verdict::Passed, &Options::up_to(4, 0.5), &three_level_wave(2));
    assert_eq!((scan.dt_spectral, scan.undecided_intervals), (None, Some(vec![])));
    assert_limit(&expect(Verdict::Violation, &Options::up_to(2, 1.3), &three_level_wave(1)), 1.0, 1e-6);
    // At the limit the checkerboard has a double root too.
    let at_the_limit = expect(Verdict::Violation, &Options::at(2, 1.0), &three_level_wave(1));
    assert_says(&at_the_limit, "transient growth", Severity::Violation, "defective");
}

#[test]
fn schrodinger_waves_disperse_but_do_not_move() {
    let found = expect(Verdict::Violation, &Options::up_to(2, 1.0), &schrodinger());
    assert_limit(&found, 0.5_f64.sqrt(), 1e-6);
    assert_speeds(&found, &[0.0, 0.0], 1e-9);
}

#[test]
fn an_iteration_is_linear_to_its_tolerance() {
    for (tolerance, dt) in [(1e-12, 10.0), (1e-8, 2.0), (1e-6, 0.7)] {
        let found = expect(Verdict::Passed, &Options::at(1, dt), &iterated_heat(tolerance));
        assert!(found.linear && found.noise.unwrap() < 1e3 * tolerance, "\n{found}");
    }
    expect(Verdict::Passed, &Options::up_to(1, 3.0), &iterated_heat(1e-10));
    assert!(!expect(Verdict::Undecided, &Options::at(1, 10.0), &iterated_heat(1e-2)).linear);
}

#[test]
fn stencils_are_balanced_before_their_noise_is_judged() {
    let acoustics = b"0.05 5e-6\n125 0.05\n0.9 0\n0 0.9\n0.05 -5e-6\n-125 0.05\n";
    let mut options = Options::at(2, 1.0);
    options.noise = 1e-6;
    let found = of_stencil(&options, &parse_stencil(acoustics, 2).unwrap()).unwrap();
    assert_eq!(found.verdict, Verdict::Passed, "\n{found}");
    assert_speeds(&found, &[-0.05, 0.05], 1e-9);

    // A circulant with the eigenvalues 0.9, 0.1 and 0.2 ± 0.2i, in units that differ by 1e4 from one to the next.
    let entry = |row: i32, column: i32| {
        [0.35, 0.3, 0.15, 0.1][(column - row).rem_euclid(4) as usize] * 1e4_f64.powi(row - column)
    };
    let rows: String =
        (0..4).map(|row| [0, 1, 2, 3].map(|column| format!("{:e}", entry(row, column))).join(" ") + "\n").collect();
    let mut options = Options::at(4, 1.0);
    options.stability_only = true;
    let found = of_stencil(&options, &parse_stencil(rows.as_bytes(), 4).unwrap()).unwrap();
    assert_eq!(found.verdict, Verdict::Passed, "\n{found}");
    assert_relative_eq!(found.spectral_radius.unwrap(), 0.9, max_relative = 1e-12);
}

#[test]
fn growth_that_is_allowed_gives_the_limit_that_people_use() {
    let mut options = Options::up_to(5, 0.11);
    let strict = expect(Verdict::Violation, &options, &ader_dg(5));
    assert!(strict.dt_spectral.unwrap() < 0.06, "\n{strict}");
    options.growth = 1e-3;
    assert_limit(&expect(Verdict::Violation, &options, &ader_dg(5)), 0.0699, 0.01);

    // Forward Euler with central differences has the radius √(1 + Δt²).
    let central: Step =
        Box::new(|u, dt| each_cell(u, 1, |near| vec![near.at(0)[0] + 0.5 * dt * (near.at(-1)[0] - near.at(1)[0])]));
    options.components = 1;
    assert_limit(&expect(Verdict::Violation, &options, &central), (1.001_f64.powi(2) - 1.0).sqrt(), 1e-6);
    (options.scan, options.dt) = (false, 0.04);
    assert_says(&expect(Verdict::Passed, &options, &central), "spectral radius", Severity::Ok, "within --growth");
}

/// A step with its options, by number.
fn specimen(number: usize) -> (Step, Options) {
    let shear: Step =
        Box::new(|f, dt| each_cell(f, 2, |near| vec![near.at(-1)[0] + dt * near.at(-1)[1], near.at(-1)[1]]));
    match number {
        0 => (elastic(1.0, 1.0, 1.0), Options::up_to(2, 1.0)),
        1 => (elastic(1.0, 1.0, 1.0), Options::at(2, 0.7)),
        2 => (adams_bashforth(1.0, 1.0), Options::up_to(2, 0.8)),
        3 => (three_level_wave(1), Options::at(2, 0.8)),
        4 => (schrodinger(), Options::at(2, 0.72)),
        5 => (ader_dg(3), Options::at(3, 0.1)),
        6 => (shear, Options::at(2, 0.5)),
        _ => {
            let grid = velocities(9, 4.0);
            let mut options = Options::at(9, 0.2);
            options.about = Some(maxwellian(&grid, 1.0, 0.2, 1.0));
            options.stability_only = true;
            (bgk(grid, 0.5, true), options)
        }
    }
}

/// The audit of a specimen whose components, time and length are each multiplied by a factor.
fn rescaled(number: usize, factors: &[f64], time: f64, length: f64) -> Audit {
    let (step, mut options) = specimen(number);
    let step = in_units(step, factors[..options.components].to_vec());
    (options.dt, options.dx) = (options.dt * time, length);
    options.about.iter_mut().flatten().zip(factors).for_each(|(value, factor)| *value *= factor);
    of_step(&options, |state, dt| step(state, dt / time)).unwrap()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn no_verdict_limit_or_speed_depends_on_the_units(
        number in 0..8_usize,
        factors in prop::collection::vec(decades(-12.0..12.0), 9),
        time in decades(-12.0..12.0),
        length in decades(-12.0..12.0),
    ) {
        let (plain, other) = (rescaled(number, &[1.0; 9], 1.0, 1.0), rescaled(number, &factors, time, length));
        let both = format!("\n{plain}\n\n{other}");
        prop_assert_ne!(plain.verdict, Verdict::Undecided, "{}", both);
        prop_assert_eq!(plain.verdict, other.verdict, "{}", both);
        let agree = |plain: f64, other: f64| (plain - other).abs() <= 1e-6 * plain.abs().max(1.0);
        prop_assert!(agree(plain.spectral_radius.unwrap(), other.spectral_radius.unwrap()), "{}", both);
        prop_assert!(agree(plain.dt_spectral.unwrap_or(-1.0), other.dt_spectral.map_or(-1.0, |dt| dt / time)), "{}", both);
        prop_assert_eq!(plain.waves.len(), other.waves.len(), "{}", both);
        prop_assert_eq!(plain.conserved_sums.len(), other.conserved_sums.len(), "{}", both);
        for (wave, other) in plain.waves.iter().zip(&other.waves) {
            prop_assert!(agree(wave.speed, other.speed * time / length), "{}", both);
        }
    }
}
