//! Steps with no derivative, judged by marching the program itself.
//!
//! A march costs hundreds of runs where a stencil costs one. So a limit is found with short marches of the
//! disturbance that grew, and only the ends of stable intervals are marched in full.

mod course;
mod domain;
mod growth;
mod packing;
mod starts;
mod track;

use std::sync::Arc;

use course::{Course, Fate, Length, March, Reference, SHORT_MARCH};
use domain::Domain;
use starts::{Kind, Start};

use super::analysis::{Analysis, Evidence, Plan};
use crate::audit::figures::WorstData;
use crate::audit::result::{Audit, Severity};
use crate::audit::solver::{Obstacle, Solver};
use crate::numeric::thresholds::audit::*;
use crate::stability::amplification::Decision;
use crate::stability::intervals::{Intervals, Scan};
use crate::stability::judge::{Judge, Sample};
use crate::stability::outcome::Outcome;
use crate::stability::sampling::Effort;
use crate::stability::step::{Decided, Step};
use crate::{Error, Result};

const THOROUGH: Length = [FULL_MARCH, 8 * FULL_MARCH];
const CONFIRMING: Length = [FULL_MARCH, 2 * FULL_MARCH];
const QUICK: Length = [SHORT_MARCH, FULL_MARCH];
const GLANCE: Length = [SHORT_MARCH, SHORT_MARCH];

/// The marches of one audit.
pub(super) struct Marches {
    domain: Domain,
    /// The given state, and then a smooth wave on it, if the noise allows for its twin.
    references: Vec<Reference>,
    starts: Vec<Start>,
    done: Vec<(Length, March)>,
}

impl Marches {
    pub fn new(solver: &mut Solver) -> Result<Self> {
        let domain = Domain::new(solver)?;
        if domain.defect() > FAR_FROM_LINEAR {
            return Err(solver.give_up(Obstacle::Noise(domain.defect())));
        }
        let mut references = vec![Reference::new(domain.base.clone(), domain.amplitude)];
        let wave_size = if solver.about.is_some() { SMOOTH_WAVE } else { 1.0 };
        let twin_size = (TWIN * wave_size).max(domain.noise / FAR_FROM_LINEAR);
        if twin_size * EXPLOSION <= FAR_FROM_LINEAR * wave_size {
            let wave = starts::wave(solver, &domain.grid, [1; 3]);
            references.push(Reference::new(domain.disturb(&domain.base, wave_size, &wave), twin_size));
        }
        let starts = starts::starts(solver, &domain.grid, solver.options.bounded, domain.is_cheap());
        Ok(Self { domain, references, starts, done: Vec::new() })
    }

    /// The place in `done` of a march at `dt` that is at least so long, or that has grown.
    fn march(&mut self, solver: &mut Solver, dt: f64, length: Length) -> Result<usize> {
        let will_do = |(done, march): &(Length, March)| march.dt == dt && (*done >= length || march.rate().is_some());
        if let Some(index) = self.done.iter().rposition(will_do) {
            return Ok(index);
        }
        let starts = self.starts_for(length == QUICK && !self.domain.is_cheap(), solver.options.bounded);
        let course = Course::new(&self.domain, self.references.clone(), starts, solver.options.growth);
        match course.run(solver, dt, length) {
            March { fate: Fate::Failed(error), .. } if solver.is_unusable() => return Err(error),
            march => self.done.push((length, march)),
        }
        Ok(self.done.len() - 1)
    }

    /// The shape that grew last, after all the starts or, if `only_suspects`, after a few.
    fn starts_for(&self, only_suspects: bool, bounded: bool) -> Vec<Start> {
        let last_grown = self.done.iter().rev().find_map(|(_, march)| match &march.fate {
            Fate::Grows { start, shape, .. } => Some((start, shape)),
            _ => None,
        });
        let Some((start, shape)) = last_grown else { return self.starts.clone() };
        let origin = start.name.trim_start_matches("grown ");
        // Between walls a grown shape may be about to leave the grid, so its first shape is marched too.
        let is_suspect =
            |other: &&Start| !only_suspects || (bounded && (other.name == origin || other.kind == Kind::Interior));
        let grown = Start { name: format!("grown {origin}"), kind: start.kind, data: shape.clone() };
        self.starts.iter().filter(is_suspect).cloned().chain([grown]).collect()
    }

    /// Growth by more than the factor 1 + `growth` per step is unstable.
    fn outcome(&self, index: usize, growth: f64) -> Outcome {
        let (length, march) = &self.done[index];
        let decision = match (march.rate(), &march.fate) {
            (Some(rate), _) if rate.exp_m1() > growth => Decision::Unstable,
            // At small time steps all is slow, so a norm that is merely rising at a glance says nothing.
            (Some(_), _) | (_, Fate::Bounded) => Decision::Stable,
            (_, Fate::Rising { .. }) if *length == GLANCE => Decision::Stable,
            _ => Decision::Undecided,
        };
        Outcome::new(decision, march.rate().map_or(1.0, f64::exp))
    }

    /// Whether `dt` is so near a march that was still rising that it is not worth another.
    fn is_in_gentle_onset(&self, dt: f64, effort: Effort) -> bool {
        let is_rising =
            |(length, march): &(Length, March)| *length != GLANCE && matches!(march.fate, Fate::Rising { .. });
        let is_near = |done: &(Length, March)| {
            let ratio = (dt / done.1.dt).ln();
            let is_just_above = effort == Effort::Survey && ratio > 0.0 && done.1.rate().is_none();
            ratio.abs() <= GENTLE_LIMIT && (is_rising(done) || is_just_above)
        };
        self.done.iter().any(is_rising) && self.done.iter().any(is_near)
    }
}

