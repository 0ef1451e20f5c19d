//! The largest norm and spectral radius over all wave numbers.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rayon::prelude::*;

use super::operator::Operator;
use super::search::{climb, summits};
use crate::numeric::largest;
use crate::stability::dense;

/// The most suspects of one kind that a scan follows up.
const MAX_CLIMBS: usize = 12;

/// A function of ξ at the [`wave_numbers`], and its highest value anywhere.
#[derive(Clone, Debug)]
pub(super) struct Scan {
    pub values: Vec<f64>,
    pub xi: f64,
    pub peak: f64,
}

impl Scan {
    /// The first of several values that agree to rounding stands for them. A NaN wins.
    fn offer(&mut self, xi: f64, value: f64) {
        if value > self.peak * (1.0 + 4.0 * f64::EPSILON) || value.is_nan() {
            (self.xi, self.peak) = (xi, value);
        }
    }
}

/// From 0 to π, 16 to the shortest period of the symbol or more, and crowding towards long waves.
pub(super) fn wave_numbers(operator: &Operator) -> Vec<f64> {
    if let Some(cells) = operator.ring {
        return (0..=cells / 2).map(|mode| TAU * mode as f64 / cells as f64).collect();
    }
    let count = (8 * operator.stencil.width()).max(96);
    let spacing = PI / count as f64;
    let long = (1..=13).rev().map(|power| spacing / 3f64.powi(power));
    [0.0].into_iter().chain(long).chain((1..=count).map(|at| PI * (at as f64 / count as f64))).collect()
}

pub(super) fn norms(operator: &Operator) -> Scan {
    let singular_values = |xi: f64| {
        let symbol = operator.stencil.symbol(xi);
        let values = symbol.is_all_finite().then(|| symbol.singular_values().ok()).flatten();
        values.unwrap_or_else(|| vec![f64::NAN; symbol.nrows()])
    };
    let points = wave_numbers(operator);
    let samples: Vec<Vec<f64>> = points.par_iter().map(|&xi| singular_values(xi)).collect();
    scan(operator, &points, &samples, singular_values)
}

/// `may_grow` is false if the norm already shows that no eigenvalue lies outside the unit circle.
pub(super) fn spectral_radii(operator: &Operator, may_grow: bool) -> Scan {
    let points = wave_numbers(operator);
    let spectra: Vec<Vec<Complex64>> = points.par_iter().map(|&xi| eigenvalues(operator, xi)).collect();
    let samples: Vec<Vec<f64>> = spectra.iter().map(|spectrum| moduli(spectrum)).collect();
    let mut found = scan(operator, &points, &samples, |xi| moduli(&eigenvalues(operator, xi)));
    if may_grow && operator.ring.is_none() && found.peak <= 1.0 + operator.error {
        follow_collisions(operator, &points, &spectra, &mut found);
    }
    found
}

/// How far the operator's error can move the spectral radius at `xi`. Near a defective eigenvalue
/// that is far more than the error itself.
pub(super) fn radius_uncertainty(operator: &Operator, xi: f64) -> f64 {
    let radius = dense::spectral_radius(&operator.stencil.symbol(xi));
    let shifts = operator.perturbed().map(|stencil| (dense::spectral_radius(&stencil.symbol(xi)) - radius).abs());
    largest(shifts.chain([operator.error]))
}

/// Climbs the top branch, and lower ones that may break through a top that is level at 1.
fn scan(operator: &Operator, points: &[f64], samples: &[Vec<f64>], descending: impl Fn(f64) -> Vec<f64>) -> Scan {
    let mut found = Scan { values: samples.iter().map(|sample| sample[0]).collect(), xi: 0.0, peak: 0.0 };
    points.iter().zip(samples).for_each(|(&xi, sample)| found.offer(xi, sample[0]));
    if operator.ring.is_some() {
        return found;
    }
    let bar = found.peak + operator.error;
    let mut suspects = Vec::new();
    for rank in 0..samples[0].len() {
        let branch: Vec<f64> = samples.iter().map(|sample| sample[rank]).collect();
        suspects
            .extend(summits(&branch).into_iter().filter(|summit| summit.ceiling > bar).map(|summit| (rank, summit)));
    }
    suspects.sort_by(|x, y| y.1.ceiling.total_cmp(&x.1.ceiling));
    for (rank, summit) in suspects.into_iter().take(MAX_CLIMBS + operator.stencil.width()) {
        // The sum keeps rising when the branch overtakes those above it.
        climb(points, summit.index, 22, |xi| {
            let values = descending(xi);
            found.offer(xi, values[0]);
            values[..=rank].iter().sum()
        });
    }
    found
}

/// Two eigenvalues that meet on the unit circle can leave it in a window far narrower than the
/// samples, with no rise of the spectral radius to announce it.
fn follow_collisions(operator: &Operator, points: &[f64], spectra: &[Vec<Complex64>], found: &mut Scan) {
    let closeness: Vec<f64> = spectra.iter().map(|spectrum| -collision_distance(spectrum)).collect();
    let mut suspects = summits(&closeness);
    suspects.retain(|summit| summit.ceiling > operator.error);
    suspects.sort_by(|x, y| y.ceiling.total_cmp(&x.ceiling));
    let mut look = |xi: f64| {
        let spectrum = eigenvalues(operator, xi);
        let radius = moduli(&spectrum)[0];
        found.offer(xi, radius);
        // Once inside a window, climb the radius instead.
        if radius > 1.0 + operator.error { radius } else { -collision_distance(&spectrum) }
    };
    for summit in suspects.into_iter().take(MAX_CLIMBS) {
        climb(points, summit.index, 32, &mut look);
    }
}

/// How far the nearest two eigenvalues are from meeting on the unit circle.
fn collision_distance(spectrum: &[Complex64]) -> f64 {
    let depths: Vec<f64> = spectrum.iter().map(|z| (1.0 - z.norm()).max(0.0)).collect();
    let pairs = (0..spectrum.len()).flat_map(|x| (0..x).map(move |y| (x, y)));
    pairs.map(|(x, y)| (spectrum[x] - spectrum[y]).l1_norm() + depths[x] + depths[y]).fold(4.0, f64::min)
}

fn eigenvalues(operator: &Operator, xi: f64) -> Vec<Complex64> {
    let failed = || vec![Complex64::from(f64::NAN); operator.stencil.components()];
    dense::eigenvalues(&operator.stencil.symbol(xi)).unwrap_or_else(failed)
}

fn moduli(spectrum: &[Complex64]) -> Vec<f64> {
    let mut moduli: Vec<f64> = spectrum.iter().map(|z| z.norm()).collect();
    moduli.sort_by(|x, y| y.total_cmp(x));
    moduli
}
