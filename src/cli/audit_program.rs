//! Auditing a program that is given on the command line.

use std::time::Duration;

use super::audit_progress::AuditProgress;
use super::{interrupt, output};
use crate::audit::program::{self, Program};
use crate::audit::{self, Audit, Options};
use crate::model::require_within;
use crate::{Error, Result};

/// A command, and how to run it.
pub(super) struct Exec<'a> {
    pub command: &'a str,
    pub serve: bool,
    /// The time limit of one run, in seconds.
    pub timeout: f64,
    /// Whether the flags give a time step, or leave it at its default.
    pub has_time_step: bool,
}

pub(super) fn audit(exec: &Exec, options: &Options) -> Result<Audit> {
    require_within("timeout", exec.timeout, 1e-3, 1e6)?;
    let program = Program::new(exec.command, options.components, Duration::from_secs_f64(exec.timeout))?;
    let program = program.serving(exec.serve)?;
    if options.scan && !program.learns_dt() {
        return Err(Error::parameter("dt-max", "needs {dt} in the command, or the program cannot learn the time step"));
    }
    if let Some(word) = program.shell_syntax() {
        output::warning(&format!("no shell runs the command, so the program gets {word:?} as an argument"));
    }
    let learns_shape = exec.serve || ["{nx}", "{ny}", "{nz}"].iter().any(|axis| program.mentions(axis));
    if options.dimension > 1 && options.fixed_shape().is_none() && !learns_shape {
        let problem =
            "needs {nx}, {ny} or {nz} in the command, --serve or --cells, or the program cannot learn the grid";
        return Err(Error::parameter("dim", problem));
    }
    interrupt::on_interrupt(|| program::abandon(interrupt::INTERRUPTED));
    if program.mentions("{dt}") && !exec.has_time_step {
        let step = &mut |state: &[f64], shape: &[usize], dt| program.step(state, shape, dt);
        if !audit::ignores_the_time_step(options, step)? {
            return Err(Error::parameter("dt", "or --dt-max is required, since the command has {dt}"));
        }
    }
    let progress = AuditProgress::new();
    let (mut runs, expected) = (0, if options.scan { 45 } else { 5 });
    let mut step = |state: &[f64], shape: &[usize], dt| {
        runs += 1;
        progress.running(runs, expected);
        program.step(state, shape, dt)
    };
    let found = audit::of_fallible_step(options, &mut step, &|name, share| progress.searching(name, share))?;
    drop(progress);
    if let Some(complaint) = program.finish()? {
        output::warning(&complaint);
    }
    Ok(found)
}
