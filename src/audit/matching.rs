//! Comparing a solver with the built-in schemes.

use super::operator::{Operator, rounding};
use super::probe::layout::Layout;
use super::probe::solver::Solver;
use super::{Audit, Comparison, Severity};
use crate::Result;
use crate::files::Stencil;
use crate::model::{CflRange, Model, SchemeKind, State, Variant};
use crate::numeric::{euclidean_norm, largest, significant};
use crate::scheme::Scheme;

/// A built-in scheme beside the solver.
struct Candidate {
    model: Model,
    stencil: Stencil,
    difference: Stencil,
}

impl Candidate {
    fn new(model: Model, dt: f64, theirs: &Stencil) -> Result<Self> {
        let (scheme, n) = (model.scheme(), theirs.components());
        let coefficients = scheme.coefficients(&model.with_dt(dt)?);
        let mut step = |f: &[f64], _: &[usize], _| {
            let state = State::constrained(&coefficients.velocities, f.to_vec());
            Ok(scheme.step(&coefficients, &state).into_parts().1)
        };
        let stencil = Layout { cells: 3 * n, impulses: n }.stencil(&mut Solver::new(&mut step, n, 0), dt)?;
        Ok(Self { difference: Stencil::combine(&[(1.0, theirs), (-1.0, &stencil)]), model, stencil })
    }

    fn distance(&self) -> f64 {
        euclidean_norm(self.difference.entries().map(|entry| entry.3))
    }

    /// The largest difference among the components that are `included`.
    fn largest_difference(&self, included: impl Fn(usize) -> bool) -> f64 {
        let entries = self.difference.entries().filter(|&(_, row, column, _)| included(row) && included(column));
        largest(entries.map(|entry| entry.3.abs()))
    }

    fn comparison(&self) -> Comparison {
        let worst = self.difference.entries().max_by(|x, y| x.3.abs().total_cmp(&y.3.abs()));
        let (offset, row, column, difference) = worst.unwrap_or_default();
        let ours = self.stencil.entries().find(|entry| (entry.0, entry.1, entry.2) == (offset, row, column));
        let (ours, k) = (ours.map_or(0.0, |entry| entry.3), self.model.grid().k() as isize);
        let (scheme, from_k, to_k) = (self.model.scheme().to_string(), column as isize - k, row as isize - k);
        Comparison { scheme, offset, from_k, to_k, theirs: ours + difference, ours }
    }
}

/// `grows` says whether the solver grows the paper's norm.
pub(super) fn judge(audit: &mut Audit, plain: &Operator, model: &Model, grows: bool) -> Result<()> {
    let (dt, n) = (audit.dt, audit.components);
    // The two ranges of the CFL condition take the same step. Some schemes refuse a ≤ 0.
    let variants = Variant::all().into_iter().filter(|variant| variant.cfl_range == CflRange::K);
    let models = variants.filter_map(|variant| with_scheme(model, variant));
    let mut candidates = models.map(|model| Candidate::new(model, dt, &plain.stencil)).collect::<Result<Vec<_>>>()?;
    candidates.sort_by(|x, y| x.distance().total_cmp(&y.distance()));
    // A code that writes 1 − e^−r as it stands loses digits in proportion to 1/r.
    let cancellation = f64::EPSILON * model.collisions().ratio(dt).recip().min(1e8);
    let tolerance = plain.error + (rounding(n) + cancellation) * plain.stencil.size();
    let equal: Vec<&Candidate> = candidates.iter().filter(|c| c.largest_difference(|_| true) <= tolerance).collect();
    let named = equal.iter().find(|candidate| candidate.model.scheme().kind == model.scheme().kind);
    let Some(nearest) = named.or(equal.first()).copied().or(candidates.first()) else { return Ok(()) };
    let comparison = nearest.comparison();
    if equal.is_empty() {
        let (severity, text) = describe_difference(nearest, &comparison);
        audit.add("scheme", severity, text);
    } else {
        audit.matches = Some(nearest.model.scheme().kind);
        audit.add("scheme", Severity::Note, describe_match(nearest, &equal, dt, grows));
    }
    audit.nearest = Some(comparison);
    Ok(())
}

fn with_scheme(model: &Model, scheme: Variant) -> Option<Model> {
    Model::new(scheme, model.grid().clone(), model.dx(), model.collisions()).ok()
}

fn describe_match(found: &Candidate, equal: &[&Candidate], dt: f64, grows: bool) -> String {
    let (scheme, cfl) = (found.model.scheme(), dt / found.model.dt_cfl());
    let mut text = format!("matches {}, at CFL number {}", scheme.kind, significant(cfl, 4));
    if scheme.kind == SchemeKind::Printed {
        let wide = with_scheme(&found.model, Variant::printed(scheme.erf, CflRange::TwoK));
        let wide = significant(wide.map_or(f64::NAN, |model| dt / model.dt_cfl()), 4);
        text += &format!(" (--erf {}; {wide} with --cfl-range 2k)", scheme.erf);
        if grows && cfl <= 1.0 && found.model.grid().is_accurate() {
            text += ". The CFL condition holds and the norm grows: the theorem as printed is refuted";
        }
    }
    let others = equal.iter().map(|candidate| candidate.model.scheme()).filter(|&other| other != scheme);
    let others: Vec<String> = others.map(|other| other.to_string()).collect();
    if !others.is_empty() {
        text += &format!(". At these parameters it cannot be told from {}", others.join(", "));
    }
    text
}

fn describe_difference(nearest: &Candidate, comparison: &Comparison) -> (Severity, String) {
    let Comparison { scheme, offset, from_k, to_k, theirs, ours } = comparison;
    let text = format!(
        "matches none; nearest is {scheme}. They differ most, by {}, in what velocity k = {to_k} takes from \
         k = {from_k} at offset {offset}: {} against {}",
        significant((theirs - ours).abs(), 3),
        significant(*theirs, 6),
        significant(*ours, 6)
    );
    let n = nearest.stencil.components();
    let inside = nearest.largest_difference(|k| k > 0 && k < n - 1);
    if n >= 5 && inside <= 0.05 * (theirs - ours).abs() {
        (Severity::Violation, text + ". Only an outermost velocity is treated differently; is a loop one short?")
    } else {
        (Severity::Note, text)
    }
}
