//! The programs that the audit is compared with.

use std::path::{Path, PathBuf};
use std::process::Command;

const RELEASED_COMMIT: &str = "6511f29";

/// pylbm imports mpi4py, which needs an MPI library.
const PYTHON_PACKAGES: [&str; 2] = ["pylbm==0.11.0", "mpich"];

/// The binary of the first release, built from this repository's history.
pub fn released() -> PathBuf {
    if let Some(given) = std::env::var_os("UGKS_RELEASED") {
        return given.into();
    }
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released");
    let binary = root.join("bin/ugks-verify");
    if !binary.exists() {
        let repository = format!("file://{}", env!("CARGO_MANIFEST_DIR"));
        let arguments =
            ["install", "--locked", "--git", &repository, "--rev", RELEASED_COMMIT, "ugks-verify", "--root"];
        run(Command::new(env!("CARGO")).args(arguments).arg(&root));
    }
    binary
}

/// A Python that has pylbm.
pub fn python() -> PathBuf {
    if let Some(given) = std::env::var_os("UGKS_PYLBM") {
        return given.into();
    }
    let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pylbm");
    let python = environment.join("bin/python");
    if !python.exists() {
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment));
    }
    run(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(PYTHON_PACKAGES));
    python
}

/// The standard output of a command that must succeed.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn against_target(speed_up: f64, least: f64) -> String {
    format!("target at least {least}: {}", if speed_up >= least { "met" } else { "MISSED" })
}
