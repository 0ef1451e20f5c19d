//! How far the norm can rise over many steps when it exceeds the spectral radius.

use rayon::prelude::*;

use super::operator::Operator;
use super::result::factor;
use super::search::climb;
use super::spectrum::wave_numbers;
use super::stability::Stability;
use super::{Audit, Severity};
use crate::numeric::{largest, significant};
use crate::stability::dense;

const MAX_DOUBLINGS: u32 = 20;

/// Adds the curve of ‖Gⁿ‖ and, for a step with no unstable eigenvalue, judges whether it is bounded.
pub(super) fn judge(audit: &mut Audit, operator: &Operator, stability: &Stability) {
    let excess = stability.radius.peak - 1.0;
    // A stable step is followed only while its error cannot add up to a tenth.
    let horizon = if stability.unstable { 8.0 / excess.max(operator.error) } else { 0.1 / excess.max(operator.error) };
    let doublings = (horizon.log2() as u32).clamp(4, MAX_DOUBLINGS);
    audit.transient_curve = curve(operator, doublings, stability.norm.xi);
    if stability.unstable {
        return;
    }
    let (curve, last) = (&audit.transient_curve, 1u64 << doublings);
    let peak_by = |steps: u64| largest(curve.iter().filter(|point| point.0 <= steps).map(|point| point.1));
    let peak = peak_by(last);
    let reached = curve.iter().find(|point| point.1 >= 0.999 * peak).map_or(last, |point| point.0);
    let (severity, text) = if peak > 1.5 * peak_by(last / 4) || !peak.is_finite() {
        let sure = doublings == MAX_DOUBLINGS && peak > 1e3;
        let text = format!(
            "the norm is multiplied by {} after {reached} steps and is still rising, although no eigenvalue grows: \
             the mark of a defective eigenvalue on the unit circle",
            significant(peak, 4)
        );
        (if sure { Severity::Violation } else { Severity::Doubt }, text)
    } else if peak * peak * operator.error > 0.1 {
        // An error δ splits a defective eigenvalue by √δ, which caps its growth near 1/√δ.
        let peak = significant(peak, 4);
        (Severity::Doubt, format!("the norm rises {peak}-fold, which this noise cannot tell from rising without bound"))
    } else {
        let steps = if reached == 1 { "1 step".to_owned() } else { format!("{reached} steps") };
        (
            Severity::Note,
            format!("the norm rises to {} times its start, after {steps}, and no higher in {last}", factor(peak)),
        )
    };
    audit.transient_growth = Some(peak);
    audit.add("transient growth", severity, text);
}

/// The largest ‖Gⁿ‖ over ξ, for n = 1, 2, 3, 4, 6, 8, 12, … up to 2^`doublings`.
fn curve(operator: &Operator, doublings: u32, worst_xi: f64) -> Vec<(u64, f64)> {
    let mut curve: Vec<(u64, f64)> = (0..=doublings).flat_map(|d| [(3 << d) / 4, 1 << d]).map(|n| (n, 0.0)).collect();
    curve.drain(..3);
    curve.insert(0, (1, 0.0));
    let mut record = |norms: &[f64]| {
        curve.iter_mut().zip(norms).for_each(|(point, &norm)| point.1 = largest([point.1, norm]));
        largest(norms.iter().copied())
    };
    let points = wave_numbers(operator);
    let samples: Vec<Vec<f64>> = points.par_iter().map(|&xi| power_norms(operator, xi, doublings)).collect();
    let peaks: Vec<f64> = samples.iter().map(|norms| record(norms)).collect();
    record(&power_norms(operator, worst_xi, doublings));
    if operator.ring.is_none() {
        let highest = (0..peaks.len()).max_by(|&x, &y| peaks[x].total_cmp(&peaks[y])).unwrap_or(0);
        climb(&points, highest, doublings, |xi| record(&power_norms(operator, xi, doublings)));
    }
    curve
}

fn power_norms(operator: &Operator, xi: f64, doublings: u32) -> Vec<f64> {
    let mut half = operator.stencil.symbol(xi);
    let mut power = &half * &half;
    let mut norms = vec![dense::norm(&half), dense::norm(&power)];
    // A wave that has died away, or overflowed, has nothing more to show.
    while norms.len() < 2 * doublings as usize && (1e-3..1e50).contains(&norms[norms.len() - 1]) {
        norms.push(dense::norm(&(&power * &half)));
        (power, half) = (&power * &power, power);
        norms.push(dense::norm(&power));
    }
    norms
}
