//! The natural size of each component of a matrix.
//!
//! Every choice here is made from quantities that a change of units leaves alone. So the balanced
//! matrix is the same, to rounding, whatever units the components came in.

/// Scales are kept within this factor of 1, so that their ratios are finite.
const WIDEST: f64 = 1e150;

/// Osborne's iteration ends when no scale changes by more than this factor, or after so many sweeps.
const SETTLED: f64 = 1.01;
const MAX_SWEEPS: usize = 100;

/// Scales d for which the matrix of mᵢⱼ·dⱼ/dᵢ is balanced. `magnitudes` holds the |mᵢⱼ| of a matrix
/// of order `n`, row by row.
///
/// Among components that all influence each other, each row then sums to as much as its column
/// (Osborne, J. ACM 7, 1960). A coupling that runs one way only has no size of its own, and Osborne's
/// iteration would shrink it without end. It is brought to 1, so that a Jordan block stays one.
pub fn balancing_scales(n: usize, magnitudes: &[f64]) -> Vec<f64> {
    if n <= 1 || magnitudes.len() != n * n || !magnitudes.iter().all(|value| value.is_finite()) {
        return vec![1.0; n];
    }
    let couplings = Couplings { n, magnitudes };
    let mut scales = couplings.along_a_tree();
    for group in couplings.groups() {
        couplings.equalise(&group, &mut scales);
        couplings.normalise_input(&group, &mut scales);
    }
    let top = scales.iter().copied().fold(0.0, f64::max);
    scales.iter().map(|scale| (scale / top).max(WIDEST.recip())).collect()
}

/// For each component, the number of its group: those that it influences and is influenced by.
/// Couplings between groups make a matrix block triangular, and do not move its eigenvalues.
pub(crate) fn group_numbers(n: usize, magnitudes: &[f64]) -> Vec<usize> {
    let mut numbers = vec![0; n];
    for (number, group) in (Couplings { n, magnitudes }).groups().into_iter().enumerate() {
        group.into_iter().for_each(|member| numbers[member] = number);
    }
    numbers
}

struct Couplings<'a> {
    n: usize,
    magnitudes: &'a [f64],
}

impl Couplings<'_> {
    /// How strongly the component `from` enters the component `to`.
    fn entry(&self, to: usize, from: usize) -> f64 {
        if to == from { 0.0 } else { self.magnitudes[to * self.n + from] }
    }

    /// A first guess, which balances each link of a spanning tree of the strongest mutual couplings.
    fn along_a_tree(&self) -> Vec<f64> {
        // Mutual links rank by the product of their two entries; one-way links come after them.
        let strength = |a: usize, b: usize| match (self.entry(a, b), self.entry(b, a)) {
            (0.0, 0.0) => -1.0,
            (there, back) => there.sqrt() * back.sqrt(),
        };
        let mut scales = vec![1.0; self.n];
        let mut waiting: Vec<(usize, usize)> = (1..self.n).map(|component| (component, 0)).collect();
        let mut strengths: Vec<f64> = (0..self.n).map(|component| strength(component, 0)).collect();
        // Rounding must not decide between equal links.
        let beats = |a: f64, b: f64| a > b + 1e-9 * b.abs();
        while !waiting.is_empty() {
            let strength_at = |place: usize| strengths[waiting[place].0];
            let stronger =
                |best: usize, place: usize| if beats(strength_at(place), strength_at(best)) { place } else { best };
            let (child, parent) = waiting.remove((1..waiting.len()).fold(0, stronger));
            let ratio = match (self.entry(child, parent), self.entry(parent, child)) {
                (0.0, 0.0) => 1.0,
                (down, 0.0) => down,
                (0.0, up) => up.recip(),
                (down, up) => down.sqrt() / up.sqrt(),
            };
            scales[child] = bounded(scales[parent] * ratio);
            for (other, parent) in &mut waiting {
                let link = strength(*other, child);
                if beats(link, strengths[*other]) {
                    (strengths[*other], *parent) = (link, child);
                }
            }
        }
        scales
    }

    /// The strongly connected groups, each after all those that enter it (Kosaraju's algorithm).
    fn groups(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.n];
        let downstream = |from: usize, to: usize| self.entry(to, from) != 0.0;
        let finished: Vec<usize> = (0..self.n).flat_map(|start| explore(start, &mut seen, &downstream)).collect();
        seen.fill(false);
        let upstream = |to: usize, from: usize| self.entry(to, from) != 0.0;
        let groups = finished.into_iter().rev().map(|start| explore(start, &mut seen, &upstream));
        groups.filter(|group| !group.is_empty()).collect()
    }

    /// Osborne's iteration within one group.
    fn equalise(&self, group: &[usize], scales: &mut [f64]) {
        for _ in 0..MAX_SWEEPS {
            let mut settled = true;
            for &member in group {
                let (mut row, mut column) = (0.0, 0.0);
                for &other in group {
                    let ratio = scales[other] / scales[member];
                    row += self.entry(member, other) * ratio;
                    column += self.entry(other, member) / ratio;
                }
                let factor = row.sqrt() / column.sqrt();
                if factor.is_normal() {
                    scales[member] = bounded(scales[member] * factor);
                    settled &= factor < SETTLED && factor * SETTLED > 1.0;
                }
            }
            if settled {
                break;
            }
        }
    }

    /// Scales a whole group so that the most that any member receives from other groups is 1.
    fn normalise_input(&self, group: &[usize], scales: &mut [f64]) {
        let mut is_member = vec![false; self.n];
        group.iter().for_each(|&member| is_member[member] = true);
        let received = |&member: &usize| {
            let others = (0..self.n).filter(|&other| !is_member[other]);
            others.map(|other| self.entry(member, other) * (scales[other] / scales[member])).sum::<f64>()
        };
        let factor = group.iter().map(received).fold(0.0, f64::max);
        if factor.is_normal() {
            group.iter().for_each(|&member| scales[member] = bounded(scales[member] * factor));
        }
    }
}

fn bounded(scale: f64) -> f64 {
    scale.clamp(WIDEST.recip(), WIDEST)
}

/// The components not yet `seen` that links lead to from `start`, in the order in which a
/// depth-first walk leaves them.
fn explore(start: usize, seen: &mut [bool], linked: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut finished = Vec::new();
    let mut path = if seen[start] { vec![] } else { vec![(start, 0)] };
    seen[start] = true;
    while let Some((here, untried)) = path.pop() {
        match (untried..seen.len()).find(|&next| !seen[next] && linked(here, next)) {
            Some(next) => {
                seen[next] = true;
                path.extend([(here, next + 1), (next, 0)]);
            }
            None => finished.push(here),
        }
    }
    finished
}
