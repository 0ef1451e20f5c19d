//! Properties of the step, the limits and the fast paths.

use std::cell::RefCell;
use std::collections::HashMap;
use std::f64::consts::PI;

use num_complex::Complex64;
use ugks_verify::fourier::{Mechanism, NormLimit, Stability, Symbol};
use ugks_verify::model::{
    CflRange, Collisions, ErfReading, Model, Params, Quadrature, SchemeKind, Settings, State, Variant,
};
use ugks_verify::scheme::{Part, Scheme, Simulation};

use super::decode::Input;

/// The relative accuracy of a limit. The norm is convex in λ, so it is off by at most twice that.
const LIMIT_ACCURACY: f64 = 1e-11;

/// The relative rounding of a step: four errors of (2K + 17)ε, on the data and on two fluxes.
fn rounding(params: &Params) -> f64 {
    4.0 * params.grid().residual_tolerance() * (1.0 + 2.0 * params.dt() / params.model().dt_cfl())
}

fn describe(params: &Params) -> String {
    format!("{:?}", Settings::from(params))
}

fn advance(params: &Params, part: Part, state: &State) -> State {
    let scheme = params.model().scheme();
    part.apply(&scheme, &scheme.coefficients(params), state)
}

fn ratio(params: &Params, part: Part, state: &State) -> f64 {
    advance(params, part, state).norm(params.model()) / state.norm(params.model())
}

/// The limits of `model`. They cost more than all the rest of a target, and most mutations of an input
/// leave its model as it is, so they are remembered.
fn stability(model: &Model) -> Stability {
    const MOST_REMEMBERED: usize = 50_000;
    thread_local!(static KNOWN: RefCell<HashMap<Identity, Stability>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        let compute = || Stability::of(model).expect("the grid is accurate");
        known.entry(identity(model)).or_insert_with(compute).clone()
    })
}

/// All that tells one model from another.
type Identity = (Variant, Quadrature, usize, [u64; 6]);

fn identity(model: &Model) -> Identity {
    let (grid, collisions) = (model.grid(), model.collisions());
    let holds_tau = f64::from(matches!(collisions, Collisions::Tau(_)));
    let (Collisions::Tau(held) | Collisions::Ratio(held)) = collisions else { unreachable!("τ or Δt/τ is held") };
    let numbers = [grid.a(), grid.theta(), grid.dc().unwrap_or(0.0), model.dx(), holds_tau, held];
    (model.scheme(), grid.quadrature(), grid.k(), numbers.map(f64::to_bits))
}

/// Any scheme, with a step about either limit.
fn any_step(input: &mut Input) -> Option<Params> {
    let model = input.model(&Variant::all())?;
    input.step(&model, || stability(&model))
}

fn assert_no_growth(input: &mut Input, params: &Params, part: Part, allowance: f64, reason: &str) {
    let cells = input.count(12);
    let ratio = ratio(params, part, &input.state(params, part, cells));
    assert!(
        ratio <= 1.0 + rounding(params) + allowance,
        "{reason}, yet {part} multiplies the norm by {ratio} on {cells} cells: {}",
        describe(params)
    );
}

/// λa² ≤ a⟨sgn c⟩, which `density` needs beside λ·c_max ≤ 1.
fn meets_the_long_wave_condition(params: &Params) -> bool {
    let (a, velocities) = (params.grid().a(), params.grid().velocities());
    // Mirrored velocities have equal weights, so those of opposite signs cancel exactly.
    let mirrored = velocities.iter().zip(velocities.iter().rev());
    let mean_sign: f64 =
        mirrored.map(|(v, mirror)| 0.5 * v.dc * v.omega * (v.sign as i32 + mirror.sign as i32) as f64).sum();
    params.lambda() * a * a <= a * mean_sign
}

