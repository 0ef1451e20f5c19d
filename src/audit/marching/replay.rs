//! Confirming growth: the data are handed to the program, and its output is fed back untouched.

use super::arena::Arena;
use super::march::{FULL, March, Reference};
use super::track::norm;
use crate::audit::probe::solver::Solver;

/// The growth that ends a replay.
const EXPLOSION: f64 = 1e3;

/// A disturbance of this size, relative to the state, is no longer small.
const LARGE: f64 = 0.2;

/// The largest start that leaves room to grow.
const MAX_START: f64 = 2e-3;

pub(super) struct Replay {
    /// The state that the program was given.
    pub state: Vec<f64>,
    pub steps: usize,
    /// The factor by which those steps multiplied the disturbance.
    pub factor: f64,
    /// Whether the program failed in the step after them.
    pub failed: bool,
    /// Whether the growth was about as fast as the march had found.
    pub confirmed: bool,
}

impl Replay {
    /// Replays `mode`, which `march` found to grow at the logarithmic `rate`.
    pub fn of(solver: &mut Solver, arena: &Arena, march: &March, mode: &[f64], rate: f64, growth: f64) -> Self {
        let has_own_size = arena.base.iter().any(|&value| value != 0.0);
        let amplitude = if has_own_size { arena.amplitude.min(MAX_START) } else { arena.amplitude };
        let target = if has_own_size { EXPLOSION.min(LARGE / amplitude) } else { EXPLOSION };
        let steps = ((target.ln() / rate).ceil() as usize).clamp(2, FULL.max(march.steps / 2));

        let state = arena.disturb(&arena.base, amplitude, mode);
        let mut reference = Reference::new(arena);
        let mut states = vec![state.clone()];
        let mut factors = Vec::new();
        while factors.len() < steps {
            let Ok(deviations) = reference.step_beside(solver, arena, &mut states, [march.dt, amplitude]) else {
                break;
            };
            factors.push(norm(&deviations[0]) / norm(mode));
        }

        let failed = factors.len() < steps;
        // The norm may swing, so the replay ends where it was largest.
        let (last, factor) = factors.iter().copied().enumerate().max_by(|x, y| x.1.total_cmp(&y.1)).unwrap_or((0, 1.0));
        // Growth is counted from the first step on: a step with a jump in it makes one leap, and no more.
        let later_growth = factors.first().map_or(0.0, |first| (factor / first).ln());
        let midway_rate = 0.5 * (rate + growth.ln_1p());
        let confirmed = if failed { factor >= 2.0 } else { later_growth >= midway_rate * (steps - 1) as f64 };
        Self { state, steps: last + 1, factor, failed, confirmed }
    }
}
