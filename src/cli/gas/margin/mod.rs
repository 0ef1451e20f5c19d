//! `margin` for a gas scheme.

mod document;
mod table;

use std::path::Path;

use serde_json::json;

use self::document::Document;
use super::share::Progress;
use crate::cli::{Exit, output, report};
use crate::gas::{GasMargin, GasParams};
use crate::report::{Kind, gas_margin_report};
use crate::stability::reading::Decision;
use crate::{Result, files};

/// The flags of `margin` besides the model.
pub(in crate::cli) struct Request<'a> {
    pub growth: f64,
    pub witness: Option<&'a Path>,
    pub report: Option<&'a Path>,
    pub json: bool,
}

pub(in crate::cli) fn execute(params: &GasParams, request: &Request) -> Result<Exit> {
    request.report.iter().try_for_each(|folder| Kind::Margin.require_room(folder))?;
    params.gas().grid().shortfall().inspect(|shortfall| output::warning(shortfall));
    let bar = Progress::new();
    let margin = GasMargin::allowing(params, request.growth, &|done| bar.show(done))?;
    drop(bar);

    let saved = match (request.witness, &margin.witness) {
        (Some(path), Ok(witness)) => files::write_gas_witness(path, witness).map(|()| Some(path))?,
        (Some(_), Err(reason)) => {
            output::warning(&format!("--witness is not written: {reason}"));
            None
        }
        (None, _) => None,
    };
    let (document, table) = (Document::new(&margin, saved), table::table(&margin, saved));
    if let Some(folder) = request.report {
        let bundle = gas_margin_report(&margin, table.text(), json!(document), &report::command_line())?;
        report::publish(&bundle, folder)?;
    }
    if request.json {
        output::print_json(&document)?;
    } else {
        table.print()?;
    }
    Ok(if margin.conduct.decision == Decision::Undecided { Exit::Undecided } else { Exit::Done })
}
