//! The stencil as a function of the time step, from as few runs as will do.
//!
//! Coefficients are nearly always smooth in Δt. Then a polynomial through Chebyshev points gives
//! them to within the noise, and searching it costs no run. Otherwise each Δt costs one.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::layout::MAX_COEFFICIENTS;
use super::measured::{Bound, Measured};
use super::recovery::{Probe, Recovered, probe_again};
use super::solver::Solver;
use crate::Result;
use crate::audit::options::Options;
use crate::stability::blocks::Blocks;
use crate::stability::reading::rounding;

/// The smallest time step of a scan, as a share of the largest. Solvers may divide by Δt.
const SMALLEST: f64 = 1e-6;

/// The degrees that are tried. The points of each are among those of the next.
const DEGREES: [usize; 5] = [4, 8, 16, 32, 64];

/// Where a stencil takes one run, so many points are affordable, and they leave few special cases unseen.
const USUAL_DEGREE: usize = 32;

/// Places in the range, at no Chebyshev point, where a polynomial must predict the solver.
const TESTS: [f64; 3] = [0.0137, 0.382, 0.829];

pub(crate) struct Family<'a, 'b> {
    solver: &'a mut Solver<'b>,
    options: &'a Options,
    top: &'a Recovered,
    /// For each bound of `top`, the size of its stencil, and the error at the smallest time step.
    top_sizes: Vec<f64>,
    least_errors: Vec<f64>,
    /// The stencils that have been probed, by the bits of their time step.
    probed: BTreeMap<u64, Blocks>,
    /// The most stencils that are kept.
    room: usize,
    polynomial: Option<Polynomial>,
}

struct Polynomial {
    points: Vec<f64>,
    /// One for each bound of the top.
    errors: Vec<f64>,
}

/// Probes a time step inside the range. That the step is linear at its end is not enough: a flux-limited
/// scheme is, at Courant number 1.
pub(crate) fn middle(solver: &mut Solver, options: &Options, top: &Recovered) -> Result<Probe> {
    probe_again(solver, options, &top.layout, TESTS[1] * options.dt)
}

impl<'a, 'b> Family<'a, 'b> {
    /// `top` is the probe of the largest time step, whose stencil is taken to be the widest.
    /// `middle` is that of [`middle`].
    pub fn new(solver: &'a mut Solver<'b>, options: &'a Options, top: &'a Recovered, middle: Blocks) -> Result<Self> {
        let (n, smallest) = (options.components, SMALLEST * options.dt);
        let errors = |measured: &Measured| measured.bounds.iter().map(|bound| bound.error).collect();
        let mut probed = BTreeMap::from([(options.dt.to_bits(), top.measured.blocks.clone())]);
        probed.insert((TESTS[1] * options.dt).to_bits(), middle);
        let mut least_errors = errors(&top.measured);
        if let Probe::Stencil(bottom) = probe_again(solver, options, &top.layout, smallest)? {
            least_errors = errors(&bottom.measured);
            probed.insert(smallest.to_bits(), bottom.measured.blocks);
        }
        let room = MAX_COEFFICIENTS / (top.measured.blocks.iter().count() * n * n);
        let top_sizes = sizes(&top.measured.blocks, top);
        let mut family = Self { solver, options, top, top_sizes, least_errors, probed, room, polynomial: None };

        // A polynomial's error is even, so large coefficients at one end would drown the other.
        if family.top_sizes[0] <= 32.0 * sizes(&family.probed(smallest)?, top)[0] {
            let lowest = if top.layout.impulses() >= n { USUAL_DEGREE } else { 0 };
            for degree in DEGREES.into_iter().filter(|&degree| degree >= lowest && degree + TESTS.len() < room) {
                family.polynomial = family.fit(degree)?;
                if family.polynomial.is_some() {
                    break;
                }
            }
        }
        Ok(family)
    }

    pub fn is_interpolated(&self) -> bool {
        self.polynomial.is_some()
    }

