//! Components that a step leaves out, as a velocity loop one short does.
//!
//! A velocity in the tail carries so little mass that such a step can be stable, and conserve a
//! sum to the last digit. It shows in the pattern of the coefficients instead.

use num_complex::Complex64;

use crate::audit::analyse::LinearStep;
use crate::audit::result::{Audit, Severity};
use crate::numeric::largest;
use crate::numeric::thresholds::audit::STALLED_VELOCITY;
use crate::stability::amplification::rounding;
use crate::stability::blocks::Blocks;
use crate::stability::dense;
use crate::stability::waves::WaveVector;

/// What the coefficients say of one component.
#[derive(Clone, Copy, Default)]
struct Role {
    /// The coefficient of its own old value in the same cell.
    kept: f64,
    /// The sum of the coefficients of its own old values in all cells.
    retained: f64,
    /// How many cells a step carries it along the last axis, by its own coefficients.
    travel: f64,
    reads_own_neighbours: bool,
    reads_others: bool,
    is_read_by_others: bool,
}

impl Role {
    fn is_isolated(&self) -> bool {
        !self.reads_others && !self.reads_own_neighbours
    }

    fn is_frozen(&self, error: f64) -> bool {
        self.is_isolated() && (self.kept - 1.0).abs() <= error
    }

    /// Whether it is computed afresh from the others, as a density that is stored for output is.
    fn is_output_only(&self) -> bool {
        self.reads_others && self.kept == 0.0 && !self.reads_own_neighbours
    }
}

pub(super) fn judge(audit: &mut Audit, step: &LinearStep) {
    let scales = step.probed_scales();
    let blocks = step.blocks().rescaled(&scales);
    let error = step.error_in(&scales);
    let n = blocks.components();
    let roles = roles(&blocks);
    let coupled = roles.iter().any(|role| role.reads_others);
    // Output with few decimals can round a whole row of small coefficients to 0.
    let precise = error <= 100.0 * rounding(n) * blocks.size();
    // What a tail of 1e-50 adds to the density is lost in rounding.
    let audible = error.sqrt() * largest(scales.iter().copied());
    let is_faint = |k: usize| audit.local && scales[k] < audible;
    // What such a component loses goes nowhere, however little mass it carries.
    let leaks = |role: &Role| !role.is_read_by_others && (role.retained - 1.0).abs() > error;
    let fault = |k: usize| {
        let role = &roles[k];
        if role.is_frozen(error) && coupled {
            Some((Severity::Violation, "is never updated, while the others mix"))
        } else if role.is_isolated() && role.kept == 0.0 {
            Some((if precise { Severity::Violation } else { Severity::Doubt }, "always comes back as 0"))
        } else if n > 1 && leaks(role) && !role.is_output_only() && !is_faint(k) {
            Some((Severity::Doubt, "enters no other component and no conserved sum"))
        } else if stalls(&roles, k) && !(role.reads_others && is_a_moment(&blocks, k, error)) {
            Some((Severity::Doubt, "hardly moves, though those beside it move ever faster"))
        } else {
            None
        }
    };
    let faults: Vec<_> = (0..n).filter_map(|k| Some((k, fault(k)?))).collect();
    if let Some((k, (severity, what))) = faults.iter().max_by_key(|(_, (severity, _))| *severity) {
        let more = if faults.len() > 1 { format!(" ({} more look left out)", faults.len() - 1) } else { String::new() };
        audit.add("components", *severity, format!("component {} of {n} {what}{more}; is a loop one short?", k + 1));
    }
}

fn roles(blocks: &Blocks) -> Vec<Role> {
    let last_axis = blocks.dimension() - 1;
    let mut roles = vec![Role::default(); blocks.components()];
    for (offset, row, column, value) in blocks.entries().filter(|&(.., value)| value != 0.0) {
        if row == column {
            roles[row].retained += value;
        }
        if row != column {
            roles[row].reads_others = true;
            roles[column].is_read_by_others = true;
        } else if offset == [0; 3] {
            roles[row].kept = value;
        } else {
            roles[row].reads_own_neighbours = true;
            roles[row].travel -= offset[last_axis] as f64 * value;
        }
    }
    roles
}

/// Whether `k` is the end of a row of rising speeds, and yet all but stands still.
fn stalls(roles: &[Role], k: usize) -> bool {
    let inwards = match roles.len() {
        n if n >= 5 && k == 0 => [0, 1, 2, 3],
        n if n >= 5 && k == n - 1 => [k, k - 1, k - 2, k - 3],
        _ => return false,
    };
    let outward = roles[inwards[1]].travel.signum();
    let [end, outer, middle, inner] = inwards.map(|at| roles[at].travel * outward);
    outer > middle && middle > inner && middle > 0.0 && end.abs() < STALLED_VELOCITY * outer
}

/// Whether `k` is a moment that is stored beside f, and no velocity. Either fluxes alone change it,
/// or it is summed from the new f, which makes the symbol singular.
fn is_a_moment(blocks: &Blocks, k: usize, error: f64) -> bool {
    let mut change = vec![0.0; blocks.components()];
    change[k] = -1.0;
    for (_, _, column, value) in blocks.entries().filter(|&(_, row, ..)| row == k) {
        change[column] += value;
    }
    let any_wave = WaveVector([1.0, 0.7, 0.4]);
    change.iter().all(|change| change.abs() <= error)
        || dense::least_singular_value(&blocks.symbol(any_wave), Complex64::ZERO) <= error
}
