//! The time that a program is given for one answer.

use std::time::{Duration, Instant};

use super::descendants;
use super::process::fault;
use crate::audit::solver::{Failure, Fault};
use crate::numeric::significant;

/// How often a program that is waited for is looked at.
pub(super) const POLL: Duration = Duration::from_millis(20);

/// A longer gap between two looks was spent suspended.
const LONGEST_TICK: Duration = Duration::from_secs(1);

/// A program that has not computed for so long is waiting.
const IDLE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub(crate) struct TimeLimit {
    pub each: Duration,
    /// The time for the first answer, while the program is busy: it may be compiling itself.
    pub first: Duration,
    pub has_answered: bool,
}

pub(super) struct Clock {
    limit: TimeLimit,
    process: u32,
    last_look: Instant,
    elapsed: Duration,
    /// The processor time of the program, and when that last rose.
    work: (u64, Duration),
}

impl Clock {
    pub fn start(limit: TimeLimit, process: u32) -> Self {
        Self { limit, process, last_look: Instant::now(), elapsed: Duration::ZERO, work: (0, Duration::ZERO) }
    }

    /// Moves on to now, and says whether the time is up.
    pub fn has_run_out(&mut self) -> bool {
        let seconds = self.elapsed.as_secs();
        self.elapsed += std::mem::replace(&mut self.last_look, Instant::now()).elapsed().min(LONGEST_TICK);
        if self.elapsed.as_secs() > seconds {
            // Where the system does not tell, a program counts as busy.
            let work = descendants::processor_time(self.process).unwrap_or(self.work.0 + 1);
            self.work = if work == self.work.0 { self.work } else { (work, self.elapsed) };
        }
        let is_warming_up = !self.limit.has_answered && self.elapsed < self.limit.first && !self.is_idle();
        self.elapsed >= self.limit.each && !is_warming_up
    }

    pub fn note_output(&mut self) {
        self.work.1 = self.elapsed;
    }

    pub fn is_idle(&self) -> bool {
        self.elapsed >= self.work.1 + IDLE
    }

    /// `detail` says what had come by then.
    pub fn timed_out(&self, detail: &str) -> Failure {
        let limit = if self.elapsed > self.limit.each + LONGEST_TICK { self.elapsed } else { self.limit.each };
        let (kind, advice) = match self.limit.has_answered {
            true => (Fault::Shape, "see --timeout"),
            false => (Fault::NeverAnswered, "if it is slow to start, raise --timeout"),
        };
        fault(
            kind,
            format!("timed out after {} s and was stopped ({advice}){detail}", significant(limit.as_secs_f64(), 3)),
        )
    }
}
