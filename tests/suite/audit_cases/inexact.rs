//! Steps that are noisy, lazy, kinked, stiff or of extreme size.

use approx::assert_relative_eq;
use ugks_verify::audit::{Options, Severity, Stability, Verdict, of_step};

use super::helpers::{Step, about, assert_limit, assert_says, each_cell, expect, rounded, to_single};
use crate::support::{number, ugks_in};

/// Upwind advection, then implicit diffusion ν by Jacobi sweeps that stop at a relative `tolerance`.
/// The sawtooth is multiplied by (1 − 2Δt)/(1 + 4νΔt).
fn iterated(nu: f64, tolerance: f64, starts_from_the_old_state: bool) -> Step {
    Box::new(move |old, dt| {
        let moved = each_cell(old, 1, |near| vec![near.at(0)[0] - dt * (near.at(0)[0] - near.at(-1)[0])]);
        let size = moved.iter().map(|value| value.abs()).fold(0.0, f64::max);
        let mut guess = if starts_from_the_old_state { old.to_vec() } else { moved.clone() };
        loop {
            let sums = each_cell(&guess, 1, |near| vec![near.at(-1)[0] + near.at(1)[0]]);
            let sweep = |(moved, sum): (&f64, f64)| (moved + nu * dt * sum) / (1.0 + 2.0 * nu * dt);
            let better: Vec<f64> = moved.iter().zip(sums).map(sweep).collect();
            if better.iter().zip(&guess).all(|(better, guess)| (better - guess).abs() <= tolerance * size) {
                return guess;
            }
            guess = better;
        }
    })
}

/// Where the sawtooth grows by 1% per step.
fn fast_growth(nu: f64) -> f64 {
    2.01 / (2.0 - 4.04 * nu)
}

#[test]
fn an_iterative_solver_gets_the_limit_that_its_tolerance_allows() {
    let found = expect(Verdict::Violation, &Options::up_to(1, 3.0), &iterated(0.1, 1e-9, false));
    // Long waves grow from Δt = 1 + 2ν on, but slowly at first.
    assert_limit(&found, 1.2, 2e-2);
    assert!((1.2..=fast_growth(0.1)).contains(&found.dt_fast_growth.unwrap()), "\n{found}");
}

#[test]
fn a_solver_that_ignores_small_disturbances_is_not_called_stable() {
    let found = of_step(&about(&[300.0], Options::up_to(1, 3.0)), iterated(0.1, 1e-5, true)).unwrap();
    assert!(found.verdict != Verdict::Passed && found.dt_spectral.is_some_and(|limit| limit <= 1.24), "\n{found}");
    assert_relative_eq!(found.dt_fast_growth.unwrap(), 1.2327, max_relative = 3e-2);
}

#[test]
fn slow_growth_at_every_time_step_does_not_hide_the_limit() {
    // Leapfrog with the fourth-order Laplacian, typed with nine digits. The sawtooth has Δt²·16/3 ≤ 4.
    let leapfrog = || -> Step {
        Box::new(|state, dt| {
            each_cell(state, 2, |near| {
                let pair = |offset: isize| near.at(-offset)[0] + near.at(offset)[0];
                let bend = -2.5 * near.at(0)[0] + 1.333_333_34 * pair(1) - 0.083_333_333_3 * pair(2);
                vec![2.0 * near.at(0)[0] - near.at(0)[1] + dt * dt * bend, near.at(0)[0]]
            })
        })
    };
    for (step, tolerance) in [(leapfrog(), 1e-3), (rounded(leapfrog(), to_single), 1e-2)] {
        let found = of_step(&Options::up_to(2, 2.0), step).unwrap();
        assert_relative_eq!(found.dt_fast_growth.unwrap(), 0.75_f64.sqrt(), max_relative = tolerance);
    }
}

#[test]
fn a_flux_with_a_kink_is_marched_on_a_periodic_grid() {
    let flux = |u: &[f64]| u[0] + 0.3 * u[0].abs();
    let step: Step = Box::new(move |state, dt| {
        each_cell(state, 1, |near| vec![near.at(0)[0] - dt * (flux(near.at(0)) - flux(near.at(-1)))])
    });
    assert!(expect(Verdict::Passed, &Options::at(1, 0.5), &step).marched.is_some());
    expect(Verdict::Violation, &Options::at(1, 1.6), &step);
}

#[test]
fn a_marched_step_that_loses_mass_is_a_violation() {
    let limited = |leak: f64| -> Step {
        let minmod = |a: f64, b: f64| if a * b > 0.0 { a.signum() * a.abs().min(b.abs()) } else { 0.0 };
        Box::new(move |state, dt| {
            each_cell(state, 1, |near| {
                let u = |offset: isize| near.at(offset)[0];
                let face = |at: isize| u(at) + 0.5 * (1.0 - dt) * minmod(u(at) - u(at - 1), u(at + 1) - u(at));
                vec![u(0) - dt * (face(0) - (1.0 - leak) * face(-1))]
            })
        })
    };
    let options = about(&[1.0], Options::at(1, 0.5));
    assert_eq!(expect(Verdict::Passed, &options, &limited(0.0)).conserved_sums, [[1.0]]);
    assert_eq!(expect(Verdict::Violation, &options, &limited(0.05)).stability, Stability::Stable);
}

