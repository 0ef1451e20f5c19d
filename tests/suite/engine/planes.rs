//! Two and three dimensions, and steps that only decide.

use std::sync::atomic::{AtomicUsize, Ordering};

use approx::assert_relative_eq;
use ugks_verify::stability::amplification::Criterion::{self, Spectrum};
use ugks_verify::stability::amplification::{Amplification, Decision};
use ugks_verify::stability::blocks::Blocks;
use ugks_verify::stability::dense::Matrix;
use ugks_verify::stability::intervals::Scan;
use ugks_verify::stability::outcome::Cause;
use ugks_verify::stability::search::Search;
use ugks_verify::stability::step::Step;
use ugks_verify::stability::waves::{WaveVector, Waves};

use super::steps::*;

/// Forward Euler with central differences, a velocity and the same diffusion along each axis.
fn advection_diffusion(velocity: &[f64], diffusion: f64, dt: f64) -> Blocks {
    let mut entries = vec![([0; 3], 0, 0, 1.0 - 2.0 * dt * diffusion * velocity.len() as f64)];
    for (axis, speed) in velocity.iter().enumerate() {
        for side in [-1, 1] {
            let offset = [0, 1, 2].map(|other| side * isize::from(other == axis));
            entries.push((offset, 0, 0, dt * (diffusion - 0.5 * side as f64 * speed)));
        }
    }
    assemble(velocity.len(), 1, &entries)
}

#[test]
fn limits_count_every_axis() {
    assert_relative_eq!(limit(1.0, &|dt| advection_diffusion(&[0.0; 3], 1.0, dt)), 1.0 / 6.0, max_relative = 2e-7);
    let donor_cell = |dt: f64| {
        assemble(2, 1, &[([0; 3], 0, 0, 1.0 - 1.5 * dt), ([-1, 0, 0], 0, 0, dt), ([0, 1, 0], 0, 0, 0.5 * dt)])
    };
    assert_relative_eq!(limit(2.0, &donor_cell), 2.0 / 3.0, max_relative = 2e-7);
}

#[test]
fn long_waves_are_followed_into_any_direction() {
    // The diffusion along the flow is ν − Δt·|a|²/2.
    for velocity in [&[0.83, -0.31][..], &[0.2, -0.77, 0.53]] {
        let square: f64 = velocity.iter().map(|speed| speed * speed).sum();
        let found = scan(1.0, &|dt| advection_diffusion(velocity, 0.1, dt)).limit.unwrap();
        assert_relative_eq!(found.dt, 0.2 / square, max_relative = 2e-7);
        let Some(Cause::LongWaves(direction)) = found.cause else { panic!("{found:?}") };
        let along: f64 = velocity.iter().zip(direction.0).map(|(speed, part)| speed * part).sum();
        assert_relative_eq!(along * along, square, max_relative = 1e-6);
    }
}

#[test]
fn lattice_boltzmann_grows_at_an_oblique_wave() {
    const FLOW: [f64; 2] = [0.2, 0.0];
    let search = Search::new(Spectrum);
    let peak = search.peak(&exact(d2q9(0.503, FLOW)));
    assert_relative_eq!(peak.size.value, 1.019578, max_relative = 1e-6);
    assert_eq!(peak.decision, Decision::Unstable);
    assert_eq!(search.decide(&exact(d2q9(0.8, FLOW))).decision, Decision::Stable);
}

/// A step that gives no figures. Its radius is Δt times a ridge that peaks at 1, away from any sample.
struct Ridge<'a> {
    dt: f64,
    readings: &'a AtomicUsize,
}

impl Step for Ridge<'_> {
    fn waves(&self) -> Waves {
        Waves::new(2, [1, 1, 0])
    }

    fn components(&self) -> usize {
        1
    }

    fn error(&self, _: Criterion) -> f64 {
        1e-14
    }

    fn symbol(&self, _: Criterion, xi: WaveVector) -> Matrix {
        let height = |sign: f64| {
            let (x, y) = (sign * xi.0[0] - 0.7, sign * xi.0[1] - 0.75);
            1.0 / (6.0 - 3.0 * (x - 2.0 * y).cos() - x.cos() - y.cos())
        };
        Matrix::from_fn(1, 1, |_, _| (self.dt * height(1.0).max(height(-1.0))).into())
    }

    fn cost(&self) -> f64 {
        0.01
    }

    fn read(&self, criterion: Criterion, xi: WaveVector, growth: f64) -> Amplification {
        self.readings.fetch_add(1, Ordering::Relaxed);
        Amplification::decided(self.measure(criterion, xi).decide(growth))
    }
}

#[test]
fn decisions_alone_give_the_limit_and_the_peak_in_few_readings() {
    let readings = AtomicUsize::new(0);
    let mut scan = Scan::new(Search::new(Spectrum), (1..20).map(|step| 0.17 * f64::from(step)).collect());
    scan.first_only = true;
    let found = scan.run(&mut |dt| Ok(Box::new(Ridge { dt, readings: &readings }))).unwrap();
    assert_relative_eq!(found.limit.unwrap().dt, 1.0, max_relative = 2e-7);
    assert!(readings.load(Ordering::Relaxed) < 3000, "{readings:?}");
    let peak = scan.search.peak(&Ridge { dt: 1.5, readings: &readings });
    assert_relative_eq!(peak.size.value, 1.5, max_relative = 1e-7);
}
