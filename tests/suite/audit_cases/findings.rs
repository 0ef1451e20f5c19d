//! What an audit says beside its verdict.

use approx::assert_relative_eq;
use ugks_verify::audit::{Options, Severity, Verdict, of_stencil, of_step};
use ugks_verify::files::parse_stencil;

use super::helpers::{Step, about, assert_says, each_cell, expect, rounded};
use super::solvers::{three_level_wave, transported};

const SPEEDS: [f64; 8] = [-0.8, -0.6, -0.4, -0.2, 0.2, 0.4, 0.6, 0.8];

/// Upwind transport and relaxation, with a density stored after f. `density` makes the new one from
/// the old one and the sums of the old and the new f.
fn with_stored_density(density: fn(f64, f64, f64) -> f64) -> Step {
    Box::new(move |state, dt| {
        each_cell(state, 9, |near| {
            let f = transported(near, &SPEEDS, dt);
            let density = density(near.at(0)[8], near.at(0)[..8].iter().sum(), f.iter().sum());
            f.iter().map(|f| (f + 0.3 * dt * density / 8.0) / (1.0 + 0.3 * dt)).chain([density]).collect()
        })
    })
}

fn upwind() -> Step {
    Box::new(|u, dt| each_cell(u, 1, |near| transported(near, &[1.0], dt)))
}

#[test]
fn a_density_that_is_stored_after_f_is_no_loop_one_short() {
    expect(Verdict::Passed, &Options::at(9, 1.0), &with_stored_density(|old, before, after| old + after - before));
    expect(Verdict::Passed, &Options::at(9, 1.0), &with_stored_density(|_, _, after| after));
}

#[test]
fn a_mode_that_turns_in_place_is_multiplied_by_the_radius() {
    let rotation: Step = Box::new(|f, _| each_cell(f, 2, |near| vec![-4.0 * near.at(0)[1], near.at(0)[0]]));
    let probed = expect(Verdict::Violation, &Options::at(2, 1.0), &rotation);
    assert_relative_eq!(probed.unstable_mode.unwrap().observed.unwrap(), 2.0, max_relative = 1e-12);
    let given = of_stencil(&Options::at(2, 1.0), &parse_stencil(b"0 -4\n1 0\n", 2).unwrap()).unwrap();
    assert_says(&given, "unstable mode", Severity::Note, "multiplied by 2");
}

#[test]
fn every_verdict_states_its_scope() {
    for dt in [0.5, 1.5] {
        let summary = |options: &Options| of_step(options, upwind()).unwrap().summary;
        let linear = summary(&Options::at(1, dt));
        assert!(["one dimension only", "periodic", "any size"].iter().all(|words| linear.contains(words)), "{linear}");
        assert!(summary(&about(&[1.0], Options::at(1, dt))).contains("local"));
    }
}

#[test]
fn time_steps_that_cannot_be_decided_are_listed_and_not_stable() {
    let coarse = rounded(upwind(), |value| (value * 200.0).round() / 200.0);
    let found = expect(Verdict::Violation, &Options::up_to(1, 2.0), &coarse);
    assert_eq!((found.dt_spectral, found.spectral_intervals.clone()), (Some(0.0), Some(vec![])));
    let [low, high] = found.undecided_intervals.clone().unwrap()[0];
    assert!(low == 0.0 && (1.0..1.1).contains(&high), "\n{found}");
    assert_says(&found, "time steps", Severity::Violation, "undecided for Δt from 0 to 1.0");
    expect(Verdict::Undecided, &Options::up_to(1, 0.9), &coarse);
}

#[test]
fn a_norm_that_always_grows_is_described_in_english() {
    let found = expect(Verdict::Passed, &Options::up_to(2, 0.5), &three_level_wave(1));
    assert_says(&found, "time steps", Severity::Ok, "stable for Δt from 0 to 0.5; none of them");
}

#[test]
fn a_scan_that_the_solver_contradicts_is_withdrawn() {
    // No probe is a pure wave, so only the confirming run meets this case.
    let deceptive: Step = Box::new(|u, dt| {
        let is_checkerboard = u.windows(2).all(|pair| pair[0] != 0.0 && (pair[0] + pair[1]).abs() < 1e-9);
        if is_checkerboard { u.to_vec() } else { upwind()(u, dt) }
    });
    let found = expect(Verdict::Undecided, &Options::up_to(1, 2.0), &deceptive);
    assert_eq!((found.dt_spectral, found.spectral_intervals), (Some(0.0), Some(vec![])));
}

#[test]
fn a_step_that_differs_between_cells_is_sent_to_bounded() {
    let inflow: Step = Box::new(|u, dt| {
        let before = [0.0].into_iter().chain(u.iter().copied());
        u.iter().zip(before).map(|(here, before)| here + dt * (before - here)).collect()
    });
    assert_says(
        &expect(Verdict::Undecided, &Options::at(1, 0.5), &inflow),
        "translation",
        Severity::Doubt,
        "--bounded",
    );
}

#[cfg(unix)]
#[test]
fn a_time_step_is_required_only_of_a_program_that_uses_it() {
    let audit = |factor: &str| {
        crate::support::ugks(&format!(r#"audit --exec "awk -v dt={{dt}} '{{ print {factor} * $1 }}'" --components 1"#))
    };
    assert_eq!(audit("2").code, 1);
    audit("dt").assert_refused("--dt");
}

fn two_fields(second_keeps: f64) -> Step {
    Box::new(move |f, dt| {
        each_cell(f, 2, |near| {
            let moved = transported(near, &[1.0; 2], dt);
            vec![moved[0], second_keeps * moved[1]]
        })
    })
}

#[test]
fn a_component_that_rounding_may_have_erased_is_only_a_doubt() {
    let says = |severity, step: Step| {
        assert_says(&of_step(&Options::at(2, 0.5), step).unwrap(), "components", severity, "as 0")
    };
    says(Severity::Violation, two_fields(0.0));
    says(Severity::Doubt, rounded(two_fields(0.0), |value| (value * 1e6).round() / 1e6));
}

#[test]
fn a_component_that_leaks_is_named_in_any_units() {
    for size in [1e-12, 1.0, 1e12] {
        let found = of_step(&about(&[size; 2], Options::at(2, 0.5)), two_fields(0.9)).unwrap();
        assert_says(&found, "components", Severity::Doubt, "component 2 of 2 enters no other");
    }
}

#[test]
fn a_miss_within_the_declared_noise_is_no_nonlinearity() {
    let nearly_linear: Step =
        Box::new(|u, dt| upwind()(u, dt).iter().zip(u).map(|(new, old)| new + 1e-7 * old * old).collect());
    let mut options = Options::at(1, 0.5);
    expect(Verdict::Undecided, &options, &nearly_linear);
    options.noise = 1e-6;
    expect(Verdict::Passed, &options, &nearly_linear);
}

#[test]
fn growth_at_one_time_step_is_shown_once() {
    let found = expect(Verdict::Violation, &Options::at(1, 1.5), &upwind());
    assert!(found.text.contains("spectral radius") && found.unstable_mode.is_none(), "\n{found}");
}
