//! Velocity grids and parameter validation.

use approx::assert_relative_eq;
use ugks_verify::model::{Quadrature, VelocityGrid};

#[test]
fn exact_quadratures_meet_the_moment_conditions() {
    for k in [1, 2, 3, 7, 20, 64, 150] {
        for theta in [1e-12_f64, 1.0, 3e9] {
            let hermite = VelocityGrid::new(Quadrature::GaussHermite, 1.0, theta, k, None).unwrap();
            assert!(hermite.is_accurate(), "K = {k}: {}", hermite.residual());
            assert!(hermite.offsets().is_sorted_by(|a, b| a < b));
            for reach in [1.0, 2.5, 6.0, 24.0] {
                let dc = reach * theta.sqrt() / k as f64;
                let matched = VelocityGrid::new(Quadrature::Matched, 1.0, theta, k, Some(dc)).unwrap();
                assert!(matched.is_accurate(), "K = {k}, reach {reach}: {}", matched.residual());
            }
        }
    }
}

#[test]
fn five_hermite_nodes_match_their_closed_form() {
    let grid = VelocityGrid::new(Quadrature::GaussHermite, 0.0, 2.0, 2, None).unwrap();
    let root = 10f64.sqrt();
    let expected = [
        (0.0, 8.0 / 15.0),
        ((5.0 - root).sqrt(), (7.0 + 2.0 * root) / 60.0),
        ((5.0 + root).sqrt(), (7.0 - 2.0 * root) / 60.0),
    ];
    for (v, (c, mass)) in grid.velocities()[2..].iter().zip(expected) {
        assert_relative_eq!(v.c, c, max_relative = 1e-15);
        assert_relative_eq!(v.mass(), mass, max_relative = 1e-14);
    }
}

#[test]
fn a_poor_uniform_grid_is_told_one_that_would_do() {
    assert!(VelocityGrid::new(Quadrature::Uniform, 1.0, 1.0, 12, Some(0.5)).unwrap().is_accurate());
    for (k, theta) in [(3, 1.0), (40, 7e-5), (1000, 9.0)] {
        let advice = VelocityGrid::new(Quadrature::Uniform, 1.0, theta, k, Some(0.003 * f64::sqrt(theta)))
            .unwrap()
            .shortfall()
            .unwrap();
        let after = |flag: &str| advice.split(flag).nth(1).unwrap().split(' ').next().unwrap();
        let (k, dc) = (after("--k ").parse().unwrap(), after("--dc ").parse().unwrap());
        assert!(VelocityGrid::new(Quadrature::Uniform, 1.0, theta, k, Some(dc)).unwrap().is_accurate(), "{advice}");
    }
}

#[test]
fn grids_whose_weights_would_underflow_or_turn_negative_are_refused() {
    let refusal = |quadrature, k, dc| VelocityGrid::new(quadrature, 1.0, 1.0, k, dc).unwrap_err().to_string();
    assert!(refusal(Quadrature::Uniform, 100, Some(0.5)).contains("underflow"));
    assert!(refusal(Quadrature::Matched, 1, Some(0.7)).contains("positive weights"));
    assert!(refusal(Quadrature::GaussHermite, 151, None).starts_with("--k"));
}
