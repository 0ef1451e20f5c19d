//! Components that a step leaves out, as a velocity loop one short does.
//!
//! A velocity in the tail carries so little mass that such a step can be stable, and conserve a
//! sum to the last digit. It shows in the pattern of the coefficients instead.

use super::operator::{Operator, rounding};
use super::{Audit, Severity};

/// What the coefficients say of one component.
#[derive(Clone, Copy, Default)]
struct Role {
    /// The coefficient of its own old value in the same cell.
    kept: f64,
    /// How many cells a step carries it, by its own coefficients.
    travel: f64,
    reads_own_neighbours: bool,
    reads_others: bool,
    is_read_by_others: bool,
}

pub(super) fn judge(audit: &mut Audit, plain: &Operator) {
    let n = plain.stencil.components();
    let mut roles = vec![Role::default(); n];
    for (offset, row, column, value) in plain.stencil.entries().filter(|entry| entry.3 != 0.0) {
        if row != column {
            (roles[row].reads_others, roles[column].is_read_by_others) = (true, true);
        } else if offset == 0 {
            roles[row].kept = value;
        } else {
            roles[row].reads_own_neighbours = true;
            roles[row].travel -= offset as f64 * value;
        }
    }
    let isolated = |role: &Role| !role.reads_others && !role.reads_own_neighbours;
    let frozen = |role: &Role| isolated(role) && (role.kept - 1.0).abs() <= plain.error;
    if roles.iter().all(frozen) {
        return audit.add("components", Severity::Doubt, "the step returns its input, to within the noise");
    }
    let coupled = roles.iter().any(|role| role.reads_others);
    // Output with few decimals can round a whole row of small coefficients to 0.
    let precise = plain.error <= 100.0 * rounding(n) * plain.stencil.size();
    let sure_if = |sure: bool| if sure { Severity::Violation } else { Severity::Doubt };
    let conserved = |k: usize| audit.conserved_sums.iter().any(|sum| sum[k].abs() > plain.error.sqrt());
    let fault = |k: usize| match &roles[k] {
        role if frozen(role) && coupled => Some((Severity::Violation, "is never updated, while the others mix")),
        role if isolated(role) && role.kept == 0.0 => Some((sure_if(precise), "always comes back as 0")),
        role if n > 1 && !role.is_read_by_others && !conserved(k) => {
            Some((Severity::Doubt, "enters no other component and no conserved sum"))
        }
        _ if stalls(&roles, k) => Some((Severity::Doubt, "hardly moves, though those beside it move ever faster")),
        _ => None,
    };
    let faults: Vec<_> = (0..n).filter_map(|k| Some((k, fault(k)?))).collect();
    if let Some((k, (severity, what))) = faults.iter().max_by_key(|(_, (severity, _))| *severity) {
        let more = if faults.len() > 1 { format!(" ({} more look left out)", faults.len() - 1) } else { String::new() };
        audit.add("components", *severity, format!("component {} of {n} {what}{more}; is a loop one short?", k + 1));
    }
}

/// Whether `k` is the end of a row of rising speeds, and yet all but stands still.
fn stalls(roles: &[Role], k: usize) -> bool {
    let inwards = match roles.len() {
        n if n >= 5 && k == 0 => [0, 1, 2, 3],
        n if n >= 5 && k == n - 1 => [k, k - 1, k - 2, k - 3],
        _ => return false,
    };
    let [end, outer, middle, inner] = inwards.map(|at| roles[at].travel * roles[inwards[1]].travel.signum());
    outer > middle && middle > inner && middle > 0.0 && end.abs() < 0.05 * outer
}
