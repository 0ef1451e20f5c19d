//! Columns of text, such as a note on each row. They are skipped if the header names them.

use super::cell::{self, is_numeric, unquote};
use super::separator::split;

/// Names that mark a column as text, whatever it holds.
const NOTE_NAMES: [&str; 7] = ["note", "notes", "comment", "comments", "remark", "remarks", "description"];

/// The columns to leave out of each line of a table.
pub(super) struct TextColumns {
    delimiter: char,
    /// How many columns the header names.
    width: usize,
    columns: Vec<TextColumn>,
}

struct TextColumn {
    index: usize,
    name: String,
    is_note: bool,
    words: usize,
    numbers: usize,
}

impl TextColumns {
    /// The columns in which `first_row` has no number, if `header` is a row of names that fits it.
    pub fn detect(header: &str, first_row: &str) -> Option<Self> {
        let separates = |delimiter: &char| split(header, |c| c == *delimiter).nth(1).is_some();
        let delimiter = [';', '\t', ','].into_iter().find(separates).unwrap_or(' ');
        let names: Vec<&str> = fields(header, delimiter).into_iter().map(unquote).collect();
        let cells: Vec<&str> = fields(first_row, delimiter).into_iter().map(unquote).collect();
        if names.iter().any(|name| is_number(name)) || !cells.iter().any(|cell| is_number(cell)) {
            return None;
        }
        let mut columns = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let is_note = NOTE_NAMES.iter().any(|note| name.eq_ignore_ascii_case(note));
            let holds_number = cells.get(index).is_some_and(|cell| is_number(cell));
            if is_note || (!holds_number && may_hold_text(name)) {
                columns.push(TextColumn { index, name: (*name).to_owned(), is_note, words: 0, numbers: 0 });
            }
        }
        let some_are_left = columns.len() < names.len();
        (!columns.is_empty() && some_are_left).then_some(Self { delimiter, width: names.len(), columns })
    }

    /// The header without these columns.
    pub fn strip_header(&self, header: &str) -> String {
        self.join_the_rest(&fields(header, self.delimiter))
    }

    /// A row without these columns, or what is wrong with it.
    pub fn strip_row(&mut self, row: &str) -> Result<String, String> {
        let mut cells = fields(row, self.delimiter);
        let ends_in_text = self.columns.last().is_some_and(|column| column.index + 1 == self.width);
        // Between spaces, a text in the last column may have several words.
        if ends_in_text && self.delimiter == ' ' {
            cells.truncate(self.width);
        }
        for column in &mut self.columns {
            match cells.get(column.index).copied().map(unquote) {
                // A tab at the end of a line has been trimmed away.
                None if column.is_note || self.delimiter == '\t' => {}
                None => return Err(format!("the row ends before the column {:?}", column.name)),
                Some("") => {}
                // NaN, #N/A and their like are damaged numbers, not words.
                Some(text) if is_numeric(text) && !text.contains(' ') => column.numbers += 1,
                Some(_) => column.words += 1,
            }
        }
        Ok(self.join_the_rest(&cells))
    }

    /// Whether each column has held mostly words so far. If not, it is a damaged column of numbers.
    pub fn hold_text(&self) -> bool {
        self.columns.iter().all(|column| column.is_note || column.words > column.numbers)
    }

    /// Whether the lines read so far cannot be titles that happen to look like a table.
    pub fn are_certain(&self) -> bool {
        self.hold_text() && self.columns.iter().any(|column| column.is_note || column.words >= 2)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    fn join_the_rest(&self, cells: &[&str]) -> String {
        let is_kept = |index: &usize| self.columns.iter().all(|column| column.index != *index);
        let kept: Vec<&str> = (0..cells.len()).filter(is_kept).map(|index| cells[index]).collect();
        let mut line = kept.join(&self.delimiter.to_string());
        // A semicolon tells the reader that commas mark decimals, so a lone cell keeps one.
        if self.delimiter == ';' && kept.len() == 1 {
            line.push(';');
        }
        line
    }
}

/// The cells of a line as they are written. A space stands for any run of white space.
fn fields(line: &str, delimiter: char) -> Vec<&str> {
    if delimiter == ' ' {
        split(line, char::is_whitespace).filter(|word| !word.is_empty()).collect()
    } else {
        split(line, |c| c == delimiter).collect()
    }
}

fn is_number(text: &str) -> bool {
    cell::number(text).is_ok()
}

/// Text under a name such as `u` or `f3` is damage.
fn may_hold_text(name: &str) -> bool {
    let letters: String = name.chars().filter(|c| c.is_alphabetic()).collect();
    !["", "f", "u", "w"].contains(&letters.to_lowercase().as_str())
}
