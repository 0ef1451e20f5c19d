//! Witness files: one JSON document that stands alone.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::atomic::write_atomically;
use super::json::whole_number;
use crate::claims::{Case, ClaimId, Witness};
use crate::model::{CflRange, ErfReading, Quadrature, SchemeKind, Settings, State, Variant};
use crate::{Error, FORMAT_VERSION, Result};

/// The largest witness file, in bytes.
const MAX_BYTES: u64 = 256 << 20;

#[derive(Serialize, Deserialize)]
struct Document {
    #[serde(default = "first_version", deserialize_with = "whole_number")]
    format_version: u32,
    claim: ClaimId,
    params: Parameters,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ratio: Option<f64>,
    #[serde(default)]
    finding: String,
    /// Present only where u is not Σ Δc f.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    u: Option<Vec<f64>>,
    #[serde(skip_serializing)]
    f: Vec<Vec<f64>>,
}

fn first_version() -> u32 {
    1
}

/// A misspelt reading would silently become the default one, so unknown fields are refused.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Parameters {
    scheme: SchemeKind,
    /// The name of a library user's scheme, which has `scheme` as its base.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    modified: Option<String>,
    #[serde(default)]
    erf: ErfReading,
    #[serde(default, alias = "cfl-range")]
    cfl_range: CflRange,
    #[serde(default)]
    quadrature: Quadrature,
    a: f64,
    theta: f64,
    #[serde(deserialize_with = "whole_number")]
    k: usize,
    dc: Option<f64>,
    dx: f64,
    dt: f64,
    tau: Tau,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "tau must be a number or \"inf\"")]
enum Tau {
    Finite(f64),
    Word(Infinite),
}

#[derive(Serialize, Deserialize)]
enum Infinite {
    #[serde(rename = "inf", alias = "Inf", alias = "INF")]
    Inf,
}

/// Reads a witness file.
///
/// # Errors
/// The file cannot be read, is larger than 256 MiB, or is not a valid witness.
pub fn read_witness(path: &Path) -> Result<Witness> {
    parse_witness(path, &read_witness_bytes(path)?)
}

/// The content of a witness file of any kind.
pub(crate) fn read_witness_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|source| Error::io(path, source))?;
    let too_large = || Error::content(path, None, format!("a witness may have at most {} MiB", MAX_BYTES >> 20));
    if file.metadata().is_ok_and(|found| found.len() > MAX_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|source| Error::io(path, source))?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// The JSON of a witness file of any kind, if this release can read its version.
pub(super) fn parse_document<T: DeserializeOwned>(path: &Path, bytes: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Header {
        #[serde(default = "first_version", deserialize_with = "whole_number")]
        format_version: u32,
    }
    let malformed = |error: serde_json::Error| {
        // serde quotes unknown names as they are, line breaks included.
        let cause = error.to_string().replace(char::is_control, " ");
        Error::content(path, Some(error.line()), format!("not a witness: {cause}"))
    };
    // A byte-order mark overrides UTF-8.
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let Header { format_version: version } = serde_json::from_str(&text).map_err(malformed)?;
    if !(1..=FORMAT_VERSION).contains(&version) {
        let problem = format!("format_version is {version}, but this release reads 1 to {FORMAT_VERSION}");
        return Err(Error::content(path, None, problem));
    }
    serde_json::from_str(&text).map_err(malformed)
}

