//! The solver under audit, seen as a map from disturbances to responses.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::options::Options;
use super::sizes::{combined, difference, sized, transformed};
use crate::{Error, Result};

/// An output beyond this counts as an overflow.
const MAX_VALUE: f64 = 1e100;

/// Is told what a long search is looking for, and the share of it that is done.
pub(crate) type Progress<'a> = &'a (dyn Fn(&str, f64) + Sync);

/// One step that is asked of a solver.
pub(crate) struct Request<'a> {
    /// Cell by cell, with the last index running fastest.
    pub state: &'a [f64],
    /// The cells along each axis.
    pub shape: &'a [usize],
    pub dt: f64,
    /// The values of the varied parameters.
    pub parameters: &'a [f64],
}

/// Why a solver gave no new state.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub fault: Fault,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A value is NaN or has overflowed.
    NotFinite,
    /// It ended with an error, perhaps because of the data or of the grid.
    Crash,
    /// Its answer has another shape, or did not come.
    Shape,
    /// It has never answered, so it is not worth waiting for again.
    NeverAnswered,
    /// It cannot be started, or its answers cannot be told apart.
    Unusable,
}

pub(crate) type StepFn<'a> = dyn FnMut(&Request) -> std::result::Result<Vec<f64>, Failure> + 'a;

/// Why no linear step describes a solver. The defects are relative to the data.
#[derive(Clone)]
pub(super) enum Obstacle {
    /// It has no derivative, but can be marched.
    Kink,
    /// Its whole grid is too large for a matrix, but can be marched.
    Size,
    /// Its noise is this share of any small disturbance, which is too much even for a march.
    Noise(f64),
    /// Superposition fails by so much, or the step differs from cell to cell, or both.
    Unfit { nonlinear: Option<f64>, uneven: Option<Uneven> },
}

/// Where the step of shifted data differs most from the shifted step.
#[derive(Clone)]
pub(super) struct Uneven {
    pub defect: f64,
    /// Counted from 1 along each axis.
    pub cell: Vec<usize>,
    pub shape: Vec<usize>,
}

/// A state at which the step is differentiated, and how well that works.
#[derive(Clone)]
pub(super) struct Linearisation {
    /// One cell of a uniform state, or a whole grid.
    pub base: Vec<f64>,
    /// Data are multiplied by this before they are added to the state.
    pub amplitude: f64,
    /// The relative error of a response, from noise and from nonlinear terms.
    pub defect: f64,
    /// A bound on the noise of an output, relative to its scale.
    pub noise: f64,
    /// Whether the step has a derivative here.
    pub smooth: bool,
    /// An amplitude at which it is far from linear all the same, if that is a small one.
    pub nonlinear_from: Option<f64>,
}

/// Variables y for a uniform state, with q = base + T·y, and how the step is differentiated in them.
pub(super) struct Variables {
    base: Vec<f64>,
    /// T and T⁻¹, row by row.
    forward: Vec<f64>,
    inverse: Vec<f64>,
    scales: Vec<f64>,
    about: Option<Linearisation>,
}

impl Variables {
    pub fn new(base: Vec<f64>, forward: Vec<f64>, inverse: Vec<f64>) -> Self {
        Self { scales: vec![1.0; base.len()], base, forward, inverse, about: None }
    }
}

pub(super) struct Solver<'a> {
    step: &'a mut StepFn<'a>,
    pub options: &'a Options,
    parameters: &'a [f64],
    pub runs: usize,
    /// The natural size of each component. Probes are of this size, and errors are relative to it.
    pub scales: Vec<f64>,
    pub about: Option<Linearisation>,
    /// The most that a step was seen to change random data, relative to their size.
    pub change: f64,
    /// What ended a linear analysis.
    pub obstacle: Option<Obstacle>,
    /// Between walls, and with no state to differentiate at: a time step, and its step of no data.
    inflow: Option<(f64, Vec<f64>)>,
    /// The grids on which it has answered.
    shapes: Vec<Vec<usize>>,
    /// A failure after which it is not asked again.
    given_up: Option<String>,
    /// While it is asked in other variables: their base, T and T⁻¹.
    change_of_variables: Option<[Vec<f64>; 3]>,
    rng: ChaCha8Rng,
}

impl<'a> Solver<'a> {
    pub fn new(step: &'a mut StepFn<'a>, options: &'a Options, parameters: &'a [f64]) -> Self {
        let (scales, rng) = (vec![1.0; options.components], ChaCha8Rng::seed_from_u64(options.seed));
        let (about, obstacle, inflow, given_up) = (None, None, None, None);
        Self {
            step,
            options,
            parameters,
            runs: 0,
            scales,
            about,
            change: 0.0,
            obstacle,
            inflow,
            shapes: vec![],
            given_up,
            change_of_variables: None,
            rng,
        }
    }

    pub fn components(&self) -> usize {
        self.options.components
    }

    /// Fresh data between −1 and 1.
    pub fn random(&mut self, cells: usize) -> Vec<f64> {
        (0..cells * self.components()).map(|_| self.rng.random_range(-1.0..1.0)).collect()
    }

