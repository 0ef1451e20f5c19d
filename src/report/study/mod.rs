//! The studies behind the report on the paper. Each computes its results, and words them.

pub(super) mod accuracy;
pub(super) mod amplification;
pub(super) mod counterexample;
pub(super) mod detection;
pub(super) mod errata;
pub(super) mod ledger;
pub(super) mod margins;
pub(super) mod open_question;
pub(super) mod proof;
pub(super) mod summary;

use serde_json::Value;

use super::page::Block;
use crate::Result;
use crate::claims::Witness;
use crate::files::witness_json;
use crate::model::{Settings, Variant};
use crate::numeric::significant;

/// The grid of the studies, in the words of a caption.
const GRID: &str = "θ = 1, K = 12, Δc = 0.5, Δx = 1";

/// The settings of [`GRID`] at the velocity `a`.
fn on_grid(scheme: impl Into<Variant>, a: f64) -> Settings {
    Settings { a: Some(a), k: Some(12), dc: Some(0.5), ..Settings::new(scheme) }
}

fn short(value: f64) -> String {
    significant(value, 4)
}

/// `a`, `b` and `c`.
fn listed(names: impl IntoIterator<Item = impl ToString>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| format!("`{}`", name.to_string())).collect();
    match &names[..] {
        [] => "none".to_owned(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// A part of the report: what it shows, its fields of `report.json`, and its witness files.
#[derive(Default)]
pub(super) struct Section {
    pub blocks: Vec<Block>,
    pub results: Vec<(&'static str, Value)>,
    pub attachments: Vec<(String, String)>,
}

impl Section {
    fn of(blocks: Vec<Block>) -> Self {
        Self { blocks, ..Self::default() }
    }

    fn with_result(mut self, name: &'static str, value: Value) -> Self {
        self.results.push((name, value));
        self
    }

    fn attach(&mut self, path: &str, witness: &Witness) -> Result<()> {
        self.attachments.push((path.to_owned(), witness_json(witness)?));
        Ok(())
    }
}