impl Analysis for Marches {
    fn describe(&self, audit: &mut Audit, solver: &Solver) {
        audit.linear = solver.about.as_ref().is_some_and(|about| about.smooth)
            && solver.options.bounded
            && self.domain.grid.is_too_large();
        (audit.noise, audit.shape) = (Some(self.domain.defect()), solver.options.fixed_shape());
        let cause = if audit.linear {
            "the grid is too large for its Jacobian"
        } else {
            "the step has no derivative at uniform data, as with a limiter"
        };
        audit.add("linearity", Severity::Note, format!("{cause}, so the program itself is marched"));
        if self.domain.depends_on_cells {
            audit.add(
                "stencil",
                Severity::Doubt,
                "it changes with the number of cells; give the number that you use with --cells",
            );
            audit.shape = Some(self.domain.grid.shape().to_vec());
        }
        if self.references.len() == 1 {
            audit.not_judged.push("growth that saturates, which needs more digits");
        }
    }

    fn step(&mut self, solver: &mut Solver, dt: f64) -> Result<Arc<dyn Step>> {
        let index = self.march(solver, dt, CONFIRMING)?;
        Ok(Arc::new(Decided(self.outcome(index, solver.options.growth))))
    }

    /// A few time steps, and smaller ones until one stays bounded.
    fn plan(&mut self, solver: &mut Solver) -> Result<Plan> {
        let dt_max = solver.options.dt;
        let mut time_steps = vec![dt_max];
        let smaller = std::iter::successors(Some(1.0 / 16.0), |share| Some(share / 4.0));
        for share in [0.75, 0.5, 0.25].into_iter().chain(smaller.take_while(|&share| share > SMALLEST_TIME_STEP / 4.0))
        {
            let index = self.march(solver, time_steps[0], GLANCE)?;
            if share < 1.0 / 16.0 && self.outcome(index, 0.0).is_stable() {
                break;
            }
            time_steps.insert(0, share * dt_max);
        }
        Ok(Plan { time_steps, tolerance: MARCHED_LIMIT, has_norm: false, method: "marching" })
    }

    fn scan(&mut self, solver: &mut Solver, scan: &Scan) -> Result<Intervals> {
        scan.run_with(&mut Bracketing { marches: self, solver, growth: scan.search.growth })
    }

    fn examine(&mut self, audit: &mut Audit, solver: &mut Solver) -> Result<Evidence> {
        let index = self.march(solver, audit.dt, if solver.options.scan { CONFIRMING } else { THOROUGH })?;
        let (march, allowed) = (&self.done[index].1, solver.options.growth);
        if let Fate::Failed(error) = &march.fate {
            return Err(Error::Failed(error.to_string()));
        }
        growth::judge(audit, march, &self.domain, allowed);
        if let (Fate::RunsAway { .. }, Some(rate)) = (&march.fate, march.rate()) {
            audit.worst_data =
                Some(WorstData::of_runaway(self.domain.base.clone(), self.domain.grid.shape(), rate.exp()));
        }
        let least_growing = self.done.iter().filter_map(|(_, march)| march.rate().and(Some(march.dt))).reduce(f64::min);
        if let (Some(marched), Some(limit), Some(growing)) = (&mut audit.marched, audit.dt_spectral, least_growing) {
            let undecided = audit.undecided_intervals.iter().flatten().find(|range| range[0] == limit);
            marched.bracket = Some([limit, undecided.map_or(growing, |range| range[1].max(growing))]);
        }
        let beyond = self.done.iter().filter(|(_, march)| audit.dt_spectral.is_some_and(|limit| march.dt > limit));
        let nearest = beyond.min_by(|one, other| one.1.dt.total_cmp(&other.1.dt));
        if nearest.is_some_and(|(_, march)| matches!(march.fate, Fate::GrowsInside { .. })) {
            audit.beyond_limit =
                "it is undecided: a sawtooth grows until it leaves this grid, and may explode on a finer one"
                    .to_owned();
        }
        let predictions = growth::predict(march, &self.domain, &self.references, allowed).into_iter().collect();
        Ok(Evidence { predictions, stencil: None, error: self.domain.defect() })
    }
}

/// The marches, as a scan asks for them.
struct Bracketing<'a, 'b> {
    marches: &'a mut Marches,
    solver: &'a mut Solver<'b>,
    growth: f64,
}

impl Judge for Bracketing<'_, '_> {
    fn judge(&mut self, dt: f64, effort: Effort) -> Result<Sample> {
        let is_known = self.marches.done.iter().any(|(_, march)| march.dt == dt);
        // Growth faster than what the options allow is only looked for, and needs no stable end confirmed.
        let length = match effort {
            Effort::Thorough if self.growth <= self.solver.options.allowed() => CONFIRMING,
            _ if is_known => GLANCE,
            _ => QUICK,
        };
        if length != GLANCE && self.marches.is_in_gentle_onset(dt, effort) {
            return Ok(Sample { dt, outcome: Outcome::new(Decision::Undecided, 1.0), effort: Effort::Thorough });
        }
        let index = self.marches.march(self.solver, dt, length)?;
        let outcome = self.marches.outcome(index, self.growth);
        Ok(Sample { dt, outcome, effort: if outcome.is_stable() { effort } else { Effort::Thorough } })
    }

    fn only_fades(&mut self, end: f64) -> Result<bool> {
        if self.growth > 0.0 || 2.0 * end > self.solver.options.dt {
            return Ok(false);
        }
        let index = self.marches.march(self.solver, 2.0 * end, QUICK)?;
        let (_, march) = &self.marches.done[index];
        Ok(matches!(march.fate, Fate::Rising { .. })
            || march.rate().is_some_and(|rate| rate.max(march.pace) < FADING_RATE))
    }
}
