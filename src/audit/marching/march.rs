//! Marching several disturbances at one time step, until they are seen to grow or to stay bounded.

use super::arena::Arena;
use super::figures::Disturbance;
use super::starts::{INTERIOR, Start, interior_sawtooth};
use super::track::Track;
use crate::Error;
use crate::audit::probe::sizes::relative_distance;
use crate::audit::probe::solver::Solver;
use crate::numeric::largest;

/// The steps of a march that is to count as bounded.
pub(super) const FULL: usize = 256;

/// The steps after which a first impression is formed.
pub(super) const SHORT: usize = 32;

/// The tracks are looked at after every so many steps.
const CHECK_EVERY: usize = 8;

/// In the second half of a full march, a bounded disturbance rises by less than this factor. One that
/// rises more is followed further.
const SETTLED: f64 = 1.1;

/// When the steps run out, a disturbance that rose by more than this factor is left undecided.
const STILL_RISING: f64 = 1.5;

/// An undisturbed state whose change in a step has grown by this factor is running away.
const RUNAWAY: f64 = 1e3;

/// The least and the most steps of a march.
#[derive(Clone, Copy)]
pub(super) struct Length {
    pub least: usize,
    pub most: usize,
}

pub(super) enum Fate {
    Bounded,
    /// The disturbance of this name still rose, by this factor, in the second half of the march.
    Rising {
        name: String,
        factor: f64,
    },
    /// This disturbance, in the shape that it has taken, grows at this logarithmic rate.
    Grows {
        mode: Start,
        rate: f64,
    },
    /// All stays bounded on this grid, but away from the walls a sawtooth grows at this logarithmic rate.
    GrowsInside {
        rate: f64,
    },
    /// The undisturbed state moves ever faster: its change in a step has grown by this factor.
    RunsAway {
        factor: f64,
    },
    Failed(Error),
}

pub(super) struct March {
    pub dt: f64,
    pub steps: usize,
    pub fate: Fate,
    /// The logarithm of the growth a step of the disturbance that rose most in the second half.
    pub pace: f64,
    pub disturbances: Vec<Disturbance>,
}

impl March {
    pub fn run(solver: &mut Solver, arena: &Arena, starts: Vec<Start>, dt: f64, length: Length, growth: f64) -> Self {
        let tracks = starts.into_iter().map(|start| Track::new(start, growth));
        let tracks = tracks.filter(|track| !track.is_wiped_out()).collect();
        let mut field = Field {
            arena,
            dt,
            tracks,
            retired: Vec::new(),
            reference: Reference::new(arena),
            steps: 0,
            interior_rate: None,
        };
        let fate = loop {
            if let Err(error) = field.step(solver) {
                // A program may well give up on a state long before that has grown a thousandfold.
                let factor = field.reference.acceleration();
                break if factor >= RUNAWAY.cbrt() { Fate::RunsAway { factor } } else { Fate::Failed(error) };
            }
            if let Some(fate) = field.judge(length) {
                break fate;
            }
        };
        let disturbances = field.tracks.iter().chain(&field.retired).map(Track::figures).collect();
        let pace = largest(field.tracks.iter().map(Track::late_rise)) / (0.5 * field.steps as f64);
        Self { dt, steps: field.steps, fate, pace, disturbances }
    }

    pub fn is_bounded(&self) -> bool {
        matches!(self.fate, Fate::Bounded)
    }

    /// The logarithm of the growth a step, if growth was shown.
    pub fn rate(&self) -> Option<f64> {
        match self.fate {
            Fate::Grows { rate, .. } => Some(rate),
            Fate::RunsAway { factor } => Some(factor.ln() / (self.steps - 1) as f64),
            _ => None,
        }
    }
}

/// The undisturbed state, which is marched too for as long as it moves.
pub(super) struct Reference {
    pub state: Vec<f64>,
    /// Its step, once it has come to rest.
    rest: Option<Vec<f64>>,
    /// How far the first and the last step moved it, relative to its scales.
    drifts: Option<[f64; 2]>,
}

impl Reference {
    pub fn new(arena: &Arena) -> Self {
        Self { state: arena.base.clone(), rest: None, drifts: None }
    }

