//! Drawing cases for a claim, and surveying many of them.

use rayon::prelude::*;

use crate::claims::hypothesis::{Hypothesis, Miss};
use crate::claims::subject::Subject;
use crate::claims::{Case, ClaimId, Measurement, Verdict, Witness};
use crate::data::{Profile, Random, Regime, Space};
use crate::model::Params;
use crate::{Error, Result};

/// Rings of one and two cells, primes, and even ones, which have the mode ξ = π.
const RINGS: [usize; 12] = [1, 2, 2, 3, 4, 4, 5, 6, 7, 8, 13, 24];

/// How often parameters are drawn again when the pinned ones rule them out.
const ATTEMPTS: usize = 16;

/// The least number of cases drawn before the hypotheses are declared unmet.
const PERSISTENCE: u64 = 200;

/// The search for a counterexample to one claim.
#[derive(Clone, Copy)]
pub(in crate::claims) struct Search<'a> {
    pub scheme: &'a dyn Subject,
    pub claim: ClaimId,
    pub space: Space,
}

/// Why no case could be drawn.
pub(super) enum Rejection {
    Invalid(Error),
    Unmet(Miss),
}

impl Rejection {
    /// The one that came closer to being a case.
    pub fn or_closer(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Invalid(_), Self::Unmet(_)) => other,
            (Self::Unmet(first), Self::Unmet(second)) if second.size < first.size => other,
            _ => self,
        }
    }
}

/// What many cases showed.
#[derive(Default)]
pub(in crate::claims) struct Survey {
    /// The cases that met the hypotheses.
    pub cases: u64,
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

    pub(super) fn of(seen: Measurement, case: Case) -> Self {
        let finite = seen.holds() || seen.violates();
        Self { cases: 1, not_finite: u64::from(!finite), worst: finite.then_some((seen, case)), rejection: None }
    }

    /// Ties go to the earlier case, so the result does not depend on how the work was divided.
    pub(super) fn merge(self, later: Self) -> Self {
        fn either<T>(first: Option<T>, second: Option<T>, choose: impl Fn(T, T) -> T) -> Option<T> {
            first.into_iter().chain(second).reduce(choose)
        }
        Self {
            cases: self.cases + later.cases,
            not_finite: self.not_finite + later.not_finite,
            worst: either(self.worst, later.worst, |x, y| if y.0.severity() > x.0.severity() { y } else { x }),
            rejection: either(self.rejection, later.rejection, Rejection::or_closer),
        }
    }

    /// The verdict of floating point alone, with its scope.
    pub fn conclude(&self, witness: Option<&Witness>, search: &Search) -> (Verdict, String) {
        let (cases, range) = (self.cases, search.range());
        match (witness, self.not_finite) {
            (Some(witness), _) => (
                Verdict::Refuted,
                format!("in f64, with every hypothesis met: {} at {}", witness.finding, witness.case),
            ),
            _ if cases == 0 => (Verdict::Undecided, "the search ended before its first case".to_owned()),
            (None, 0) => (Verdict::Tested, format!("no violation in {cases} cases in f64: {range}")),
            (None, bad) => (Verdict::Undecided, format!("{bad} of {cases} cases in f64 were not finite: {range}")),
        }
    }

    /// If no case met the hypotheses: the nearest miss, or the error if none was even valid.
    pub fn unmet(&mut self) -> Result<Option<String>> {
        match self.rejection.take().filter(|_| self.cases == 0) {
            Some(Rejection::Invalid(error)) => Err(error),
            Some(Rejection::Unmet(miss)) => Ok(Some(miss.words)),
            None => Ok(None),
        }
    }
}

impl<'a> Search<'a> {
    /// A claim about a limit of Δt/τ sets that ratio itself, even where it is pinned.
    pub fn new(scheme: &'a dyn Subject, claim: ClaimId, space: Space) -> Self {
        let search = Self { scheme, claim, space };
        if search.limit().is_some() { Self { space: space.with_free_collisions(), ..search } } else { search }
    }

