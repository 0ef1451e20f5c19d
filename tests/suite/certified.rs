//! Interval certificates, from the command line.

use std::f64::consts::PI;
use std::fs;

use serde_json::{Value, json};

use crate::support::{Outcome, ugks_in};

fn pair(value: &Value) -> [f64; 2] {
    serde_json::from_value(value.clone()).unwrap_or_else(|error| panic!("{error}: {value}"))
}

/// The checkerboard against the printed scheme, with `changes` to its parameters.
fn witness(claim: &str, changes: Value) -> Value {
    let row = |sign: f64| (-12..=12).map(|k| sign * (-f64::from(k * k) / 4.0).exp() / PI.sqrt()).collect::<Vec<_>>();
    let mut params = json!({"scheme": "printed", "a": 20, "theta": 1, "k": 12, "dc": 0.5, "dx": 0.03125, "dt": 0.0009765625, "tau": 1e-8});
    params.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    json!({"claim": claim, "params": params, "f": [row(1.0), row(-1.0)]})
}

fn replay(witness: &Value, flags: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("witness.json"), witness.to_string()).unwrap();
    ugks_in(folder.path(), &format!("replay witness.json {flags}"))
}

#[track_caller]
fn assert_certified(witness: &Value) -> Value {
    let replay = replay(witness, "--json").json();
    assert!(replay["certified"] == true && replay["not_certified_because"].is_null(), "{replay}");
    let [low, high] = pair(&replay["ratio_enclosure"]);
    assert!(1.0 < low && high <= low.next_up());
    approx::assert_relative_eq!(low, replay["ratio"].as_f64().unwrap(), max_relative = 1e-14);
    replay
}

#[track_caller]
fn assert_not_certified(witness: &Value, cause: &str) {
    let replay = replay(witness, "--json").json();
    assert!(replay["certified"] == false, "{replay}");
    assert!(replay["not_certified_because"].as_str().unwrap().contains(cause), "{replay}");
}

#[test]
fn the_checkerboard_is_certified_with_the_ratio_of_forty_digit_arithmetic() {
    for (erf, expected) in [("standard", 1.498_426_179_304_83), ("printed", 1.214_174_007_651_37)] {
        let replay = assert_certified(&witness("main-theorem", json!({"erf": erf})));
        approx::assert_abs_diff_eq!(pair(&replay["ratio_enclosure"])[0], expected, epsilon = 5e-15);
        assert_eq!(pair(&replay["cfl_enclosure"]), [26.0 / 32.0; 2]);
        assert!((1e-17..1e-14).contains(&replay["residual_bound"].as_f64().unwrap()));
    }
    assert!(replay(&witness("main-theorem", json!({})), "").stdout.contains("yes, in interval arithmetic"));
}

#[test]
fn each_claim_about_a_norm_is_certified_on_an_exact_grid() {
    for claim in ["main-theorem", "interface-collision", "cell-collision", "macro-bound"] {
        let replay = assert_certified(&witness(claim, json!({"quadrature": "matched", "tau": 0})));
        assert_eq!(replay["residual_bound"], 0.0);
    }
    let mut hermite = witness("main-theorem", json!({"quadrature": "gauss-hermite", "k": 1}));
    hermite["f"] = json!([[0.125, 0.5, 0.125], [-0.125, -0.5, -0.125]]);
    assert_certified(&hermite);
}

#[test]
fn the_cfl_condition_may_hold_with_equality_but_not_fail_by_one_bit() {
    // c_max = 26, and for the doubled range 32.
    assert_certified(&witness("main-theorem", json!({"dx": 26, "dt": 1})));
    assert_certified(&witness("main-theorem", json!({"cfl_range": "2k"})));
    assert_not_certified(&witness("main-theorem", json!({"dx": 26, "dt": 1f64.next_up()})), "holds for Δt ≤ 1.0");
    assert_not_certified(&witness("main-theorem", json!({"cfl_range": "2k", "a": 20f64.next_up()})), "CFL number");
    // The interface term binds at a small a.
    assert_not_certified(&witness("interface-collision", json!({"a": 0.05, "dx": 10, "dt": 1})), "CFL number");
}

#[test]
fn what_refutes_nothing_is_not_certified() {
    assert_not_certified(&witness("main-theorem", json!({"scheme": "corrected"})), "does not lie above 1");
    assert_not_certified(&witness("free-transport", json!({})), "does not lie above 1");
    assert_not_certified(&witness("main-theorem", json!({"dc": 0.25})), "quadrature residual");
    assert_not_certified(&witness("convex-split", json!({})), "only the growth of a norm");
    let mut unconstrained = witness("main-theorem", json!({}));
    unconstrained["u"] = json!([2, -2]);
    assert_not_certified(&unconstrained, "u differs");
}

#[test]
fn growth_that_the_quadrature_residual_causes_is_not_certified() {
    // Here Σ Δc ω − 1 = 2·exp(−π²/Δc²) = 4.8e-17, and a constant state really does grow by as much.
    let mut constant = witness("main-theorem", json!({"scheme": "corrected", "dc": 0.5078125}));
    constant["f"] = json!([(-12..=12).map(|k| (-(f64::from(k) * 0.5078125).powi(2)).exp()).collect::<Vec<_>>()]);
    assert_not_certified(&constant, "may be the quadrature residual's");
}
