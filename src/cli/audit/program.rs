//! Auditing a program that is given on the command line.

use std::time::Duration;

use super::Args;
use super::progress::AuditProgress;
use crate::audit::program::{self, CommandLine, Program, Protocol, TimeLimit};
use crate::audit::solver::Request;
use crate::audit::{self, Audit, Options};
use crate::cli::{interrupt, output};
use crate::model::require_within;
use crate::{Error, Result};

/// Without `--timeout`, the seconds for an answer, and for the first while the program is busy.
const USUAL_SECONDS: [f64; 2] = [30.0, 600.0];

pub(super) fn audit(command: &str, args: &Args, options: &Options) -> Result<Audit> {
    args.timeout.map(|seconds| require_within("timeout", seconds, 1e-3, 1e6)).transpose()?;
    let [each, first] = USUAL_SECONDS.map(|usual| Duration::from_secs_f64(args.timeout.unwrap_or(usual)));
    let time_limit = TimeLimit { each, first, has_answered: false };
    let protocol = match (args.serve, args.binary) {
        (true, true) => Protocol::Binary,
        (true, false) => Protocol::Text,
        (false, _) => Protocol::SingleRuns,
    };
    let command = CommandLine::parse("exec", command)?;
    let about_command =
        args.about_exec.as_ref().map(|command| CommandLine::parse("about-exec", command)).transpose()?;
    let mut program = Program::new(&command, protocol, options, time_limit)?;
    require_placeholders(&command, about_command.as_ref(), args.serve, options)?;

    interrupt::on_interrupt(|| program::abandon(interrupt::INTERRUPTED));
    let progress = AuditProgress::new(options);
    let step = &mut |request: &Request| {
        progress.count_a_run();
        program.step(request)
    };
    let about = &mut |values: &[f64]| {
        about_command.as_ref().map(|command| program::printed_state(command, options, values, time_limit)).transpose()
    };
    if command.mentions("dt") && !options.has_time_step && !audit::ignores_the_time_step(options, step, about)? {
        return Err(Error::parameter("dt", "or --dt-max is required, since the command has {dt}"));
    }
    let found = audit::of_program(options, step, about, &|name, share| progress.searching(name, share));
    drop(progress);
    // Answers that were out of step explain any other error.
    if let Some(complaint) = program.finish()?.filter(|_| found.is_ok()) {
        output::warning(&complaint);
    }
    found
}

/// Refuses commands that cannot learn what the audit varies.
fn require_placeholders(
    command: &CommandLine,
    about: Option<&CommandLine>,
    serves: bool,
    options: &Options,
) -> Result<()> {
    if options.scan && !serves && !command.mentions("dt") {
        return Err(Error::parameter("dt-max", "needs {dt} in the command, or the program cannot learn the time step"));
    }
    let learns_shape = serves || ["nx", "ny", "nz"].iter().any(|axis| command.mentions(axis));
    if options.dimension > 1 && options.fixed_shape().is_none() && !learns_shape {
        let problem =
            "needs {nx}, {ny} or {nz} in the command, --serve or --cells, or the program cannot learn the grid";
        return Err(Error::parameter("dim", problem));
    }
    options.validate()?;
    let commands = || [command].into_iter().chain(about);
    if let Some(unused) =
        options.vary.iter().find(|parameter| !commands().any(|command| command.mentions(&parameter.name)))
    {
        return Err(Error::parameter("vary", format!("needs {{{}}} in --exec or in --about-exec", unused.name)));
    }
    for word in commands().filter_map(CommandLine::shell_syntax) {
        output::warning(&format!("no shell runs the command, so the program gets {word:?} as an argument"));
    }
    Ok(())
}