/// Fifth-order WENO with Shu and Osher's third-order Runge–Kutta method. So small an ε keeps its weights nonlinear.
fn weno(state: &[f64], dt: f64) -> Vec<f64> {
    let face = |[a, b, c, d, e]: [f64; 5]| {
        let candidates = [2.0 * a - 7.0 * b + 11.0 * c, -b + 5.0 * c + 2.0 * d, 2.0 * c + 5.0 * d - e];
        let bends = [a - 2.0 * b + c, b - 2.0 * c + d, c - 2.0 * d + e];
        let slopes = [a - 4.0 * b + 3.0 * c, b - d, 3.0 * c - 4.0 * d + e];
        let roughness = |k: usize| 1e-36 + 13.0 / 12.0 * bends[k].powi(2) + 0.25 * slopes[k].powi(2);
        let weights = [0, 1, 2].map(|k| [0.1, 0.6, 0.3][k] / roughness(k).powi(2));
        (0..3).map(|k| weights[k] * candidates[k]).sum::<f64>() / (6.0 * weights.iter().sum::<f64>())
    };
    let stage = |u: &[f64], share: f64| -> Vec<f64> {
        let faces: Vec<f64> =
            (0..u.len()).map(|i| face([0, 1, 2, 3, 4].map(|k| u[(i + u.len() + k - 2) % u.len()]))).collect();
        let euler = |i: usize| u[i] - dt * (faces[i] - faces[(i + u.len() - 1) % u.len()]);
        (0..u.len()).map(|i| (1.0 - share) * state[i] + share * euler(i)).collect()
    };
    stage(&stage(&stage(state, 1.0), 0.25), 2.0 / 3.0)
}

#[test]
fn growth_that_saturates_is_seen_beside_a_twin() {
    let step: Step = Box::new(weno);
    let on_50_cells = |mut options: Options| {
        options.cells = Some(50);
        about(&[1.0], options)
    };
    assert_limit(&expect(Verdict::Violation, &on_50_cells(Options::up_to(1, 2.0)), &step), 1.435, 2e-2);
    let found = expect(Verdict::Violation, &on_50_cells(Options::at(1, 1.6)), &step);
    assert_says(&found, "marching", Severity::Violation, "twin");
}

#[test]
fn a_wave_of_three_cells_grows_below_the_linear_limit_of_weno() {
    let step: Step = Box::new(weno);
    assert_limit(&expect(Verdict::Violation, &about(&[1.0], Options::up_to(1, 2.0)), &step), 1.39, 5e-3);
    let growth = |phase: u8| {
        let wave = [0.0, 1.0, 2.0].map(|cell| (std::f64::consts::TAU * cell / 3.0 + 0.05 * f64::from(phase)).sin());
        (0..40).fold(wave.to_vec(), |u, _| weno(&u, 1.4))[0].abs()
    };
    assert!((0..21).any(|phase| growth(phase) > 1e3));
}

/// Rusanov's scheme for the Euler equations, and a state with sound speed 1.
fn rusanov(mach: f64) -> (Step, [f64; 3]) {
    let flux = |q: &[f64]| {
        let (velocity, pressure) = (q[1] / q[0], 0.4 * (q[2] - 0.5 * q[1] * q[1] / q[0]));
        [q[1], q[1] * velocity + pressure, (q[2] + pressure) * velocity]
    };
    let step: Step = Box::new(move |state, dt| {
        each_cell(state, 3, |near| {
            let [left, here, right] = [-1, 0, 1].map(|offset| near.at(offset));
            let change =
                |k: usize| (mach + 1.0) * (left[k] - 2.0 * here[k] + right[k]) - (flux(right)[k] - flux(left)[k]);
            (0..3).map(|k| here[k] + 0.5 * dt * change(k)).collect()
        })
    });
    (step, [1.0, mach, 1.0 / (1.4 * 0.4) + 0.5 * mach * mach])
}

#[test]
fn a_gas_at_mach_300_has_the_limit_of_its_fastest_wave() {
    let (step, state) = rusanov(300.0);
    assert_limit(&expect(Verdict::Violation, &about(&state, Options::up_to(3, 0.005)), &step), 1.0 / 301.0, 2e-3);
    expect(Verdict::Passed, &about(&state, Options::at(3, 0.0025)), &step);
}

#[test]
fn waves_that_the_noise_merges_are_no_violation() {
    for mach in [500.0, 1000.0, 3000.0] {
        let (step, state) = rusanov(mach);
        for courant in [0.1, 0.5, 0.9] {
            let options = about(&state, Options::at(3, courant / mach));
            let found = of_step(&options, &step).unwrap();
            assert_ne!(found.verdict, Verdict::Violation, "Mach {mach}: {}", found.text);
        }
    }
}

#[test]
fn stencils_and_weights_of_any_size_get_their_norms() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let audit = |flags: &str| ugks_in(folder.path(), &format!("audit --stability-only --json {flags}")).json();
    // The matrix [3 0; 4 5] has the norm √45 and the spectral radius 5.
    write("tiny.txt", "offset a b\n0 3e-170 0\n0 4e-170 5e-170\n");
    let found = audit("--stencil tiny.txt --components 2");
    assert_relative_eq!(number(&found, "norm") * 1e170, 45_f64.sqrt(), max_relative = 1e-12);
    assert_relative_eq!(number(&found, "spectral_radius") * 1e170, 5.0, max_relative = 1e-12);
    write("coupled.txt", "offset a b c\n0 0.5 0 0.25\n0 0 0.5 0\n0 0 0 0.5\n");
    write("weights.txt", "1e-280 1 1e40\n");
    let found = audit("--stencil coupled.txt --components 3 --weights weights.txt");
    assert_relative_eq!(number(&found, "norm") * 1e-160, 0.25, max_relative = 1e-12);
}
