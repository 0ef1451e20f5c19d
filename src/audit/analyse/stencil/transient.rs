//! Growth that no eigenvalue shows: a rise that ends, and one that does not.

use super::growth::Peaks;
use super::step::{LinearStep, MAX_DENSE_COMPONENTS};
use crate::audit::figures::Stability;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Severity};
use crate::audit::word::{factor, wave_vector};
use crate::numeric::significant;
use crate::numeric::thresholds::audit::{ALIKE, GOOD_DEFECT};
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::defect::Defects;
use crate::stability::step::Step;
use crate::stability::transient::Transient;

const TOPIC: &str = "transient growth";

/// Adds the curve of ‖Gⁿ‖ and, for a step with no unstable eigenvalue, judges whether it is bounded.
pub(super) fn judge(audit: &mut Audit, step: &LinearStep, peaks: &Peaks, options: &Options) {
    let rises = peaks.contraction == Decision::Unstable && peaks.norm_exceeds_radius();
    if audit.components > MAX_DENSE_COMPONENTS {
        if rises && peaks.stability == Decision::Stable {
            let text =
                format!("growth that no eigenvalue shows is not examined beyond {MAX_DENSE_COMPONENTS} components");
            audit.add(TOPIC, Severity::Note, text);
            audit.not_judged.push(TOPIC);
        }
        return;
    }
    let transient = rises.then(|| Transient::of(step.step(), &peaks.radius, peaks.norm.xi));
    if let Some(transient) = &transient {
        audit.transient_curve.clone_from(&transient.curve);
    }
    // A norm that nobody chose can miss a defect, if the units make the coupling tiny.
    let is_contraction = peaks.contraction == Decision::Stable && audit.norm_kind.counts();
    if peaks.stability != Decision::Stable || is_contraction {
        return;
    }
    audit.transient_growth = transient.as_ref().map(|transient| transient.peak);
    // Growth in proportion to the steps is slower than any growth by a factor.
    let if_it_counts = |severity| if options.growth == 0.0 { severity } else { Severity::Note };
    let defects = Defects::of(step.for_eigenvalues());
    if let Some((xi, _)) = defects.elsewhere {
        let wave = wave_vector(xi, audit.dimension);
        // Poor difference quotients merge the waves of a gas at Mach 1000 into what looks like a Jordan block.
        if audit.local && step.for_eigenvalues().error(Criterion::Spectrum) > GOOD_DEFECT {
            let text =
                format!("at {wave} the derivative is too coarse to tell nearby eigenvalues from a defective one");
            return audit.add(TOPIC, if_it_counts(Severity::Doubt), text);
        }
        let mut text = format!("an eigenvalue on the unit circle is defective at {wave}");
        text += ": data grow in proportion to the steps, and are still rising after any number of them";
        if options.scan {
            text += ". The intervals count only growth by a factor per step";
        } else if options.growth == 0.0 {
            let wave = wave_vector(xi, audit.dimension);
            (audit.stability, audit.what_grows) =
                (Stability::Unstable, format!("the wave {wave} grows in proportion to the steps"));
        }
        return audit.add(TOPIC, if_it_counts(Severity::Violation), text);
    }
    if defects.uniform {
        let text = "a uniform state can grow in proportion to the steps, as u = t solves the wave equation";
        return audit.add(TOPIC, Severity::Note, format!("{text}; that is no instability"));
    }
    let Some(Transient { peak, reached, steps, still_rising, .. }) = transient else { return };
    if still_rising {
        let text =
            format!("the norm is multiplied by {} after {reached} steps and is still rising", significant(peak, 4));
        let severity = if rises_in_any_units(step, peaks) { if_it_counts(Severity::Doubt) } else { Severity::Note };
        return audit.add(TOPIC, severity, format!("{text}, although no eigenvalue grows"));
    }
    let after = if reached == 1 { "1 step".to_owned() } else { format!("{reached} steps") };
    let text = format!("the norm rises to {} times its start, after {after}, and no higher in {steps}", factor(peak));
    audit.point_out(TOPIC, text);
}

/// Whether the norm of the balanced components is still rising too. In characteristic variables a small rise is only
/// what is left of their condition number.
fn rises_in_any_units(step: &LinearStep, peaks: &Peaks) -> bool {
    let best = step.for_eigenvalues();
    let transient =
        Transient::of(&best.clone().with_norm(&best.scales(Criterion::Spectrum)), &peaks.radius, peaks.norm.xi);
    transient.still_rising && !(step.has_characteristic_variables() && transient.peak <= ALIKE)
}
