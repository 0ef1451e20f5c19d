//! What a scan has found, in words.

use super::numbers::{digits_apart, norm_name, ranges, wave_vector};
use crate::audit::figures::{Map, Stability};
use crate::audit::options::Parameter;
use crate::audit::result::Audit;
use crate::numeric::significant;
use crate::stability::amplification::Decision;
use crate::stability::intervals::Limit;
use crate::stability::outcome::Cause;

/// What happens just beyond a limit. Only a periodic grid has waves, with a `dimension`.
pub(in crate::audit) fn beyond(limit: Option<Limit>, dimension: Option<usize>) -> String {
    match limit.map(|limit| (limit.decision, limit.cause)) {
        Some((Decision::Unstable, Some(Cause::Wave(xi)))) if let Some(dimension) = dimension => {
            format!("the wave {} grows", wave_vector(xi, dimension))
        }
        Some((Decision::Unstable, Some(Cause::LongWaves(_)))) => "long waves grow".to_owned(),
        Some((Decision::Unstable, _)) => "a disturbance grows".to_owned(),
        _ => "it is undecided".to_owned(),
    }
}

/// All the intervals of a scan over time steps.
pub(in crate::audit) fn time_steps(audit: &Audit) -> String {
    let [by_spectrum, undecided] =
        [&audit.spectral_intervals, &audit.undecided_intervals].map(|found| found.as_deref().unwrap_or_default());
    let (stable, norm) = (ranges(by_spectrum, 6), norm_name(audit.norm_kind));
    let mut text = match audit.stable_intervals.as_deref() {
        _ if by_spectrum.is_empty() => "no Δt was found to be stable".to_owned(),
        None => format!("disturbances stay bounded for Δt {stable}"),
        Some(by_norm) if by_norm == by_spectrum => format!("by norm and by spectral radius, stable for Δt {stable}"),
        Some([]) => format!("stable for Δt {stable}; none of them was found to keep {norm} from growing"),
        Some(by_norm) => format!("stable for Δt {stable}; {norm} does not grow for Δt {}", ranges(by_norm, 6)),
    };
    if !undecided.is_empty() {
        text += &format!("; undecided for Δt {}", ranges(undecided, 6));
    }
    text
}

/// The answer of a scan over the time steps up to `dt_max`.
pub(super) fn limit(audit: &Audit, stable: &[[f64; 2]], dt_max: f64) -> String {
    let digits = digits_apart(stable.as_flattened(), 4);
    let shown = |dt: f64| significant(dt, digits);
    let (mut text, others) = match stable {
        [] => (format!("No Δt up to {} was found to be stable.", shown(dt_max)), stable),
        [[0.0, end]] if *end == dt_max => {
            (format!("Stable for Δt up to {}, the largest that was tried.", shown(dt_max)), &[][..])
        }
        [[0.0, end], others @ ..] => {
            (format!("Stable for Δt up to {}; beyond that {}.", shown(*end), audit.beyond_limit), others)
        }
        others => ("The smallest time steps were not found to be stable.".to_owned(), others),
    };
    if !others.is_empty() {
        text += &format!(" It is stable for Δt {}.", ranges(others, digits));
    }
    let (limit, is_wide) = (audit.dt_spectral.unwrap_or(0.0), |&[low, high]: &[f64; 2]| high > 1.01 * low);
    let undecided: Vec<[f64; 2]> = audit.undecided_intervals.iter().flatten().copied().filter(is_wide).collect();
    // A band from the limit to the fast growth needs no words beside those two.
    let fills_the_gap = |fast: &f64| matches!(undecided[..], [[low, high]] if low == limit && high >= *fast);
    let is_one_gap = audit.dt_fast_growth.as_ref().is_some_and(fills_the_gap) && limit > 0.0;
    if !undecided.is_empty() && !is_one_gap {
        text += &format!(" Undecided for Δt {}.", ranges(&undecided, 4));
    }
    if let Some(fast) = audit.dt_fast_growth.filter(|&fast| is_one_gap || is_wide(&[limit, fast / 1.01])) {
        text += &format!(" Growth of more than 1% per step starts at Δt = {}.", shown(fast));
    }
    if let Some(dt_norm) = audit.dt_norm.filter(|_| audit.norm_kind.counts() && audit.dt_norm != audit.dt_spectral) {
        text += &format!(" One step grows {} from Δt = {} on.", norm_name(audit.norm_kind), shown(dt_norm));
    }
    text
}

/// The answer of a scan over one parameter, or of a map.
pub(in crate::audit) fn parameters(audit: &Audit, axes: &[Parameter]) -> String {
    if let Some(map) = &audit.map {
        return of_map(map, audit.dt_spectral);
    }
    let Parameter { name, low, high } = &axes[0];
    let [stable, undecided] =
        [&audit.parameter_intervals, &audit.parameter_undecided].map(|found| found.as_deref().unwrap_or_default());
    let tried = ranges(&[[*low, *high]], 4);
    let mut text = match stable {
        [] => format!("No {name} {tried} was found to be stable."),
        [all] if *all == [*low, *high] => format!("Stable for {name} {tried}, all that was tried."),
        _ => format!("Stable for {name} {}, of the values {tried}.", ranges(stable, 4)),
    };
    if !undecided.is_empty() {
        text += &format!(" Undecided for {name} {}.", ranges(undecided, 4));
    }
    text
}

fn of_map(map: &Map, dt_limit: Option<f64>) -> String {
    let [x, y] = &map.names;
    let count = |decision| map.points.iter().filter(|point| point.decision == decision).count();
    let [stable, unstable, undecided] = [Stability::Stable, Stability::Unstable, Stability::Undecided].map(count);
    let mut text =
        format!("Stable at {stable} of {} points in the plane of {x} and {y}; {unstable} grow", map.points.len());
    text += &if undecided > 0 { format!(", and {undecided} are undecided.") } else { ".".to_owned() };
    if let Some(limit) = dt_limit.filter(|&limit| limit > 0.0) {
        text += &format!(" For every {x} it is stable for Δt up to {}.", significant(limit, 3));
    }
    text
}

/// Such as "u = 0.3, nu = 0.01".
pub(in crate::audit) fn point(axes: &[Parameter], values: &[f64]) -> String {
    let named = axes.iter().zip(values).map(|(axis, value)| format!("{} = {}", axis.name, significant(*value, 6)));
    named.collect::<Vec<_>>().join(", ")
}
