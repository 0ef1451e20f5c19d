//! Audits a real solver: a nonlinear second-order UGKS with Shakhov collisions, a limiter and walls.
//!
//! Run it with `cargo run --example shakhov_ugks`. It fails unless every audit comes out as stated.

mod gas;
mod solver;

use gas::{Flow, INTERNAL, PRANDTL, Velocities};
use solver::{Ends, Ugks};
use ugks_verify::Result;
use ugks_verify::audit::{self, Audit, Options, Verdict};
use ugks_verify::gas::{GasMargin, GasScheme, GasSettings};
use ugks_verify::model::Quadrature;

/// The collision time of the gas at rest.
const TAU: f64 = 0.1;

const NODES: usize = 8;
const CELLS: usize = 12;

fn main() -> Result<()> {
    let (velocities, viscosity) = (Velocities::gauss_hermite(), TAU * Flow::REST.pressure());
    let dt_cfl = 1.0 / velocities.fastest();
    let periodic = Ugks { velocities, viscosity, limiter: false, carries_moments: false, ends: Ends::Periodic };

    let found = audit("Periodic, with no limiter", &periodic, Options::up_to(2 * NODES, 4.0 * dt_cfl))?;
    let limit = found.dt_spectral.expect("a limit below four times the CFL step");
    let expected = margin_of_ugks2()?;
    println!("Its limit is {limit:.6}, and that of `margin --scheme ugks2` is {expected:.6}.\n");
    // The audit's limit is where growth passes its noise. There the radius rises faster than ln Δt.
    let noise = found.spectral_uncertainty.expect("an error bar");
    assert!(noise < 1e-4 && (limit / expected).ln().abs() <= 4.0 * noise);

    let walled = Ugks { ends: Ends::Walls, ..periodic };
    let found = audit("Between walls, at CFL number 0.9", &walled, Options::at(2 * NODES, 0.9 * dt_cfl))?;
    assert_eq!(found.verdict, Verdict::Passed);
    // The flux through a wall is that of free flight, so collisions do not raise the limit there.
    let found = audit("Between walls, just inside the periodic limit", &walled, Options::at(2 * NODES, 0.99 * limit))?;
    assert_eq!(found.verdict, Verdict::Violation);
    assert!(found.whole_grid.is_some_and(|grid| !grid.walls.is_empty()));

    let limited = Ugks { limiter: true, ..walled };
    let found = audit("With the limiter too, at CFL number 0.9", &limited, Options::at(2 * NODES, 0.9 * dt_cfl))?;
    assert_eq!(found.verdict, Verdict::Passed);
    assert!(found.marched.is_some());
    let found = audit("With the limiter too, over all time steps", &limited, Options::up_to(2 * NODES, limit))?;
    assert_eq!(found.verdict, Verdict::Violation);
    assert!(found.dt_spectral.is_some_and(|bounded| dt_cfl < bounded && bounded < limit));

    let shock = Ugks::strong_shock();
    let mut options = Options::up_to(shock.components(), 3.0 / shock.velocities.fastest());
    options.about = Some(shock.equilibrium(Flow::across_a_shock(8.0)[0]));
    let upstream = Ugks { ends: Ends::Periodic, ..shock };
    let found = audit::of_step(&options, |state, dt| upstream.step(state, dt))?;
    println!("Before a shock at Mach 8, with carried moments\n{found}");
    assert!(found.dt_spectral.is_some_and(|limit| limit >= 0.99 / upstream.velocities.fastest()));
    Ok(())
}

/// The spectral limit of the built-in linearised scheme, for the same gas.
fn margin_of_ugks2() -> Result<f64> {
    let mut settings = GasSettings::new(GasScheme::Ugks2);
    settings.quadrature = Some(Quadrature::GaussHermite);
    settings.nodes = Some(NODES);
    settings.internal = Some(INTERNAL as f64);
    settings.prandtl = Some(PRANDTL);
    settings.a = Some(Flow::REST.velocity);
    settings.theta = Some(2.0 * Flow::REST.temperature);
    settings.dx = Some(1.0);
    settings.tau = Some(TAU);
    Ok(GasMargin::of(&settings.params()?)?.spectral.dt)
}

/// Audits `solver` about the gas at rest, and prints what was found.
fn audit(title: &str, solver: &Ugks, mut options: Options) -> Result<Audit> {
    options.about = Some(solver.equilibrium(Flow::REST));
    options.bounded = matches!(solver.ends, Ends::Walls);
    options.cells = options.bounded.then_some(CELLS);
    let found = audit::of_step(&options, |state, dt| solver.step(state, dt))?;
    println!("{title}\n{found}\n");
    Ok(found)
}