/// Parses the content of a witness file; `path` names it in errors.
///
/// # Errors
/// The content is not a valid witness.
pub fn parse_witness(path: &Path, bytes: &[u8]) -> Result<Witness> {
    let refuse = |problem: String| Error::content(path, None, problem);
    let Document { claim, params: stored, ratio, finding, u, f, .. } = parse_document(path, bytes)?;
    let params = stored.settings().params().map_err(|error| refuse(error.to_string().replace("--", "params.")))?;
    let velocities = params.grid().velocities();
    if let Some((row, values)) = f.iter().enumerate().find(|(_, values)| values.len() != velocities.len()) {
        return Err(refuse(format!(
            "row {} of f has {} values, not 2K + 1 = {}",
            row + 1,
            values.len(),
            velocities.len()
        )));
    }
    if f.iter().flatten().all(|&value| value == 0.0) {
        return Err(refuse("f is empty or zero, so it can show nothing".to_owned()));
    }
    let state = match u {
        None => State::constrained(velocities, f.concat()),
        Some(u) if u.len() == f.len() => State::from_parts(u, f.concat()),
        Some(u) => return Err(refuse(format!("u has {} values, but f has {} rows", u.len(), f.len()))),
    };
    let scheme = stored.modified.unwrap_or_else(|| params.model().scheme().to_string());
    Ok(Witness { claim, scheme, case: Case::new(params, state)?, ratio, finding })
}

/// Writes a witness file, atomically.
///
/// # Errors
/// The file cannot be written, or would be too large to read back.
pub fn write_witness(path: &Path, witness: &Witness) -> Result<()> {
    let text = witness_json(witness)?;
    if text.len() as u64 > MAX_BYTES {
        return Err(Error::content(path, None, format!("the witness would be larger than {} MiB", MAX_BYTES >> 20)));
    }
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

/// The content of a witness file, with a line for each cell.
pub(crate) fn witness_json(witness: &Witness) -> Result<String> {
    let state = witness.case.state();
    if !state.f().iter().chain(state.u()).all(|value| value.is_finite()) {
        return Err(Error::Failed("a witness cannot hold a value that is not finite".to_owned()));
    }
    let implied = State::constrained(witness.case.params().grid().velocities(), state.f().to_vec());
    let head = Document {
        format_version: FORMAT_VERSION,
        claim: witness.claim,
        params: Parameters::of(witness),
        ratio: witness.ratio,
        finding: witness.finding.clone(),
        u: (implied.u() != state.u()).then(|| state.u().to_vec()),
        f: Vec::new(),
    };
    let rows: serde_json::Result<Vec<String>> = state.rows().map(serde_json::to_string).collect();
    let (head, rows) = serde_json::to_string_pretty(&head)
        .and_then(|head| Ok((head, rows?)))
        .map_err(|error| Error::Failed(error.to_string()))?;
    Ok(format!("{},\n  \"f\": [\n    {}\n  ]\n}}\n", head.trim_end_matches("\n}"), rows.join(",\n    ")))
}

/// The usual name of a witness's file: `printed-main-theorem.json`.
pub(crate) fn witness_file_name(witness: &Witness) -> String {
    format!("{}-{}.json", witness.case.params().model().scheme(), witness.claim)
}

impl Parameters {
    fn of(witness: &Witness) -> Self {
        let params = witness.case.params();
        let (grid, scheme) = (params.grid(), params.model().scheme());
        Self {
            scheme: scheme.kind,
            modified: (witness.scheme != scheme.to_string()).then(|| witness.scheme.clone()),
            erf: scheme.erf,
            cfl_range: scheme.cfl_range,
            quadrature: grid.quadrature(),
            a: grid.a(),
            theta: grid.theta(),
            k: grid.k(),
            dc: grid.dc(),
            dx: params.model().dx(),
            dt: params.dt(),
            tau: if params.tau().is_finite() { Tau::Finite(params.tau()) } else { Tau::Word(Infinite::Inf) },
        }
    }

    fn settings(&self) -> Settings {
        Settings {
            quadrature: Some(self.quadrature),
            a: Some(self.a),
            theta: Some(self.theta),
            k: Some(self.k),
            dc: self.dc,
            dx: Some(self.dx),
            dt: Some(self.dt),
            tau: Some(if let Tau::Finite(tau) = self.tau { tau } else { f64::INFINITY }),
            ..Settings::new(Variant { kind: self.scheme, erf: self.erf, cfl_range: self.cfl_range })
        }
    }
}
