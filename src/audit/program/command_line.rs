//! The words of a command, and what is put in for its placeholders.

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

use crate::files::write_rows;
use crate::{Error, Result};

const PLACEHOLDERS: [&str; 7] = ["{dt}", "{cells}", "{nx}", "{ny}", "{nz}", "{in}", "{out}"];

const SHELL_SYNTAX: [&str; 8] = ["<", ">", ">>", "2>", "2>&1", "|", "&&", ";"];

/// One step that is asked of a program.
pub(super) struct Request<'a> {
    pub state: &'a [f64],
    pub components: usize,
    /// The cells along each axis.
    pub axes: &'a [usize],
    pub dt: f64,
}

impl Request<'_> {
    pub fn cells(&self) -> usize {
        self.axes.iter().product()
    }

    pub fn write_state(&self, out: &mut dyn Write) -> io::Result<()> {
        write_rows(out, self.state, self.components, " ")
    }
}

/// A program and its arguments.
pub(super) struct CommandLine {
    words: Vec<String>,
}

impl CommandLine {
    pub fn parse(command: &str) -> Result<Self> {
        let words = shell_words::split(command).map_err(|_| Error::parameter("exec", "has an unclosed quote"))?;
        if words.is_empty() {
            return Err(Error::parameter("exec", "names no program"));
        }
        Ok(Self { words })
    }

    pub fn name(&self) -> &str {
        &self.words[0]
    }

    pub fn mentions(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
    }

    pub fn any_placeholder(&self) -> Option<&'static str> {
        PLACEHOLDERS.into_iter().find(|placeholder| self.mentions(placeholder))
    }

    pub fn shell_syntax(&self) -> Option<&str> {
        self.words.iter().map(String::as_str).find(|word| SHELL_SYNTAX.contains(word))
    }

    pub fn as_written(&self) -> Command {
        let mut command = Command::new(self.name());
        command.args(&self.words[1..]);
        command
    }

    /// The command for one request. An axis that the grid lacks has one cell.
    pub fn filled(&self, request: &Request, input: &Path, output: &Path) -> Command {
        let along = |axis: usize| request.axes.get(axis).unwrap_or(&1).to_string();
        let values = [
            format!("{:?}", request.dt),
            request.cells().to_string(),
            along(0),
            along(1),
            along(2),
            input.to_string_lossy().into_owned(),
            output.to_string_lossy().into_owned(),
        ];
        let mut command = Command::new(self.name());
        for word in &self.words[1..] {
            let mut word = word.clone();
            for (placeholder, value) in PLACEHOLDERS.iter().zip(&values) {
                word = word.replace(placeholder, value);
            }
            command.arg(word);
        }
        command
    }
}