/// Inside the CFL limit no part grows that the limit protects; inside the true one the step does not.
pub fn inside(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let Some(model) = input.model(&Variant::all()) else { return };
    let limits = std::cell::LazyCell::new(|| stability(&model));
    let Some(params) = input.step(&model, || limits.clone()) else { return };
    let mut proved = Vec::new();
    if params.dt() <= model.dt_cfl() {
        proved.extend(match model.scheme().kind {
            SchemeKind::Printed | SchemeKind::Density => &[Part::FreeTransport],
            _ => Part::ALL,
        });
        if model.scheme().kind == SchemeKind::Density && meets_the_long_wave_condition(&params) {
            proved.push(Part::Step);
        }
    }
    for &part in &proved {
        assert_no_growth(input, &params, part, 0.0, "the CFL condition holds");
    }
    if !proved.contains(&Part::Step) && limits.allows(params.dt()) {
        // `allows` grants the accuracy of the limit once more.
        assert_no_growth(input, &params, Part::Step, 4.0 * LIMIT_ACCURACY, "the step is in a stable interval");
    }
}

/// The paper's main theorem as printed, under its four readings. It is false.
pub fn printed_theorem(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let reading = Variant::printed(input.pick(ErfReading::ALL), input.pick(CflRange::ALL));
    let Some(model) = input.model(&[reading]) else { return };
    let Ok(params) = model.with_dt(model.dt_cfl() * (1.0 - input.distance())) else { return };
    assert_no_growth(input, &params, Part::Step, 0.0, "the CFL condition holds");
}

/// Just outside a stable interval the worst data grow, and by as much as predicted.
pub fn outside(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let Some(model) = input.model(&Variant::all()) else { return };
    let limits = stability(&model);
    let [low, high] = input.pick(&limits.intervals());
    let dt = if low > 0.0 && input.pick(&[true, false]) {
        low * (1.0 - input.distance())
    } else {
        high * (1.0 + input.distance())
    };
    let Ok(params) = model.with_dt(dt) else { return };
    let (symbol, rounding) = (Symbol::new(&params, Part::Step), rounding(&params));

    let worst = symbol.worst_data(input.count(12)).unwrap();
    let measured = ratio(&params, Part::Step, &worst.state);
    assert!((measured - worst.norm).abs() <= rounding, "{measured}, not {}: {}", worst.norm, describe(&params));

    // How far outside a step is shows against the limit at its own Δt/τ.
    let mut settings = Settings::from(&params);
    (settings.tau, settings.ratio) = (None, Some(params.ratio()));
    let limit = if Settings::from(&params) == settings {
        limits.norm_limit()
    } else {
        stability(&settings.model().unwrap()).norm_limit()
    };
    let excess = dt / limit.dt - 1.0;
    assert!(limits.allows(dt) || excess > -LIMIT_ACCURACY, "a stable step lies in no interval: {}", describe(&params));
    if excess > LIMIT_ACCURACY && growth_scale(&params, &limit, excess) > 1e3 * rounding {
        let measured = wave_ratio(&params, &symbol, symbol.worst_xi());
        assert!(measured > 1.0 + rounding, "{excess} past the limit the ratio is {measured}: {}", describe(&params));
    }
}

/// The order of the growth at a relative `excess` over `limit`. Where that is near rounding, a step
/// in double precision cannot show it.
fn growth_scale(params: &Params, limit: &NormLimit, excess: f64) -> f64 {
    if limit.mechanism == Mechanism::FastestVelocity {
        return excess * (limit.xi.unwrap_or(PI) / PI).powi(2);
    }
    // Past a long-wave limit only the waves with ξ² below about excess·(Δt/τ)² grow.
    let waves = (limit.xi.unwrap_or(0.0) / PI).powi(2).max(excess * params.ratio().min(1.0).powi(2));
    // The bulk moves at a²/s, and its growth goes with the square of that.
    let mach = params.grid().a().abs() / params.grid().theta().sqrt();
    excess * waves * mach.min(1.0).powi(4)
}

