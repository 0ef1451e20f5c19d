//! Sets of intervals.

use crate::numeric::order::sort_by_number;
use crate::numeric::thresholds::audit::SAME_END;

/// The parts of `intervals` that lie in `limits`. An end that nearly meets one of those is moved to it.
pub(super) fn intersection(intervals: &[[f64; 2]], limits: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut parts = Vec::new();
    for &[low, high] in intervals {
        for &[floor, ceiling] in limits {
            let low = if low <= floor * (1.0 + SAME_END) { floor } else { low };
            let high = if high >= ceiling * (1.0 - SAME_END) { ceiling } else { high };
            if low < high {
                parts.push([low, high]);
            }
        }
    }
    parts
}

pub(super) fn union(first: &[[f64; 2]], second: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut all = [first, second].concat();
    sort_by_number(&mut all, |range| range[0]);
    let mut merged: Vec<[f64; 2]> = Vec::new();
    for [low, high] in all {
        match merged.last_mut() {
            Some(last) if low <= last[1] => last[1] = last[1].max(high),
            _ => merged.push([low, high]),
        }
    }
    merged
}
