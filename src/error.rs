//! The one error type of the library.

use std::path::{Path, PathBuf};

/// The result of a call that can refuse its input.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call was refused, or could not be completed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is invalid or past a limit.
    #[error("--{name} {problem}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter, spelled as its command-line flag without the dashes.
        name: &'static str,
        /// What is wrong, as the rest of a sentence that starts with the name.
        problem: String,
    },
    /// A file's content cannot be used.
    #[error("{}{}: {problem}", path.display(), line.map(|n| format!(":{n}")).unwrap_or_default())]
    #[non_exhaustive]
    Content {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1, where the problem has one.
        line: Option<usize>,
        /// What is wrong.
        problem: String,
    },
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The operating system's reason.
        source: std::io::Error,
    },
    /// A computation, or a program under audit, gave no usable answer.
    #[error("{0}")]
    Failed(String),
}

impl Error {
    pub(crate) fn parameter(name: &'static str, problem: impl Into<String>) -> Self {
        Self::Parameter { name, problem: problem.into() }
    }

    pub(crate) fn content(path: &Path, line: Option<usize>, problem: impl Into<String>) -> Self {
        Self::Content { path: path.to_owned(), line, problem: problem.into() }
    }

    pub(crate) fn io(path: &Path, source: std::io::Error) -> Self {
        Self::Io { path: path.to_owned(), source }
    }
}