    /// Steps `states`, and returns how each then differs from the reference, in units of `amplitude`.
    /// Their steps are put in their place.
    pub fn step_beside(
        &mut self,
        solver: &mut Solver,
        arena: &Arena,
        states: &mut Vec<Vec<f64>>,
        [dt, amplitude]: [f64; 2],
    ) -> crate::Result<Vec<Vec<f64>>> {
        if self.rest.is_none() {
            states.push(self.state.clone());
        }
        *states = arena.step(solver, states, dt)?;
        if self.rest.is_none() {
            let next = states.pop().unwrap_or_default();
            let drift = relative_distance(&next, &self.state, &arena.scales);
            self.drifts = Some([self.drifts.map_or(drift, |[first, _]| first), drift]);
            if arena.is_steady(drift) {
                self.rest = Some(next);
            } else {
                self.state = next;
            }
        }
        let next = self.rest.as_ref().unwrap_or(&self.state);
        Ok(states.iter().map(|state| arena.deviation(state, next, amplitude)).collect())
    }

    /// The factor by which the change in a step has grown, once that change is no longer small.
    fn acceleration(&self) -> f64 {
        self.drifts.filter(|[_, last]| *last > 0.1).map_or(1.0, |[first, last]| last / first)
    }
}

/// The disturbances on the march.
struct Field<'a> {
    arena: &'a Arena,
    dt: f64,
    tracks: Vec<Track>,
    retired: Vec<Track>,
    reference: Reference,
    steps: usize,
    /// The rate at which the sawtooth away from the walls was seen to grow.
    interior_rate: Option<f64>,
}

impl Field<'_> {
    fn step(&mut self, solver: &mut Solver) -> crate::Result<()> {
        let (arena, amplitude) = (self.arena, self.arena.amplitude);
        let disturbed = |track: &Track| arena.disturb(&self.reference.state, amplitude, &track.data);
        let mut states = self.tracks.iter().map(disturbed).collect();
        let responses = self.reference.step_beside(solver, arena, &mut states, [self.dt, amplitude])?;
        for (track, response) in self.tracks.iter_mut().zip(responses) {
            let is_interior = track.name == INTERIOR;
            track.advance(if is_interior { interior_sawtooth(&arena.grid, &response) } else { response });
        }
        self.retire(Track::is_wiped_out);
        self.steps += 1;
        Ok(())
    }

    fn retire(&mut self, is_done: impl Fn(&Track) -> bool) {
        self.retired.extend(self.tracks.extract_if(.., |track| is_done(track)));
    }

    /// The fate of the march, if it is known by now.
    fn judge(&mut self, length: Length) -> Option<Fate> {
        let (steps, factor) = (self.steps, self.reference.acceleration());
        if factor >= RUNAWAY {
            return Some(Fate::RunsAway { factor });
        }
        if !steps.is_multiple_of(CHECK_EVERY) {
            return None;
        }
        let interior = self.tracks.iter().find(|track| track.name == INTERIOR);
        if let Some(rate) = interior.and_then(|track| track.growth_rate(self.arena.defect)) {
            self.interior_rate = Some(rate);
            self.retire(|track| track.name == INTERIOR);
        }
        let growing = self.tracks.iter().filter_map(|track| Some((track, track.growth_rate(self.arena.defect)?)));
        if let Some((track, rate)) = growing.max_by(|x, y| x.1.total_cmp(&y.1)) {
            return Some(Fate::Grows { mode: Start { name: track.name.clone(), data: track.data.clone() }, rate });
        }
        if steps < SHORT || !steps.is_power_of_two() {
            return None;
        }

        let bounded = self.interior_rate.map_or(Fate::Bounded, |rate| Fate::GrowsInside { rate });
        let settled = SETTLED.ln() * steps.min(FULL) as f64 / FULL as f64;
        let Some(most_rising) = self.tracks.iter().max_by(|x, y| x.late_rise().total_cmp(&y.late_rise())) else {
            return Some(bounded);
        };
        let (name, rise) = (most_rising.name.clone(), most_rising.late_rise());
        if steps >= length.most && rise > STILL_RISING.ln() {
            return Some(Fate::Rising { name, factor: rise.exp() });
        }
        if steps >= length.most || (steps >= length.least && rise <= settled) {
            return Some(bounded);
        }
        if steps >= length.least {
            self.retire(|track| track.late_rise() <= settled);
        } else if !self.arena.shares_runs() {
            // Each costs its own runs. The first holds a share of every mode, so it always goes on.
            let first = self.tracks[0].name.clone();
            self.retire(|track| track.name != first && track.name != name && track.late_rise() <= settled);
        }
        None
    }
}
