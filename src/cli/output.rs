//! Results to standard output, warnings and errors to standard error.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;

use serde::Serialize;

use crate::families::{Answer, Outcome, Table, printable};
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

/// Prints a table, in colour on a terminal unless NO_COLOR is set.
pub(super) fn print_table(table: &Table) -> Result<()> {
    let forbidden = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    print(&table.render(io::stdout().is_terminal() && !forbidden))
}

/// Prints an answer in the form that was asked for, and passes on its outcome.
pub(super) fn show(answer: &Answer, as_json: bool) -> Result<Outcome> {
    if as_json {
        let mut document = answer.json.clone();
        document["text"] = answer.table.render(false).into();
        print_json(&document)?;
    } else {
        print_table(&answer.table)?;
    }
    Ok(answer.outcome)
}
