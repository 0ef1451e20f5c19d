//! What the commands ask of a family of models.

use std::path::Path;

use serde::Serialize;

use super::answer::Answer;
use super::gains::Gains;
use super::simulation::Stepper;
use crate::data::Preset;
use crate::flags::{Cells, Xi};
use crate::report::MarginPage;
use crate::scheme::Part;
use crate::{Error, Result};

/// Is told the share of the work that is done.
pub(crate) type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// The settings of a model, as the flags give them. Each method is the command of its name.
pub(crate) trait Family {
    fn check(&self, request: &CheckRequest) -> Result<Answer>;
    fn hunt(&self, request: &HuntRequest) -> Result<Answer>;
    fn gain(&self, request: &GainRequest) -> Result<Gains>;
    fn margin(&self, request: &MarginRequest) -> Result<(Answer, Option<MarginPage>)>;
    fn run(&self, request: &RunRequest) -> Result<Box<dyn Stepper>>;
    /// Without `spectral`, the row has only the norm's limit.
    fn sweep(&self, spectral: bool) -> Result<SweepRow>;
    /// Refuses settings that give no step. Otherwise says what a row of a sweep would not say of a poor grid.
    fn validate(&self) -> Result<Option<String>>;
}

pub(crate) struct CheckRequest<'a> {
    /// The names of the claims; none stands for the usual ones.
    pub claims: &'a [String],
    pub all: bool,
    pub seed: u64,
    pub cases: u64,
    pub witness_dir: &'a Path,
    pub verbose: bool,
    pub progress: Progress<'a>,
}

pub(crate) struct HuntRequest<'a> {
    pub claims: &'a [String],
    pub seed: u64,
    pub cases: u64,
    pub witness_dir: &'a Path,
    pub stop: &'a (dyn Fn() -> bool + Sync),
    /// Is told of each witness as it is found.
    pub announce: &'a dyn Fn(String),
}

pub(crate) struct GainRequest<'a> {
    pub xi: Option<&'a Xi>,
    pub worst_spectral: bool,
    pub part: Part,
    pub cells: Option<&'a Cells>,
    pub witness: Option<&'a Path>,
    pub wants_dispersion: bool,
    pub progress: Progress<'a>,
}

pub(crate) struct MarginRequest<'a> {
    /// The growth per step that counts as stable.
    pub growth: f64,
    pub certify: bool,
    pub witness: Option<&'a Path>,
    pub wants_page: bool,
    pub progress: Progress<'a>,
}

/// Where the initial state of a run comes from.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Preset(Preset),
    File(&'a Path),
}

pub(crate) struct RunRequest<'a> {
    pub source: Source<'a>,
    pub cells: Option<&'a Cells>,
    pub seed: u64,
    pub will_be_saved: bool,
}

/// One line of CSV, and the line of its headings.
pub(crate) struct SweepRow {
    pub headings: String,
    pub values: String,
    pub has_limits: bool,
}

impl SweepRow {
    pub(super) fn of(row: impl Serialize, has_limits: bool) -> Result<Self> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let written = writer.serialize(row).and_then(|()| Ok(writer.flush()?));
        written.map_err(|error| Error::Failed(error.to_string()))?;
        let text = String::from_utf8_lossy(writer.get_ref());
        let (headings, values) = text.split_at(text.find('\n').map_or(0, |end| end + 1));
        Ok(Self { headings: headings.to_owned(), values: values.to_owned(), has_limits })
    }
}