/// What the reference step does to the worst mode at any `xi`: three cells hold all that the middle
/// one reads of an endless wave.
fn wave_ratio(params: &Params, symbol: &Symbol, xi: f64) -> f64 {
    let (mode, scales) = (symbol.worst_mode(xi).unwrap(), params.grid().norm_scales());
    let squares = [0.0, 0.5 * PI].map(|phase| {
        let row = |cell: f64| {
            mode.iter().zip(&scales).map(move |(v, scale)| (v * Complex64::cis(xi * cell + phase)).re / scale)
        };
        let before =
            State::constrained(params.grid().velocities(), [-1.0, 0.0, 1.0].into_iter().flat_map(row).collect());
        let square =
            |state: &State| state.row(1).iter().zip(&scales).map(|(f, scale)| (f * scale).powi(2)).sum::<f64>();
        [square(&before), square(&advance(params, Part::Step, &before))]
    });
    ((squares[0][1] + squares[1][1]) / (squares[0][0] + squares[1][0])).sqrt()
}

/// ‖U‖ + ‖u‖ of the difference of two states, over ‖U‖ of `unit`.
fn mismatch(model: &Model, one: &State, other: &State, unit: &State) -> f64 {
    let minus = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x - y).collect();
    let difference = State::from_parts(minus(one.u(), other.u()), minus(one.f(), other.f()));
    (difference.norm(model) + difference.density_norm(model)) / unit.norm(model)
}

/// Every part keeps u = Σ Δc f.
pub fn constraint(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let Some(params) = any_step(input) else { return };
    let (part, cells) = (input.pick(Part::ALL), input.count(12));
    let before = input.state(&params, part, cells);
    let after = advance(&params, part, &before);
    let defect =
        mismatch(params.model(), &after, &State::constrained(params.grid().velocities(), after.f().to_vec()), &before);
    assert!(defect <= rounding(&params), "{part} leaves a defect of {defect}: {}", describe(&params));
}

/// The fast step equals the reference step, and reports the ratio of the norms.
pub fn fast_step(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let Some(params) = any_step(input) else { return };
    let (model, cells) = (params.model(), input.count(70));
    let start = input.state(&params, Part::Step, cells);
    let mut before = start.clone();
    // A second step reads what the first one prepared.
    for steps in 1..=2 {
        let mut simulation = Simulation::new(&params, start.clone()).unwrap();
        let reported = (0..steps).map(|_| simulation.step()).last().flatten().unwrap();
        let fast = simulation.into_state().unwrap();
        let error = mismatch(model, &fast, &advance(&params, Part::Step, &before), &before);
        assert!(error <= rounding(&params), "step {steps} is off by {error}: {}", describe(&params));
        let ratio = fast.norm(model) / before.norm(model);
        assert!((reported - ratio).abs() <= rounding(&params), "{reported}, not {ratio}: {}", describe(&params));
        // After a near cancellation u and f are both rounding, and f is no measure of u.
        if ratio < 0.1 {
            return;
        }
        before = fast;
    }
}

/// The O(K) norm and the counted spectral radius equal those of dense decompositions.
pub fn fast_norm(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let Some(params) = any_step(input) else { return };
    let (part, xi) = (input.pick(Part::ALL), input.xi());
    let symbol = Symbol::new(&params, part);
    // The entries are sums of terms as large as the CFL number, however small the norm comes out.
    let entries = 16.0 * f64::EPSILON * (1.0 + params.dt() / params.model().dt_cfl());
    let (fast, dense) = (symbol.gain(xi), [symbol.dense_norm(xi), symbol.dense_spectral_radius(xi)]);
    let failure = || format!("{fast:?} of {part}, not {dense:?}: {}", describe(&params));
    assert!((fast.norm - dense[0]).abs() <= 1e-12 * dense[0] + entries, "{}", failure());
    // Two eigenvalues may meet, and are then known only to the root of the entries' error.
    assert!(
        (fast.spectral_radius - dense[1]).abs() <= entries + (entries * dense[0].max(1.0)).sqrt() * dense[0].max(1.0),
        "{}",
        failure()
    );
}
