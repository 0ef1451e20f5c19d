//! All stable time steps at fixed τ.
//!
//! A step is stable when it is within the norm limit at its own Δt/τ. The logarithm of that limit
//! over the step is a continuous function of the step, however narrow a window is. It is sampled,
//! and each of its peaks and dips near zero is refined, so that a window between samples is found.

use std::f64::consts::PI;

use super::operator::Kinetics;
use crate::scheme::Part;
use crate::stability::line::{Point, boundary, descend};

/// A bound on the slope of that function against ln Δt. The closed forms have slopes from −1 to 1.
const STEEPEST: f64 = 4.0;

/// The shortest and the longest stride in ln Δt.
const STRIDES: [f64; 2] = [0.03, 2.0];

/// The relative accuracy of an interval's ends, and the least depth of a window.
pub(super) const WINDOW_TOLERANCE: f64 = 1e-11;

impl Kinetics {
    /// The intervals of λ in which the norm does not grow, for 0 < `tau` < ∞.
    pub fn stable_windows(&self, tau: f64) -> Vec<[f64; 2]> {
        let room = |lambda: f64| (self.norm_onset(lambda * self.model.dx() / tau).lambda / lambda).ln();
        let mut samples = self.scan(room);
        let mut turns: Vec<Point> = samples.windows(3).filter_map(|near| hidden_crossing(room, near)).collect();
        samples.append(&mut turns);
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));

        let crossings = samples.windows(2).filter(|pair| pair[0].holds() != pair[1].holds());
        let mut ends = vec![0.0];
        ends.extend(crossings.map(|pair| boundary(room, [pair[0], pair[1]], WINDOW_TOLERANCE)));
        // This closes the last interval if it is still open, and is left over otherwise.
        ends.push(f64::INFINITY);
        ends.as_chunks().0.to_vec()
    }

    /// Samples of `room`, from a λ that is stable to one beyond which none is.
    fn scan(&self, room: impl Fn(f64) -> f64) -> Vec<Point> {
        // At any Δt/τ the flux is a mix of these two, and a checkerboard grows once λ·upwinding > 1.
        let upwinding = |ratio| self.at(&self.weights(Part::Step, ratio), 0.0, PI).upwinding();
        let end = (2.0 / upwinding(0.0).min(upwinding(f64::INFINITY))).min(0.5 * self.largest_lambda());
        let mut last = Point::of(&room, 0.125 * self.model.dt_cfl() / self.model.dx());
        while !last.holds() && last.x > 0.0 {
            last = Point::of(&room, 0.125 * last.x);
        }
        let mut samples = vec![last];
        while last.x < end && last.x > 0.0 {
            let stride = (last.value.abs() / STEEPEST).clamp(STRIDES[0], STRIDES[1]);
            last = Point::of(&room, (last.x * stride.exp()).min(end));
            samples.push(last);
        }
        samples
    }
}

/// A point of the other sign, if the middle one of three samples is nearest to zero and hides one.
fn hidden_crossing(room: impl Fn(f64) -> f64, near: &[Point]) -> Option<Point> {
    let sign = if near[1].holds() { 1.0 } else { -1.0 };
    let [left, middle, right] = [0, 1, 2].map(|k| sign * near[k].value);
    let turns = middle <= left.min(right) && middle + WINDOW_TOLERANCE < left.max(right);
    if !turns || middle > STEEPEST * (near[2].x / near[0].x).ln() {
        return None;
    }
    let start = Point { x: near[1].x, value: middle };
    let turn = descend(|lambda| sign * room(lambda), [near[0].x, near[2].x], start, WINDOW_TOLERANCE * start.x);
    (turn.value < 0.0).then_some(Point { x: turn.x, value: sign * turn.value })
}