    pub fn at(&mut self, dt: f64) -> Result<Measured> {
        let (blocks, errors) = match &self.polynomial {
            Some(Polynomial { points, errors }) => (self.interpolate(points, dt), errors.clone()),
            None => {
                let blocks = self.probed(dt)?;
                let errors = self.errors(&blocks);
                (blocks, errors)
            }
        };
        let top = &self.top.measured;
        let bound = |(bound, error): (&Bound, f64)| Bound { scales: bound.scales.clone(), error };
        Ok(Measured { blocks, bounds: top.bounds.iter().zip(errors).map(bound).collect(), ring: top.ring })
    }

    /// Noise has a part that is fixed and a part that grows with the coefficients.
    fn errors(&self, blocks: &Blocks) -> Vec<f64> {
        let error = |(at, size): (usize, f64)| {
            let share = size / self.top_sizes[at].max(f64::MIN_POSITIVE);
            let (least, top) = (self.least_errors[at], self.top.measured.bounds[at].error);
            // Between two measurements it is no more than the greater.
            (least + share * top).min(least.max(top) * share.max(1.0))
        };
        sizes(blocks, self.top).into_iter().enumerate().map(error).collect()
    }

    fn probed(&mut self, dt: f64) -> Result<Blocks> {
        if let Some(blocks) = self.probed.get(&dt.to_bits()) {
            return Ok(blocks.clone());
        }
        let blocks = self.top.layout.stencil(self.solver, dt)?;
        if self.probed.len() < self.room {
            self.probed.insert(dt.to_bits(), blocks.clone());
        }
        Ok(blocks)
    }

    /// The polynomial of a degree, if it predicts the solver to within the noise.
    fn fit(&mut self, degree: usize) -> Result<Option<Polynomial>> {
        let share = |at: usize| 0.5 - 0.5 * (PI * (at as f64 / degree as f64)).cos();
        let point = |at: usize| self.options.dt * (share(at) + SMALLEST * (1.0 - share(at)));
        let points: Vec<f64> = (0..=degree).map(point).collect();

        let relative_error = rounding(self.options.components) + self.options.noise;
        let mut noise: Vec<f64> = self.top_sizes.iter().map(|size| relative_error * size).collect();
        for &dt in &points {
            let blocks = self.probed(dt)?;
            noise.iter_mut().zip(self.errors(&blocks)).for_each(|(noise, error)| *noise = noise.max(error));
        }
        for dt in TESTS.map(|share| share * self.options.dt) {
            let found = self.probed(dt)?;
            let miss = Blocks::combine(&[(1.0, &found), (-1.0, &self.interpolate(&points, dt))]);
            if sizes(&miss, self.top).iter().zip(&noise).any(|(miss, noise)| miss > noise) {
                return Ok(None);
            }
        }
        Ok(Some(Polynomial { points, errors: noise.iter().map(|noise| 2.0 * noise).collect() }))
    }

    /// The barycentric formula.
    fn interpolate(&self, points: &[f64], dt: f64) -> Blocks {
        let blocks = |point: f64| &self.probed[&point.to_bits()];
        if points.contains(&dt) {
            return blocks(dt).clone();
        }
        let weight = |at: usize| {
            let halved_at_the_ends = if at == 0 || at == points.len() - 1 { 0.5 } else { 1.0 };
            let sign = if at.is_multiple_of(2) { 1.0 } else { -1.0 };
            sign * halved_at_the_ends * self.options.dt / (dt - points[at])
        };
        let total: f64 = (0..points.len()).map(weight).sum();
        let terms: Vec<_> = (0..points.len()).map(|at| (weight(at) / total, blocks(points[at]))).collect();
        Blocks::combine(&terms)
    }
}

/// The size of a stencil in the scales of each bound of `top`.
fn sizes(blocks: &Blocks, top: &Recovered) -> Vec<f64> {
    top.measured.bounds.iter().map(|bound| blocks.rescaled(&bound.scales).size()).collect()
}
