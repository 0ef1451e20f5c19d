//! The count, the radius and the norm of matrices that no scheme has made.

use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ugks_verify::stability::dense;
use ugks_verify::stability::low_rank::Factors;

fn random(rng: &mut ChaCha8Rng, size: usize, scale: f64) -> Vec<Complex64> {
    (0..size).map(|_| Complex64::new(rng.random_range(-scale..scale), rng.random_range(-scale..scale))).collect()
}

#[test]
fn random_matrices_agree_with_dense_methods() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    // The larger sizes are summed by series, and the last has each pole twice.
    for (size, rank, copies) in [(1, 1, 1), (3, 5, 1), (9, 0, 1), (20, 2, 1), (70, 9, 1), (150, 4, 1), (75, 3, 2)] {
        for spread in [1e-7, 0.1, 0.8] {
            let poles: Vec<Complex64> = random(rng, size, spread).iter().map(|offset| offset - 0.3).collect();
            let scale = ((size * copies) as f64).powf(-0.25);
            let mut columns = || (0..rank).map(|_| random(rng, size * copies, scale)).collect();
            let matrix = Factors::new(poles.repeat(copies), columns(), columns()).unwrap();
            let full = matrix.dense();
            let mut moduli: Vec<f64> = dense::eigenvalues(&full).unwrap().iter().map(|z| z.norm()).collect();
            moduli.sort_by(|a, b| b.total_cmp(a));

            for radius in moduli.iter().take(12).flat_map(|modulus| [1.0 - 1e-10, 1.0 + 1e-10].map(|by| by * modulus)) {
                let expected = moduli.iter().filter(|&&modulus| modulus > radius).count();
                assert_eq!(matrix.count_outside(radius), Some(expected), "{size}, {rank}, {spread}, {radius}");
            }
            let pair = matrix.dominant().unwrap();
            approx::assert_relative_eq!(matrix.spectral_radius(), moduli[0], max_relative = 1e-12);
            approx::assert_relative_eq!(pair.value.norm(), moduli[0], max_relative = 1e-12);
            let image = matrix.apply(&pair.vector);
            assert!(image.iter().zip(&pair.vector).all(|(y, x)| (y - pair.value * x).norm() < 1e-12));

            let stretched = matrix.apply(&matrix.top_singular_vector().unwrap());
            for norm in [matrix.norm(), stretched.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()] {
                approx::assert_relative_eq!(norm, dense::norm(&full), max_relative = 1e-12);
            }
        }
    }
}

#[test]
fn an_eigenvalue_next_to_its_pole_is_not_missed() {
    // The pole is just inside the circle and its eigenvalue just outside: det M turns once within 1e-9.
    let pole = Complex64::from_polar(1.0 - 1e-9, 0.77);
    let left = vec![2e-9 * pole, Complex64::from(0.1)];
    let matrix = Factors::new(vec![pole, Complex64::ZERO], vec![left], vec![vec![Complex64::ONE; 2]]).unwrap();
    assert!(dense::spectral_radius(&matrix.dense()) > 1.0);
    assert_eq!(matrix.count_outside(1.0), Some(1));
}

#[test]
fn what_cannot_be_decided_gets_no_answer() {
    let single =
        |d: f64, u: f64| Factors::new(vec![d.into()], vec![vec![u.into()]], vec![vec![Complex64::ONE]]).unwrap();
    assert_eq!(single(0.5, 0.5).count_outside(1.0), None, "the eigenvalue is on the circle");
    for broken in [single(f64::NAN, 0.1), single(0.1, f64::NAN), single(0.1, f64::INFINITY), single(f64::NAN, 0.0)] {
        assert_eq!((broken.count_outside(1.0), broken.norm_exceeds(1.0)), (None, None));
        assert!(broken.spectral_radius().is_nan() && broken.norm().is_nan());
    }
    assert!(Factors::new(vec![Complex64::ONE], vec![vec![]], vec![vec![]]).is_err());
}
