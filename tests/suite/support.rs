//! Running the binary as a user would.

use std::path::Path;
use std::process::Command;

use proptest::strategy::Strategy;

/// What a run of the binary left behind.
pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Standard output as a versioned JSON document.
    pub fn json(&self) -> serde_json::Value {
        let document: serde_json::Value = serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr));
        assert_eq!(document["format_version"], 1);
        document
    }

    /// Asserts exit code 2, no output but the error as JSON, and one line of error that contains `cause`.
    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert_eq!(self.code, 2, "{}", self.stderr);
        assert!(self.stdout.is_empty() || self.json()["error"].is_string(), "{}", self.stdout);
        assert_eq!(self.stderr.lines().count(), 1, "{}", self.stderr);
        assert!(self.stderr.contains(cause), "{cause:?} is not in {:?}", self.stderr);
    }
}

/// A field of a JSON document that must be a number.
#[track_caller]
pub fn number(document: &serde_json::Value, field: &str) -> f64 {
    document[field].as_f64().unwrap_or_else(|| panic!("{field} in {document}"))
}

/// The binary, set to run in `folder` with `arguments` split as a shell would.
pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ugks-verify"));
    command.current_dir(folder).args(shell_words::split(arguments).unwrap());
    command
}

/// Runs the binary in `folder`.
pub fn ugks_in(folder: &Path, arguments: &str) -> Outcome {
    let output = command(folder, arguments).output().unwrap();
    Outcome {
        code: output.status.code().expect("ended by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs the binary in an empty folder.
pub fn ugks(arguments: &str) -> Outcome {
    ugks_in(tempfile::tempdir().unwrap().path(), arguments)
}

/// Powers of ten, with the exponent drawn evenly from `range`.
pub fn decades(range: std::ops::Range<f64>) -> impl Strategy<Value = f64> {
    range.prop_map(|exponent| 10f64.powf(exponent))
}

/// A seeded proptest configuration that writes no files.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
