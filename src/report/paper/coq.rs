//! What Coq has checked of this build.

use serde_json::json;

use crate::Result;
use crate::coq::Acceptance;
use crate::report::bundle::Records;
use crate::report::page::{Block, Prose};
use crate::report::text::{Text, listed};

pub(in crate::report) fn section(acceptance: &Acceptance, records: &mut Records) -> Result<Vec<Block>> {
    records.result("coq", json!(acceptance));
    let rows =
        acceptance.theorems.iter().map(|theorem| vec![Text::code(&theorem.name), Text::marked(&theorem.statement)]);
    Prose::new(include_str!("coq.txt"))
        .fact("accepted", acceptance.is_current())
        .word("checker", &acceptance.checker)
        .word("count", acceptance.theorems.len())
        .word("changed", listed(&acceptance.changed))
        .block("theorems", Block::table(["Name in `proofs/Statements.v`", "What it says"], rows))
        .read()
}
