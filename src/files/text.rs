//! Tables written as text.

use std::io::Read;
use std::path::Path;

use super::columns::Table;
use super::lines::for_each_line;
use super::notes::TextColumns;
use super::preamble::Preamble;
use super::reader::Reader;
use super::separator::{Separator, split_comment};
use crate::{Error, Result};

/// Every way to read the text: one table, or two where commas may be separators or decimal marks.
pub(super) fn readings(path: &Path, source: impl Read) -> Result<Vec<Table<'_>>> {
    let mut preamble = Preamble::default();
    let mut plain = Rows::new(path);
    let mut plain_failure = None;
    // Rows with text can look like titles, and the reverse, so both readings are followed.
    let mut annotated: Option<AnnotatedRows> = None;
    for_each_line(path, source, |number, line| {
        let (content, comment) = split_comment(line);
        let in_preamble = !plain.has_begun() && plain_failure.is_none();
        if is_blank(content) {
            if in_preamble && !comment.is_empty() {
                preamble.comment = comment.to_owned();
            }
            return Ok(());
        }
        if in_preamble && annotated.is_none() {
            annotated = AnnotatedRows::begin(path, &preamble, number, content);
        }
        if let Some(reading) = &mut annotated {
            match reading.take(number, content) {
                Err(error) if reading.text_columns.are_certain() => return Err(error),
                Err(_) => annotated = None,
                Ok(()) => {}
            }
        }
        let is_title = in_preamble && preamble.absorb(number, content);
        if !is_title && plain_failure.is_none() {
            plain_failure = plain.take(number, content).err();
        }
        plain_failure.take_if(|_| annotated.is_none()).map_or(Ok(()), Err)
    })?;
    match (annotated.filter(|reading| reading.text_columns.hold_text()), plain_failure) {
        (Some(reading), _) => reading.finish(),
        (None, Some(error)) => Err(error),
        (None, None) => plain.finish(&preamble),
    }
}

/// The rows so far, under each separator that still fits them.
struct Rows<'a> {
    path: &'a Path,
    readers: Vec<Reader<'a>>,
}

impl<'a> Rows<'a> {
    fn new(path: &'a Path) -> Self {
        Self { path, readers: Vec::new() }
    }

    fn has_begun(&self) -> bool {
        !self.readers.is_empty()
    }

    /// Fails when no separator fits any more.
    fn take(&mut self, line: usize, content: &str) -> Result<()> {
        if !self.has_begun() {
            let separators = Separator::candidates(content);
            self.readers = separators.iter().map(|&separator| Reader::new(self.path, separator)).collect();
        }
        let mut problems = Vec::new();
        self.readers.retain_mut(|reader| reader.row(line, content).map_err(|problem| problems.push(problem)).is_ok());
        if self.readers.is_empty() {
            return Err(Error::content(self.path, Some(line), problems.swap_remove(0)));
        }
        Ok(())
    }

    fn finish(self, preamble: &Preamble) -> Result<Vec<Table<'a>>> {
        let (mut tables, mut first_error) = (Vec::new(), None);
        for reader in self.readers {
            match reader.finish(preamble) {
                Ok(table) => tables.push(table),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        if tables.is_empty() {
            return Err(first_error.unwrap_or_else(|| preamble.no_numbers(self.path)));
        }
        Ok(tables)
    }
}

/// The rows so far, without their columns of text.
struct AnnotatedRows<'a> {
    text_columns: TextColumns,
    header: Preamble,
    rows: Rows<'a>,
}

impl<'a> AnnotatedRows<'a> {
    /// The reading whose first row is `content`, if the preamble ends in a header that fits it.
    fn begin(path: &'a Path, preamble: &Preamble, line: usize, content: &str) -> Option<Self> {
        preamble.possible_headers().find_map(|header| {
            let text_columns = TextColumns::detect(header, content)?;
            let header = Preamble::of_header(line - 1, text_columns.strip_header(header));
            Some(Self { text_columns, header, rows: Rows::new(path) })
        })
    }

    fn take(&mut self, line: usize, content: &str) -> Result<()> {
        let stripped = self.text_columns.strip_row(content);
        let numbers = stripped.map_err(|problem| Error::content(self.rows.path, Some(line), problem))?;
        self.rows.take(line, &numbers).map_err(|error| match error {
            Error::Content { path, line, problem } => {
                Error::content(&path, line, format!("{problem} (columns of text are not counted)"))
            }
            other => other,
        })
    }

    fn finish(self) -> Result<Vec<Table<'a>>> {
        let mut tables = self.rows.finish(&self.header)?;
        for table in &mut tables {
            table.skipped = self.text_columns.names().map(str::to_owned).collect();
        }
        Ok(tables)
    }
}

/// Spreadsheets write an empty row as its separators.
fn is_blank(content: &str) -> bool {
    let only_separators = content.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
    content.is_empty() || (only_separators && content.contains([',', ';', '\t']))
}
