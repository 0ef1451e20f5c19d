//! What makes up a claim.

use super::hypothesis::Hypothesis;
use super::proof::Proof;
use super::trial::Trial;
use super::{ClaimId, Measurement};
use crate::model::SchemeKind;
use crate::scheme::Part;

/// A claim. Each file in `list` defines one.
pub(super) struct Claim {
    /// Where the paper makes it, or `None` if it does not.
    pub place: Option<&'static str>,
    /// The statement; the repaired one where the printed one differs.
    pub statement: &'static str,
    /// The statement as printed, where that differs. It is the one checked for `printed`.
    pub as_printed: Option<&'static str>,
    /// Whether a scheme has the part that the claim is about.
    pub applies: fn(SchemeKind) -> bool,
    pub hypotheses: &'static [Hypothesis],
    pub rests_on: &'static [ClaimId],
    /// The part whose norm must not grow, if that is the claim.
    pub bounds: Option<Part>,
    /// How many ordinary cases one case of this claim counts for.
    pub cost: u64,
    /// Observes the running scheme on one case.
    pub measure: fn(&Trial) -> Measurement,
    /// States what must hold exactly, beyond the claims that this one rests on.
    pub prove: Option<fn(&mut Proof)>,
}

impl Claim {
    /// A claim about every scheme, with no hypothesis, no proof and no place in the paper.
    pub const fn new(statement: &'static str, measure: fn(&Trial) -> Measurement) -> Self {
        Self {
            place: None,
            statement,
            as_printed: None,
            applies: |_| true,
            hypotheses: &[],
            rests_on: &[],
            bounds: None,
            cost: 1,
            measure,
            prove: None,
        }
    }
}

impl ClaimId {
    /// The claim that `part` does not increase the norm.
    pub fn for_part(part: Part) -> Self {
        match part {
            Part::Step => Self::MainTheorem,
            Part::FreeTransport => Self::FreeTransport,
            Part::InterfaceCollision => Self::InterfaceCollision,
            Part::CellCollision => Self::CellCollision,
        }
    }

    /// The part of the step whose growth refutes this claim, if growth does.
    pub fn part(self) -> Option<Part> {
        self.claim().bounds
    }

    /// The claims that the paper makes.
    pub fn of_paper() -> Vec<Self> {
        Self::ALL.iter().copied().filter(|id| id.place().is_some()).collect()
    }

    /// Where the paper makes the claim, or `None` if it does not.
    pub fn place(self) -> Option<&'static str> {
        self.claim().place
    }

    /// The statement that is checked for a scheme: as printed for `printed`, else as repaired.
    pub fn statement(self, kind: SchemeKind) -> &'static str {
        let claim = self.claim();
        claim.as_printed.filter(|_| kind == SchemeKind::Printed).unwrap_or(claim.statement)
    }

    /// Whether a scheme has the part that the claim is about.
    pub fn applies_to(self, kind: SchemeKind) -> bool {
        (self.claim().applies)(kind)
    }

    /// The claims that this one's proof uses directly.
    pub fn rests_on(self) -> &'static [Self] {
        self.claim().rests_on
    }

    /// The hypotheses, in words.
    pub fn hypotheses(self) -> Vec<&'static str> {
        self.claim().hypotheses.iter().map(|hypothesis| hypothesis.name()).collect()
    }
}
