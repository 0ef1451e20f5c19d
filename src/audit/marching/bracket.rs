//! Bracketing the largest time step that stays bounded.
//!
//! A march costs hundreds of runs where a stencil costs one. So the limit is found with short
//! marches of the mode that grew, and only its lower end is marched in full.

use std::f64::consts::LN_2;

use super::arena::Arena;
use super::march::{FULL, Fate, Length, March, SHORT};
use super::starts::{INTERIOR, Start};
use crate::audit::options::Options;
use crate::audit::probe::solver::Solver;

/// The relative width to which the bracket is narrowed. Where growth sets in so gently that the
/// marches are long, more digits would cost much and mean nothing.
const PRECISION: f64 = 1e-3;
const GENTLE_PRECISION: f64 = 2e-2;

/// The smallest time step tried, as a share of the largest.
const SMALLEST: f64 = 1e-6;

/// Shares of the limit that are tried too, since the stable time steps need not be one interval.
const BELOW: [f64; 4] = [0.06, 0.25, 0.5, 0.75];

/// How often a bracket may turn out too high.
const MAX_ROUNDS: usize = 8;

/// At twice a true limit, growth is faster than this. Growth like a power of Δt, up to the fourth,
/// that has just come into view is not.
const FADING_RATE: f64 = 0.03;

/// What the name of a start begins with, once it has been marched to a growing shape.
const GROWN: &str = "grown ";

const THOROUGH: Length = Length { least: FULL, most: 8 * FULL };
const CONFIRMING: Length = Length { least: FULL, most: 2 * FULL };
const QUICK: Length = Length { least: SHORT, most: FULL };
const GLANCE: Length = Length { least: SHORT, most: SHORT };

/// The marches of one audit.
pub(super) struct Campaign<'a, 'b> {
    pub solver: &'a mut Solver<'b>,
    pub arena: &'a Arena,
    pub options: &'a Options,
    pub starts: Vec<Start>,
    pub marches: Vec<March>,
}

/// How far the time steps were found to stay bounded.
pub(super) struct Limit {
    /// The largest time step that stayed bounded in a full march, as did those tried below it; or 0.
    pub bounded: f64,
    /// Whether growth only becomes too slow to see there.
    pub fades: bool,
}

impl Campaign<'_, '_> {
    pub fn march_thoroughly(&mut self, dt: f64) -> &March {
        self.march(dt, THOROUGH, true)
    }

    pub fn find_limit(&mut self) -> Limit {
        let mut ceiling = self.options.dt;
        for round in 0..MAX_ROUNDS {
            let march = self.march(ceiling, if round == 0 { THOROUGH } else { CONFIRMING }, true);
            let lower = match march.fate {
                Fate::Bounded => match self.growth_below(ceiling) {
                    Some(dt) => self.descend(dt, LN_2),
                    None => return self.conclude(ceiling),
                },
                _ if round == 0 => self.descend(ceiling, LN_2),
                // Short marches cannot see growth so slow, and would only lead back here.
                Fate::Rising { .. } => Some(ceiling * (-GENTLE_PRECISION * f64::from(1 << (round - 1))).exp()),
                // The short marches missed a mode, which they now start from.
                _ => self.descend(ceiling, GENTLE_PRECISION),
            };
            let Some(lower) = lower else { break };
            ceiling = lower;
        }
        Limit { bounded: 0.0, fades: false }
    }

    /// The smallest time step at which growth was shown.
    pub fn least_growing(&self) -> Option<f64> {
        self.marches.iter().filter(|march| march.rate().is_some()).map(|march| march.dt).reduce(f64::min)
    }

    /// Brings the upper end of a wide bracket down, which is cheap for as long as the marches grow.
    fn conclude(&mut self, bounded: f64) -> Limit {
        while let Some(growing) = self.least_growing().filter(|&dt| dt > (1.0 + 2.0 * GENTLE_PRECISION) * bounded) {
            if self.march(0.5 * (bounded + growing), QUICK, false).rate().is_none() {
                break;
            }
        }
        Limit { bounded, fades: self.only_fades(bounded) }
    }

    /// With `all`, or when that costs no runs, from every start. Otherwise from the mode that grew last.
    fn march(&mut self, dt: f64, length: Length, all: bool) -> &March {
        let last_mode = self.marches.iter().rev().find_map(|march| match &march.fate {
            Fate::Grows { mode, .. } => Some(mode),
            _ => None,
        });
        let origin = last_mode.map(|mode| mode.name.trim_start_matches(GROWN));
        // Between walls a grown mode may be about to leave the grid, so its first shape is marched too.
        let is_suspect = |name: &str| self.options.bounded && (Some(name) == origin || name == INTERIOR);
        let all = all || origin.is_none() || self.arena.shares_runs();
        let mut starts: Vec<Start> =
            self.starts.iter().filter(|start| all || is_suspect(&start.name)).cloned().collect();
        if let Some((mode, origin)) = last_mode.zip(origin) {
            starts.push(Start { name: format!("{GROWN}{origin}"), data: mode.data.clone() });
        }
        self.marches.push(March::run(self.solver, self.arena, starts, dt, length, self.options.growth));
        &self.marches[self.marches.len() - 1]
    }

    /// A time step below `limit` at which something grows or the program fails. At small time steps
    /// all is slow, so a norm that is merely rising says nothing.
    fn growth_below(&mut self, limit: f64) -> Option<f64> {
        let mut lower_steps = BELOW.into_iter().map(|share| share * limit);
        lower_steps.find(|&dt| !matches!(self.march(dt, GLANCE, true).fate, Fate::Bounded | Fate::Rising { .. }))
    }

    /// Steps down by ever larger factors to a time step that seems bounded, and then bisects.
    fn descend(&mut self, mut high: f64, mut gap: f64) -> Option<f64> {
        let smallest = SMALLEST * self.options.dt;
        let mut low = high * (-gap).exp();
        while !self.march(low, QUICK, false).is_bounded() {
            if low <= smallest {
                return None;
            }
            gap *= 2.0;
            (high, low) = (low, smallest.max(low * (-gap).exp()));
        }
        let mut precision = PRECISION;
        while high > (1.0 + precision) * low {
            let middle = low * (high / low).sqrt();
            let march = self.march(middle, QUICK, false);
            if march.is_bounded() {
                low = middle;
            } else {
                high = middle;
            }
            if matches!(march.fate, Fate::Rising { .. }) {
                precision = GENTLE_PRECISION;
            }
        }
        Some(low)
    }

    fn only_fades(&mut self, limit: f64) -> bool {
        if self.options.growth > 0.0 || 2.0 * limit > self.options.dt {
            return false;
        }
        let march = self.march(2.0 * limit, QUICK, false);
        match march.fate {
            Fate::Rising { .. } => true,
            _ => march.rate().is_some_and(|rate| rate.max(march.pace) < FADING_RATE),
        }
    }
}
