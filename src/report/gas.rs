//! The part of the report on the theorems for a gas. Its words are in the text file of the same name.

use serde_json::{Value, json};

use super::bundle::Records;
use super::figure::Figure;
use super::page::{Block, Prose};
use super::plot::{Axis, Chart, Series};
use super::study::gas::theorems::{GasLedger, GasTheorems, STIFF, TRANSONIC, above_mach_1, norm_and_energy};
use super::study::setting::Curve;
use super::text::{Text, listed, short};
use crate::Result;
use crate::claims::GasClaimId::{self, MainTheorem, VonNeumann};
use crate::claims::{GasEntry, Verdict};
use crate::files::gas_witness_json;
use crate::gas::GasScheme;
use crate::numeric::significant;

fn witness_path(ledger: &GasLedger, claim: GasClaimId) -> String {
    format!("witnesses/{}-gas-{}d-{claim}.json", ledger.scheme, ledger.dim)
}

fn verdicts(ledger: &GasLedger) -> [Option<Verdict>; 2] {
    [MainTheorem, VonNeumann].map(|claim| ledger.entry(claim).map(|entry| entry.verdict))
}

/// Each scheme, proved or refuted, with its condition or its witness. Dimensions with the same proofs share a row.
pub(super) fn table(theorems: &GasTheorems) -> Block {
    let is_proved = |ledger: &GasLedger| verdicts(ledger) == [Some(Verdict::Proved); 2];
    let rows = theorems.ledgers.chunk_by(|one, next| one.scheme == next.scheme && is_proved(one) && is_proved(next));
    let row = |ledgers: &[GasLedger]| {
        let (first, last) = (&ledgers[0], ledgers[ledgers.len() - 1].dim);
        let dims = if last == first.dim { format!(", {last}-D") } else { format!(", {}-D to {last}-D", first.dim) };
        let mut row = vec![Text::code(first.scheme).then(Text::plain(dims))];
        row.extend(verdicts(first).map(|verdict| verdict.map(Text::verdict).unwrap_or_default()));
        row.push(match first.entry(VonNeumann).and_then(|entry| entry.witness.as_ref()) {
            Some(witness) => {
                let gas = witness.params.gas();
                let [growth, mach, cfl] =
                    [witness.ratio - 1.0, gas.mach().abs(), witness.params.cfl()].map(|x| significant(x, 2));
                let velocities = gas.grid().velocities().len();
                Text::plain(format!("grows by {growth} per step at Mach {mach}, CFL {cfl}, on {velocities} velocities"))
            }
            None => Text::plain("CFL number ≤ 1, any Δt/τ"),
        });
        row
    };
    Block::table(["Scheme", "Norm", "Eigenvalues", "Condition, or witness"], rows.map(row))
}

fn chart(y: Axis, curves: [(&str, Curve); 2]) -> Chart {
    Chart { x: Axis::linear("step"), y, series: curves.map(|(name, curve)| Series::curve(name, curve)).into() }
}

pub(super) fn figures() -> Result<Vec<Figure>> {
    let ((_, [density, split]), [norm, energy]) = (above_mach_1()?, norm_and_energy()?);
    let transonic = chart(Axis::linear("norm ÷ initial norm"), [("density", density), ("split", split)]);
    let stiff = chart(Axis::linear("÷ initial value"), [("squared norm", norm), ("energy E", energy)]);
    Ok(vec![
        transonic.figure("gas-theorem-a", "The same data under density and under split")?,
        stiff.figure("gas-theorem-b", "The norm of DUGKS rises while its energy falls")?,
    ])
}

pub(super) fn section(theorems: &GasTheorems, records: &mut Records) -> Result<Vec<Block>> {
    let (mut results, mut witnesses) = (Vec::new(), Vec::new());
    for ledger in &theorems.ledgers {
        for (claim, witness) in ledger.entries.iter().filter_map(|entry| Some((entry.claim, entry.witness.as_ref()?))) {
            records.attach(&witness_path(ledger, claim), gas_witness_json(witness)?);
            let certified = if witness.certify().is_ok() { Verdict::Certified } else { Verdict::Undecided };
            let growth = Text::plain(significant(witness.ratio - 1.0, 3));
            witnesses.push(vec![Text::file(witness_path(ledger, claim)), growth, Text::verdict(certified)]);
        }
        let to_json = |entry: &GasEntry| {
            entry.to_json(
                entry.claim.statement(),
                entry.witness.as_ref().map(|_| witness_path(ledger, entry.claim)).as_deref(),
            )
        };
        results.push(json!({ "scheme": ledger.scheme, "dim": ledger.dim, "claims": ledger.entries.iter().map(to_json).collect::<Value>() }));
    }
    records.result("gas_ledgers", results);
    let (transonic, _) = above_mach_1()?;
    records.attach("witnesses/density-above-mach-1.json", gas_witness_json(&transonic)?);
    let certificate = transonic.certify();

    let verdict = |scheme, claim| {
        let ledger = theorems.ledgers.iter().find(|ledger| ledger.scheme == scheme);
        ledger.and_then(|ledger| ledger.entry(claim)).map_or(Verdict::Undecided, |entry| entry.verdict)
    };
    let fault_row = |(fault, entries): &(_, Vec<GasEntry>)| {
        let with = |verdicts: &[Verdict]| {
            let claims = entries.iter().filter(|entry| verdicts.contains(&entry.verdict)).map(|entry| entry.claim);
            Text::marked(listed(claims))
        };
        let [refuted, proved] = [Verdict::Refuted, Verdict::Proved].map(|verdict| with(&[verdict]));
        vec![Text::code(fault), refuted, with(&[Verdict::Tested, Verdict::Undecided]), proved]
    };
    Prose::new(include_str!("gas.txt"))
        .block("verdicts", table(theorems))
        .word("verdict A", verdict(GasScheme::Split, MainTheorem))
        .word("verdict B", verdict(GasScheme::Dugks, VonNeumann))
        .word("transonic", TRANSONIC)
        .word("stiff", STIFF)
        .fact("certified", certificate.is_ok())
        .word("growth", short(certificate.map_or(transonic.ratio, |certificate| certificate.growth[0]) - 1.0))
        .figures(figures()?)
        .block("witnesses", Block::table(["Witness", "Growth per step", "In interval arithmetic"], witnesses))
        .block(
            "faults",
            Block::table(["Fault", "Refuted", "Not proved", "Still proved"], theorems.faults.iter().map(fault_row)),
        )
        .read()
}
