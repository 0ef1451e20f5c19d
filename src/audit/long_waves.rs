//! Conserved sums, and the expansion of their eigenvalues about ξ = 0.
//!
//! A negative diffusion −d makes waves grow by only about d² a step, so the expansion sees
//! instabilities that no sample of the spectral radius can tell from noise.

use faer::Scale;
use faer::linalg::solvers::Solve;
use num_complex::Complex64;

use super::Wave;
use super::operator::Operator;
use crate::files::Stencil;
use crate::numeric::largest;
use crate::stability::dense::{self, Matrix};

/// What a step does to uniform and nearly uniform states, in cells and steps.
#[derive(Clone, Debug, Default)]
pub(super) struct LongWaves {
    /// A basis of the conserved sums, in reduced row echelon form.
    pub sums: Vec<Vec<f64>>,
    /// The least relative change of any sum in a step.
    pub least_change: f64,
    pub waves: Vec<Wave>,
}

impl LongWaves {
    /// Sums count as conserved if they change by no more than the operator's error and `slack`.
    pub fn of(operator: &Operator, slack: f64) -> Self {
        let Some(kernel) = Kernel::of(&operator.stencil) else {
            return Self { least_change: f64::NAN, ..Self::default() };
        };
        let count = kernel.changes.iter().filter(|&&change| change <= operator.error + slack).count();
        let waves = (count > 0 && operator.ring.is_none()).then(|| waves(operator, count)).flatten();
        Self {
            sums: echelon(&kernel.sums(count)),
            least_change: kernel.changes[kernel.changes.len() - 1],
            waves: waves.unwrap_or_default(),
        }
    }

    /// The wave of least diffusion.
    pub fn weakest(&self) -> Option<&Wave> {
        self.waves.iter().min_by(|x, y| x.diffusion.total_cmp(&y.diffusion))
    }

    pub fn grow(&self, slack: f64) -> bool {
        self.weakest().is_some_and(|wave| wave.diffusion < -wave.diffusion_uncertainty - slack)
    }
}

/// The singular value decomposition of I − G(0).
struct Kernel {
    defect: Matrix,
    left: Matrix,
    right: Matrix,
    changes: Vec<f64>,
}

impl Kernel {
    fn of(stencil: &Stencil) -> Option<Self> {
        let n = stencil.components();
        let defect = Matrix::identity(n, n) - stencil.symbol(0.0);
        let svd = defect.is_all_finite().then(|| defect.thin_svd().ok()).flatten()?;
        let changes = svd.S().column_vector().iter().map(|value| value.re).collect();
        Some(Self { left: svd.U().to_owned(), right: svd.V().to_owned(), changes, defect })
    }

    /// The `count` best conserved sums, as rows.
    fn sums(&self, count: usize) -> Matrix {
        self.left.subcols(self.changes.len() - count, count).adjoint().to_owned()
    }

    /// With z = iξ, the step acts on the conserved quantities as exp(z·drift + z²·spread).
    fn expansion(&self, stencil: &Stencil, count: usize) -> [Matrix; 2] {
        let (sums, states) = (self.sums(count), self.right.subcols(self.changes.len() - count, count).to_owned());
        let sums = (&sums * &states).partial_piv_lu().solve(&sums);
        let projector = &states * &sums;
        let (first, second) = (stencil.weighted_sum(Complex64::from), stencil.weighted_sum(|j| (0.5 * j * j).into()));
        let moved = &first * &states;
        let lag = (&self.defect + &projector).partial_piv_lu().solve(&moved) - &projector * &moved;
        let drift = &sums * &moved;
        let spread = &sums * (&second * &states + &first * &lag) - Scale(Complex64::from(0.5)) * (&drift * &drift);
        [drift, spread]
    }
}

fn waves(operator: &Operator, count: usize) -> Option<Vec<Wave>> {
    // The eigenvalues of drift + iξ·spread are −speed + iξ·diffusion + O(ξ²), even where speeds coincide.
    let xi = operator.error.cbrt();
    let pairs = |stencil: &Stencil, xi: f64| -> Option<Vec<(f64, f64)>> {
        let [drift, spread] = Kernel::of(stencil)?.expansion(stencil, count);
        let values = dense::eigenvalues(&(drift + Scale(Complex64::new(0.0, xi)) * spread))?;
        let mut pairs: Vec<(f64, f64)> = values.iter().map(|z| (-z.re, z.im / xi)).collect();
        pairs.sort_by(|x, y| x.1.total_cmp(&y.1));
        Some(pairs)
    };
    let found = pairs(&operator.stencil, xi)?;
    let others = operator.perturbed().map(|stencil| pairs(&stencil, xi)).chain([pairs(&operator.stencil, 2.0 * xi)]);
    let others: Vec<_> = others.collect::<Option<_>>()?;
    let wave = |(at, &(speed, diffusion)): (usize, &(f64, f64))| {
        let shifts = others.iter().map(|other| 2.0 * (other[at].1 - diffusion).abs());
        Wave {
            speed,
            speed_uncertainty: operator.error,
            diffusion,
            diffusion_uncertainty: largest(shifts.chain([operator.error])),
        }
    };
    let mut waves: Vec<Wave> = found.iter().enumerate().map(wave).collect();
    waves.sort_by(|x, y| x.speed.total_cmp(&y.speed));
    Some(waves)
}

/// Gauss–Jordan elimination, which also removes the arbitrary phases of singular vectors.
fn echelon(basis: &Matrix) -> Vec<Vec<f64>> {
    let mut rows: Vec<Vec<Complex64>> = basis.row_iter().map(|row| row.iter().copied().collect()).collect();
    for at in 0..rows.len() {
        let top = largest(rows[at].iter().map(|z| z.norm()));
        let column = rows[at].iter().position(|z| z.norm() >= 0.5 * top).unwrap_or(0);
        let pivot: Vec<Complex64> = rows[at].iter().map(|z| z / rows[at][column]).collect();
        for row in &mut rows {
            let multiple = row[column];
            row.iter_mut().zip(&pivot).for_each(|(z, pivot)| *z -= multiple * pivot);
        }
        rows[at] = pivot;
    }
    let mut rows: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(|z| z.re).collect()).collect();
    rows.sort_by_key(|row| row.iter().position(|value| value.abs() >= 0.5));
    rows
}
