//! D2Q9 with BGK collisions in a flow, by the engine and by pylbm, on the same wave vectors.

use std::f64::consts::TAU;
use std::process::Command;
use std::time::Instant;

use rayon::prelude::*;
use ugks_verify::audit::{self, Options};
use ugks_verify::stability::blocks::Blocks;
use ugks_verify::stability::noise::Noise;
use ugks_verify::stability::reading::Criterion;
use ugks_verify::stability::stencil::StencilStep;
use ugks_verify::stability::step::Step;
use ugks_verify::stability::waves::WaveVector;

use crate::yardsticks::{against_target, python, run};

const RELAXATION_TIME: f64 = 0.503;
const FLOW: [f64; 2] = [0.2, 0.0];

/// The wave numbers along each axis.
const SIDE: usize = 128;

const TARGET: f64 = 20.0;

fn link(k: usize) -> [isize; 2] {
    [k as isize / 3 - 1, k as isize % 3 - 1]
}

fn equilibrium(density: f64, [u, v]: [f64; 2]) -> [f64; 9] {
    std::array::from_fn(|k| {
        let [x, y] = link(k).map(|along| along as f64);
        let weight = 4.0 / 9.0 / 4f64.powf(x * x + y * y);
        let along = x * u + y * v;
        density * weight * (1.0 + 3.0 * along + 4.5 * along * along - 1.5 * (u * u + v * v))
    })
}

fn collide(f: [f64; 9]) -> [f64; 9] {
    let density: f64 = f.iter().sum();
    let flow = [0, 1].map(|axis| (0..9).map(|k| link(k)[axis] as f64 * f[k]).sum::<f64>() / density);
    let target = equilibrium(density, flow);
    std::array::from_fn(|k| f[k] + (target[k] - f[k]) / RELAXATION_TIME)
}

/// Stream, then collide.
fn step(f: &[f64], shape: &[usize]) -> Vec<f64> {
    let source = |cell: usize, k: usize| {
        let [i, j] = [0, 1].map(|axis| {
            let here = [cell / shape[1], cell % shape[1]][axis];
            (here as isize - link(k)[axis]).rem_euclid(shape[axis] as isize) as usize
        });
        f[(i * shape[1] + j) * 9 + k]
    };
    (0..f.len() / 9).flat_map(|cell| collide(std::array::from_fn(|k| source(cell, k)))).collect()
}

/// The linearised step: the block of each link has that link's column of the collision's Jacobian.
fn stencil() -> StencilStep {
    const NUDGE: f64 = 1e-5;
    let mut coefficients = vec![0.0; 9 * 81];
    for k in 0..9 {
        let [above, below] = [NUDGE, -NUDGE].map(|nudge| {
            let mut f = equilibrium(1.0, FLOW);
            f[k] += nudge;
            collide(f)
        });
        (0..9).for_each(|row| coefficients[81 * k + 9 * row + k] = (above[row] - below[row]) / (2.0 * NUDGE));
    }
    let offsets = (0..9).map(|k| [-link(k)[0], -link(k)[1], 0]).collect();
    StencilStep::new(Blocks::new(2, 9, offsets, coefficients).expect("nine blocks"), &Noise::relative(1e-10))
}

/// The largest spectral radius on pylbm's grid. As in the engine's own search, ξ stands for −ξ too.
fn largest_radius() -> f64 {
    let step = stencil();
    let wave_number = |index: usize| TAU * index as f64 / SIDE as f64;
    let radius = |index: usize| {
        let xi = WaveVector([wave_number(index / SIDE), wave_number(index % SIDE), 0.0]);
        step.read(Criterion::Spectrum, xi, 0.0).size()
    };
    (0..(SIDE / 2 + 1) * SIDE).into_par_iter().map(radius).reduce(|| 0.0, f64::max)
}

/// The seconds of the fastest of three runs, and their result.
fn best_of_three(work: impl Fn() -> f64) -> (f64, f64) {
    let timed = |_| {
        let start = Instant::now();
        let result = work();
        (start.elapsed().as_secs_f64(), result)
    };
    (0..3).map(timed).min_by(|x, y| x.0.total_cmp(&y.0)).expect("three runs")
}

pub fn compare() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/audit/pylbm_d2q9.py");
    let arguments = [RELAXATION_TIME, FLOW[0], FLOW[1], SIDE as f64].map(|value| value.to_string());
    let printed = run(Command::new(python()).arg(script).args(arguments));
    let figures: Vec<f64> = printed.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let &[.., their_seconds, their_radius] = figures.as_slice() else { panic!("pylbm printed {printed:?}") };
    println!("D2Q9 on {SIDE} × {SIDE} wave vectors");
    println!("  pylbm:      {their_seconds:.3} s, radius {their_radius:.9}");

    let (seconds, radius) = best_of_three(largest_radius);
    let (threads, speed_up) = (rayon::current_num_threads(), their_seconds / seconds);
    println!("  the engine: {seconds:.3} s on {threads} threads, radius {radius:.9}");
    println!("  {speed_up:.1} times as fast; {}", against_target(speed_up, TARGET));
    assert!((radius - their_radius).abs() < 1e-8, "the radii differ");
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    let (seconds, _) = one_thread.install(|| best_of_three(largest_radius));
    println!("  on one thread: {seconds:.3} s, {:.1} times as fast", their_seconds / seconds);

    let mut options = Options::at(9, 1.0);
    options.dimension = 2;
    options.about = Some(equilibrium(1.0, FLOW).to_vec());
    let (seconds, peak) = best_of_three(|| {
        let found = audit::of_grid_step(&options, |f, shape, _| step(f, shape)).expect("an audit");
        found.spectral_radius.expect("a spectral radius")
    });
    println!("  a whole audit of the nonlinear step, which climbs to the peak: {seconds:.3} s, radius {peak:.9}");
    assert!(peak >= their_radius - 1e-8, "the audit missed the peak");
}
