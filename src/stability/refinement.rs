//! Narrowing the borders between the decisions of a scan.

use super::amplification::Decision;
use super::judge::{Judge, Sample, agree, between};
use super::sampling::Effort;
use crate::Result;
use crate::numeric::order::sort_by_number;
use crate::numeric::thresholds::engine::UNDECIDED_TOLERANCE;

/// How often a growing wave is followed towards one border, before plain bisection takes over.
const MAX_FOLLOWED: usize = 8;

/// The most samples that are added. What is left is not counted as stable.
const MAX_ADDED: usize = 600;

/// Adds samples until neighbours with different decisions agree to the relative `tolerance`, and until each end of a
/// stable interval has had a thorough search.
pub(super) fn refine(
    judge: &mut dyn Judge,
    samples: &mut Vec<Sample>,
    tolerance: f64,
    progress: &dyn Fn(f64),
) -> Result<()> {
    let (mut index, mut followed, mut added) = (0, 0, 0);
    while index < samples.len() {
        // The last sample stands alone: a stable interval ends there too.
        let pair = index..samples.len().min(index + 2);
        if is_wide_border(&samples[pair.clone()], tolerance) && added < MAX_ADDED {
            let new = narrow(judge, [samples[index], samples[index + 1]], tolerance, followed < MAX_FOLLOWED)?;
            samples.extend(new);
            sort_by_number(samples, |sample| sample.dt);
            (followed, added) = (followed + 1, added + 1);
            progress(1.0 - 0.4 * 0.8f64.powi(added as i32));
        } else if let Some(end) = unconfirmed_end(&mut samples[pair]) {
            let holds = confirm(judge, end)?;
            index = if holds { index } else { index.saturating_sub(1) };
        } else {
            (index, followed) = (index + 1, if is_border(&samples[index..]) { 0 } else { followed });
        }
    }
    Ok(())
}

fn is_border(pair: &[Sample]) -> bool {
    pair.get(1).is_none_or(|next| next.outcome.decision != pair[0].outcome.decision)
}

fn has_stable_side(pair: &[Sample]) -> bool {
    pair.iter().any(|sample| sample.outcome.is_stable())
}

fn is_wide_border(pair: &[Sample], tolerance: f64) -> bool {
    let tolerance = if has_stable_side(pair) { tolerance } else { tolerance.max(UNDECIDED_TOLERANCE) };
    pair.len() == 2 && is_border(pair) && !agree(pair[0].dt, pair[1].dt, tolerance)
}

/// New samples inside a border: on either side of where its growing wave stops, or else in the middle.
fn narrow(judge: &mut dyn Judge, [low, high]: [Sample; 2], tolerance: f64, may_follow: bool) -> Result<Vec<Sample>> {
    let (stable, other) = if low.outcome.is_stable() { (low, high) } else { (high, low) };
    let may_follow = may_follow && stable.outcome.is_stable();
    let ends = if may_follow { judge.follow(stable.dt, other, 0.5 * tolerance)? } else { None };
    let mut new = match ends {
        Some((inner, outer)) if inner == stable.dt => vec![outer],
        Some((inner, outer)) => vec![outer, judge.judge(inner, Effort::Thorough)?],
        None => vec![judge.judge(between(low.dt, high.dt), Effort::Survey)?],
    };
    new.retain(|sample| sample.dt != other.dt);
    Ok(new)
}

/// A sample at the end of a stable interval in which a thorough search might still find growth.
fn unconfirmed_end(pair: &mut [Sample]) -> Option<&mut Sample> {
    let is_an_end = is_border(pair) && has_stable_side(pair);
    pair.iter_mut()
        .find(|sample| is_an_end && sample.effort == Effort::Survey && sample.outcome.decision != Decision::Unstable)
}

/// Searches thoroughly, and says whether the decision holds.
fn confirm(judge: &mut dyn Judge, sample: &mut Sample) -> Result<bool> {
    let again = judge.judge(sample.dt, Effort::Thorough)?;
    let holds = again.outcome.decision <= sample.outcome.decision;
    *sample = Sample { effort: Effort::Thorough, ..if holds { *sample } else { again } };
    Ok(holds)
}
