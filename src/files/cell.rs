//! One cell of a table: a number, as programs and people spell it.

use super::lines::trim;

/// How a number was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Digits alone.
    Integer,
    /// With an exponent and no decimal mark.
    Exponent,
    Point,
    Comma,
    /// As in 1,234, where the comma may also group thousands.
    CommaOrThousands,
}

/// The cell without the spaces and quotes around it.
pub(super) fn unquote(cell: &str) -> &str {
    let cell = trim(cell);
    let pairs = [('"', '"'), ('\'', '\''), ('“', '”')];
    let inner = pairs.iter().find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    inner.map_or(cell, trim)
}

/// The finite number in an unquoted cell, or what is wrong with the cell.
pub(super) fn number(cell: &str) -> Result<(f64, Spelling), String> {
    match cell.parse::<f64>().ok().or_else(|| respell(cell).parse().ok()) {
        Some(value) if value.is_finite() => Ok((value, spelling(cell))),
        Some(value) if value.is_nan() => Err("is NaN".to_owned()),
        Some(_) => Err(format!("is {}, which is infinite in double precision", excerpt(cell))),
        None if cell.is_empty() => Err("is empty".to_owned()),
        None if cell.contains("**") => Err(format!("is {}: a number overflowed its Fortran format", excerpt(cell))),
        None if cell.contains(',') && cell.contains('.') => {
            Err(format!("is {}, which has both a comma and a point; use one separator throughout", excerpt(cell)))
        }
        None => Err(format!("is {}, which is not a number", excerpt(cell))),
    }
}

/// The same, however it is spelt.
pub(crate) fn parse_number(cell: &str) -> Result<f64, String> {
    number(cell).map(|(value, _)| value)
}

/// Whether the text is a number, a damaged one or a mark for a missing one, as opposed to a word.
pub(super) fn is_numeric(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['+', '-', '−', '–', '.']);
    let marks = ["nan", "inf", "infinity", "na", "n/a", "null", "none", "?"];
    unsigned.starts_with(char::is_numeric)
        || number(text.trim_matches(['(', ')'])).is_ok()
        || (!text.is_empty() && text.bytes().all(|byte| byte == b'*'))
        || marks.iter().any(|mark| unsigned.eq_ignore_ascii_case(mark))
        || is_spreadsheet_error(text)
}

/// Whether the text starts with one of the errors that spreadsheets export, which are no comments.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"].iter().any(|error| text.starts_with(error))
}

/// The start of the text, quoted, for a message.
pub(super) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

/// Rewrites a Unicode minus, a decimal comma and Fortran's exponents as Rust reads them.
fn respell(cell: &str) -> String {
    let plain = |c| match c {
        '−' | '–' => '-',
        ',' => '.',
        'd' | 'D' | 'q' | 'Q' => 'e',
        other => other,
    };
    let mut text: String = cell.chars().map(plain).collect();
    // Fortran drops the letter only from an exponent of three digits: 1.0-100.
    if let [.., b'0'..=b'9' | b'.', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] = text.as_bytes()
        && text.contains('.')
    {
        text.insert(text.len() - 4, 'e');
    }
    text
}

fn spelling(cell: &str) -> Spelling {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if cell.contains('.') {
        return Spelling::Point;
    }
    let unsigned = cell.trim_start_matches(['+', '-', '−', '–']);
    match unsigned.split_once(',') {
        Some((whole, rest))
            if (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && digits(rest) =>
        {
            Spelling::CommaOrThousands
        }
        Some(_) => Spelling::Comma,
        None if digits(unsigned) => Spelling::Integer,
        None => Spelling::Exponent,
    }
}
