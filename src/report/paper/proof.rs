//! The proof: its graph, the links that break as printed, and what each lemma needs.

use crate::Result;
use crate::claims::{BrokenLink, ClaimId, Verdict};
use crate::model::SchemeKind::{Corrected, Printed};
use crate::report::figure::Figure;
use crate::report::page::{Block, Prose};
use crate::report::plot::proof_graph;
use crate::report::study::ledgers::Ledgers;
use crate::report::text::Text;

pub(in crate::report) fn figures(ledgers: &Ledgers) -> Result<Vec<Figure>> {
    Ok(vec![
        proof_graph("proof-printed", "The proof as printed", ClaimId::MacroBound, ledgers.of(Printed))?,
        proof_graph("proof-repaired", "The proof as repaired", ClaimId::MacroBound, ledgers.of(Corrected))?,
    ])
}

pub(in crate::report) fn section(ledgers: &Ledgers) -> Result<Vec<Block>> {
    let repaired = ledgers.entry(Corrected, ClaimId::MainTheorem).proof.as_ref();
    let trusts = repaired.map(|proof| proof.trusts.join("; ")).unwrap_or_default();
    let instance = repaired.and_then(|proof| proof.instance);
    let lemmas = ClaimId::of_paper().into_iter().map(|claim| lemma_row(ledgers, claim));
    Prose::new(include_str!("proof.txt"))
        .figures(figures(ledgers)?)
        .block("broken links", broken_links(ledgers))
        .block("lemmas", Block::table(["Claim", "Statement", "Its proof for `corrected` needs"], lemmas))
        .fact("entropy identity proved", ledgers.verdict(Corrected, ClaimId::EntropyIdentity) == Verdict::Proved)
        .word("trusts", trusts)
        .fact("has instance", instance.is_some())
        .word("instance", instance.unwrap_or_default())
        .read()
}

fn broken_links(ledgers: &Ledgers) -> Block {
    let proof = &ledgers.entry(Printed, ClaimId::MainTheorem).proof;
    let mut links: Vec<&BrokenLink> = proof.iter().flat_map(|proof| &proof.broken_links).collect();
    // The later steps of a lemma fail for the reason that its first does.
    links.dedup_by_key(|link| link.claim);
    let row = |link: &BrokenLink| {
        vec![Text::code(link.claim).then(place(link.claim)), Text::plain(&link.step), Text::plain(&link.leftover)]
    };
    Block::table(["Lemma", "Step", "Left side minus right side"], links.into_iter().map(row))
}

fn lemma_row(ledgers: &Ledgers, claim: ClaimId) -> Vec<Text> {
    let proof = &ledgers.entry(Corrected, claim).proof;
    let needs = proof.iter().flat_map(|proof| &proof.needs);
    let unbroken: Vec<String> = needs.map(|need| need.replace(' ', "\u{a0}")).collect();
    let needs = if unbroken.is_empty() { "nothing".to_owned() } else { unbroken.join("; ") };
    vec![Text::code(claim).then(place(claim)), Text::plain(claim.statement(Corrected)), Text::plain(needs)]
}

fn place(claim: ClaimId) -> Text {
    Text::marked(claim.place().map(|place| format!(": {place}")).unwrap_or_default())
}
