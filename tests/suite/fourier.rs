//! The chain of trust for symbols: the reference step checks the matrix, which checks the fast paths.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use num_complex::Complex64;
use proptest::prelude::*;
use proptest::sample::select;
use ugks_verify::fourier::{Symbol, Transport};
use ugks_verify::model::{Params, Quadrature, SchemeKind, Settings, State, Variant};
use ugks_verify::scheme::{Part, Scheme};

use crate::support::{decades, seeded};

/// Any scheme on a grid with exact moments, with |a|/√θ and Δt/τ drawn as given.
fn settings(
    mach: impl Strategy<Value = f64>,
    ratio: impl Strategy<Value = f64>,
    most: usize,
) -> impl Strategy<Value = Settings> {
    let grid = (select(&[Quadrature::Matched, Quadrature::GaussHermite][..]), 1..=most, 1.1..7.0, decades(-8.0..8.0));
    (select(Variant::all()), grid, mach, select(&[1.0, 1.0, -1.0, 0.0][..]), ratio, decades(-3.0..3.0)).prop_map(
        |(scheme, (quadrature, k, reach, thermal), mach, sign, ratio, dx)| {
            let mut settings = Settings::new(scheme);
            settings.a = Some(mach * thermal * if scheme.kind.uses_momentum() { 1.0 } else { sign });
            (settings.quadrature, settings.k, settings.dc) =
                (Some(quadrature), Some(k), Some(reach * thermal / k as f64));
            (settings.theta, settings.ratio, settings.dx) = (Some(thermal * thermal), Some(ratio), Some(dx));
            settings
        },
    )
}

/// Regimes in which a dense decomposition can tell slight growth from rounding.
pub fn moderate_settings() -> impl Strategy<Value = Settings> {
    settings(decades(-1.3..1.5), decades(-2.0..4.0), 5)
}

/// Every regime, poor uniform grids and unstable steps included.
fn any_params() -> impl Strategy<Value = Params> {
    let ratio = prop_oneof![4 => decades(-2.0..2.0), 3 => decades(-12.0..14.0), 1 => select(&[0.0, 1e-300, 1e300, f64::INFINITY][..])];
    let cfl = prop_oneof![3 => decades(-1.0..1.0), 1 => decades(-9.0..3.0), 1 => Just(1.0)];
    (settings(decades(-3.0..3.0), ratio, 14), cfl, 0..4).prop_map(|(mut settings, cfl, choice)| {
        settings.cfl = Some(cfl);
        settings.quadrature = settings.quadrature.filter(|_| choice > 0);
        settings.params().unwrap()
    })
}

fn any_xi() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -7.0..7.0, 2 => decades(-10.0..0.0), 1 => select(&[0.0, PI][..])]
}

fn step(params: &Params, part: Part, state: &State) -> State {
    let scheme = params.model().scheme();
    part.apply(&scheme, &scheme.coefficients(params), state)
}

