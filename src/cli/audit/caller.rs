//! Auditing a step that lives in the process that started this one, as the Python package's does.
//!
//! Each request is a line on standard output, and the values that go either way are little-endian float64:
//! - `step DT NX [NY [NZ]] COMPONENTS [NAME=VALUE…]` and a state ask for the next state;
//! - `about [NAME=VALUE…]` asks for a line with a count, and then a state of so many values;
//! - `progress SHARE TEXT` asks for nothing.

use std::io::{self, BufRead, Read, Write};
use std::sync::atomic::{AtomicU32, Ordering};

use crate::audit::program::real;
use crate::audit::solver::{Failure, Fault, Request};
use crate::audit::{self, Audit, Options};
use crate::files::{bytes_of_values, values_of_bytes};
use crate::{Error, Result};

/// The longest line with a count.
const MAX_LINE: u64 = 32;

pub(super) fn audit(options: &Options, asks_for_states: bool) -> Result<Audit> {
    let named = |values: &[f64]| -> String {
        options
            .vary
            .iter()
            .zip(values)
            .map(|(parameter, &value)| format!(" {}={}", parameter.name, real(value)))
            .collect()
    };
    let step = &mut |request: &Request| {
        let axes: String = request.shape.iter().chain([&options.components]).map(|side| format!(" {side}")).collect();
        let line = format!("step {}{axes}{}", real(request.dt), named(request.parameters));
        let answer = send(&line, request.state).and_then(|()| receive(request.state.len()));
        answer
            .map_err(|cause| Failure { fault: Fault::Unusable, message: format!("the caller did not answer: {cause}") })
    };
    let about = &mut |values: &[f64]| {
        let most = options.components.saturating_mul(options.bounded_cells().unwrap_or(1));
        let state = asks_for_states.then(|| ask_for_a_state(&format!("about{}", named(values)), most));
        state.transpose().map_err(|cause| Error::parameter("about", format!("gave no state: {cause}")))
    };
    let last_percent = AtomicU32::new(u32::MAX);
    let progress = |name: &str, share: f64| {
        if last_percent.swap((100.0 * share) as u32, Ordering::Relaxed) != (100.0 * share) as u32 {
            let _ = send(&format!("progress {share:.2} {name}"), &[]);
        }
    };
    audit::of_program(options, step, about, &progress)
}

fn ask_for_a_state(request: &str, most: usize) -> io::Result<Vec<f64>> {
    send(request, &[])?;
    let mut line = String::new();
    io::stdin().lock().take(MAX_LINE).read_line(&mut line)?;
    let count = line.trim().parse().ok().filter(|count| *count <= most);
    receive(count.ok_or_else(|| io::Error::other(format!("it has {} values, and at most {most} fit", line.trim())))?)
}

fn send(line: &str, values: &[f64]) -> io::Result<()> {
    let mut bytes = format!("{line}\n").into_bytes();
    bytes_of_values(values, &mut bytes);
    let mut out = io::stdout().lock();
    out.write_all(&bytes).and_then(|()| out.flush())
}

fn receive(count: usize) -> io::Result<Vec<f64>> {
    let mut bytes = vec![0; 8 * count];
    io::stdin().read_exact(&mut bytes).map(|()| values_of_bytes(&bytes))
}