    fn limit(&self) -> Option<Hypothesis> {
        self.claim.claim().hypotheses.iter().copied().find(|hypothesis| hypothesis.ratios().is_some())
    }

    /// The parameters that are searched, in words.
    fn range(&self) -> String {
        self.space.describe(self.limit().map(Hypothesis::name))
    }

    pub fn survey(&self, seed: u64, cases: u64) -> Survey {
        let one = |number| match self.draw(&mut Random::new(seed, self.claim.name(), number)) {
            Ok(case) => Survey::of(self.claim.measure(self.scheme, &case), case),
            Err(rejection) => Survey::rejected(rejection),
        };
        let cases = cases.div_ceil(self.claim.claim().cost);
        let survey = (0..cases).into_par_iter().map(one).reduce(Survey::default, Survey::merge);
        // A few unlucky draws must not pass for a hypothesis that cannot be met.
        (cases..PERSISTENCE)
            .fold(survey, |survey, number| if survey.cases == 0 { survey.merge(one(number)) } else { survey })
    }

    fn draw(&self, random: &mut Random) -> std::result::Result<Case, Rejection> {
        let (_, params) = self.draw_params(random, |_| ())?;
        let cells = random.pick(&RINGS);
        let steepest = if random.one_in(6) { self.steepest(&params, cells, random.below(cells / 2 + 1)) } else { None };
        let profile = steepest.unwrap_or_else(|| Profile::random(random, params.grid(), cells));
        let amplitude = if random.one_in(4) { random.decades(-100.0, 100.0) } else { 1.0 };
        self.case(params, &profile.map(|x| x * amplitude))
    }

    /// Parameters that meet the hypotheses, from regimes that `steer` may adjust.
    pub(super) fn draw_params(
        &self,
        random: &mut Random,
        steer: impl Fn(&mut Regime),
    ) -> std::result::Result<(Regime, Params), Rejection> {
        let mut attempt = || {
            let mut regime = self.space.draw(random);
            if let Some(ratios) = self.limit().and_then(Hypothesis::ratios) {
                regime.ratio = regime.ratio.clamp(*ratios.start(), *ratios.end());
            }
            steer(&mut regime);
            self.params(&regime).map(|params| (regime, params))
        };
        (1..ATTEMPTS)
            .fold(attempt(), |so_far, _| so_far.or_else(|first| attempt().map_err(|next| first.or_closer(next))))
    }

    pub(super) fn params(&self, regime: &Regime) -> std::result::Result<Params, Rejection> {
        let params = self.space.params(regime, |model| self.scheme.binding_speed(model)).map_err(Rejection::Invalid)?;
        let mut hypotheses = self.claim.claim().hypotheses.iter();
        match hypotheses.find_map(|hypothesis| hypothesis.missed_by_params(self.scheme, &params)) {
            Some(miss) => Err(Rejection::Unmet(miss)),
            None => Ok(params),
        }
    }

    /// The case with this profile, made to meet the hypotheses on the data.
    pub(super) fn case(&self, params: Params, profile: &Profile) -> std::result::Result<Case, Rejection> {
        let state = match self.claim.claim().hypotheses.contains(&Hypothesis::NonNegative) {
            true => profile.clone().map(f64::abs).state(params.grid()),
            false => profile.state(params.grid()),
        };
        let state =
            state.ok_or_else(|| Rejection::Invalid(Error::Failed("the data do not fit the grid".to_owned())))?;
        Ok(Case { params, state })
    }

    /// The data that grow most in one mode, if the claim is about growth.
    pub(super) fn steepest(&self, params: &Params, cells: usize, mode: usize) -> Option<Profile> {
        let (part, running) = (self.claim.part()?, self.scheme.numbers(params));
        Profile::steepest(params.grid(), cells, mode, |state| self.scheme.advance(part, &running, state))
    }
}
