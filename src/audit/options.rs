//! What is asked of an audit.

use super::result::Norm;
use crate::files::{require_components, require_dimension};
use crate::model::{Model, require_within};
use crate::scheme::gas::GasModel;
use crate::stability::amplification::Criterion;
use crate::stability::search::Search;
use crate::{Error, Result};

/// The most values in the grid of a program whose cells are fixed.
const MAX_FIXED_VALUES: usize = 1 << 21;

/// The fewest cells along an axis that tell a left neighbour from a right one.
const MIN_SIDE: usize = 4;

/// The placeholders of a command that every audit fills in.
pub(super) const RESERVED_NAMES: [&str; 7] = ["dt", "cells", "nx", "ny", "nz", "in", "out"];

/// The solver's shape, the time steps to judge, and what else is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The number of values in a cell.
    pub components: usize,
    /// The number of axes of the grid: 1, 2 or 3.
    pub dimension: usize,
    /// The time step, or with `scan` the largest one.
    pub dt: f64,
    /// Whether to judge every time step up to `dt`.
    pub scan: bool,
    /// The cell width, for speeds and diffusion. A model's own takes its place.
    pub dx: f64,
    /// A positive w for each component: the norm is then Σ f²/w.
    pub weights: Option<Vec<f64>>,
    /// The kinetic model that the solver is meant for. It gives the paper's norm, the mass, the
    /// equilibrium and the schemes to compare with.
    pub model: Option<Model>,
    /// The gas model that the solver is meant for, in place of `model`. It gives the entropy norm and the
    /// schemes to compare with.
    pub gas: Option<GasModel>,
    /// One cell of a uniform state about which to linearise the solver. With `bounded` it may be a whole grid.
    pub about: Option<Vec<f64>>,
    /// The size of the disturbances of that state's largest component. The others are disturbed in
    /// proportion to their own sizes. By default it is chosen from the curvature and the noise.
    pub amplitude: Option<f64>,
    /// The number of cells, for a one-dimensional solver that takes only one.
    pub cells: Option<usize>,
    /// The cells along each axis, for a solver that takes only one grid. It takes the place of `cells`.
    pub shape: Option<Vec<usize>>,
    /// Whether the step may differ from cell to cell, as it does at walls. It needs `cells` or `shape`.
    pub bounded: bool,
    /// Growth of up to this much per step counts as stable.
    pub growth: f64,
    /// A relative error to allow in the coefficients, where it is more than the one measured.
    pub noise: f64,
    /// Report what the solver fails to conserve without counting it against it.
    pub stability_only: bool,
    /// The seed of the random data.
    pub seed: u64,
    /// Parameters to scan: one, or two for a map. With `scan`, the time step is the second.
    pub vary: Vec<Parameter>,
    /// Whether to follow the damping and the phase speed of each wave, for [`Audit::dispersion`](super::Audit).
    pub dispersion: bool,
    /// Whether `dt` means anything. A lattice fixes its own time step.
    pub(crate) has_time_step: bool,
}

/// A parameter of the solver or of its state, and the range to scan.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name: letters, digits and underscores.
    pub name: String,
    /// Its least value.
    pub low: f64,
    /// Its greatest.
    pub high: f64,
}

impl Parameter {
    /// The parameter `name`, from `low` to `high`.
    pub fn new(name: &str, low: f64, high: f64) -> Self {
        Self { name: name.to_owned(), low, high }
    }

    /// Whether the range spans so many decades that it is sampled evenly in the logarithm.
    pub(crate) fn is_logarithmic(&self) -> bool {
        self.low > 0.0 && self.high >= 100.0 * self.low
    }

    /// The value at this share of the range.
    pub(super) fn at(&self, share: f64) -> f64 {
        match share {
            1.0.. => self.high,
            _ if self.is_logarithmic() => self.low * (self.high / self.low).powf(share),
            _ => self.low * (1.0 - share) + self.high * share,
        }
    }

