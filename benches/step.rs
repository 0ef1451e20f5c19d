//! The fast step beside a C loop and beside a copy of the state, and the peak memory of `run`.
//!
//! After criterion's timings, the two sides of each ratio run in alternation, so that they meet the
//! same load, and the median and quartiles of the rounds' ratios are printed beside the target.

mod support;

use std::f64::consts::TAU;
use std::hint::black_box;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use support::{ROUNDS, Work, quartiles, timed, verdict};
use ugks_verify::model::{Params, Settings, State};
use ugks_verify::scheme::Simulation;

const K: usize = 32;
const VELOCITIES: usize = 2 * K + 1;
const SMALL: usize = 4096;
const LARGE: usize = 1_000_000;

/// benches/step.c, compiled and waiting for numbers of steps.
struct Baseline {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Baseline {
    fn start(params: &Params, processor: &str) -> Self {
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("step-baseline");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/step.c");
        let mut gcc = Command::new("gcc");
        gcc.args(["-O3", &format!("-march={processor}"), "-ffast-math", "-o"]).args([&program, &source]).arg("-lm");
        for (name, value) in [("DC", params.grid().dc().unwrap()), ("DT", params.dt()), ("RATIO", params.ratio())] {
            gcc.arg(format!("-D{name}={value:?}"));
        }
        assert!(gcc.status().expect("this benchmark needs gcc").success());
        let mut command = Command::new(program);
        command.arg(SMALL.to_string()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        Self { answers: BufReader::new(process.stdout.take().unwrap()), process }
    }

    /// The time that the program measured, and its norm.
    fn advance(&mut self, steps: u64) -> (Duration, f64) {
        writeln!(self.process.stdin.as_ref().unwrap(), "{steps}").unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        let (seconds, norm) = line.trim().split_once(' ').unwrap();
        (Duration::from_secs_f64(seconds.parse().unwrap()), norm.parse().unwrap())
    }
}

impl Drop for Baseline {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}

fn sine(params: &Params, cells: usize) -> State {
    let u = (0..cells).map(|i| (TAU * (i as f64 + 0.5) / cells as f64).sin());
    State::equilibrium(params.grid().velocities(), u.collect())
}

fn stepping(mut simulation: Simulation) -> impl FnMut(u64) -> Duration {
    timed(move || {
        black_box((simulation.step(), simulation.norm()));
    })
}

/// Times both sides, and returns a line on the first one's time as a multiple of the second's.
fn compare(
    criterion: &mut Criterion,
    title: &str,
    cells: usize,
    mut sides: [(&str, Work); 2],
    target: Option<f64>,
) -> String {
    let values = cells * VELOCITIES;
    let mut group = criterion.benchmark_group(title);
    group.throughput(Throughput::Elements(values as u64)).sampling_mode(SamplingMode::Flat).sample_size(10);
    for (name, work) in &mut sides {
        group.bench_function(*name, |bencher| bencher.iter_custom(&mut **work));
    }
    group.finish();
    let steps = 4_000_000_usize.div_ceil(values);
    let nanoseconds = |(_, work): &mut (&str, Work)| work(steps as u64).as_nanos() as f64 / (steps * values) as f64;
    let rounds: Vec<[f64; 2]> = (0..ROUNDS).map(|_| sides.each_mut().map(nanoseconds)).collect();
    let [ours, theirs] = [0, 1].map(|side| quartiles(rounds.iter().map(|round| round[side]))[1]);
    let [low, ratio, high] = quartiles(rounds.iter().map(|[ours, theirs]| ours / theirs));
    format!(
        "{title}: {} {ours:.3} ns a value, {} {theirs:.3} ns; {ratio:.2} times the time (quartiles {low:.2} to {high:.2}){}",
        sides[0].0,
        sides[1].0,
        target.map(|most| verdict(ratio, most)).unwrap_or_default()
    )
}

fn beside_c(criterion: &mut Criterion, params: &Params) -> String {
    let simulation = Simulation::new(params, sine(params, SMALL)).unwrap();
    beside(criterion, "65 × 4,096, one thread, with our norms", simulation, Baseline::start(params, "native"))
}

/// Both sides with vectors of four values, whatever wider ones the processor has.
fn beside_c_with_avx2(criterion: &mut Criterion, params: &Params) -> String {
    #[cfg(target_arch = "x86_64")]
    if let Some(simulation) = Simulation::with_avx2(params, sine(params, SMALL)) {
        return beside(criterion, "the same with AVX2", simulation.unwrap(), Baseline::start(params, "x86-64-v3"));
    }
    "AVX2: not measured; this processor lacks it".to_owned()
}

fn beside(criterion: &mut Criterion, title: &str, mut simulation: Simulation, mut baseline: Baseline) -> String {
    for _ in 0..200 {
        simulation.step();
    }
    // Both sides must do the same work. The C loop sums its squares one after another.
    approx::assert_relative_eq!(baseline.advance(200).1, simulation.norm(), max_relative = SMALL as f64 * f64::EPSILON);
    let sides: [(_, Work); 2] =
        [("fast step", &mut stepping(simulation)), ("C loop", &mut |steps| baseline.advance(steps).0)];
    compare(criterion, title, SMALL, sides, Some(0.5))
}

/// The real command from start to exit, beside as many steps of the C loop without its start-up.
fn whole_command(_: &mut Criterion, params: &Params) -> String {
    const STEPS: u64 = 1000;
    let arguments = format!("run --init sine --cells {SMALL} --k {K} --steps {STEPS}");
    let mut command = Command::new(env!("CARGO_BIN_EXE_ugks-verify"));
    command.args(arguments.split(' ')).stdout(Stdio::null()).stderr(Stdio::null());
    let mut ours = timed(|| assert!(command.status().unwrap().success()));
    let mut baseline = Baseline::start(params, "native");
    let shares = (0..ROUNDS).map(|_| ours(1).as_secs_f64() / baseline.advance(STEPS).0.as_secs_f64());
    let [low, share, high] = quartiles(shares);
    let target = verdict(share, 0.5);
    format!("`{arguments}`: {share:.2} times the C loop's time (quartiles {low:.2} to {high:.2}){target}")
}

fn beside_a_copy(criterion: &mut Criterion, params: &Params) -> String {
    let state = sine(params, LARGE);
    let (source, mut target) = (state.f().to_vec(), state.f().to_vec());
    let mut copy = timed(|| black_box(&mut target).copy_from_slice(black_box(&source)));
    let sides: [(_, Work); 2] =
        [("fast step", &mut stepping(Simulation::new(params, state).unwrap())), ("copy", &mut copy)];
    compare(criterion, "65 × 1,000,000", LARGE, sides, Some(1.5))
}

/// Data that fall through every binade, down to 0, and are set up afresh before they spread out.
fn with_tails(criterion: &mut Criterion, params: &Params) -> String {
    let u = (0..SMALL).map(|i| 0.5_f64.powf(i as f64 / 3.0));
    let tails = State::equilibrium(params.grid().velocities(), u.collect());
    let afresh = |state: State| {
        move |steps: u64| {
            let batches = (0..steps).step_by(500).map(|done| (steps - done).min(500));
            batches.map(|steps| stepping(Simulation::new(params, state.clone()).unwrap())(steps)).sum()
        }
    };
    let sides: [(_, Work); 2] = [("vanishing tails", &mut afresh(tails)), ("sine", &mut afresh(sine(params, SMALL)))];
    compare(criterion, "65 × 4,096, by data", SMALL, sides, None)
}

/// The high-water mark of the real command, read while it waits to write its final state.
fn peak_memory() -> String {
    let arguments = format!("run --init sine --cells {LARGE} --k {K} --steps 2 --out /dev/stdout");
    let mut command = Command::new(env!("CARGO_BIN_EXE_ugks-verify"));
    let mut run = command.args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let writing = run.stdout.as_mut().unwrap().read_exact(&mut [0; 4096]);
    let status = writing.and_then(|()| std::fs::read_to_string(format!("/proc/{}/status", run.id())));
    drop(run.stdout.take());
    run.wait().unwrap();
    let kibibytes =
        status.ok().and_then(|text| text.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<f64>().ok());
    kibibytes.map_or("peak memory: not measured; that needs Linux".to_owned(), |kibibytes| {
        let states = kibibytes * 1024.0 / (LARGE * VELOCITIES * size_of::<f64>()) as f64;
        format!("peak memory of `{arguments}`: {states:.2} states{}", verdict(states, 1.3))
    })
}

fn main() {
    let Some(mut criterion) = support::criterion() else { return };
    let mut settings = Settings::default();
    settings.k = Some(K);
    let params = settings.params().unwrap();
    let lines = [beside_c, beside_c_with_avx2, whole_command, beside_a_copy, with_tails]
        .map(|comparison| comparison(&mut criterion, &params));
    criterion.final_summary();
    println!("Medians of {ROUNDS} alternating rounds, with {} threads available:", rayon::current_num_threads());
    println!("{}\n{}", lines.join("\n"), peak_memory());
}
