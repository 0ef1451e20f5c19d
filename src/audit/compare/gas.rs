//! Comparing a solver with the schemes of a gas: UGKS of first and second order, and DUGKS.

use num_complex::Complex64;

use super::paper::{Coefficient, Difference};
use crate::audit::analyse::LinearStep;
use crate::audit::figures::Comparison;
use crate::audit::result::Audit;
use crate::audit::word::vector;
use crate::gas::stencil;
use crate::model::gas::Conserved;
use crate::model::{Collisions, Model};
use crate::numeric::order::sort_by_number;
use crate::numeric::{largest, significant};
use crate::scheme::gas::{GasModel, GasScheme, GasSettings};
use crate::stability::amplification::rounding;
use crate::stability::blocks::Blocks;
use crate::stability::waves::WaveVector;
use crate::{Error, Result};

/// A wave vector with no symmetry.
const ANY_WAVE: WaveVector = WaveVector([1.9, 0.7, -1.1]);

/// A built-in scheme beside the solver.
struct Candidate {
    scheme: GasScheme,
    difference: Difference,
    /// How far their traces are apart, for each component.
    trace_distance: f64,
}

/// The built-in schemes, nearest first.
struct Ranking {
    candidates: Vec<Candidate>,
    /// Differences up to this are noise.
    tolerance: f64,
    /// The same, for the traces.
    trace_tolerance: f64,
}

pub(super) fn judge(audit: &mut Audit, step: &LinearStep, model: &GasModel) {
    match Ranking::new(step, model.settings(), audit.dt) {
        Ok(ranking) => ranking.record(audit, model),
        Err(error) => audit.point_out("scheme", format!("not compared with the built-in schemes: {error}")),
    }
}

/// Looks for a second-order scheme with the collisions of the paper's `model`. Returns whether one matches.
pub(super) fn match_in_papers_model(audit: &mut Audit, step: &LinearStep, model: &Model) -> bool {
    let grid = model.grid();
    let (tau, ratio) = match model.collisions() {
        Collisions::Tau(tau) => (Some(tau), None),
        Collisions::Ratio(ratio) => (None, Some(ratio)),
    };
    let settings = GasSettings {
        model: Some(Conserved::Scalar),
        a: Some(grid.a()),
        theta: Some(grid.theta()),
        quadrature: Some(grid.quadrature()),
        nodes: Some(audit.components),
        dc: grid.dc(),
        dx: Some(model.dx()),
        tau,
        ratio,
        ..GasSettings::default()
    };
    let (Ok(gas), Ok(ranking)) = (settings.model(), Ranking::new(step, &settings, audit.dt)) else { return false };
    let matches = ranking.equal().first().is_some_and(|candidate| candidate.scheme.is_trapezoidal());
    if matches {
        ranking.record(audit, &gas);
    }
    matches
}

impl Ranking {
    fn new(step: &LinearStep, settings: &GasSettings, dt: f64) -> Result<Self> {
        let scales = step.probed_scales();
        let theirs = step.blocks().rescaled(&scales);
        let their_traces = traces(&theirs);
        let mut candidates = Vec::new();
        let mut ratio = f64::INFINITY;
        // Some schemes refuse some models: those of first order have no Shakhov collisions.
        for model in GasScheme::ALL.iter().filter_map(|&scheme| GasSettings { scheme, ..settings.clone() }.model().ok())
        {
            let params = model.with_dt(dt)?;
            ratio = params.ratio();
            let ours = stencil(&params)?;
            let gaps = traces(&ours).into_iter().zip(their_traces).map(|(ours, theirs)| (ours - theirs).norm());
            let trace_distance = largest(gaps) / scales.len() as f64;
            let difference = Difference::new(step.blocks(), ours, &scales);
            candidates.push(Candidate { scheme: model.scheme(), difference, trace_distance });
        }
        if candidates.is_empty() {
            return Err(Error::Failed("none of them takes this model".to_owned()));
        }
        sort_by_number(&mut candidates, |candidate| candidate.difference.distance());
        // A code that writes its weights as they stand loses digits like 1/r², and one that stores f̃ like r.
        let cancellation = f64::EPSILON * (ratio.powi(-2).min(1e8) + ratio.min(1e8));
        let size = theirs.size();
        let tolerance = step.error_in(&scales) + (rounding(scales.len()) + cancellation) * size;
        Ok(Self { candidates, tolerance, trace_tolerance: 2.0 * size.max(1.0) * tolerance })
    }

    fn equal(&self) -> Vec<&Candidate> {
        self.candidates.iter().filter(|candidate| candidate.difference.largest() <= self.tolerance).collect()
    }

    fn record(&self, audit: &mut Audit, model: &GasModel) {
        let equal = self.equal();
        let named = equal.iter().find(|candidate| candidate.scheme == model.scheme());
        let nearest = named.or(equal.first()).copied().unwrap_or(&self.candidates[0]);
        let Coefficient { offset, row, column, theirs, ours } = nearest.difference.worst();
        let scheme = nearest.scheme.to_string();

        let text = if !equal.is_empty() {
            audit.matched_scheme = Some(scheme.clone());
            let cfl = significant(audit.dt / model.dt_cfl(), 4);
            let others = equal.iter().filter(|other| other.scheme != nearest.scheme);
            let others: Vec<&str> = others.map(|other| other.scheme.name()).collect();
            let twins = format!(". At these parameters it cannot be told from {}", others.join(", "));
            format!("matches {scheme}, at CFL number {cfl}{}", if others.is_empty() { "" } else { &twins })
        } else if let Some(similar) = self.candidates.iter().find(|found| found.trace_distance <= self.trace_tolerance)
        {
            let what = "it is probably that scheme with its components scaled, combined or ordered otherwise";
            format!("matches none, but G and G² have the traces of {}: {what}", similar.scheme)
        } else {
            let component = |k: usize| format!("component {} (velocity {})", k + 1, vector(model.gas().velocity(k), 4));
            let offset = vector(&offset.map(|along| along as f64)[..model.dim()], 3);
            let place = format!("what {} takes from {} at offset {offset}", component(row), component(column));
            let values = format!("{} against {}", significant(theirs, 6), significant(ours, 6));
            let amount = significant(nearest.difference.largest(), 3);
            format!("matches none; nearest is {scheme}. They differ most, by a relative {amount}, in {place}: {values}")
        };
        audit.point_out("scheme", text);
        let (from_k, to_k) = (column as isize + 1, row as isize + 1);
        audit.nearest = Some(Comparison { scheme, offset: offset[0], from_k, to_k, theirs, ours });
    }
}

/// The traces of G and G², which no change of variables alters.
fn traces(blocks: &Blocks) -> [Complex64; 2] {
    let (symbol, n) = (blocks.symbol(ANY_WAVE), blocks.components());
    let of_square = (0..n).flat_map(|row| (0..n).map(move |column| (row, column)));
    [
        (0..n).map(|k| symbol[(k, k)]).sum(),
        of_square.map(|(row, column)| symbol[(row, column)] * symbol[(column, row)]).sum(),
    ]
}
