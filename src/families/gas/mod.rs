//! A gas, as the commands see it.

mod claims;
mod gain;
mod margin;
mod margin_page;
mod margin_table;
mod run;
mod sweep;

pub(super) use claims::replay;

use super::answer::Answer;
use super::family::{CheckRequest, Family, GainRequest, HuntRequest, MarginRequest, RunRequest, SweepRow};
use super::gains::Gains;
use super::simulation::Stepper;
use crate::Result;
use crate::gas::GasSettings;
use crate::report::MarginPage;

impl Family for GasSettings {
    fn check(&self, request: &CheckRequest) -> Result<Answer> {
        claims::check(self, request)
    }

    fn hunt(&self, request: &HuntRequest) -> Result<Answer> {
        claims::hunt(self, request)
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
        SweepRow::of(sweep::GasRow::new(&self.params()?, spectral)?, true)
    }

    fn validate(&self) -> Result<Option<String>> {
        Ok(self.params()?.gas().grid().shortfall())
    }
}
