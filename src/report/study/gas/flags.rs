//! A case, written as the flags that a reader would type, so that what is shown is what was computed.

use serde_json::{Map, Value};

use crate::scheme::gas::{GasParams, GasSettings};
use crate::{Error, Result};

/// Flags with a value each, such as `--scheme dugks --mach 0.3`.
#[derive(Clone, Default)]
pub(in crate::report) struct Flags(Vec<(String, String)>);

impl Flags {
    pub fn new(text: &str) -> Self {
        Self::default().with(text)
    }

    /// These flags and those of `text`, which take the place of any of the same name.
    pub fn with(&self, text: &str) -> Self {
        let mut flags = self.0.clone();
        let words: Vec<&str> = text.split_whitespace().collect();
        for pair in words.chunks_exact(2) {
            let (name, value) = (pair[0].trim_start_matches('-').to_owned(), pair[1].to_owned());
            match flags.iter_mut().find(|(known, _)| *known == name) {
                Some(flag) => flag.1 = value,
                None => flags.push((name, value)),
            }
        }
        Self(flags)
    }

    pub fn params(&self) -> Result<GasParams> {
        let number_or_name = |value: &str| serde_json::from_str(value).unwrap_or_else(|_| Value::from(value));
        let fields: Map<_, _> = self.0.iter().map(|(name, value)| (name.clone(), number_or_name(value))).collect();
        let settings = serde_json::from_value::<GasSettings>(fields.into());
        settings.map_err(|error| Error::Failed(format!("cannot read the flags {self}: {error}")))?.params()
    }
}

impl std::fmt::Display for Flags {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let flags: Vec<String> = self.0.iter().map(|(name, value)| format!("--{name} {value}")).collect();
        out.write_str(&flags.join(" "))
    }
}
