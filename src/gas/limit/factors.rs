//! The symbol of a gas scheme as diagonal plus low rank.

use crate::numeric::thresholds::gas::CROWDED_FROM;
use num_complex::Complex64;

use super::collision::{Collision, moments, multiple, weighted};
use super::face::Face;
use super::stages::Stages;
use crate::scheme::gas::GasParams;
use crate::stability::low_rank::Factors;

/// The variable that a symbol acts on. It changes the norm and the rank, but not the spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// The distribution v, in which norms are taken.
    Distribution,
    /// S·v, where S⁻¹ is the implicit part of the collisions in a cell. The rank is least here, and
    /// the entries stay of order 1 as Δt/τ grows. For DUGKS it is the stored variable ṽ.
    Shifted,
    /// √S·v, in which UGKS at large Δt/τ is nearer to normal than in the other two. DUGKS is not.
    Halfway,
}

impl Variable {
    /// The two parts of S⁻¹ that come after and before transport. The second turns this variable into v.
    pub(super) fn split(self, implicit: Collision) -> [Collision; 2] {
        match self {
            Self::Distribution => [implicit, Collision::IDENTITY],
            Self::Shifted => [Collision::IDENTITY, implicit],
            Self::Halfway => [implicit.map(f64::sqrt); 2],
        }
    }
}

/// G(ξ) = G(0) + after·transport·before, where transport = −λ Σ (1 − 1/z) C Φ.
pub(super) fn factors(params: &GasParams, stages: &Stages, variable: Variable, xi: &[f64]) -> Factors {
    let gas = params.gas();
    let [after, before] = variable.split(stages.implicit);
    let Transport { diagonal, plain, mut pairs } = Transport::new(params, stages, before.times(stages.before_face), xi);
    for (column, _) in &mut pairs {
        *column = after.apply(gas, std::mem::take(column));
    }
    for (moment, column) in moments(gas).zip(plain) {
        let mut column = after.apply(gas, column);
        let relaxation = -stages.loss.excess(moment);
        column.iter_mut().zip(moment.shape).for_each(|(sum, part)| *sum += relaxation * part);
        pairs.push((column, multiple(Complex64::ONE, moment.test)));
        if after.excess(moment) != 0.0 {
            pairs.push((multiple(after.excess(moment).into(), moment.shape), weighted(&diagonal, moment.test)));
        }
    }
    let uniform = stages.uniform().rest;
    let factors = Factors::from_pairs(diagonal.iter().map(|change| uniform + after.rest * change).collect(), pairs);
    if variable != Variable::Distribution && params.ratio() > CROWDED_FROM { factors.separated() } else { factors }
}

/// diag(diagonal) + Σ plain·testᵀ over the moments + Σ uvᵀ over the pairs.
struct Transport {
    diagonal: Vec<Complex64>,
    plain: Vec<Vec<Complex64>>,
    pairs: Vec<(Vec<Complex64>, Vec<Complex64>)>,
}

impl Transport {
    /// The transport of data that have first been multiplied by `before`.
    fn new(params: &GasParams, stages: &Stages, before: Collision, xi: &[f64]) -> Self {
        let gas = params.gas();
        let mut diagonal = vec![Complex64::ZERO; gas.components()];
        let mut plain: Vec<_> = moments(gas).map(|_| diagonal.clone()).collect();
        let mut pairs = Vec::new();
        for axis in (0..gas.dim()).filter(|&axis| xi[axis] != 0.0) {
            // −λ(1 − 1/z)·C, with 1 − cos ξ free of cancellation.
            let difference = -params.lambda() * Complex64::new(2.0 * (0.5 * xi[axis]).sin().powi(2), xi[axis].sin());
            let velocities = gas.grid().velocities().iter().cycle().take(gas.components());
            let inflow: Vec<Complex64> = velocities.map(|velocity| difference * velocity[axis]).collect();

            let face = Face::new(params, stages, xi, axis);
            add_inflow(&mut diagonal, 1.0, &inflow, &face.diagonal);
            for ((moment, sum), column) in moments(gas).zip(&mut plain).zip(&face.plain) {
                add_inflow(sum, before.on(moment), &inflow, column);
            }
            for (moment, mut column) in moments(gas).zip(face.interpolated) {
                column.iter_mut().zip(&inflow).for_each(|(value, inflow)| *value *= inflow);
                pairs.push((column, before.apply_transposed(gas, weighted(&face.interpolation, moment.test))));
            }
        }
        for (moment, sum) in moments(gas).zip(&mut plain) {
            let excess = before.excess(moment);
            sum.iter_mut()
                .zip(diagonal.iter().zip(moment.shape))
                .for_each(|(sum, (d, part))| *sum += d * (excess * part));
        }
        diagonal.iter_mut().for_each(|d| *d *= before.rest);
        Self { diagonal, plain, pairs }
    }
}

/// Adds `factor`·diag(`inflow`)·`values` to `sum`.
fn add_inflow(sum: &mut [Complex64], factor: f64, inflow: &[Complex64], values: &[Complex64]) {
    sum.iter_mut().zip(inflow.iter().zip(values)).for_each(|(sum, (inflow, value))| *sum += factor * inflow * value);
}
