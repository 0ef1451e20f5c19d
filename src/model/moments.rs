//! The paper's quadrature hypothesis, `assumption-num-integration`.

use super::{Quadrature, VelocityGrid};
use crate::numeric::{compensated_sum, largest, significant};

impl VelocityGrid {
    /// The errors of the three moment conditions, in centred form so that a large a hides nothing:
    /// Σ Δc ω − 1, Σ Δc ω x and 2 Σ Δc ω x² − 1, with x = (c − a)/√θ.
    pub fn moment_residuals(&self) -> [f64; 3] {
        let thermal = self.theta().sqrt();
        let [mass, drift, spread] = [0, 1, 2].map(|power| {
            let nodes = self.velocities().iter().zip(self.offsets());
            compensated_sum(nodes.map(|(v, offset)| v.mass() * (offset / thermal).powi(power)))
        });
        [mass - 1.0, drift, 2.0 * spread - 1.0]
    }

    /// The largest of the [moment residuals](Self::moment_residuals), in magnitude.
    pub fn residual(&self) -> f64 {
        largest(self.moment_residuals().map(f64::abs))
    }

    /// The residual that rounding alone can cause: one ε for each of the 2K + 1 terms of a moment
    /// sum, and 16 for forming a term.
    pub fn residual_tolerance(&self) -> f64 {
        (self.velocities().len() + 16) as f64 * f64::EPSILON
    }

    /// Whether the moments are exact to rounding.
    pub fn is_accurate(&self) -> bool {
        self.residual() <= self.residual_tolerance()
    }

    /// If the grid is not [accurate](Self::is_accurate): by how much, and a grid that would do.
    pub fn shortfall(&self) -> Option<String> {
        if self.is_accurate() {
            return None;
        }
        let k = self.k().max(13);
        let dc = significant(6.25 * self.theta().sqrt() / k as f64, 3);
        let (residual, rounding) = (significant(self.residual(), 3), significant(self.residual_tolerance(), 2));
        let finding = format!("the quadrature residual is {residual}, above the {rounding} of rounding");
        let uniform = format!("--quadrature {} --k {k} --dc {dc}", Quadrature::Uniform);
        let hermite = format!("--quadrature {} with any --k", Quadrature::GaussHermite);
        Some(format!("{finding}; {uniform} would do, as would {hermite}"))
    }
}