    fn validate(&self) -> Result<()> {
        let Self { name, low, high } = self;
        let is_a_word = !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        let problem = if !is_a_word {
            format!("needs a name of letters, digits and underscores, not {name:?}")
        } else if RESERVED_NAMES.contains(&name.as_str()) {
            format!("cannot take the name {name}, which has its own meaning; --dt-max scans the time step")
        } else if !(low < high && low.abs().max(high.abs()) <= 1e100) {
            format!("needs a range from a lower to a higher number, within ±1e100, not {low}..{high}")
        } else {
            return Ok(());
        };
        Err(Error::parameter("vary", problem))
    }
}

impl Options {
    /// Audit the time step `dt`.
    pub fn at(components: usize, dt: f64) -> Self {
        Self {
            components,
            dimension: 1,
            dt,
            scan: false,
            dx: 1.0,
            weights: None,
            model: None,
            gas: None,
            about: None,
            amplitude: None,
            cells: None,
            shape: None,
            bounded: false,
            growth: 0.0,
            noise: 0.0,
            stability_only: false,
            seed: 0,
            vary: Vec::new(),
            dispersion: false,
            has_time_step: true,
        }
    }

    /// Audit every time step up to `dt_max`.
    pub fn up_to(components: usize, dt_max: f64) -> Self {
        Self { scan: true, ..Self::at(components, dt_max) }
    }

    /// The only grid that the solver takes, if there is one.
    pub(crate) fn fixed_shape(&self) -> Option<Vec<usize>> {
        self.shape.clone().or(self.cells.map(|cells| vec![cells]))
    }

    /// The cells of a grid with boundaries.
    pub(crate) fn bounded_cells(&self) -> Option<usize> {
        self.fixed_shape().filter(|_| self.bounded).map(|shape| shape.into_iter().fold(1, usize::saturating_mul))
    }

    /// The solver's only grid, or else the smallest with enough cells to measure noise on.
    pub(crate) fn test_shape(&self) -> Vec<usize> {
        self.fixed_shape().unwrap_or_else(|| smallest_shape(self.dimension))
    }

    /// The growth per step that is not held against the solver.
    pub(crate) fn allowed(&self) -> f64 {
        self.growth + self.quadrature_slack()
    }

    /// The search for more growth than that.
    pub(crate) fn search<'a>(&self, criterion: Criterion) -> Search<'a> {
        Search::new(criterion).allowing(self.allowed())
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let n = self.components;
        require_components(n)?;
        require_within(if self.scan { "dt-max" } else { "dt" }, self.dt, 1e-100, 1e100)?;
        require_within("dx", self.dx, 1e-60, 1e60)?;
        require_within("noise", self.noise, 0.0, 0.1)?;
        require_within("growth", self.growth, 0.0, 1.0)?;
        if let Some(amplitude) = self.amplitude {
            require_within("amplitude", amplitude, 1e-100, 1e100)?;
        }
        self.validate_grid()?;
        if let Some(weights) = &self.weights {
            self.validate_values("weights", weights, 1e-280, None)?;
        }
        if let Some(about) = &self.about {
            self.validate_values("about", about, -1e100, self.bounded_cells())?;
        }
        self.validate_parameters()?;
        self.validate_model()?;
        self.validate_gas()
    }

    fn validate_parameters(&self) -> Result<()> {
        self.vary.iter().try_for_each(Parameter::validate)?;
        match &self.vary[..] {
            [first, second] if first.name == second.name => Err(Error::parameter("vary", "names a parameter twice")),
            all if all.len() + usize::from(self.scan) > 2 => {
                Err(Error::parameter("vary", "takes at most two parameters, or one with --dt-max"))
            }
            _ => Ok(()),
        }
    }

    fn validate_grid(&self) -> Result<()> {
        let (n, dimension) = (self.components, self.dimension);
        require_dimension(dimension)?;
        let Some(shape) = self.fixed_shape() else {
            return if self.bounded { Err(Error::parameter("bounded", "needs --cells")) } else { Ok(()) };
        };
        let given = shape_name(&shape);
        if shape.len() != dimension {
            let example = shape_name(&vec![16; dimension]);
            let problem = format!("must give a number for each axis of --dim {dimension}, like {example}, not {given}");
            return Err(Error::parameter("cells", problem));
        }
        let most = MAX_FIXED_VALUES / n;
        let cells = shape.iter().fold(1_usize, |cells, &side| cells.saturating_mul(side));
        if cells <= most && shape.iter().all(|&side| side >= MIN_SIDE) {
            return Ok(());
        }
        let range = match dimension {
            1 => format!("from {MIN_SIDE} to {most}"),
            _ => format!("at least {MIN_SIDE} along each axis and at most {most} in all"),
        };
        Err(Error::parameter("cells", format!("must be {range} with {n} components, not {given}")))
    }