    /// Fresh data, each component of its natural size.
    pub fn sized_random(&mut self, cells: usize) -> Vec<f64> {
        sized(&self.random(cells), &self.scales)
    }

    /// Ends the linear analysis, at whatever depth of a search it is.
    pub fn give_up(&mut self, obstacle: Obstacle) -> Error {
        self.obstacle = Some(obstacle);
        Error::Failed("no linear step describes the solver".to_owned())
    }

    /// The step of `data`, less any constant inflow; about a state, its derivative in that direction.
    pub fn respond(&mut self, data: &[f64], shape: &[usize], dt: f64) -> Result<Vec<f64>> {
        let Some(amplitude) = self.about.as_ref().map(|about| about.amplitude) else {
            let next = self.run(data, shape, dt)?;
            return Ok(if self.options.bounded { difference(&next, self.inflow(dt)?).collect() } else { next });
        };
        let above = self.run(&self.state(data, 1.0), shape, dt)?;
        let below = self.run(&self.state(data, -1.0), shape, dt)?;
        Ok(difference(&above, &below).map(|change| change / (2.0 * amplitude)).collect())
    }

    /// The step of no data.
    pub fn inflow(&mut self, dt: f64) -> Result<&[f64]> {
        let shape = self.options.test_shape();
        let known = match self.inflow.take() {
            Some(known) if known.0 == dt => known,
            _ => (dt, self.run(&vec![0.0; shape.iter().product::<usize>() * self.components()], &shape, dt)?),
        };
        Ok(&self.inflow.insert(known).1)
    }

    /// The state that the solver gets for `share` times `data`.
    pub fn state(&self, data: &[f64], share: f64) -> Vec<f64> {
        let (base, amplitude) = self.about.as_ref().map_or((&[0.0][..], 1.0), |about| (&about.base, about.amplitude));
        combined((1.0, base), (share * amplitude, data))
    }

    /// Does `work` as if the solver's states were these `variables`.
    pub fn in_variables<T>(&mut self, variables: &mut Variables, work: impl FnOnce(&mut Self) -> T) -> T {
        let Variables { base, forward, inverse, scales, about } = variables;
        let mut exchange = |solver: &mut Self| {
            std::mem::swap(&mut solver.scales, scales);
            std::mem::swap(&mut solver.about, about);
        };
        exchange(self);
        self.change_of_variables = Some([base.clone(), forward.clone(), inverse.clone()]);
        let result = work(self);
        self.change_of_variables = None;
        exchange(self);
        result
    }

    /// One step of `state` as it stands.
    pub fn run(&mut self, state: &[f64], shape: &[usize], dt: f64) -> Result<Vec<f64>> {
        let Some([base, forward, inverse]) = self.change_of_variables.clone() else {
            return self.ask(state, shape, dt);
        };
        let next = self.ask(&combined((1.0, &base), (1.0, &transformed(state, &forward))), shape, dt)?;
        Ok(transformed(&combined((-1.0, &base), (1.0, &next)), &inverse))
    }

    fn ask(&mut self, state: &[f64], shape: &[usize], dt: f64) -> Result<Vec<f64>> {
        if let Some(message) = &self.given_up {
            return Err(Error::Failed(message.clone()));
        }
        self.runs += 1;
        let is_new_shape = !self.shapes.iter().any(|known| known == shape);
        let answer = (self.step)(&Request { state, shape, dt, parameters: self.parameters });
        let Failure { fault, mut message } = match answer.and_then(|next| self.checked(next, state.len(), dt)) {
            Ok(next) => {
                self.shapes.extend(is_new_shape.then(|| shape.to_vec()));
                return Ok(next);
            }
            Err(failure) => failure,
        };
        if matches!(fault, Fault::NotFinite | Fault::Crash) && self.options.about.is_none() {
            message += ". If it takes only physical states, not zeros and negative values, give one with --about";
        }
        let may_be_the_grid = matches!(fault, Fault::Crash | Fault::Shape | Fault::NeverAnswered);
        if may_be_the_grid && is_new_shape && self.options.fixed_shape().is_none() {
            message += ". If it takes only one grid, give that with --cells";
        }
        self.given_up = matches!(fault, Fault::NeverAnswered | Fault::Unusable).then(|| message.clone());
        Err(Error::Failed(message))
    }

    /// Whether it has failed in a way that gentler data or other parameters would not cure.
    pub fn is_unusable(&self) -> bool {
        self.given_up.is_some()
    }

    fn checked(&self, next: Vec<f64>, length: usize, dt: f64) -> std::result::Result<Vec<f64>, Failure> {
        if next.len() != length {
            let message = format!("the step returned {} values for a state of {length}", next.len());
            return Err(Failure { fault: Fault::Shape, message });
        }
        let Some(at) = next.iter().position(|value| value.is_nan() || value.abs() > MAX_VALUE) else { return Ok(next) };
        let (cell, component) = (at / self.components() + 1, at % self.components() + 1);
        let message = format!("the step returned {:e} in cell {cell}, component {component}, at Δt = {dt}", next[at]);
        Err(Failure { fault: Fault::NotFinite, message })
    }
}
