//! The folders of `src/` use only those before them.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 13] = [
    "numeric",
    "model",
    "scheme",
    "stability",
    "fourier",
    "gas",
    "data",
    "claims",
    "coq",
    "files",
    "audit",
    "report",
    "cli",
];

fn assert_avoids(path: &Path, later: &[&str]) {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().for_each(|entry| assert_avoids(&entry.unwrap().path(), later));
    }
    let source = fs::read_to_string(path).unwrap();
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        assert!(!later.iter().any(|layer| line.contains(&format!("crate::{layer}"))), "{}: {line}", path.display());
    }
}

#[test]
fn no_import_runs_against_the_layering() {
    for (at, layer) in LAYERS.iter().enumerate() {
        assert_avoids(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer), &LAYERS[at + 1..]);
    }
}
