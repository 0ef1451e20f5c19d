//! What a program said before it failed.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::answer::is_row_of_numbers;
use super::process::Folder;
use crate::audit::solver::Failure;

/// The bytes at the end of an output that are looked through, and the lines and characters of them that are quoted.
const TAIL_BYTES: u64 = 1 << 15;
const TAIL_LINES: usize = 8;
const LINE_LENGTH: usize = 300;

/// How the backtraces of gfortran, Intel Fortran and Rust begin. The message stands before them.
const BACKTRACES: [&str; 5] = [
    "Error termination. Backtrace",
    "Backtrace for this error",
    "Could not print backtrace",
    "Image  ",
    "stack backtrace:",
];

/// `failure`, with the last words of a program whose outputs are files in `folder`.
pub(super) fn of_files(failure: Failure, folder: &Folder) -> Failure {
    // The first line of a tail may be the end of a row.
    let remarks: Vec<String> = last_lines(&folder.stdout())
        .into_iter()
        .filter(|line| line.contains(char::is_alphabetic) && !is_row_of_numbers(line))
        .collect();
    with_remarks(failure, folder, &remarks)
}

/// `failure`, with the end of standard error and with `remarks` from standard output.
pub(super) fn with_remarks(mut failure: Failure, folder: &Folder, remarks: &[String]) -> Failure {
    let errors = last_lines(&folder.stderr());
    let backtrace = errors.iter().position(|line| BACKTRACES.iter().any(|start| line.starts_with(start)));
    let errors = &errors[..backtrace.filter(|&start| start > 0).unwrap_or(errors.len())];
    for (name, lines) in [("standard error", errors), ("standard output", remarks)] {
        if !lines.is_empty() {
            failure.message +=
                &format!("; its {name} ends: {}", lines[lines.len().saturating_sub(TAIL_LINES)..].join(" | "));
        }
    }
    failure
}

fn last_lines(path: &Path) -> Vec<String> {
    let read_tail = || -> io::Result<Vec<u8>> {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
        let mut bytes = Vec::new();
        file.take(TAIL_BYTES).read_to_end(&mut bytes).map(|_| bytes)
    };
    let bytes = read_tail().ok().filter(|bytes| !bytes.contains(&0)).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    text.split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(|line| line.chars().take(LINE_LENGTH).collect())
        .collect()
}
