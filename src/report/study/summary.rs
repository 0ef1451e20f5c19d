//! The conclusion and the advice, worded from the other studies' results.

use serde_json::json;

use super::accuracy::speed;
use super::ledger::Ledgers;
use super::margins::Maps;
use super::open_question::Hunts;
use super::{Section, listed, on_grid, short};
use crate::Result;
use crate::claims::ClaimId::{self, HydrodynamicSpeed, MainTheorem, Positivity};
use crate::claims::Verdict::{Proved, Refuted};
use crate::model::SchemeKind::{self, Corrected, Density, Dvm, Printed};
use crate::report::page::{Block, Text};

pub(in crate::report) struct Findings<'a> {
    pub ledgers: &'a Ledgers,
    pub maps: &'a Maps,
    pub hunts: &'a Hunts,
}

impl Findings<'_> {
    /// The conclusion in two sentences, without markup.
    pub fn headline(&self) -> [String; 2] {
        let refuted = self.ledgers.readings(Printed, MainTheorem).filter(|entry| entry.verdict == Refuted).count();
        let printed = match refuted {
            0 => "No counterexample to the stability theorem as printed was found.".to_owned(),
            4 => "The stability theorem is false as printed, under all four readings.".to_owned(),
            some => format!("The stability theorem is false as printed, under {some} of its four readings."),
        };
        let verdict = self.ledgers.entry(Corrected, MainTheorem).verdict;
        [printed, format!("With a missing ½ restored and one weight repaired, it is {verdict}.")]
    }

    /// The schemes that are proved both to be stable and to advect at the right speed.
    fn sound(&self) -> Vec<SchemeKind> {
        let right_speed = self.ledgers.schemes_with(HydrodynamicSpeed, Proved);
        self.ledgers.schemes_with(MainTheorem, Proved).into_iter().filter(|kind| right_speed.contains(kind)).collect()
    }

    pub fn conclusion(&self) -> Result<Section> {
        let [printed, repaired] = self.headline();
        let claims = ClaimId::of_paper();
        let count =
            |kind, verdict| claims.iter().filter(|&&claim| self.ledgers.entry(kind, claim).verdict == verdict).count();
        let growth = self.ledgers.entry(Printed, MainTheorem).witness.as_ref().and_then(|witness| witness.ratio);
        let [low, high] = self.maps.range(Corrected).map(short);
        let points = [
            growth.map(|ratio| {
                format!(
                    "Within the CFL condition, one step of the printed scheme multiplies the norm by {}.",
                    short(ratio)
                )
            }),
            Some(format!(
                "Of the paper's {} claims, {} fail as printed; {} are proved as repaired.",
                claims.len(),
                count(Printed, Refuted),
                count(Corrected, Proved)
            )),
            Some(format!(
                "As τ → 0 the repaired scheme advects at {}·a when a = θ = 1. Proved both stable and true to the speed a: {}.",
                short(speed(Corrected, f64::INFINITY)?),
                listed(self.sound())
            )),
            Some(format!("Where mapped, the repaired scheme's true limit is {low} to {high} times its CFL step.")),
            self.hunts.found_growth().then(|| {
                "The usual UGKS, `density`, can grow within its CFL condition on very narrow velocity grids.".to_owned()
            }),
        ];
        let blocks = vec![
            Block::Lead(Text::marked(format!("**{printed}** {repaired}"))),
            Block::list(points.into_iter().flatten()),
            Block::text(format!(
                "These are findings about the version audited of T. Chen and K. Xu, “Stability of the first-order unified gas-kinetic scheme based on a \
                 linear kinetic model”, arXiv:2505.00434. Every verdict and figure was computed by `ugks-verify report --seed {}`.",
                self.ledgers.seed
            )),
            Block::Contents,
        ];
        Ok(Section::of(blocks)
            .with_result("conclusion", json!(format!("{printed} {repaired}")))
            .with_result("seed", json!(self.ledgers.seed)))
    }

    pub fn advice(&self) -> Result<Section> {
        let row = |&kind: &SchemeKind| {
            let [stable, right_speed, positive] = [MainTheorem, HydrodynamicSpeed, Positivity]
                .map(|claim| Text::verdict(self.ledgers.entry(kind, claim).verdict));
            let caveat = if kind == Density && self.hunts.found_growth() { ", but fails on narrow grids" } else { "" };
            let slow_flow = Text::plain(short(on_grid(kind, 0.01).model()?.dt_cfl()));
            Ok(vec![
                Text::code(kind),
                stable.then(Text::plain(caveat)),
                right_speed,
                positive,
                Text::plain(short(self.maps.range(kind)[0])),
                slow_flow,
            ])
        };
        let rows: Vec<Vec<Text>> = SchemeKind::ALL.iter().map(row).collect::<Result<_>>()?;
        let headings = [
            "Scheme",
            "Stable at its CFL step",
            "Advects at a",
            "Keeps f ≥ 0",
            "Least true limit ÷ CFL step",
            "CFL step at a = 0.01",
        ];
        let wrong_speed = self.ledgers.schemes_with(HydrodynamicSpeed, Refuted);
        let points = [
            format!(
                "For a UGKS with a proof, use {} at CFL number 1 or less. Compare the last column first if a is far below √θ.",
                listed(self.sound().into_iter().filter(|&kind| kind != Dvm))
            ),
            format!(
                "For slow flow or a ≤ 0, use `density`, whose step does not shrink with a. The verdict on its stability is “{}”, so confirm it for your grid with `ugks-verify margin --scheme density`.",
                self.ledgers.entry(Density, MainTheorem).verdict
            ),
            format!("Do not use {}, which can grow. Unless Δt is far below τ, avoid {}, which advect at the wrong speed.", listed(self.ledgers.schemes_with(MainTheorem, Refuted)), listed(wrong_speed)),
            "To step beyond the CFL condition, take Δt below the `dt_norm` of `ugks-verify margin --certify` for your own parameters.".to_owned(),
        ];
        Ok(Section::of(vec![
            Block::Heading("Which scheme and step to use"),
            Block::table(headings, rows),
            Block::list(points),
        ]))
    }
}
