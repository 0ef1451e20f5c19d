//! The proof: its graph, the links that break as printed, and what each lemma needs.

use super::Section;
use super::ledger::Ledgers;
use crate::Result;
use crate::claims::{BrokenLink, ClaimId};
use crate::model::SchemeKind::{Corrected, Printed};
use crate::report::page::{Block, Text};
use crate::report::plot::{Figure, proof_graph};

pub(in crate::report) fn figures(ledgers: &Ledgers) -> Result<Vec<Figure>> {
    let graph = |name, title, kind| {
        let figure = proof_graph(name, title, ClaimId::MacroBound, ledgers.of(kind))?;
        Ok(figure.with_caption(format!("The lemmas for `{kind}`. An arrow leads to the claim that uses a lemma; those implied by a longer path are left out.")))
    };
    [
        graph("proof-printed", "The proof as printed", Printed),
        graph("proof-repaired", "The proof as repaired", Corrected),
    ]
    .into_iter()
    .collect()
}

pub(in crate::report) fn section(ledgers: &Ledgers) -> Result<Section> {
    let proof = |kind, claim| ledgers.entry(kind, claim).proof.iter();
    let mut links: Vec<&BrokenLink> =
        proof(Printed, ClaimId::MainTheorem).flat_map(|proof| &proof.broken_links).collect();
    // The later steps of a lemma fail for the reason that its first does.
    links.dedup_by_key(|link| link.claim);
    let broken =
        links.iter().map(|link| vec![Text::code(link.claim), Text::plain(&link.step), Text::plain(&link.leftover)]);
    let lemmas = ClaimId::of_paper().into_iter().map(|claim| {
        let needs: Vec<&str> = proof(Corrected, claim).flat_map(|proof| proof.needs.iter().copied()).collect();
        let place = Text::marked(format!(" ({})", claim.place().unwrap_or_default()));
        let needs = if needs.is_empty() {
            "nothing".to_owned()
        } else {
            needs.iter().map(|need| need.replace(' ', "\u{a0}")).collect::<Vec<_>>().join("; ")
        };
        vec![Text::code(claim), Text::plain(claim.statement(Corrected)).then(place), Text::plain(needs)]
    });
    let mut blocks = vec![
        Block::Heading("The proof"),
        Block::text(
            "The step that runs in floating point also runs on exact polynomials. Each identity must leave nothing over, and each inequality must equal a sum of products of squares and hypotheses.",
        ),
        Block::Figures(figures(ledgers)?),
        Block::text(
            r"As printed, the theorem's proof breaks at these steps. Here $\lambda = \Delta t/\Delta x$, $\kappa = 1/(1+r)$, $W = (1 - e^{-r})/r$ and $S = \sin^2(\xi/2)$.",
        ),
        Block::table(["Lemma", "Step", "Left side minus right side"], broken),
        Block::text(
            r"For $q = E$ and $\beta = s\lambda$, the certificate of the interface lemma is this identity, in which $\beta \le E < 1$ makes every factor non-negative:",
        ),
        Block::Formula(r"1 - {\lvert G \rvert}^2 = 4 S \beta \left[ (E - \beta)(1 - S) + E (1 - \beta E) S \right]"),
        Block::Subheading("The claims as repaired"),
        Block::table(["Claim", "Statement", "Its proof for `corrected` needs"], lemmas),
    ];
    for theorem in proof(Corrected, ClaimId::MainTheorem) {
        blocks.push(Block::Paragraph(Text::plain(format!(
            "The theorem's proof takes on trust: {}.",
            theorem.trusts.join("; ")
        ))));
        blocks.extend(
            theorem.instance.map(|instance| {
                Block::text(format!("It is not vacuous: every hypothesis holds exactly at {instance}."))
            }),
        );
    }
    Ok(Section::of(blocks))
}
