//! A case, written as the flags that a reader would type, so that what is shown is what was computed.

use crate::flags::{Choice, StepFlags};
use crate::scheme::gas::GasParams;
use crate::{Error, Result};

/// Flags with a value each, such as `--scheme dugks --mach 0.3`.
#[derive(Clone)]
pub(in crate::report) struct Flags(String);

impl Flags {
    pub fn new(text: &str) -> Self {
        Self(String::new()).with(text)
    }

    /// These flags and those of `text`, which take the place of any of the same name.
    pub fn with(&self, text: &str) -> Self {
        let words: Vec<&str> = self.0.split_whitespace().chain(text.split_whitespace()).collect();
        let mut flags: Vec<&[&str]> = Vec::new();
        for flag in words.chunks(2) {
            match flags.iter_mut().find(|known| known[0] == flag[0]) {
                Some(known) => *known = flag,
                None => flags.push(flag),
            }
        }
        Self(flags.concat().join(" "))
    }

    pub fn params(&self) -> Result<GasParams> {
        match StepFlags::parse(&self.0)?.choose()? {
            Choice::Gas(settings) => settings.params(),
            Choice::Paper(_) => Err(Error::Failed(format!("the flags {self} describe no gas"))),
        }
    }
}

impl std::fmt::Display for Flags {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}
