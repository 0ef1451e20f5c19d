//! For which values a step is stable: of the time step, of any other parameter, or of two of them.

mod map;
mod parameter;
mod ranges;
mod time_steps;

pub(super) use parameter::{AboutFn, options_at, parameters};
pub(super) use time_steps::{reconcile, time_steps, withdraw};
