//! Running someone else's program, with no shell and under a time limit.

mod answer;
mod command_line;
mod process;
mod server;
mod single_run;

use std::cell::RefCell;
use std::time::Duration;

use command_line::CommandLine;
pub(crate) use process::abandon;
use server::Service;

use crate::numeric::significant;
use crate::{Error, Result};

/// A command that takes one step each time it is run or, if it serves, each time it is asked.
pub(crate) struct Program {
    command: CommandLine,
    components: usize,
    time_limit: Duration,
    service: Option<RefCell<Service>>,
}

impl Program {
    pub fn new(command: &str, components: usize, time_limit: Duration) -> Result<Self> {
        Ok(Self { command: CommandLine::parse(command)?, components, time_limit, service: None })
    }

    /// With `serve`, the program is started once and gets its requests on standard input.
    pub fn serving(self, serve: bool) -> Result<Self> {
        if let Some(placeholder) = self.command.any_placeholder().filter(|_| serve) {
            let problem = format!(
                "starts the program once, so {placeholder} has no place in the command: \
                 the time step, the cells and the state come on standard input"
            );
            return Err(Error::parameter("serve", problem));
        }
        Ok(Self { service: serve.then(RefCell::default), ..self })
    }

    pub fn mentions(&self, placeholder: &str) -> bool {
        self.command.mentions(placeholder)
    }

    /// Whether the program is told the time step.
    pub fn learns_dt(&self) -> bool {
        self.service.is_some() || self.mentions("{dt}")
    }

    /// A word that a shell would have acted on, and that the program gets as it stands.
    pub fn shell_syntax(&self) -> Option<&str> {
        self.command.shell_syntax()
    }

    /// One step of `state`, on a grid with so many cells along each of its `axes`.
    pub fn step(&self, state: &[f64], axes: &[usize], dt: f64) -> Result<Vec<f64>> {
        let request = command_line::Request { state, components: self.components, axes, dt };
        let answer = match &self.service {
            Some(service) => service.borrow_mut().step(&self.command, &request, self.time_limit)?,
            None => single_run::step(&self.command, &request, self.time_limit)?,
        };
        answer.map_err(|problem| {
            let cells = axes.iter().map(usize::to_string).collect::<Vec<_>>().join("x");
            let time_step = if self.learns_dt() { format!(" at Δt = {}", significant(dt, 6)) } else { String::new() };
            Error::Failed(format!("{}, given {cells} cells{time_step}, {problem}", self.command.name()))
        })
    }

    /// Ends a program that serves. Returns a warning if it ended badly, though its answers stand.
    ///
    /// # Errors
    /// It wrote more rows than it was asked for, so that no answer can be trusted.
    pub fn finish(&self) -> Result<Option<String>> {
        let Some(service) = &self.service else { return Ok(None) };
        let name = self.command.name();
        match service.borrow_mut().finish(self.time_limit) {
            Ok(complaint) => Ok(complaint.map(|complaint| format!("{name}, at the end of its input, {complaint}"))),
            Err(problem) => Err(Error::Failed(format!("{name} {problem}"))),
        }
    }
}
