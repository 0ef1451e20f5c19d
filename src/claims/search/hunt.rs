//! Maximising the measured growth towards the CFL boundary.

use super::sample::Search;
use super::survey::{Rejection, Survey};
use crate::Result;
use crate::claims::case::Case;
use crate::claims::measurement::Measurement;
use crate::claims::subject::Subject;
use crate::claims::verdict::Verdict;
use crate::claims::witness::Witness;
use crate::data::{Profile, Random, Regime, Space};
use crate::model::{Params, Settings};
use crate::numeric::parallel;
use crate::scheme::{ClaimId, Part, Scheme};

/// Moves in one ascent. Short ascents from many starts escape the plateaus where nothing decays.
const MOVES: usize = 96;

/// Ascents for each claim between two looks at the budget.
const ROUND: u64 = 32;

const RINGS: [usize; 10] = [2, 2, 2, 2, 3, 4, 4, 5, 8, 16];

/// What to hunt.
#[derive(Clone, Debug)]
pub(crate) struct Hunt {
    /// The parts of the step whose growth is sought.
    pub parts: Vec<Part>,
    pub pins: Settings,
    pub seed: u64,
    /// Ends the hunt after the round that reaches this many cases, whatever the clock says.
    pub cases: u64,
}

/// How the hunt for one claim ended.
#[derive(Clone, Debug)]
pub(crate) struct HuntResult {
    pub claim: ClaimId,
    pub verdict: Verdict,
    pub scope: String,
    pub cases: u64,
    /// The case that came nearest to growing.
    pub closest: Option<(Measurement, Case)>,
    pub witness: Option<Witness>,
}

struct Chase<'a> {
    search: Search<'a>,
    survey: Survey,
    witness: Option<Witness>,
    unmet: Option<String>,
}

impl Hunt {
    /// Hunts until every claim is refuted, the cases are spent or `stop` says so. Each witness goes
    /// to `found` at once, so an interruption loses none.
    pub fn run(
        &self,
        scheme: &impl Scheme,
        stop: &(dyn Fn() -> bool + Sync),
        found: &mut dyn FnMut(&Witness) -> Result<()>,
    ) -> Result<Vec<HuntResult>> {
        self.pursue(scheme, stop, found)
    }

    fn pursue(
        &self,
        scheme: &dyn Subject,
        stop: &(dyn Fn() -> bool + Sync),
        found: &mut dyn FnMut(&Witness) -> Result<()>,
    ) -> Result<Vec<HuntResult>> {
        let space = Space::new(Settings { scheme: scheme.variant(), ..self.pins })?;
        let claims = self.parts.iter().map(|&part| ClaimId::for_part(part));
        let start = |claim| Chase {
            search: Search::new(scheme, claim, space),
            survey: Survey::default(),
            witness: None,
            unmet: None,
        };
        let mut chases: Vec<Chase> = claims.map(start).collect();
        for round in 0.. {
            let spent: u64 = chases.iter().map(|chase| chase.survey.cases).sum();
            if spent >= self.cases || stop() || !chases.iter().any(Chase::is_open) {
                break;
            }
            for chase in chases.iter_mut().filter(|chase| chase.is_open()) {
                chase.advance(self.seed, round, stop)?;
                chase.witness.iter().try_for_each(&mut *found)?;
            }
        }
        Ok(chases.into_iter().map(Chase::finish).collect())
    }
}

impl Chase<'_> {
    fn exemption(&self) -> Option<&'static str> {
        self.search.scheme.exemption(self.search.claim)
    }

    fn is_open(&self) -> bool {
        self.exemption().is_none() && self.witness.is_none() && self.unmet.is_none()
    }

    fn advance(&mut self, seed: u64, round: u64, stop: &(dyn Fn() -> bool + Sync)) -> Result<()> {
        let search = self.search;
        let ascent = |index: usize| {
            if stop() {
                return Survey::default();
            }
            let random = &mut Random::new(seed, search.claim.name(), round * ROUND + index as u64);
            search.maximise(random, stop).unwrap_or_else(Survey::rejected)
        };
        let ascents = parallel::map(ROUND as usize, &ascent).into_iter().collect();
        self.survey = std::mem::take(&mut self.survey).merge(ascents);
        self.unmet = self.survey.unmet()?;
        self.witness = self.survey.worst.take_if(|(seen, _)| seen.violates()).map(|(_, case)| search.shrink(case));
        Ok(())
    }

    fn finish(self) -> HuntResult {
        let (verdict, scope) = match (self.exemption(), &self.unmet) {
            (Some(reason), _) => (Verdict::NotApplicable, reason.to_owned()),
            (None, Some(miss)) => (Verdict::HypothesisUnmet, miss.clone()),
            (None, None) => self.survey.conclude(self.witness.as_ref()),
        };
        HuntResult {
            claim: self.search.claim,
            verdict,
            scope,
            cases: self.survey.cases,
            closest: self.survey.worst,
            witness: self.witness,
        }
    }
}

/// Where an ascent stands.
#[derive(Clone)]
struct Foothold {
    regime: Regime,
    params: Params,
    profile: Profile,
}

impl Search<'_> {
    fn maximise(
        &self,
        random: &mut Random,
        stop: &(dyn Fn() -> bool + Sync),
    ) -> std::result::Result<Survey, Rejection> {
        let (regime, params) =
            self.draw_params(random, |regime| regime.cfl = if regime.cfl < 0.9 { 1.0 } else { regime.cfl })?;
        let cells = random.pick(&RINGS);
        let mode = random.pick(&[1, cells / 2]);
        let steepest = if random.one_in(2) { self.steepest(&params, cells, mode) } else { None };
        let profile = steepest.unwrap_or_else(|| Profile::random(random, params.grid(), cells));
        let (mut best, mut height) = (Foothold { regime, params, profile }, f64::NEG_INFINITY);
        let (mut next, mut survey) = (Some(best.clone()), Survey::default());
        for _ in (0..MOVES).take_while(|_| !stop()) {
            if let Some((foothold, seen, case)) = next.and_then(|foothold| self.try_out(foothold)) {
                // Long waves change little in a step, so growth is weighed against their length.
                let score = seen.excess / foothold.profile.roughness();
                if score > height {
                    (best, height) = (foothold, score);
                }
                survey = survey.merge(self.observed(seen, case));
            }
            next = self.move_from(&best, random);
        }
        Ok(survey)
    }

    fn try_out(&self, foothold: Foothold) -> Option<(Foothold, Measurement, Case)> {
        let profile = foothold.profile.waves()?;
        let case = self.case(foothold.params.clone(), &profile).ok()?;
        Some((Foothold { profile, ..foothold }, self.claim.measure(self.scheme, &case), case))
    }

    /// Other parameters, other data mixed in, or the step's own output, in which what decays least gains.
    fn move_from(&self, from: &Foothold, random: &mut Random) -> Option<Foothold> {
        let (grid, mut next) = (from.params.grid(), from.clone());
        match random.below(4) {
            0 | 1 => {
                next.regime = from.regime.nudged(random);
                next.params = self.params(&next.regime).ok()?;
            }
            2 => {
                let weight = random.signed() * random.decades(-2.0, 1.0);
                next.profile = next.profile.plus(weight, &Profile::random(random, grid, from.profile.cells()));
            }
            _ => {
                let after = self.scheme.advance(
                    self.claim.part()?,
                    &self.scheme.numbers(&from.params),
                    &from.profile.state(grid)?,
                );
                next.profile = Profile::of(&after, grid);
            }
        }
        Some(next)
    }
}
