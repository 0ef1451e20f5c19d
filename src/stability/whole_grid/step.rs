//! The matrix of a whole grid as a step of the engine.

use std::sync::{Mutex, OnceLock, PoisonError};

use num_complex::Complex64;

use super::assessment::Assessment;
use super::eigenvalues::{eigenvalues, uncertainty};
use super::matrix::GridMatrix;
use crate::stability::amplification::{Amplification, Criterion, Estimate};
use crate::stability::dense::{self, Matrix};
use crate::stability::step::Step;
use crate::stability::waves::{WaveVector, Waves};

/// Up to so many values, the error bar of the spectral radius comes from several trials.
const FEW_VALUES: usize = 300;

/// A step and what has been computed of it, since each answer takes long.
pub(crate) struct GridStep {
    /// The matrix in balanced coordinates, and a bound on the norm of its error.
    pub balanced: GridMatrix,
    pub error: f64,
    /// The size of each component in data of even weight in the norm, in balanced coordinates.
    pub units: Vec<f64>,
    /// A bound on the error in the norm's coordinates.
    pub norm_error: f64,
    norm: OnceLock<f64>,
    spectrum: OnceLock<Vec<Complex64>>,
    radius: OnceLock<Estimate>,
    /// The last assessment, and the growth that it allowed.
    assessed: Mutex<Option<(f64, Assessment)>>,
}

impl GridStep {
    pub fn new(balanced: GridMatrix, error: f64, units: Vec<f64>, norm_error: f64) -> Self {
        let (norm, spectrum, radius) = (OnceLock::new(), OnceLock::new(), OnceLock::new());
        Self { balanced, error, units, norm_error, norm, spectrum, radius, assessed: Mutex::new(None) }
    }

    /// The matrix in the coordinates in which the norm is Euclidean.
    pub fn normed(&self) -> GridMatrix {
        self.balanced.rescaled(&self.units)
    }

    pub fn norm(&self) -> Estimate {
        Estimate::new(*self.norm.get_or_init(|| dense::norm(&self.normed().dense())), self.norm_error)
    }

    /// The eigenvalues, or none if they did not converge.
    pub fn spectrum(&self) -> &[Complex64] {
        self.spectrum.get_or_init(|| eigenvalues(&self.balanced).unwrap_or_default())
    }

    /// The eigenvalue of largest modulus, or NaN.
    pub fn top_eigenvalue(&self) -> Complex64 {
        let top = self.spectrum().iter().max_by(|x, y| x.norm().total_cmp(&y.norm()));
        top.copied().unwrap_or(Complex64::from(f64::NAN))
    }

    pub fn radius(&self) -> Estimate {
        *self.radius.get_or_init(|| {
            let radius = self.top_eigenvalue().norm();
            let trials = if self.balanced.grid.values() <= FEW_VALUES { 3 } else { 1 };
            Estimate::new(radius, uncertainty(&self.balanced, radius, self.error, trials))
        })
    }

    pub fn assess(&self, growth: f64) -> Assessment {
        let mut assessed = self.assessed.lock().unwrap_or_else(PoisonError::into_inner);
        match *assessed {
            Some((allowed, assessment)) if allowed == growth => assessment,
            _ => assessed.insert((growth, Assessment::of(&self.balanced, self.spectrum(), self.error, growth))).1,
        }
    }
}

impl Step for GridStep {
    fn waves(&self) -> Waves {
        Waves::none()
    }

    fn components(&self) -> usize {
        self.balanced.grid.values()
    }

    fn error(&self, criterion: Criterion) -> f64 {
        if criterion == Criterion::Norm { self.norm_error } else { self.error }
    }

    fn symbol(&self, criterion: Criterion, _: WaveVector) -> Matrix {
        if criterion == Criterion::Norm { self.normed().dense() } else { self.balanced.dense() }
    }

    fn read(&self, criterion: Criterion, _: WaveVector, growth: f64) -> Amplification {
        if criterion == Criterion::Norm {
            return Amplification::of(self.norm(), growth);
        }
        let assessment = self.assess(growth);
        let mut amplification = Amplification::decided(assessment.decision());
        amplification.sizes = vec![assessment.size];
        amplification
    }

    fn eigenvalues(&self, _: WaveVector) -> Option<Vec<Complex64>> {
        Some(self.spectrum().to_vec())
    }

    fn measure(&self, criterion: Criterion, _: WaveVector) -> Estimate {
        if criterion == Criterion::Norm {
            return self.norm();
        }
        let assessment = self.assess(0.0);
        Estimate::new(assessment.size, assessment.hidden)
    }
}
