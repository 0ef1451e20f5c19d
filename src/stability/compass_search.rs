//! Ascending from a sample to the maximum beside it, in any dimension.

use super::waves::WaveVector;

/// The most strides in one ascent. Halving from 1 to rounding takes a quarter of them.
const MAX_STRIDES: usize = 200;

/// The most that a function may reach near a sample of this `height` whose lowest neighbour is at
/// `lowest`. Twice the drop covers a parabola, a corner and a square-root cusp.
pub(crate) fn ceiling(height: f64, lowest: f64) -> f64 {
    height + 2.0 * (height - lowest)
}

/// A compass search: stride along any line that rises, and halve the stride when none does.
pub(crate) struct CompassSearch<'a> {
    /// The directions to try, each both ways.
    pub lines: &'a [WaveVector],
    /// The first stride.
    pub stride: f64,
    /// The shortest stride.
    pub finest: f64,
    /// A maximum that cannot exceed this height is given up.
    pub bar: f64,
    /// Heights that differ by no more than this are equal.
    pub tie: f64,
}

impl CompassSearch<'_> {
    /// The highest point found from `start`, and its height. An infinite height ends the ascent.
    pub fn run(&self, start: (WaveVector, f64), height: &mut dyn FnMut(WaveVector) -> f64) -> (WaveVector, f64) {
        let mut moves: Vec<WaveVector> = self.lines.iter().flat_map(|&line| [line, line.times(-1.0)]).collect();
        let (mut place, mut best) = start;
        let mut stride = self.stride;
        for _ in 0..MAX_STRIDES {
            let mut lowest = best;
            let rising = moves.iter().position(|&direction| {
                let next = place.moved(stride, direction);
                let found = height(next);
                lowest = lowest.min(found);
                let rises = found > best + self.tie;
                if rises {
                    (place, best) = (next, found);
                }
                rises
            });
            match rising {
                Some(_) if best == f64::INFINITY => break,
                // What rose is tried first next time.
                Some(index) => moves.swap(0, index),
                None if ceiling(best, lowest) <= self.bar.max(best + 4.0 * self.tie) || stride <= self.finest => break,
                None => stride *= 0.5,
            }
        }
        (place, best)
    }
}
