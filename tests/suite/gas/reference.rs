//! Norms and spectral radii from an independent NumPy model.

use ugks_verify::gas::{GasSettings, dense_gain};

#[test]
fn every_reference_gain_is_matched() {
    let reference: serde_json::Value = serde_json::from_str(include_str!("../../fixtures/gas.json")).unwrap();
    for case in reference["gain"].as_array().unwrap() {
        let mut flags = case.as_object().unwrap().clone();
        let [xi, norm, radius] = ["xi", "norm", "spectral_radius"].map(|key| flags.remove(key).unwrap());
        let xi: Vec<f64> = xi.as_str().unwrap().split(',').map(|part| part.parse().unwrap()).collect();
        let settings: GasSettings = serde_json::from_value(flags.into()).unwrap();
        let found = dense_gain(&settings.params().unwrap(), &xi);
        for (found, expected) in found.into_iter().zip([norm, radius]) {
            let error = (found / expected.as_f64().unwrap() - 1.0).abs();
            assert!(error < 1e-12, "{error:e} in {case}");
        }
    }
}
