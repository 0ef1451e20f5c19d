//! The textbook facts that proofs use.

/// What is taken on trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::claims) enum Fact {
    Parseval,
    Triangle,
    OrthonormalBasis,
    CauchySchwarz,
    Adjoint,
    Continuity,
    TimeAverage,
    FreeShareRange,
    FreeShareAboveKept,
    ErfRange,
    Uniformity,
}

impl Fact {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Parseval => "Parseval's identity",
            Self::Triangle => "the triangle inequality (by Cauchy–Schwarz)",
            Self::OrthonormalBasis => "a unit vector extends to an orthonormal basis",
            Self::CauchySchwarz => "the Cauchy–Schwarz inequality",
            Self::Adjoint => "a linear map has the norm of its adjoint",
            Self::Continuity => "the step is continuous in Δt/τ, up to 0 and ∞",
            Self::TimeAverage => "the average of exp(−t/τ) over a step is W",
            Self::FreeShareRange => "0 < W ≤ 1",
            Self::FreeShareAboveKept => "W ≥ 1/(1 + r)",
            Self::ErfRange => "0 < erf < 1",
            Self::Uniformity => {
                "the code treats all rings and grids like those compared, of up to 4099 cells and 1025 velocities"
            }
        }
    }
}
