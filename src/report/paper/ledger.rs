//! The ledger: each claim for each scheme.

use serde_json::{Value, json};

use super::counterexample::witness_path;
use crate::Result;
use crate::claims::citation::equation;
use crate::claims::{ClaimId, Entry, Verdict};
use crate::model::{SchemeKind, Variant};
use crate::report::bundle::Records;
use crate::report::page::{Block, Prose};
use crate::report::study::ledgers::Ledgers;
use crate::report::text::{Text, listed};

pub(in crate::report) fn section(ledgers: &Ledgers, records: &mut Records) -> Result<Vec<Block>> {
    let results: Value = ledgers.by_scheme.iter().map(|(scheme, ledger)| to_json(*scheme, ledger)).collect();
    records.result("ledgers", results);

    let mut headings = vec!["Claim".to_owned()];
    headings.extend(SchemeKind::ALL.iter().map(|scheme| listed([scheme])));
    let rows = ClaimId::ALL.iter().map(|&claim| row(ledgers, claim));
    Prose::new(include_str!("ledger.txt"))
        .word("interface density", equation!("ug-interface"))
        .word("claims", ClaimId::of_paper().len())
        .word("refuted", ledgers.count(SchemeKind::Printed, Verdict::Refuted))
        .word("proved", ledgers.count(SchemeKind::Corrected, Verdict::Proved))
        .block("ledger", Block::table(headings, rows))
        .read()
}

fn row(ledgers: &Ledgers, claim: ClaimId) -> Vec<Text> {
    let dagger = if claim.place().is_some() { "" } else { " †" };
    let mut row = vec![Text::code(claim).then(Text::plain(dagger))];
    for &scheme in SchemeKind::ALL {
        let mut verdicts = ledgers.readings(scheme, claim);
        verdicts.dedup();
        let cell = verdicts.into_iter().map(Text::verdict).reduce(|all, next| all.then(Text::plain(" / ")).then(next));
        row.push(cell.unwrap_or_default());
    }
    row
}

fn to_json(scheme: Variant, ledger: &[Entry]) -> Value {
    let to_json = |entry: &Entry| {
        entry.to_json(entry.claim.statement(scheme.kind), entry.witness.as_ref().map(witness_path).as_deref())
    };
    json!({ "scheme": scheme.to_string(), "claims": ledger.iter().map(to_json).collect::<Value>() })
}
