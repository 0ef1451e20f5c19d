//! The two theorems for a gas, at the CFL boundary.

use std::f64::consts::PI;

use ugks_verify::gas::{Conserved, GasGain, GasParams, GasScheme, GasSettings, GasSimulation, GasState};
use ugks_verify::model::Quadrature;
use ugks_verify::stability::amplification::{Decision, rounding};

use super::decode::Input;

/// `split` in any dimension or `dugks` on a line, on any small grid.
fn case(input: &mut Input) -> GasSettings {
    let (scheme, dim) = input.pick(&[
        (GasScheme::Dugks, 1),
        (GasScheme::Split, 1),
        (GasScheme::Dugks, 1),
        (GasScheme::Split, 2),
        (GasScheme::Split, 3),
    ]);
    let mut settings = GasSettings::new(scheme);
    let nodes = 2 + input.count([10, 2, 1][dim - 1]);
    (settings.dim, settings.nodes, settings.dc) =
        (Some(dim), Some(nodes), Some(input.between(2.0, 9.0) / nodes as f64));
    settings.quadrature = Some(input.pick(&[Quadrature::Uniform, Quadrature::GaussHermite]));
    settings.model = Some(input.pick(Conserved::ALL));
    settings.internal = (settings.model == Some(Conserved::Gas)).then(|| input.pick(&[0.0, 2.0]));
    (settings.a, settings.centre) = (Some(input.between(-1.5, 1.5)), input.pick(&[None, Some(0.0)]));
    settings.tie = Some(input.pick(&[0.5, 1.0]));
    settings
}

/// The factor on the norm in each of a few steps from arbitrary data.
fn factors(params: &GasParams, input: &mut Input) -> Vec<f64> {
    let gas = params.gas();
    let shape: Vec<usize> = (0..gas.dim()).map(|_| input.count(3)).collect();
    let values = (0..shape.iter().product::<usize>() * gas.components()).map(|_| input.between(-1.0, 1.01)).collect();
    let mut simulation = GasSimulation::new(params, &GasState::new(gas, &shape, values).unwrap()).unwrap();
    (0..4).filter_map(|_| simulation.step()).collect()
}

/// Up to CFL number 1 the norm of `split` does not grow, and no eigenvalue of either scheme does.
pub fn gas_inside(bytes: &[u8]) {
    gas_inside_of(bytes, 1.0);
}

/// The same, claimed up to this CFL number.
pub fn gas_inside_of(bytes: &[u8], boundary: f64) {
    let input = &mut Input(bytes);
    let mut settings = case(input);
    settings.ratio = Some(input.decades(-9.0, 7.0));
    settings.cfl = Some(boundary * (1.0 - input.pick(&[0.0, 1.0]) * input.distance()));
    let Ok(params) = settings.params() else { return };
    let mut part = |_| {
        let parts = [PI, input.between(-PI, PI), input.decades(-6.0, 0.0)];
        input.pick(&parts)
    };
    let xi: Vec<f64> = (0..params.gas().dim()).map(&mut part).collect();
    let gain = GasGain::at(&params, &xi).unwrap();
    let is_split = settings.scheme == GasScheme::Split;
    let tolerance = rounding(params.gas().components());
    let norm_grows = is_split
        && (gain.by_norm != Decision::Stable
            || !factors(&params, input).iter().all(|&factor| factor <= 1.0 + tolerance));
    let grows = norm_grows || gain.by_spectrum == Decision::Unstable || gain.spectral_radius.is_nan();
    assert!(!grows, "a gas grows within the boundary: {gain:?} for {settings:?}");
}

/// Just beyond it the sawtooth grows, if collisions are rare enough.
pub fn gas_outside(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let (mut settings, distance) = (case(input), input.distance().max(1e-9));
    (settings.cfl, settings.ratio) = (Some(1.0 + distance), Some(distance * input.decades(-6.0, -1.0)));
    let Ok(params) = settings.params() else { return };
    let gain = GasGain::at(&params, &vec![PI; params.gas().dim()]).unwrap();
    assert_eq!(gain.by_spectrum, Decision::Unstable, "{gain:?} for {settings:?}");
}
