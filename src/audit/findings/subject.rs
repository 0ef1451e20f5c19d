//! The step under judgement, and the terms on which it is judged.

use crate::audit::options::Options;
use crate::audit::probe::measured::{Bound, Measured};
use crate::audit::probe::sizes::{spread, with_largest};
use crate::audit::result::Norm;
use crate::stability::blocks::Blocks;
use crate::stability::low_rank::LowRankStep;
use crate::stability::reading::{Criterion, RESOLUTION, rounding};
use crate::stability::search::Search;
use crate::stability::stencil::StencilStep;
use crate::stability::step::Step;

/// Told what a long search is looking for, and the share of it that is done.
pub(crate) type Progress<'a> = &'a (dyn Fn(&str, f64) + Sync);

/// Dense algebra at one time step takes seconds up to so many components, and soon minutes beyond.
pub(super) const MAX_DENSE_COMPONENTS: usize = 256;

/// What is the same at every time step of an audit.
pub(crate) struct Terms<'a> {
    pub options: &'a Options,
    pub norm: Norm,
    /// The norm is that of f/unit.
    pub units: Vec<f64>,
    pub progress: Progress<'a>,
}

impl<'a> Terms<'a> {
    pub fn new(options: &'a Options, measured: &Measured, progress: Progress<'a>) -> Self {
        let (norm, units) = (options.norm(), options.units());
        // Disturbances of 1e-50 in the tail of a Maxwellian say nothing of what disturbances of 1 would do there.
        if let [Bound { scales, error }] = &measured.bounds[..]
            && norm == Norm::Plain
            && *error <= RESOLUTION
            && error.max(f64::EPSILON) * spread(scales, &units) > RESOLUTION
        {
            return Self { options, norm: Norm::Relative, units: with_largest(scales, 1.0), progress };
        }
        Self { options, norm, units, progress }
    }

    /// The growth a step that is not held against the solver.
    pub fn allowed(&self) -> f64 {
        self.options.growth + self.options.quadrature_slack()
    }

    /// Whether there is so little to search that factors would only cost accuracy.
    fn is_quick_when_dense(&self) -> bool {
        self.options.dimension == 1 && !self.options.scan && self.options.components <= 64
    }

    pub fn search<'s>(&self, criterion: Criterion) -> Search<'s> {
        Search::new(criterion).allowing(self.allowed())
    }
}

/// One time step of the solver.
pub(crate) struct Subject {
    form: Form,
    bounds: Vec<Bound>,
    relative_error: f64,
}

enum Form {
    Dense(Box<StencilStep>),
    LowRank(Box<LowRankStep>),
}

impl Subject {
    pub fn new(measured: Measured, terms: &Terms) -> Self {
        let bounds = measured.bounds.clone();
        let relative_error = terms.options.noise + rounding(terms.options.components);
        let dense = measured.into_step(terms.options, &terms.units);
        let found = if terms.is_quick_when_dense() { Err(Box::new(dense)) } else { LowRankStep::recover(dense) };
        let form = match found {
            Ok(factored) => Form::LowRank(Box::new(factored)),
            Err(dense) => Form::Dense(dense),
        };
        Self { form, bounds, relative_error }
    }

    /// The form in which the step is quickest to search.
    pub fn step(&self) -> &dyn Step {
        match &self.form {
            Form::Dense(step) => step.as_ref(),
            Form::LowRank(step) => step.as_ref(),
        }
    }

    /// The form that gives the long waves best. Factors add their residual to the error.
    pub fn for_long_waves(&self) -> &dyn Step {
        if self.blocks().components() <= MAX_DENSE_COMPONENTS { self.dense() } else { self.step() }
    }

    pub fn into_step(self) -> Box<dyn Step> {
        match self.form {
            Form::Dense(step) => step,
            Form::LowRank(step) => step,
        }
    }

    pub fn dense(&self) -> &StencilStep {
        match &self.form {
            Form::Dense(step) => step,
            Form::LowRank(step) => step.dense(),
        }
    }

    /// The rank of the blocks beyond their diagonals, if it is low.
    pub fn rank(&self) -> Option<usize> {
        match &self.form {
            Form::Dense(_) => None,
            Form::LowRank(step) => Some(step.rank()),
        }
    }

    /// Whether the coefficients come from running a solver.
    pub fn is_probed(&self) -> bool {
        !self.bounds.is_empty()
    }

    /// The coefficients, in the solver's own variables.
    pub fn blocks(&self) -> &Blocks {
        self.dense().blocks()
    }

    /// The sizes that the components had in the probes, or the balanced ones if there were no probes.
    pub fn probed_scales(&self) -> Vec<f64> {
        self.bounds.first().map_or_else(|| self.dense().scales(Criterion::Spectrum), |bound| bound.scales.clone())
    }

    /// A bound on the norm of the symbol's error, for components that are relative to `scales`.
    pub fn error_in(&self, scales: &[f64]) -> f64 {
        let carried = self.bounds.iter().map(|bound| bound.error * spread(&bound.scales, scales));
        let measured = carried.reduce(f64::min).unwrap_or(0.0);
        measured + self.relative_error * self.blocks().rescaled(scales).size()
    }
}
