//! Comparing a solver with the built-in schemes of its model.

mod gas;
mod paper;

use super::analyse::LinearStep;
use super::options::Options;
use super::result::Audit;
use crate::Result;

pub(super) fn judge(audit: &mut Audit, step: &LinearStep, options: &Options) -> Result<()> {
    match (&options.model, &options.gas) {
        (Some(model), _) if !gas::match_in_papers_model(audit, step, model) => paper::judge(audit, step, model)?,
        (_, Some(model)) => gas::judge(audit, step, model),
        _ => {}
    }
    Ok(())
}
