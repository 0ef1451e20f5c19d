//! Audits a solver written in Rust. The same calls work in a `#[test]` of your own crate.
//!
//! Run it with `cargo run --example audit_closure`.

use ugks_verify::audit::{self, Options, Verdict};

/// Forward Euler for the heat equation with Δx = 1, on a periodic ring.
fn heat(u: &[f64], dt: f64) -> Vec<f64> {
    let cells = u.len();
    (0..cells).map(|i| u[i] + dt * (u[(i + cells - 1) % cells] - 2.0 * u[i] + u[(i + 1) % cells])).collect()
}

/// The same in the plane. The last index runs fastest.
fn heat_in_the_plane(u: &[f64], shape: &[usize], dt: f64) -> Vec<f64> {
    let (nx, ny) = (shape[0], shape[1]);
    let at = |i: usize, j: usize| u[i % nx * ny + j % ny];
    let update = |i: usize, j: usize| {
        let neighbours = at(i + nx - 1, j) + at(i + 1, j) + at(i, j + ny - 1) + at(i, j + 1);
        at(i, j) + dt * (neighbours - 4.0 * at(i, j))
    };
    (0..nx * ny).map(|cell| update(cell / ny, cell % ny)).collect()
}

fn main() -> ugks_verify::Result<()> {
    let at_one_step = audit::of_step(&Options::at(1, 0.4), heat)?;
    assert_eq!(at_one_step.verdict, Verdict::Passed, "{at_one_step}");
    println!("{at_one_step}\n");

    let over_a_range = audit::of_step(&Options::up_to(1, 1.0), heat)?;
    println!("{over_a_range}\n");

    let mut options = Options::up_to(1, 1.0);
    options.dimension = 2;
    println!("{}", audit::of_grid_step(&options, heat_in_the_plane)?);
    Ok(())
}
