//! Growth that no eigenvalue shows: a rise that ends, and one that does not.

use super::growth::Peaks;
use super::subject::{MAX_DENSE_COMPONENTS, Subject, Terms};
use super::words::{factor, wave_vector};
use crate::audit::result::{Audit, Severity};
use crate::numeric::significant;
use crate::stability::defect::Defects;
use crate::stability::reading::{Criterion, Decision};
use crate::stability::step::Step;
use crate::stability::transient::Transient;

const TOPIC: &str = "transient growth";

/// Adds the curve of ‖Gⁿ‖ and, for a step with no unstable eigenvalue, judges whether it is bounded.
pub(crate) fn judge(audit: &mut Audit, subject: &Subject, peaks: &Peaks, terms: &Terms) {
    let rises = peaks.contraction == Decision::Unstable && peaks.norm_exceeds_radius();
    if audit.components > MAX_DENSE_COMPONENTS {
        if rises && peaks.stability == Decision::Stable {
            let text =
                format!("growth that no eigenvalue shows is not examined beyond {MAX_DENSE_COMPONENTS} components");
            audit.add(TOPIC, Severity::Note, text);
        }
        return;
    }
    let transient = rises.then(|| Transient::of(subject.step(), &peaks.radius, peaks.norm.xi));
    if let Some(transient) = &transient {
        audit.transient_curve.clone_from(&transient.curve);
    }
    // A norm that nobody chose can miss a defect, if the units make the coupling tiny.
    let is_contraction = peaks.contraction == Decision::Stable && terms.norm.counts();
    if peaks.stability != Decision::Stable || is_contraction {
        return;
    }
    audit.transient_growth = transient.as_ref().map(|transient| transient.peak);
    // Growth in proportion to the steps is slower than any growth by a factor.
    let if_it_counts = |severity| if terms.options.growth == 0.0 { severity } else { Severity::Note };
    let defects = Defects::of(subject.dense());
    if let Some((xi, _)) = defects.elsewhere {
        let mut text = format!("an eigenvalue on the unit circle is defective at {}", wave_vector(xi, audit.dimension));
        text += ": data grow in proportion to the steps, and are still rising after any number of them";
        if terms.options.scan {
            text += ". The intervals above count only growth by a factor a step";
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
        let severity = if rises_in_any_units(subject, peaks) { if_it_counts(Severity::Doubt) } else { Severity::Note };
        return audit.add(TOPIC, severity, format!("{text}, although no eigenvalue grows"));
    }
    let after = if reached == 1 { "1 step".to_owned() } else { format!("{reached} steps") };
    let text = format!("the norm rises to {} times its start, after {after}, and no higher in {steps}", factor(peak));
    audit.add(TOPIC, Severity::Note, text);
}

/// Whether the norm of the balanced components is still rising too.
fn rises_in_any_units(subject: &Subject, peaks: &Peaks) -> bool {
    let balanced = subject.dense().clone().with_norm(&subject.dense().scales(Criterion::Spectrum));
    Transient::of(&balanced, &peaks.radius, peaks.norm.xi).still_rising
}
