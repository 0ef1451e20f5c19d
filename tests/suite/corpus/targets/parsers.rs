//! A parser refuses with one line, or gives finite numbers that survive being written and read again.

use std::fmt::Write;
use std::path::Path;

use ugks_verify::Result;
use ugks_verify::files::{parse_stencil, parse_table, parse_witness, read_witness, write_witness};

fn accepted<T>(outcome: Result<T>) -> Option<T> {
    let message = outcome.as_ref().err().map(ToString::to_string).unwrap_or_default();
    assert!(!message.contains('\n'), "a refusal runs over several lines: {message:?}");
    outcome.ok()
}

fn line(values: &[f64]) -> String {
    assert!(values.iter().all(|value| value.is_finite()), "{values:?} was accepted");
    values.iter().map(|value| format!("{value:e}")).collect::<Vec<_>>().join("\t") + "\n"
}

/// The table reader, on text and .npy, asked for one to three columns.
pub fn table(bytes: &[u8]) {
    for columns in 1..=3 {
        let Some(values) = accepted(parse_table(bytes, columns)) else { continue };
        assert!(!values.is_empty() && values.len().is_multiple_of(columns));
        let plain: String = values.chunks(columns).map(line).collect();
        assert_eq!(parse_table(plain.as_bytes(), columns).unwrap(), values);
    }
}

/// Stencil files of one and two components.
pub fn stencil(bytes: &[u8]) {
    for (components, header) in [(1, "offset\tf1\n"), (2, "offset\tf1\tf2\n")] {
        let Some(stencil) = accepted(parse_stencil(bytes, components)) else { continue };
        let mut plain = header.to_owned();
        for (offset, block) in stencil.blocks() {
            block.chunks(components).for_each(|row| write!(plain, "{offset}\t{}", line(row)).unwrap());
        }
        assert_eq!(parse_stencil(plain.as_bytes(), components).unwrap(), stencil);
    }
}

/// Witness files. Whatever is accepted can be replayed too.
pub fn witness(bytes: &[u8]) {
    let Some(witness) = accepted(parse_witness(Path::new("witness"), bytes)) else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("witness.json");
    // Finite f can still have a density that overflows, which cannot be written.
    if accepted(write_witness(&path, &witness)).is_some() {
        assert_eq!(read_witness(&path).unwrap(), witness);
    }
    accepted(witness.replay(&witness.case.params().model().scheme()));
}
