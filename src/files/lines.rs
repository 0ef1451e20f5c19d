//! Bytes to lines of text, whatever the encoding and the line ending.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// The longest line, in bytes of UTF-8.
const MAX_LINE: usize = 16 << 20;

/// The largest text file, in bytes.
const MAX_TEXT: u64 = 16 << 30;

const CHUNK: u64 = 1 << 16;

/// Calls `each` with every line and its number, holding one line at a time.
pub(super) fn for_each_line(
    path: &Path,
    mut source: impl Read,
    mut each: impl FnMut(usize, &str) -> Result<()>,
) -> Result<()> {
    let (mut chunk, mut line, mut wide) = (Vec::new(), Vec::new(), None);
    let (mut number, mut total, mut after_return) = (1, 0, false);
    loop {
        chunk.clear();
        let count = source.by_ref().take(CHUNK).read_to_end(&mut chunk).map_err(|source| Error::io(path, source))?;
        if total == 0 {
            refuse_other_formats(path, &chunk)?;
            wide = utf16_decoder(&chunk);
        }
        total += count as u64;
        if total > MAX_TEXT {
            return Err(Error::content(path, None, format!("is larger than the limit of {} GiB", MAX_TEXT >> 30)));
        }
        if let Some(decoder) = &mut wide {
            let mut text = String::with_capacity(2 * count + 16);
            let _ = decoder.decode_to_string(&chunk, &mut text, count == 0);
            chunk = text.into_bytes();
        }
        for piece in chunk.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
            let second_half_of_crlf = after_return && piece == b"\n";
            after_return = piece.ends_with(b"\r");
            if second_half_of_crlf {
                continue;
            }
            line.extend_from_slice(piece);
            if piece.contains(&0) {
                return Err(Error::content(path, Some(number), "holds binary data; a table is text or a .npy file"));
            }
            if line.len() > MAX_LINE {
                let problem = format!("the line is longer than the limit of {} MiB", MAX_LINE >> 20);
                return Err(Error::content(path, Some(number), problem));
            }
            if after_return || piece.ends_with(b"\n") {
                each(number, trim(&decode(&line)))?;
                line.clear();
                number += 1;
            }
        }
        if count == 0 {
            return each(number, trim(&decode(&line)));
        }
    }
}

fn refuse_other_formats(path: &Path, start: &[u8]) -> Result<()> {
    let format = match start {
        [b'P', b'K', 3, 4, ..] => "a zip archive, such as .xlsx or .npz",
        [0x1f, 0x8b, ..] => "compressed with gzip",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32",
        _ => return Ok(()),
    };
    Err(Error::content(path, None, format!("is {format}; save the table as UTF-8 text or .npy")))
}

/// UTF-16 shows by its byte-order mark, or by the zero half of its first ASCII characters.
fn utf16_decoder(start: &[u8]) -> Option<Decoder> {
    let encoding = match start {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => return None,
    };
    Some(encoding.new_decoder_with_bom_removal())
}

/// Code pages agree on every character of a number, so the choice of one can only misspell a title.
fn decode(line: &[u8]) -> std::borrow::Cow<'_, str> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    std::str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
}

/// Removes white space, zero-width marks and DOS's end-of-file mark from both ends.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
}
