//! The proof as a graph of lemmas.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Area, Drawn, FAINT, GREY, INK, PALE_BLUE, PALE_ORANGE, WIDTH, font, svg};
use crate::Result;
use crate::claims::{ClaimId, Entry, Verdict};
use crate::report::figure::Figure;
use crate::report::text::verdict_sign;

const LAYER: i32 = 176;
const HALF_BOX: (i32, i32) = (128, 60);

/// All that `root` rests on, coloured by the verdicts of `ledger`.
pub(in crate::report) fn proof_graph(name: &str, title: &str, root: ClaimId, ledger: &[Entry]) -> Result<Figure> {
    let layers = layers(root);
    let mut nodes = Vec::new();
    for (depth, layer) in (0..).zip(&layers) {
        for (slot, claim) in (0..).zip(layer) {
            let centre = (WIDTH * (2 * slot + 1) / (2 * layer.len() as i32), 135 + LAYER * depth);
            nodes.extend(ledger.iter().find(|entry| entry.claim == *claim).map(|entry| (entry, centre)));
        }
    }
    let svg = svg(title, 30 + LAYER * layers.len() as i32, |area| draw(area, &nodes).map(|()| String::new()))?;
    let rows = nodes.iter().map(|(entry, _)| {
        let supports: Vec<_> = entry.claim.rests_on().iter().map(|claim| claim.name()).collect();
        vec![entry.claim.to_string(), entry.verdict.to_string(), supports.join(" ")]
    });
    Figure::new(name, title, svg, &["claim", "verdict", "rests on"], rows.collect())
}

/// `root`, then what it rests on, then what that rests on; each claim once.
fn layers(root: ClaimId) -> Vec<Vec<ClaimId>> {
    let mut layers = Vec::new();
    let mut layer = vec![root];
    while !layer.is_empty() {
        let supports: Vec<ClaimId> = layer.iter().flat_map(|&claim| nearest_supports(claim)).collect();
        layers.push(std::mem::take(&mut layer));
        for support in supports {
            if !layers.iter().flatten().chain(&layer).any(|&placed| placed == support) {
                layer.push(support);
            }
        }
    }
    layers
}

/// The supports that no other support already leads to.
fn nearest_supports(claim: ClaimId) -> impl Iterator<Item = ClaimId> {
    fn leads_to(from: ClaimId, to: ClaimId) -> bool {
        from.rests_on().iter().any(|&next| next == to || leads_to(next, to))
    }
    let supports = claim.rests_on();
    supports.iter().copied().filter(|&support| !supports.iter().any(|&other| leads_to(other, support)))
}

fn draw(area: &Area, nodes: &[(&Entry, (i32, i32))]) -> Drawn {
    for &(entry, (x, y)) in nodes {
        for (_, from) in
            nodes.iter().filter(|(other, _)| nearest_supports(entry.claim).any(|claim| claim == other.claim))
        {
            let tip = (x + (from.0 - x) / 5, y + HALF_BOX.1 + 3);
            area.draw(&PathElement::new(
                [(from.0, from.1 - HALF_BOX.1), (tip.0, tip.1 + 22), tip],
                GREY.stroke_width(3),
            ))?;
            area.draw(&Polygon::new([tip, (tip.0 - 9, tip.1 + 15), (tip.0 + 9, tip.1 + 15)], GREY))?;
        }
        let fill = match entry.verdict {
            Verdict::Proved => PALE_BLUE,
            Verdict::Refuted => PALE_ORANGE,
            _ => FAINT,
        };
        let corners = [(x - HALF_BOX.0, y - HALF_BOX.1), (x + HALF_BOX.0, y + HALF_BOX.1)];
        area.draw(&Rectangle::new(corners, fill.filled()))?;
        area.draw(&Rectangle::new(corners, INK))?;
        let verdict = format!("{} {}", verdict_sign(entry.verdict), entry.verdict);
        let lines: Vec<&str> = entry.claim.name().split_inclusive('-').chain([verdict.as_str()]).collect();
        for (row, line) in (0..).zip(&lines) {
            area.draw_text(line, &font(35, HPos::Center), (x, y + 34 * row - 17 * (lines.len() as i32 - 1)))?;
        }
    }
    Ok(())
}
