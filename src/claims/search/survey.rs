//! What many cases showed.

use std::sync::Arc;

use crate::claims::case::Case;
use crate::claims::hypothesis::Miss;
use crate::claims::measurement::Measurement;
use crate::claims::verdict::Verdict;
use crate::claims::witness::Witness;
use crate::data::Coverage;
use crate::{Error, Result};

/// Why no case could be drawn.
#[derive(Clone)]
pub(super) enum Rejection {
    Invalid(Arc<Error>),
    Unmet(Miss),
}

impl Rejection {
    pub fn invalid(error: Error) -> Self {
        Self::Invalid(Arc::new(error))
    }

    /// The one that came closer to being a case.
    pub fn or_closer(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Invalid(_), Self::Unmet(_)) => other,
            (Self::Unmet(first), Self::Unmet(second)) if second.size < first.size => other,
            _ => self,
        }
    }
}

#[derive(Clone, Default)]
pub(in crate::claims) struct Survey {
    /// The cases that met the hypotheses.
    pub cases: u64,
    coverage: Coverage,
    /// Those of them on which a value was not finite.
    not_finite: u64,
    /// The most severe of the others.
    pub worst: Option<(Measurement, Case)>,
    rejection: Option<Rejection>,
}

impl Survey {
    pub(super) fn rejected(rejection: Rejection) -> Self {
        Self { rejection: Some(rejection), ..Self::default() }
    }

    pub(super) fn of(seen: Measurement, case: Case, coverage: Coverage) -> Self {
        let finite = seen.holds() || seen.violates();
        Self {
            cases: 1,
            coverage,
            not_finite: u64::from(!finite),
            worst: finite.then_some((seen, case)),
            rejection: None,
        }
    }

    /// Ties go to the earlier case, so the result does not depend on how the work was divided.
    pub(super) fn merge(self, later: Self) -> Self {
        let more_severe = |first: (Measurement, Case), second: (Measurement, Case)| {
            if second.0.severity() > first.0.severity() { second } else { first }
        };
        Self {
            cases: self.cases + later.cases,
            coverage: self.coverage.merge(later.coverage),
            not_finite: self.not_finite + later.not_finite,
            worst: self.worst.into_iter().chain(later.worst).reduce(more_severe),
            rejection: self.rejection.into_iter().chain(later.rejection).reduce(Rejection::or_closer),
        }
    }

    /// The most severe case, if it violates the claim.
    pub fn counterexample(&self) -> Option<&Case> {
        self.worst.as_ref().filter(|(seen, _)| seen.violates()).map(|(_, case)| case)
    }

    /// What keeps the claim from having passed, as the rest of a sentence about it.
    pub fn failure(&self) -> Option<String> {
        match self.counterexample() {
            Some(case) => Some(format!("is refuted at {case}")),
            None => (self.cases == 0 || self.not_finite > 0).then(|| "is undecided in f64".to_owned()),
        }
    }

    /// The verdict of floating point alone, with its scope.
    pub fn conclude(&self, witness: Option<&Witness>) -> (Verdict, String) {
        if let Some(Witness { finding, case, .. }) = witness {
            return (Verdict::Refuted, format!("in f64, with every hypothesis met: {finding} at {case}"));
        }
        let (cases, range) = (self.cases, self.coverage.words());
        match self.not_finite {
            _ if cases == 0 => (Verdict::Undecided, "the search ended before its first case".to_owned()),
            0 => (Verdict::Tested, format!("no violation in {cases} cases in f64: {range}")),
            bad => (Verdict::Undecided, format!("{bad} of {cases} cases in f64 were not finite: {range}")),
        }
    }

    /// If no case met the hypotheses: the nearest miss, or the error if none was even valid.
    pub fn unmet(&mut self) -> Result<Option<String>> {
        match self.rejection.take().filter(|_| self.cases == 0) {
            Some(Rejection::Invalid(error)) => {
                Err(Arc::try_unwrap(error).unwrap_or_else(|shared| Error::Failed(shared.to_string())))
            }
            Some(Rejection::Unmet(miss)) => Ok(Some(miss.words)),
            None => Ok(None),
        }
    }
}

impl FromIterator<Self> for Survey {
    fn from_iter<I: IntoIterator<Item = Self>>(surveys: I) -> Self {
        surveys.into_iter().fold(Self::default(), Self::merge)
    }
}
