//! Results to standard output, warnings and errors to standard error.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::{Error, FORMAT_VERSION, Result};

/// Writes `text` to standard output. A closed pipe is no error, so the exit code keeps its meaning.
pub(super) fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::io(Path::new("standard output"), error)),
        _ => Ok(()),
    }
}

/// Prints the fields of `document`, after `format_version`, as one JSON object.
pub(super) fn print_json(document: &impl Serialize) -> Result<()> {
    #[derive(Serialize)]
    struct Versioned<'a, T> {
        format_version: u32,
        #[serde(flatten)]
        document: &'a T,
    }
    let versioned = Versioned { format_version: FORMAT_VERSION, document };
    let text = serde_json::to_string_pretty(&versioned).map_err(|error| Error::Failed(error.to_string()))?;
    print(&(text + "\n"))
}

pub(super) fn warning(message: &str) {
    let _ = writeln!(io::stderr(), "warning: {}", printable(message));
}

/// Shows the library's warnings from now on, each once: an audit may read one kind of file many times.
pub(super) fn show_library_warnings() {
    struct Warnings(Mutex<BTreeSet<String>>);

    impl log::Log for Warnings {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }

        fn log(&self, record: &log::Record) {
            let message = record.args().to_string();
            if self.0.lock().is_ok_and(|mut shown| shown.insert(message.clone())) {
                warning(&message);
            }
        }

        fn flush(&self) {}
    }

    static WARNINGS: Warnings = Warnings(Mutex::new(BTreeSet::new()));
    if log::set_logger(&WARNINGS).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
}

pub(super) fn error(message: &str) {
    let _ = writeln!(io::stderr(), "error: {}", printable(message));
}

/// Users' text must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// How a cell of a table is coloured. The words always carry the meaning too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Plain,
    Heading,
    Good,
    Bad,
    Doubtful,
}

/// Text in aligned columns.
#[derive(Default)]
pub(super) struct Table {
    rows: Vec<Vec<(Tone, String)>>,
}

impl Table {
    pub fn with_headings<const N: usize>(headings: [&str; N]) -> Self {
        let mut table = Self::default();
        table.toned_row(headings.map(|text| (Tone::Heading, text)));
        table
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.toned_row(cells.into_iter().map(|text| (Tone::Plain, text)));
    }

    pub fn toned_row(&mut self, cells: impl IntoIterator<Item = (Tone, impl AsRef<str>)>) {
        self.rows.push(cells.into_iter().map(|(tone, text)| (tone, printable(text.as_ref()))).collect());
    }

    /// The cells, without their colours.
    pub fn text(&self) -> Vec<Vec<String>> {
        self.rows.iter().map(|row| row.iter().map(|(_, text)| text.clone()).collect()).collect()
    }

    /// Prints the table, in colour on a terminal unless NO_COLOR is set.
    pub fn print(&self) -> Result<()> {
        let forbidden = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        print(&self.render(io::stdout().is_terminal() && !forbidden))
    }

    fn render(&self, colour: bool) -> String {
        // The last cell of a row may run on, so it sets no width.
        let width = |column: usize| {
            let padded = self.rows.iter().filter(|row| column + 1 < row.len());
            padded.map(|row| row[column].1.width()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
        let mut text = String::new();
        for row in &self.rows {
            let mut line = String::new();
            for ((tone, cell), width) in row.iter().zip(&widths) {
                line += &paint(if colour { *tone } else { Tone::Plain }, cell);
                line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
            }
            text += line.trim_end();
            text.push('\n');
        }
        text
    }
}

fn paint(tone: Tone, text: &str) -> String {
    let code = match tone {
        Tone::Plain => return text.to_owned(),
        Tone::Heading => "1",
        Tone::Good => "32",
        Tone::Bad => "1;31",
        Tone::Doubtful => "33",
    };
    format!("\x1b[{code}m{text}\x1b[0m")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_align_by_display_width_and_control_characters_are_defused() {
        let mut table = Table::with_headings(["name", "value"]);
        table.row(["Δt/τ·√θ", "1\x1b[2J"]);
        assert_eq!(table.render(false), "name     value\nΔt/τ·√θ  1\u{fffd}[2J\n");
        assert!(table.render(true).starts_with("\x1b[1mname\x1b[0m     "));
    }
}
