//! A kinetic step with 200 components, searched over Δt by this version and by the first release.
//!
//! Both start the same program for each step, which is this benchmark itself.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use wait_timeout::ChildExt;

use crate::yardsticks::{against_target, released};

pub const STEP_FLAG: &str = "--kinetic-step";

const VELOCITIES: usize = 200;
const FASTEST: f64 = 5.0;
const TAU: f64 = 0.1;
const DT_MAX: f64 = 1.0;

const TARGET: f64 = 10.0;

/// The release takes many minutes, so it is stopped after this many times as long as this version took.
const PATIENCE: f64 = 12.0;

/// The release must find the step stable this far below the limit, and unstable this far above it.
const AGREEMENT: f64 = 1e-4;

/// Upwind transport, and then implicit BGK collisions that conserve mass, momentum and energy.
fn step(f: &[f64], dt: f64) -> Vec<f64> {
    let velocity = |k: usize| FASTEST * (2.0 * k as f64 / (VELOCITIES - 1) as f64 - 1.0);
    let maxwellian = |k: usize| (-(velocity(k) - 0.3).powi(2)).exp();
    let weighted = |x: &[f64], y: &[f64]| (0..VELOCITIES).map(|k| maxwellian(k) * x[k] * y[k]).sum::<f64>();
    let mut invariants: Vec<Vec<f64>> = Vec::new();
    for power in 0..3 {
        let mut next: Vec<f64> = (0..VELOCITIES).map(|k| velocity(k).powi(power)).collect();
        for earlier in &invariants {
            let overlap = weighted(earlier, &next);
            next.iter_mut().zip(earlier).for_each(|(value, earlier)| *value -= overlap * earlier);
        }
        let length = weighted(&next, &next).sqrt();
        invariants.push(next.iter().map(|value| value / length).collect());
    }

    let cells: Vec<&[f64]> = f.chunks(VELOCITIES).collect();
    let ratio = dt / TAU;
    let mut next = Vec::with_capacity(f.len());
    for (i, cell) in cells.iter().enumerate() {
        let upwind = |k: usize| cells[(i + if velocity(k) > 0.0 { cells.len() - 1 } else { 1 }) % cells.len()][k];
        let moved: Vec<f64> =
            (0..VELOCITIES).map(|k| cell[k] - dt * velocity(k).abs() * (cell[k] - upwind(k))).collect();
        let moments: Vec<f64> =
            invariants.iter().map(|psi| psi.iter().zip(&moved).map(|(psi, f)| psi * f).sum()).collect();
        for (k, moved) in moved.iter().enumerate() {
            let shape: f64 = invariants.iter().zip(&moments).map(|(psi, moment)| psi[k] * moment).sum();
            next.push((moved + ratio * maxwellian(k) * shape) / (1.0 + ratio));
        }
    }
    next
}

pub fn step_standard_input(dt: f64) {
    let text = std::io::read_to_string(std::io::stdin()).expect("a state");
    let state: Vec<f64> = text.split_whitespace().map(|word| word.parse().expect("a number")).collect();
    let mut out = BufWriter::new(std::io::stdout().lock());
    for cell in step(&state, dt).chunks(VELOCITIES) {
        cell.iter().try_for_each(|value| write!(out, "{value:e} ")).and_then(|()| writeln!(out)).expect("a reader");
    }
    out.flush().expect("a reader");
}

/// The seconds that an audit took, and its result unless it was stopped at the `deadline`.
fn audit(binary: &Path, flag: &str, dt: f64, deadline: f64) -> (f64, Option<Value>) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let result = folder.path().join("result.json");
    let this_program = std::env::current_exe().expect("this program's path");
    let solver = shell_words::join([&this_program.to_string_lossy(), STEP_FLAG, "{dt}"]);
    let mut command = Command::new(binary);
    command.args([
        "audit",
        "--json",
        "--exec",
        &solver,
        "--components",
        &VELOCITIES.to_string(),
        flag,
        &dt.to_string(),
    ]);
    command.env("TMPDIR", folder.path()).stdout(Stdio::from(std::fs::File::create(&result).expect("a file")));

    let start = Instant::now();
    let mut child = command.spawn().expect("the binary starts");
    let ended = child.wait_timeout(Duration::from_secs_f64(deadline)).expect("the binary runs").is_some();
    let seconds = start.elapsed().as_secs_f64();
    let _ = child.kill();
    let _ = child.wait();
    let read = || serde_json::from_slice(&std::fs::read(&result).expect("a result")).expect("a result in JSON");
    (seconds, ended.then(read))
}

pub fn compare() {
    const AN_HOUR: f64 = 3600.0;
    let (ours, theirs) = (Path::new(env!("CARGO_BIN_EXE_ugks-verify")), released());
    println!("A kinetic step with {VELOCITIES} components, searched up to Δt = {DT_MAX}");
    let (seconds, found) = audit(ours, "--dt-max", DT_MAX, AN_HOUR);
    let found = found.expect("the audit ends");
    let limit = found["dt_spectral"].as_f64().expect("a limit");
    println!("  this version: {seconds:.2} s, {} runs, limit {limit:.7}", found["runs"]);

    let (their_seconds, their_result) = audit(&theirs, "--dt-max", DT_MAX, PATIENCE * seconds);
    let speed_up = their_seconds / seconds;
    let bound = match &their_result {
        Some(found) => {
            println!("  the release:  {their_seconds:.2} s, {} runs, limit {}", found["runs"], found["dt_spectral"]);
            ""
        }
        None => {
            println!("  the release:  stopped unfinished after {their_seconds:.1} s");
            "more than "
        }
    };
    println!("  {bound}{speed_up:.1} times as fast; {}", against_target(speed_up, TARGET));

    for (dt, grows) in [(limit * (1.0 - AGREEMENT), false), (limit * (1.0 + AGREEMENT), true)] {
        let (seconds, found) = audit(&theirs, "--dt", dt, AN_HOUR);
        let radius = found.and_then(|found| found["spectral_radius"].as_f64()).expect("a spectral radius");
        println!("  at Δt = {dt:.7} alone the release takes {seconds:.1} s, and finds the radius {radius:.7}");
        assert_eq!(radius > 1.0 + 0.1 * AGREEMENT, grows, "the two versions disagree");
    }
}
