//! Finding where an answer ends in the output of a program that serves.

/// The characters of a line that a message quotes.
const QUOTED: usize = 60;

/// The output since the last answer was taken.
#[derive(Default)]
pub(super) struct Answer {
    bytes: Vec<u8>,
    /// Where the line that is still being written starts.
    line_start: usize,
    /// Where the first row starts, and where the last one so far ends.
    table: std::ops::Range<usize>,
    rows: usize,
    /// The start of the last line that was neither blank nor a row.
    pub ignored: Option<String>,
}

impl Answer {
    pub fn push(&mut self, chunk: &[u8]) {
        let offset = self.bytes.len();
        self.bytes.extend_from_slice(chunk);
        for (at, byte) in chunk.iter().enumerate() {
            if matches!(byte, b'\n' | b'\r') {
                self.end_line(offset + at + 1);
            }
        }
    }

    fn end_line(&mut self, end: usize) {
        let line = String::from_utf8_lossy(&self.bytes[self.line_start..end]);
        if is_row(&line) {
            if self.rows == 0 {
                self.table.start = self.line_start;
            }
            self.table.end = end;
            self.rows += 1;
        } else if !line.trim().is_empty() {
            self.ignored = Some(line.trim().chars().take(QUOTED).collect());
        }
        self.line_start = end;
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// The text from the first row to the last. Greetings and log lines around them are dropped.
    pub fn take_table(&mut self) -> Vec<u8> {
        let unfinished_line = self.bytes.split_off(self.line_start);
        let whole = std::mem::replace(self, Self { bytes: unfinished_line, ..Self::default() });
        whole.bytes[whole.table].to_vec()
    }
}

/// Whether a line starts with a number and is mostly numbers. Damaged ones count, so that they are
/// reported and not waited for.
fn is_row(line: &str) -> bool {
    let content = line.split('#').next().unwrap_or(line);
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '[' | ']' | '\u{feff}');
    let words = || content.split(is_separator).filter(|word| !word.is_empty());
    words().next().is_some_and(is_numeric) && 2 * words().filter(|word| is_numeric(word)).count() > words().count()
}

fn is_numeric(word: &str) -> bool {
    let unsigned = word.trim_start_matches(['+', '-', '−']);
    let in_a_number = |c: char| c.is_ascii_digit() || ".+-−eEdDqQ".contains(c);
    let spelt_out = unsigned.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit());
    let not_finite = ["nan", "nan(ind)", "inf", "infinity"].iter().any(|mark| unsigned.eq_ignore_ascii_case(mark));
    (spelt_out && unsigned.chars().all(in_a_number)) || not_finite
}
