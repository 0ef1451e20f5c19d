//! The one table reader.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

pub(super) use super::columns::Table;
use super::{npy, text};
use crate::{Error, Result};

/// Reads a table of `columns` columns from the bytes of a text or .npy file, row by row, as every
/// command does. An x or index column beside them is dropped, and so is a named column of text,
/// with a warning through the `log` crate.
///
/// ```
/// let values = ugks_verify::files::parse_table(b"x;A;B\r\n0;0,5;1,0D+01\r\n", 2)?;
/// assert_eq!(values, [0.5, 10.0]);
/// # Ok::<(), ugks_verify::Error>(())
/// ```
///
/// # Errors
/// The table is damaged, ambiguous, of another shape, or past a size limit.
pub fn parse_table(bytes: &[u8], columns: usize) -> Result<Vec<f64>> {
    parse(Path::new("table"), bytes, |table| Ok(table.fit(&[columns], &format!("{columns} are expected"))?.values))
}

/// Reads a file and gives its table to `interpret`.
pub(super) fn read<T>(path: &Path, interpret: impl Fn(Table) -> Result<T>) -> Result<T> {
    parse(path, File::open(path).map_err(|source| Error::io(path, source))?, interpret)
}

/// Where the text has two readings, exactly one must make sense to `interpret`, or match a header.
pub(super) fn parse<T>(path: &Path, mut source: impl Read, interpret: impl Fn(Table) -> Result<T>) -> Result<T> {
    let mut start = Vec::new();
    source.by_ref().take(npy::MAGIC.len() as u64).read_to_end(&mut start).map_err(|source| Error::io(path, source))?;
    let source = start.as_slice().chain(source);
    if start == npy::MAGIC {
        return interpret(npy::table(path, BufReader::new(source))?);
    }
    let mut tables = text::readings(path, source)?;
    let (line, headed) = (tables[0].line, tables.iter().position(|table| !table.names.is_empty()));
    let doubts: Vec<_> = tables.iter_mut().map(|table| table.doubt.take()).collect();
    let skipped = std::mem::take(&mut tables[0].skipped);
    let mut results: Vec<Result<T>> = tables.into_iter().map(interpret).collect();
    let chosen = match (&results[..], headed) {
        ([Ok(_), Ok(_)], Some(headed)) => headed,
        ([Ok(_), Ok(_)], None) => {
            let problem = "the table is ambiguous: its commas may separate columns or mark decimals; \
                           add a header, or write decimal points";
            return Err(Error::content(path, line, problem));
        }
        _ => results.iter().position(Result::is_ok).unwrap_or(0),
    };
    for name in skipped {
        log::warn!("{}: the column {name:?} holds text, and is skipped", path.display());
    }
    let value = results.swap_remove(chosen)?;
    match &doubts[chosen] {
        Some((line, doubt)) => Err(Error::content(path, Some(*line), doubt)),
        None => Ok(value),
    }
}
