//! What the checkers catch.

use serde_json::json;

use super::Section;
use crate::Result;
use crate::claims::{ClaimId, Detection, detect};
use crate::report::page::{Block, Text};
use crate::report::plot::{Figure, detection_matrix};

const CASES: u64 = 200;

pub(in crate::report) struct Detections(Vec<Detection>);

impl Detections {
    pub fn compute(seed: u64) -> Result<Self> {
        detect(seed, CASES).map(Self)
    }

    pub fn figures(&self) -> Result<Vec<Figure>> {
        let caption = format!(
            "Each fault against each claim, in {CASES} cases. A mark counts only where the sound scheme passes."
        );
        Ok(vec![detection_matrix("detection", "Which checker catches which fault", &self.0)?.with_caption(caption)])
    }

    pub fn section(&self) -> Result<Section> {
        let count = |test: fn(&Detection) -> bool| self.0.iter().filter(|found| test(found)).count();
        let active =
            ClaimId::ALL.iter().filter(|claim| self.0.iter().any(|found| found.refuted.contains(claim))).count();
        let summary = format!(
            "Of {} deliberately broken schemes and claims, the checkers refute {}, and {active} of the {} checkers catch at least one. \
             Of the {} faults that change a formula, {} break a proof; the others change only floating-point coefficients, which proofs do not see.",
            self.0.len(),
            count(|found| !found.refuted.is_empty()),
            ClaimId::ALL.len(),
            count(|found| found.fault.is_algebraic()),
            count(|found| found.fault.is_algebraic() && !found.unproved.is_empty()),
        );
        let rows = self.0.iter().map(|found| {
            vec![Text::code(found.fault), Text::code(found.fault.base_kind()), Text::plain(found.fault.description())]
        });
        let blocks = vec![
            Block::Heading("Can the checks fail?"),
            Block::text(summary),
            Block::Figures(self.figures()?),
            Block::table(["Fault", "Put into", "What is wrong"], rows),
        ];
        Ok(Section::of(blocks).with_result("detection", json!(self.0)))
    }
}