/// Re(`v`·e^(iξ·cell)), taken from the Euclidean coordinates to f.
fn wave(params: &Params, v: &[Complex64], xi: f64, cells: usize) -> State {
    let scales = params.grid().norm_scales();
    let row =
        |cell: usize| v.iter().zip(&scales).map(move |(v, scale)| (v * Complex64::cis(xi * cell as f64)).re / scale);
    State::constrained(params.grid().velocities(), (0..cells).flat_map(row).collect())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_symbol_is_that_of_the_reference_step(
        params in any_params(),
        part in select(Part::ALL),
        (cells, periods) in (1..8_usize, 0..8_usize),
        entries in prop::collection::vec((-1.0..1.0, -1.0..1.0), 29),
    ) {
        let xi = TAU * (periods % cells) as f64 / cells as f64;
        let v: Vec<Complex64> = entries[..params.grid().velocities().len()].iter().map(|&(re, im)| Complex64::new(re, im)).collect();
        let symbol = Symbol::new(&params, part);
        let image: Vec<Complex64> = symbol.matrix(xi).iter().map(|row| row.iter().zip(&v).map(|(g, v)| g * v).sum()).collect();
        let (stepped, predicted) = (step(&params, part, &wave(&params, &v, xi, cells)), wave(&params, &image, xi, cells));
        // Rounding is relative to the fluxes, which the CFL number bounds.
        let tolerance = 64.0 * v.len() as f64 * f64::EPSILON * (1.0 + params.dt() / params.model().dt_cfl());
        for ((ours, theirs), scale) in stepped.f().iter().zip(predicted.f()).zip(params.grid().norm_scales().iter().cycle()) {
            prop_assert!(((ours - theirs) * scale).abs() <= tolerance);
        }
    }

    #[test]
    fn the_fast_norm_is_the_dense_one(params in any_params(), xi in any_xi()) {
        for &part in Part::ALL {
            let symbol = Symbol::new(&params, part);
            assert_relative_eq!(symbol.norm(xi), symbol.dense_norm(xi), max_relative = 1e-12);
        }
    }

    #[test]
    fn the_counted_spectral_radius_is_the_dense_one(params in any_params(), xi in any_xi()) {
        for &part in Part::ALL {
            let symbol = Symbol::new(&params, part);
            // An eigenvalue is known only relative to the norm.
            assert_relative_eq!(symbol.spectral_radius(xi), symbol.dense_spectral_radius(xi), epsilon = 1e-12 * symbol.norm(xi));
        }
    }

    #[test]
    fn the_worst_data_grow_as_predicted(params in any_params(), part in select(Part::ALL), cells in 1..14_usize) {
        let (symbol, model) = (Symbol::new(&params, part), params.model());
        let worst = symbol.worst_data(cells).unwrap();
        let ratio = step(&params, part, &worst.state).norm(model) / worst.state.norm(model);
        assert_relative_eq!(ratio, worst.norm, max_relative = 1e-10);
        for periods in 0..cells {
            prop_assert!(symbol.norm(TAU * periods as f64 / cells as f64) <= worst.norm * (1.0 + 1e-12));
        }
    }

    #[test]
    fn no_wave_number_beats_the_worst(params in any_params(), part in select(Part::ALL), others in prop::collection::vec(any_xi(), 50)) {
        let symbol = Symbol::new(&params, part);
        let worst = symbol.norm(symbol.worst_xi());
        prop_assert!(others.iter().all(|&xi| symbol.norm(xi) <= worst * (1.0 + 1e-12)));
    }
}

#[test]
fn a_long_wave_moves_and_decays_as_the_effective_equation_says() {
    const CELLS: usize = 2000;
    for &kind in SchemeKind::ALL {
        let mut settings = Settings::new(kind);
        (settings.quadrature, settings.k, settings.a) = (Some(Quadrature::GaussHermite), Some(3), Some(0.7));
        (settings.dx, settings.ratio) = (Some(0.25), Some(2.0));
        let params = settings.params().unwrap();
        let xi = TAU / CELLS as f64;
        let amplitude = |state: &State| -> Complex64 {
            state.u().iter().enumerate().map(|(cell, u)| u * Complex64::cis(-xi * cell as f64)).sum()
        };
        let start = State::equilibrium(params.grid().velocities(), (0..CELLS).map(|i| (xi * i as f64).cos()).collect());
        // All other modes shrink to a third in each step.
        let settled = (0..30).fold(start, |state, _| step(&params, Part::Step, &state));
        let rate = (amplitude(&step(&params, Part::Step, &settled)) / amplitude(&settled)).ln() / params.dt();
        let (wave_number, effective) = (xi / 0.25, Transport::effective(&params));
        // The next terms of the expansion are smaller by ξ².
        assert_relative_eq!(-rate.im / wave_number, effective.speed, max_relative = 2.0 * xi * xi);
        assert_relative_eq!(-rate.re / wave_number.powi(2), effective.diffusion, max_relative = 2.0 * xi * xi);
    }
}

#[test]
fn a_wave_number_that_is_not_finite_gives_no_answer() {
    let symbol = Symbol::new(&Settings::default().params().unwrap(), Part::Step);
    for xi in [f64::NAN, f64::INFINITY] {
        assert!(symbol.norm(xi).is_nan() && symbol.spectral_radius(xi).is_nan() && symbol.worst_mode(xi).is_none());
    }
}
