//! The O(K) norm beside faer's singular values, and how the norm limit scales with K.
//!
//! After criterion's timings, the two sides of each ratio run in alternation, so that they meet the
//! same load, and the median and quartiles of the rounds' ratios are printed beside the target.

mod support;

use std::hint::black_box;

use criterion::{Criterion, SamplingMode};
use support::{ROUNDS, Work, quartiles, timed, verdict};
use ugks_verify::fourier::{Stability, Symbol};
use ugks_verify::model::{Params, Settings};
use ugks_verify::scheme::Part;

/// a/√θ, Δt/τ, the CFL number and ξ. Every time is the mean over these regimes.
const REGIMES: [[f64; 4]; 6] = [
    [1.0, 1.0, 1.0, 1.0],
    [1.0, 0.01, 0.9, 0.3],
    [1.0, 100.0, 4.0, 0.01],
    [0.05, 1e4, 1.5, 2.0],
    [10.0, 1.0, 1.5, 3.0],
    [3.0, 0.1, 2.0, 2.5],
];

fn params(velocities: usize, [a, ratio, cfl, _]: [f64; 4]) -> Params {
    let mut settings = Settings::default();
    (settings.k, settings.a, settings.ratio, settings.cfl) = (Some(velocities / 2), Some(a), Some(ratio), Some(cfl));
    settings.params().unwrap()
}

/// Times both sides, each repeated so often in a round. Returns a line on the first one's time as a
/// multiple of the second's, and that multiple.
fn compare(criterion: &mut Criterion, title: &str, mut sides: [(&str, u64, Work); 2]) -> (String, f64) {
    let mut group = criterion.benchmark_group(title);
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    for (name, _, work) in &mut sides {
        group.bench_function(*name, |bencher| bencher.iter_custom(|passes| work(passes) / REGIMES.len() as u32));
    }
    group.finish();
    let microseconds = |(_, repeats, work): &mut (&str, u64, Work)| {
        1e6 * work(*repeats).as_secs_f64() / (*repeats as f64 * REGIMES.len() as f64)
    };
    let rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| sides.each_mut().map(microseconds)).collect();
    let [first, second] =
        [0, 1].map(|side| format!("{} {:.1} µs", sides[side].0, quartiles(rounds.iter().map(|round| round[side]))[1]));
    let [low, ratio, high] = quartiles(rounds.iter().map(|[first, second]| first / second));
    (format!("{title}: {first}, {second}; {ratio:.1} times the time (quartiles {low:.1} to {high:.1})"), ratio)
}

/// The fast side builds its symbol each time; the dense side is handed the finished matrix.
fn norm(criterion: &mut Criterion, velocities: usize, least: u64) -> String {
    let cases = REGIMES.map(|regime| (params(velocities, regime), regime[3]));
    let matrices = cases.each_ref().map(|(params, xi)| {
        let symbol = Symbol::new(params, Part::Step);
        approx::assert_relative_eq!(symbol.norm(*xi), symbol.dense_norm(*xi), max_relative = 1e-12);
        let rows = symbol.matrix(*xi);
        faer::Mat::from_fn(velocities, velocities, |i, j| rows[i][j])
    });
    let mut dense = timed(|| drop(black_box(matrices.each_ref().map(|matrix| black_box(matrix).singular_values()))));
    let mut fast = timed(|| {
        black_box(cases.each_ref().map(|(params, xi)| Symbol::new(black_box(params), Part::Step).norm(*xi)));
    });
    let sides: [(_, _, Work); 2] = [("faer's singular values", 1, &mut dense), ("O(K) norm", least, &mut fast)];
    let (line, ratio) = compare(criterion, &format!("norm, {velocities} velocities"), sides);
    format!("{line}; target at least {least}: {}", if ratio >= least as f64 { "met" } else { "MISSED" })
}

fn limit(criterion: &mut Criterion) -> String {
    let [mut large, mut small] = [2001, 201].map(|velocities| {
        let cases = REGIMES.map(|regime| params(velocities, regime));
        timed(move || {
            black_box(cases.each_ref().map(|params| Stability::of(black_box(params.model())).unwrap().norm_limit()));
        })
    });
    let sides: [(_, _, Work); 2] = [("2,001 velocities", 1, &mut large), ("201 velocities", 10, &mut small)];
    let (line, ratio) = compare(criterion, "norm limit", sides);
    line + &verdict(ratio, 12.0)
}

fn main() {
    let Some(mut criterion) = support::criterion() else { return };
    let lines = [norm(&mut criterion, 65, 40), norm(&mut criterion, 201, 200), limit(&mut criterion)];
    criterion.final_summary();
    println!("Medians of {ROUNDS} alternating rounds, each the mean over {} regimes, on one thread:", REGIMES.len());
    println!("{}", lines.join("\n"));
}
