//! What the user needs to know: the answer, what it holds for, and what is wrong.

mod class;
mod numbers;
mod scans;
mod verdict;

pub(super) use class::{linear, obstacle, reach};
pub(super) use numbers::{factor, norm_name, ranges, vector, wave_vector};
pub(super) use scans::{beyond, parameters, point, time_steps};
pub(super) use verdict::conclude;
