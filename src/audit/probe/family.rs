//! The stencil as a function of the time step, from as few runs as will do.
//!
//! Coefficients are nearly always smooth in Δt. Then a polynomial through Chebyshev points gives
//! them to within the noise, and searching it costs no run. Otherwise each Δt costs one.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::recovery::{Probe, Recovered, probe};
use super::solver::Solver;
use crate::Result;
use crate::audit::operator::Step;
use crate::audit::options::Options;
use crate::files::Stencil;
use crate::numeric::largest;

/// The smallest time step of a scan, as a share of the largest. Solvers may divide by Δt.
const SMALLEST: f64 = 1e-6;

/// The degree of the finest polynomial.
pub(crate) const DEGREE: usize = 64;

/// Places in the range, at no Chebyshev point, where a polynomial must predict the solver.
const TESTS: [f64; 3] = [0.0137, 0.382, 0.829];

pub(crate) struct Family<'a, 'b> {
    solver: &'a mut Solver<'b>,
    options: &'a Options,
    top: &'a Recovered,
    /// The errors measured at the smallest time step.
    least_errors: [f64; 2],
    probed: BTreeMap<u64, Stencil>,
    /// The points of the polynomial and its errors, if one fits.
    polynomial: Option<(Vec<f64>, [f64; 2])>,
}

impl<'a, 'b> Family<'a, 'b> {
    /// `top` is the probe of the largest time step, whose stencil is taken to be the widest.
    pub fn new(solver: &'a mut Solver<'b>, options: &'a Options, top: &'a Recovered) -> Result<Self> {
        let mut probed = BTreeMap::from([(options.dt.to_bits(), top.step.plain.stencil.clone())]);
        let mut least_errors = top.errors;
        if let Probe::Stencil(bottom) = probe(solver, options, SMALLEST * options.dt)? {
            least_errors = bottom.errors;
            probed.insert((SMALLEST * options.dt).to_bits(), bottom.step.plain.stencil);
        }
        let mut family = Self { solver, options, top, least_errors, probed, polynomial: None };
        // A polynomial's error is even, so large coefficients at one end would drown the other.
        if top.step.normed.stencil.size() <= 32.0 * family.step(SMALLEST * options.dt)?.normed.stencil.size() {
            family.fit(DEGREE / 2)?;
            if family.polynomial.is_none() {
                family.fit(DEGREE)?;
            }
        }
        Ok(family)
    }

    /// The Chebyshev points of the range, its ends included, in ascending order.
    pub fn points(&self, degree: usize) -> Vec<f64> {
        let share = |at: usize| 0.5 - 0.5 * (PI * (at as f64 / degree as f64)).cos();
        (0..=degree).map(|at| self.options.dt * (share(at) + SMALLEST * (1.0 - share(at)))).collect()
    }

    pub fn is_interpolated(&self) -> bool {
        self.polynomial.is_some()
    }

    pub fn step(&mut self, dt: f64) -> Result<Step> {
        let (stencil, errors) = match &self.polynomial {
            Some((points, errors)) => (self.interpolate(points, dt), *errors),
            None => {
                let stencil = self.probed(dt)?.clone();
                // Noise has a part that is fixed and a part that grows with the coefficients.
                let share = stencil.size() / self.top.step.plain.stencil.size().max(f64::MIN_POSITIVE);
                (stencil, [0, 1].map(|at| self.least_errors[at] + share * self.top.errors[at]))
            }
        };
        Ok(self.with_errors(stencil, errors))
    }

    fn with_errors(&self, stencil: Stencil, errors: [f64; 2]) -> Step {
        Step::new(stencil, &self.options.units(), errors, self.options.noise, self.top.step.plain.ring)
    }

    fn probed(&mut self, dt: f64) -> Result<&Stencil> {
        if !self.probed.contains_key(&dt.to_bits()) {
            self.probed.insert(dt.to_bits(), self.top.layout.stencil(self.solver, dt)?);
        }
        Ok(&self.probed[&dt.to_bits()])
    }

    fn fit(&mut self, degree: usize) -> Result<()> {
        let points = self.points(degree);
        let mut noise = [0.0; 2];
        for &dt in &points {
            let step = self.step(dt)?;
            noise = [largest([noise[0], step.plain.error]), largest([noise[1], step.normed.error])];
        }
        for dt in TESTS.map(|share| share * self.options.dt) {
            let found = self.probed(dt)?.clone();
            let miss = Stencil::combine(&[(1.0, &found), (-1.0, &self.interpolate(&points, dt))]);
            let miss = self.with_errors(miss, [0.0; 2]);
            if miss.plain.stencil.size() > noise[0] || miss.normed.stencil.size() > noise[1] {
                return Ok(());
            }
        }
        self.polynomial = Some((points, noise.map(|noise| 2.0 * noise)));
        Ok(())
    }

    /// The barycentric formula.
    fn interpolate(&self, points: &[f64], dt: f64) -> Stencil {
        let stencil = |point: &f64| &self.probed[&point.to_bits()];
        if points.contains(&dt) {
            return stencil(&dt).clone();
        }
        let weight = |(at, point): (usize, &f64)| {
            let end = if at == 0 || at == points.len() - 1 { 0.5 } else { 1.0 };
            (if at % 2 == 0 { end } else { -end }) * self.options.dt / (dt - point)
        };
        let total: f64 = points.iter().enumerate().map(weight).sum();
        let terms: Vec<_> = points.iter().enumerate().map(|node| (weight(node) / total, stencil(node.1))).collect();
        Stencil::combine(&terms)
    }
}
