//! Is `density` stable under λ·c_max ≤ 1? The paper's proof does not cover it.

use serde_json::json;

use super::Section;
use crate::Result;
use crate::claims::{Hunt, Quarry, certify_witness};
use crate::model::{Quadrature, SchemeKind, Settings};
use crate::numeric::significant;
use crate::report::page::{Block, Text};
use crate::scheme::Part;

const CASES: u64 = 60_000;

/// The hunt on each family of grids.
pub(in crate::report) struct Hunts(Vec<(&'static str, &'static str, Quarry)>);

impl Hunts {
    pub fn compute(seed: u64) -> Result<Self> {
        let any = Settings::new(SchemeKind::Density);
        let on = |quadrature, k| Settings { quadrature: Some(quadrature), k, ..any };
        let families = [
            ("uniform", "uniform grids", on(Quadrature::Uniform, None)),
            ("gauss-hermite", "Gauss–Hermite grids", on(Quadrature::GaussHermite, None)),
            ("gauss-hermite-3", "the 3-point Gauss–Hermite grid", on(Quadrature::GaussHermite, Some(1))),
            ("at-rest", "all grids at a = 0", Settings { a: Some(0.0), ..any }),
            ("matched-3", "3-point matched grids", on(Quadrature::Matched, Some(1))),
            ("matched-5", "5-point matched grids", on(Quadrature::Matched, Some(2))),
        ];
        let mut hunts = Vec::new();
        for (id, family, pins) in families {
            let quarries =
                Hunt { parts: vec![Part::Step], pins, seed, cases: CASES }
                    .run(&any.scheme, &|| false, &mut |_| Ok(()))?;
            hunts.extend(quarries.into_iter().map(|quarry| (id, family, quarry)));
        }
        Ok(Self(hunts))
    }

    /// The answer, in a sentence.
    pub fn answer(&self) -> String {
        match self.0.iter().filter(|hunt| hunt.2.witness.is_some()).map(|hunt| hunt.1).collect::<Vec<_>>() {
            grew if grew.is_empty() => "No growth was found on any grid, which is evidence and no proof.".to_owned(),
            grew => format!(
                "Not on every grid: the norm can grow on {}, although their moments are exact. No growth was found on the other families below; that is evidence and no proof.",
                grew.join(" and ")
            ),
        }
    }

    pub fn found_growth(&self) -> bool {
        self.0.iter().any(|hunt| hunt.2.witness.is_some())
    }

    pub fn section(&self) -> Result<Section> {
        let (mut section, mut rows, mut results) = (Section::default(), Vec::new(), Vec::new());
        for (id, family, quarry) in &self.0 {
            let path = format!("witnesses/density-main-theorem-{id}.json");
            let evidence = match &quarry.witness {
                Some(witness) => {
                    section.attach(&path, witness)?;
                    let certified = if certify_witness(witness).certified { ", certified," } else { "" };
                    let ratio = significant(witness.ratio.unwrap_or(f64::NAN), 6);
                    Text::plain(format!("norm × {ratio}{certified} at {}: ", witness.case)).then(Text::file(&path))
                }
                None => Text::plain(format!("no growth beyond rounding in {CASES} cases or more")),
            };
            rows.push(vec![Text::plain(*family), Text::verdict(quarry.verdict), evidence]);
            results.push(json!({
                "family": family,
                "verdict": quarry.verdict,
                "witness": quarry.witness.as_ref().map(|_| path),
                "closest": { "scope": quarry.scope, "measurement": quarry.closest.as_ref().map(|(seen, _)| seen) },
            }));
        }
        section.blocks = vec![
            Block::Heading("Is the usual UGKS stable?"),
            Block::text(format!(
                r"`density` is how UGKS codes are usually written, and the paper's proof does not cover it. Is its whole step stable whenever $\max_k {{\lvert c_k \rvert}} \, \Delta t \le \Delta x$? {}",
                self.answer()
            )),
            Block::table(["`ugks-verify hunt` on", "The theorem", "Evidence"], rows),
            Block::text(
                "The hunt includes matched grids so narrow that they barely have positive weights. The ledger samples only those with K·Δc ≥ 2√θ.",
            ),
        ];
        Ok(section.with_result("density_hunts", results.into()))
    }
}
