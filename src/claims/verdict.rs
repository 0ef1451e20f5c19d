//! The verdicts.

use crate::model::named_enum;

named_enum! {
    /// What was shown of a claim.
    pub enum Verdict {
        /// In exact arithmetic, for all parameters in the scope.
        Proved = "proved",
        /// In interval arithmetic, over a stated box.
        Certified = "certified",
        /// No violation in a stated number of cases.
        Tested = "tested",
        /// A witness meets every hypothesis and violates the claim.
        Refuted = "refuted",
        /// The pinned parameters are outside the claim.
        HypothesisUnmet = "hypothesis-unmet",
        /// The search or the precision ran out.
        Undecided = "undecided",
        /// The scheme has no such part, or does not make the claim.
        NotApplicable = "not-applicable",
    }
}
