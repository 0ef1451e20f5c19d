//! Where something may rise between the samples, and how high it gets.

use super::climb::{Climb, ceiling};
use super::reading::{Decision, Reading};
use super::sampling::Sampling;
use super::waves::{WaveVector, Waves};
use crate::numeric::order::sort_by_number;

/// Sizes that differ by less than this share are equal.
pub(super) const TIE: f64 = 64.0 * f64::EPSILON;

/// The shortest stride of a climb.
const FINEST: f64 = 1e-10;

/// A function of ξ whose summits are worth climbing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Signal {
    /// The size of this rank. A lower one may break through a top that is level at 1.
    Rank(usize),
    /// Two eigenvalues that meet on the unit circle can leave it in a window far narrower than the
    /// samples, with no rise of the spectral radius to announce it.
    Collision,
}

impl Signal {
    fn height(self, reading: &Reading) -> f64 {
        match self {
            Self::Rank(rank) => reading.sizes.get(rank).copied().unwrap_or(f64::NAN),
            Self::Collision if reading.decision == Decision::Unstable => reading.size(),
            Self::Collision => reading.collision_distance.map_or(f64::NAN, |distance| -distance),
        }
    }
}

/// A point at least as high as its neighbours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summit {
    pub signal: Signal,
    pub xi: WaveVector,
    pub height: f64,
    /// The most that the signal may reach nearby.
    pub ceiling: f64,
    /// The height that it must reach to matter.
    pub bar: f64,
}

/// The summits of `signals` that may exceed `bar`, the most promising first. The `readings` may end
/// with the lattice, and ξ = 0 then stands for the rays.
pub(super) fn summits(sampling: &Sampling, readings: &[Reading], signals: &[Signal], bar: f64) -> Vec<Summit> {
    let mut found = Vec::new();
    for (index, reading) in readings.iter().enumerate().skip(1) {
        let neighbours = sampling.neighbours(index);
        for &signal in signals {
            // Eigenvalues of conserved quantities always meet at ξ = 0.
            if signal == Signal::Collision && index >= sampling.lattice {
                continue;
            }
            let height = signal.height(reading);
            let beside = neighbours.iter().map(|&other| signal.height(readings.get(other).unwrap_or(&readings[0])));
            if beside.clone().all(|other| other <= height) {
                let ceiling = ceiling(height, beside.fold(height, f64::min));
                if ceiling > bar {
                    found.push(Summit { signal, xi: sampling.points[index], height, ceiling, bar });
                }
            }
        }
    }
    sort_by_number(&mut found, |summit| -summit.ceiling);
    found
}

impl Summit {
    /// Climbs until the summit is reached or cannot matter, or until `read` returns `None` to say
    /// that it has seen enough. Gives the highest point.
    pub fn climb(
        &self,
        waves: &Waves,
        sampling: &Sampling,
        read: &mut dyn FnMut(WaveVector) -> Option<Reading>,
    ) -> WaveVector {
        let (lines, stride) = (waves.lines(), sampling.stride_at(self.xi));
        let climb = Climb { lines: &lines, stride, finest: FINEST, bar: self.bar, tie: TIE * self.height.max(1.0) };
        let mut height = |xi| read(xi).map_or(f64::INFINITY, |reading| self.signal.height(&reading));
        climb.run((self.xi, self.height), &mut height).0
    }
}
