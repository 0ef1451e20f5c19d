//! Comparing a solver with the paper's schemes.

use crate::Result;
use crate::audit::analyse::Layout;
use crate::audit::analyse::LinearStep;
use crate::audit::figures::Comparison;
use crate::audit::options::Options;
use crate::audit::result::{Audit, Norm, Severity};
use crate::audit::solver::{Request, Solver};
use crate::model::{CflRange, Model, State, Variant};
use crate::numeric::order::sort_by_number;
use crate::numeric::thresholds::audit::STALLED_VELOCITY;
use crate::numeric::{euclidean_norm, largest, significant};
use crate::scheme::Scheme;
use crate::stability::amplification::rounding;
use crate::stability::blocks::{Blocks, Offset};

/// The coefficients of a solver less those of a built-in scheme.
pub(super) struct Difference {
    ours: Blocks,
    /// For components that are relative to the scales.
    scaled: Blocks,
    scales: Vec<f64>,
}

/// One coefficient, in the solver's own variables.
pub(super) struct Coefficient {
    pub offset: Offset,
    pub row: usize,
    pub column: usize,
    pub theirs: f64,
    pub ours: f64,
}

impl Difference {
    pub fn new(theirs: &Blocks, ours: Blocks, scales: &[f64]) -> Self {
        let scaled = Blocks::combine(&[(1.0, theirs), (-1.0, &ours)]).rescaled(scales);
        Self { ours, scaled, scales: scales.to_vec() }
    }

    pub fn distance(&self) -> f64 {
        euclidean_norm(self.scaled.iter().flat_map(|(_, block)| block.iter().copied()))
    }

    /// The largest difference among the components that are `included`.
    pub fn largest_among(&self, included: impl Fn(usize) -> bool) -> f64 {
        let entries = self.scaled.entries().filter(|&(_, row, column, _)| included(row) && included(column));
        largest(entries.map(|(.., difference)| difference.abs()))
    }

    pub fn largest(&self) -> f64 {
        self.largest_among(|_| true)
    }

    /// The coefficient in which they differ most.
    pub fn worst(&self) -> Coefficient {
        let worst = self.scaled.entries().max_by(|x, y| x.3.abs().total_cmp(&y.3.abs()));
        let (offset, row, column, difference) = worst.unwrap_or_default();
        let block = self.ours.iter().find(|(at, _)| *at == offset);
        let ours = block.map_or(0.0, |(_, block)| block[row * self.scales.len() + column]);
        let theirs = ours + difference * self.scales[row] / self.scales[column];
        Coefficient { offset, row, column, theirs, ours }
    }
}

/// A built-in scheme beside the solver.
struct Candidate {
    model: Model,
    difference: Difference,
}

impl Candidate {
    fn new(model: Model, dt: f64, theirs: &Blocks, scales: &[f64]) -> Result<Self> {
        let (scheme, n) = (model.scheme(), theirs.components());
        let coefficients = scheme.coefficients(&model.with_dt(dt)?);
        let mut step = |request: &Request| {
            let state = State::constrained(&coefficients.velocities, request.state.to_vec());
            Ok(scheme.step(&coefficients, &state).into_parts().1)
        };
        let ours = Layout::new(n, 1, 3, None).stencil(&mut Solver::new(&mut step, &Options::at(n, dt), &[]), dt)?;
        Ok(Self { model, difference: Difference::new(theirs, ours, scales) })
    }

    fn comparison(&self) -> Comparison {
        let Coefficient { offset, row, column, theirs, ours } = self.difference.worst();
        let velocity = |component: usize| component as isize - self.model.grid().k() as isize;
        let scheme = self.model.scheme().to_string();
        Comparison { scheme, offset: offset[0], from_k: velocity(column), to_k: velocity(row), theirs, ours }
    }
}

pub(super) fn judge(audit: &mut Audit, step: &LinearStep, model: &Model) -> Result<()> {
    let grows = audit.norm_kind == Norm::Paper && audit.has_violation_of(&["norm", "spectral radius", "long waves"]);
    let (dt, n, scales) = (audit.dt, audit.components, step.probed_scales());
    // The two ranges of the CFL condition take the same step. Some schemes refuse a ≤ 0.
    let variants = Variant::all().into_iter().filter(|variant| variant.cfl_range == CflRange::K);
    let models = variants.filter_map(|variant| with_scheme(model, variant));
    let candidates = models.map(|model| Candidate::new(model, dt, step.blocks(), &scales));
    let mut candidates = candidates.collect::<Result<Vec<_>>>()?;
    sort_by_number(&mut candidates, |candidate| candidate.difference.distance());

    // A code that writes 1 − e^−r as it stands loses digits in proportion to 1/r.
    let cancellation = f64::EPSILON * model.collisions().ratio(dt).recip().min(1e8);
    let size = step.blocks().rescaled(&scales).size();
    let tolerance = step.error_in(&scales) + (rounding(n) + cancellation) * size;
    let equal: Vec<&Candidate> = candidates.iter().filter(|found| found.difference.largest() <= tolerance).collect();
    let named = equal.iter().find(|found| found.model.scheme().kind == model.scheme().kind);
    let Some(nearest) = named.or(equal.first()).copied().or(candidates.first()) else { return Ok(()) };

    let comparison = nearest.comparison();
    if equal.is_empty() {
        let (severity, text) = describe_difference(nearest, &comparison, n);
        audit.add("scheme", severity, text);
    } else {
        audit.matches = Some(nearest.model.scheme().kind);
        audit.matched_scheme = audit.matches.map(|kind| kind.to_string());
        audit.point_out("scheme", describe_match(nearest, &equal, dt, grows));
    }
    audit.nearest = Some(comparison);
    Ok(())
}

fn with_scheme(model: &Model, scheme: Variant) -> Option<Model> {
    Model::new(scheme, model.grid().clone(), model.dx(), model.collisions()).ok()
}

fn describe_match(found: &Candidate, equal: &[&Candidate], dt: f64, grows: bool) -> String {
    let scheme = found.model.scheme();
    let cfl = dt / found.model.dt_cfl();
    let mut text = format!("matches {}, at CFL number {}", scheme.kind, significant(cfl, 4));
    // Only the scheme as printed can be read in several ways.
    let wide = Variant { cfl_range: CflRange::TwoK, ..scheme };
    if Variant::all().contains(&wide) {
        let wide_cfl = with_scheme(&found.model, wide).map_or(f64::NAN, |model| dt / model.dt_cfl());
        text += &format!(" (--erf {}; {} with --cfl-range 2k)", scheme.erf, significant(wide_cfl, 4));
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

fn describe_difference(nearest: &Candidate, comparison: &Comparison, n: usize) -> (Severity, String) {
    let Comparison { scheme, offset, from_k, to_k, theirs, ours } = comparison;
    let amount = significant((theirs - ours).abs(), 3);
    let place = format!("what velocity k = {to_k} takes from k = {from_k} at offset {offset}");
    let values = format!("{} against {}", significant(*theirs, 6), significant(*ours, 6));
    let text = format!("matches none; nearest is {scheme}. They differ most, by {amount}, in {place}: {values}");
    let inside = nearest.difference.largest_among(|k| k > 0 && k < n - 1);
    if n >= 5 && inside <= STALLED_VELOCITY * nearest.difference.largest() {
        (Severity::Violation, text + ". Only an outermost velocity is treated differently; is a loop one short?")
    } else {
        (Severity::Note, text)
    }
}
