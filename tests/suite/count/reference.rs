//! Limits, and gains at 1,568 components, from an independent NumPy model.

use serde_json::Value;
use ugks_verify::gas::{GasSettings, GasStep};
use ugks_verify::stability::amplification::{Criterion, Decision};
use ugks_verify::stability::step::Step;
use ugks_verify::stability::waves::WaveVector;

use super::support::cfl_limit;

/// The cases of one kind: their settings, and the values of `keys`.
fn cases<const N: usize>(kind: &str, keys: [&str; N]) -> Vec<(GasSettings, [Value; N])> {
    let reference: Value = serde_json::from_str(include_str!("../../fixtures/gas.json")).unwrap();
    let split = |case: &Value| {
        let mut flags = case.as_object().unwrap().clone();
        let values = keys.map(|key| flags.remove(key).unwrap());
        (serde_json::from_value(flags.into()).unwrap(), values)
    };
    reference[kind].as_array().unwrap().iter().map(split).collect()
}

fn match_limits(kind: &str) {
    let mut misses = Vec::new();
    for (settings, [field, expected]) in cases(kind, ["field", "limit"]) {
        let criterion = if field == "dt_norm" { Criterion::Norm } else { Criterion::Spectrum };
        let (expected, (found, limit)) =
            (expected.as_f64().unwrap(), cfl_limit(&settings.model().unwrap(), criterion, 0.0));
        if (found - expected).abs() > 1e-5 * expected || limit.decision != Decision::Unstable {
            misses.push(format!("{found}, not {expected}: {limit:?} of {settings:?}"));
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn every_reference_limit_is_matched() {
    match_limits("limit");
}

#[test]
#[ignore = "takes about ten seconds"]
fn every_large_reference_limit_is_matched() {
    match_limits("large-limit");
}

#[test]
fn every_reference_gain_is_matched_from_the_factors() {
    for (settings, [xi, norm, radius]) in
        ["gain", "large-gain"].map(|kind| cases(kind, ["xi", "norm", "spectral_radius"])).concat()
    {
        let mut wave = WaveVector::ZERO;
        wave.0.iter_mut().zip(xi.as_str().unwrap().split(',')).for_each(|(part, text)| *part = text.parse().unwrap());
        let step = GasStep::new(&settings.params().unwrap());
        let counted = step.factors(ugks_verify::gas::Variable::Shifted, wave.0).spectral_radius();
        let [fast_norm, measured] =
            [Criterion::Norm, Criterion::Spectrum].map(|criterion| step.measure(criterion, wave).value);
        for (found, expected) in [(fast_norm, &norm), (counted, &radius), (measured, &radius)] {
            let error = (found / expected.as_f64().unwrap() - 1.0).abs();
            assert!(error < 1e-12, "{found}, not {expected}: {settings:?}");
        }
    }
}
