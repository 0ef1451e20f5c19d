//! How verdicts show: as exit codes and as colours.

use super::Exit;
use super::output::Tone;
use crate::claims::Verdict;

impl Exit {
    /// A violation outranks a doubt.
    pub(super) fn of(verdicts: impl Iterator<Item = Verdict>) -> Self {
        verdicts.fold(Self::Done, |exit, verdict| match (exit, Tone::of(verdict)) {
            (_, Tone::Bad) => Self::Violation,
            (Self::Done, Tone::Doubtful) => Self::Undecided,
            _ => exit,
        })
    }
}

impl Tone {
    pub(super) fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved | Verdict::Certified | Verdict::Tested => Self::Good,
            Verdict::Refuted => Self::Bad,
            Verdict::HypothesisUnmet | Verdict::Undecided => Self::Doubtful,
            Verdict::NotApplicable => Self::Plain,
        }
    }
}
