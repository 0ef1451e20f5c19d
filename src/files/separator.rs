//! Splitting a line into cells.

use super::cell::{is_spreadsheet_error, unquote};
use super::columns::is_label;

/// What stands between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Comma,
    Semicolon,
    /// Spaces or tabs.
    Blank,
}

impl Separator {
    /// The separators that a first row of numbers allows: two for a row such as `1,5`.
    pub fn candidates(row: &str) -> &'static [Self] {
        let words: Vec<&str> = split(row, char::is_whitespace).filter(|word| !word.is_empty()).collect();
        let commas = |word: &str| split(word, |c| c == ',').count() - 1;
        let may_be_decimal = |word: &&str| commas(word) <= 1 && !word.starts_with(',') && !word.ends_with(',');
        if split(row, |c| c == ';').nth(1).is_some() {
            &[Self::Semicolon]
        } else if commas(row) == 0 {
            &[Self::Blank]
        } else if !words.iter().all(may_be_decimal) || row.contains(['.', '"']) {
            &[Self::Comma]
        } else if words.len() > 1 {
            &[Self::Blank]
        } else {
            &[Self::Comma, Self::Blank]
        }
    }

    /// The unquoted cells of a line, without the empty ones that trailing separators leave.
    pub fn cells(self, line: &str) -> Vec<&str> {
        let mut cells: Vec<&str> = match self {
            Self::Comma => split(line, |c| c == ',').map(unquote).collect(),
            Self::Semicolon => split(line, |c| c == ';').map(unquote).collect(),
            // A run of spaces is one separator, but two tabs have an empty cell between them.
            Self::Blank => split(line, |c| c == '\t')
                .flat_map(|field| {
                    let words = split(field, char::is_whitespace).filter(|word| !word.is_empty());
                    words.chain(field.trim().is_empty().then_some(""))
                })
                .map(unquote)
                .collect(),
        };
        while cells.len() > 1 && cells.last() == Some(&"") {
            cells.pop();
        }
        cells
    }

    /// The names in a header. Between tabs a name may hold spaces.
    pub fn names(self, line: &str) -> Vec<&str> {
        if self == Self::Blank && line.contains('\t') {
            return split(line, |c| c == '\t').map(unquote).collect();
        }
        let mut names = self.cells(line);
        // In `x [m]` the second word is a unit.
        if self == Self::Blank && names.len() == 2 && is_label(names[0]) && names[1].starts_with(['[', '(']) {
            names.pop();
        }
        names
    }
}

/// A line's content and its comment, which starts at a `#` or `%` that begins a word outside quotes.
pub(super) fn split_comment(line: &str) -> (&str, &str) {
    let begins_word = |at: usize| at == 0 || (line[..at].ends_with(char::is_whitespace) && at + 1 < line.len());
    let mut quoted = false;
    let mut starts_comment = |&(at, mark): &(usize, &str)| {
        quoted ^= mark == "\"" && (quoted || line[at + 1..].contains('"'));
        mark != "\"" && !quoted && begins_word(at) && !is_spreadsheet_error(&line[at..])
    };
    match line.match_indices(['#', '%', '"']).find(&mut starts_comment).map(|(at, _)| at) {
        Some(at) => (line[..at].trim_end(), line[at..].trim_start_matches(['#', '%']).trim_start()),
        None => (line, ""),
    }
}

/// Splits at the separators that stand outside double quotes.
pub(super) fn split(line: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    line.split(move |c| {
        quoted ^= c == '"';
        !quoted && is_separator(c)
    })
}
