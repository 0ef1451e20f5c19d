//! The paper's model, as the commands see it.

mod certificate;
mod claims;
mod gain;
mod margin;
mod margin_page;
mod run;
mod sweep;

pub(super) use claims::replay;

use super::answer::Answer;
use super::family::{CheckRequest, Family, GainRequest, HuntRequest, MarginRequest, RunRequest, SweepRow};
use super::gains::Gains;
use super::simulation::Stepper;
use crate::Result;
use crate::model::Settings;
use crate::report::MarginPage;

impl Family for Settings {
    fn check(&self, request: &CheckRequest) -> Result<Answer> {
        claims::check(*self, request)
    }

    fn hunt(&self, request: &HuntRequest) -> Result<Answer> {
        claims::hunt(*self, request)
    }

    fn gain(&self, request: &GainRequest) -> Result<Gains> {
        gain::gains(&self.params()?, request)
    }

    fn margin(&self, request: &MarginRequest) -> Result<(Answer, Option<MarginPage>)> {
        margin::answer(&self.params()?, request)
    }

    fn run(&self, request: &RunRequest) -> Result<Box<dyn Stepper>> {
        run::start(self.params()?, request)
    }

    fn sweep(&self, spectral: bool) -> Result<SweepRow> {
        let row = sweep::PaperRow::new(&self.params()?, spectral);
        SweepRow::of(&row, row.no_answer.is_none())
    }

    fn validate(&self) -> Result<Option<String>> {
        self.params().map(|_| None)
    }
}
