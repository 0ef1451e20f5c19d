//! Writing steps briefly, and checking what an audit says.

use approx::assert_abs_diff_eq;
use ugks_verify::audit::{Audit, Options, Severity, Verdict, of_step};

pub type Step = Box<dyn Fn(&[f64], f64) -> Vec<f64>>;

/// The cells around one cell of a periodic ring.
pub struct Near<'a> {
    state: &'a [f64],
    components: usize,
    cell: usize,
}

impl Near<'_> {
    pub fn at(&self, offset: isize) -> &[f64] {
        let cells = (self.state.len() / self.components) as isize;
        let cell = (self.cell as isize + offset).rem_euclid(cells) as usize;
        &self.state[cell * self.components..][..self.components]
    }
}

/// The state with each cell replaced by `rule` of its neighbourhood.
pub fn each_cell(state: &[f64], components: usize, rule: impl Fn(&Near) -> Vec<f64>) -> Vec<f64> {
    (0..state.len() / components).flat_map(|cell| rule(&Near { state, components, cell })).collect()
}

/// The same step for components that are multiplied by `units`.
pub fn in_units(step: Step, units: Vec<f64>) -> Step {
    Box::new(move |state, dt| {
        let own: Vec<f64> = state.iter().zip(units.iter().cycle()).map(|(value, unit)| value / unit).collect();
        step(&own, dt).iter().zip(units.iter().cycle()).map(|(value, unit)| value * unit).collect()
    })
}

/// The step with its input and output passed through `round`.
pub fn rounded(step: Step, round: fn(f64) -> f64) -> Step {
    let all = move |values: &[f64]| values.iter().map(|&value| round(value)).collect::<Vec<_>>();
    Box::new(move |state, dt| all(&step(&all(state), dt)))
}

pub fn to_single(value: f64) -> f64 {
    f64::from(value as f32)
}

pub fn about(state: &[f64], mut options: Options) -> Options {
    options.about = Some(state.to_vec());
    options
}

#[track_caller]
pub fn expect(verdict: Verdict, options: &Options, step: &Step) -> Audit {
    let found = of_step(options, step).unwrap();
    assert_eq!(found.verdict, verdict, "\n{found}");
    found
}

/// The spectral limit of a scan must be `limit`, to the relative `tolerance`.
#[track_caller]
pub fn assert_limit(found: &Audit, limit: f64, tolerance: f64) {
    let error = found.dt_spectral.map_or(f64::NAN, |found| (found / limit - 1.0).abs());
    assert!(error <= tolerance, "the limit should be {limit}\n{found}");
}

/// The waves must have these speeds, to the `tolerance` and to their own error bars.
#[track_caller]
pub fn assert_speeds(found: &Audit, speeds: &[f64], tolerance: f64) {
    assert_eq!(found.waves.len(), speeds.len(), "\n{found}");
    for (wave, &speed) in found.waves.iter().zip(speeds) {
        assert_abs_diff_eq!(wave.speed, speed, epsilon = tolerance);
        assert!((wave.speed - speed).abs() <= wave.speed_uncertainty + 1e-14 * speed.abs(), "{wave:?}\n{found}");
    }
}

#[track_caller]
pub fn assert_says(found: &Audit, topic: &str, severity: Severity, words: &str) {
    let mut findings = found.findings.iter().filter(|finding| finding.topic == topic);
    assert!(findings.any(|finding| finding.severity == severity && finding.text.contains(words)), "\n{found}");
}