    /// A value for each component, or, where `cells` is given, for each component of so many cells.
    fn validate_values(&self, name: &'static str, values: &[f64], low: f64, cells: Option<usize>) -> Result<()> {
        let (n, count) = (self.components, values.len());
        if count != n && Some(count) != cells.map(|cells| cells * n) {
            let grid = cells.map(|cells| format!(" and {cells} cells")).unwrap_or_default();
            return Err(Error::parameter(name, format!("has {count} values, but there are {n} components{grid}")));
        }
        let Some(at) = values.iter().position(|value| !(low..=1e100).contains(value)) else { return Ok(()) };
        let problem = format!("must hold values from {low:e} to 1e100, but value {} is {}", at + 1, values[at]);
        Err(Error::parameter(name, problem))
    }

    fn validate_model(&self) -> Result<()> {
        let Some(k) = self.model.as_ref().map(|model| model.grid().k()) else { return Ok(()) };
        let (n, velocities) = (self.components, 2 * k + 1);
        if velocities != n {
            return Err(Error::parameter("components", format!("is {n}, but --k {k} gives {velocities} velocities")));
        }
        if self.dimension > 1 {
            return Err(Error::parameter("dim", "must be 1 with the paper's model"));
        }
        Ok(())
    }

    fn validate_gas(&self) -> Result<()> {
        let Some(model) = &self.gas else { return Ok(()) };
        if self.model.is_some() {
            return Err(Error::parameter("model", "is either the paper's or a gas, not both"));
        }
        let sizes = [("components", self.components, model.gas().components()), ("dim", self.dimension, model.dim())];
        match sizes.into_iter().find(|(_, given, found)| given != found) {
            Some((flag, given, found)) => {
                Err(Error::parameter(flag, format!("is {given}, but the gas model has {found}")))
            }
            None => model.gas().norm_scales().map(drop),
        }
    }

    pub(crate) fn norm(&self) -> Norm {
        match (&self.weights, &self.model) {
            (Some(_), _) => Norm::Weighted,
            (None, Some(_)) => Norm::Paper,
            (None, None) if self.gas.is_some() => Norm::Entropy,
            (None, None) => Norm::Plain,
        }
    }

    /// The size of each component in data of even weight, the largest being 1: the norm is that of f/unit.
    pub(crate) fn units(&self) -> Vec<f64> {
        let of_paper = self.model.as_ref().map(|model| model.grid().norm_scales().to_vec());
        let of_model = of_paper.or_else(|| self.gas.as_ref()?.gas().norm_scales().ok());
        let units: Vec<f64> = match (&self.weights, of_model) {
            (Some(weights), _) => weights.iter().map(|w| w.sqrt()).collect(),
            (None, Some(scales)) => scales.iter().map(|scale| scale.recip()).collect(),
            (None, None) => vec![1.0; self.components],
        };
        let top = units.iter().copied().fold(0.0, f64::max);
        units.iter().map(|unit| unit / top).collect()
    }

    /// The growth or loss in a step that a model's inexact quadrature explains: each of its three
    /// moments enters a step once.
    pub(crate) fn quadrature_slack(&self) -> f64 {
        let grid = self.model.as_ref().map(Model::grid).filter(|grid| !grid.is_accurate());
        grid.map_or(0.0, |grid| 3.0 * grid.residual())
    }

    pub(crate) fn cell_width(&self) -> f64 {
        self.model.as_ref().map(Model::dx).or(self.gas.as_ref().map(GasModel::dx)).unwrap_or(self.dx)
    }
}

/// The smallest square grid with enough cells to measure noise on.
pub(super) fn smallest_shape(dimension: usize) -> Vec<usize> {
    vec![[64, 12, 8][dimension - 1]; dimension]
}

/// A grid as `--cells` takes it, such as `16x16`.
pub(crate) fn shape_name(shape: &[usize]) -> String {
    shape.iter().map(usize::to_string).collect::<Vec<_>>().join("x")
}
