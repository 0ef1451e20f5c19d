//! Audits a solver written in Rust. The same calls work in a `#[test]` of your own crate.
//!
//! Run it with `cargo run --example audit_closure`.

use ugks_verify::audit::{self, Options, Verdict};

/// Forward Euler for the heat equation with Δx = 1, on a periodic ring.
fn heat(u: &[f64], dt: f64) -> Vec<f64> {
    let cells = u.len();
    (0..cells).map(|i| u[i] + dt * (u[(i + cells - 1) % cells] - 2.0 * u[i] + u[(i + 1) % cells])).collect()
}

fn main() -> ugks_verify::Result<()> {
    let at_one_step = audit::of_step(&Options::at(1, 0.4), heat)?;
    assert_eq!(at_one_step.verdict, Verdict::Passed, "{at_one_step}");
    println!("{at_one_step}\n");

    let over_a_range = audit::of_step(&Options::up_to(1, 1.0), heat)?;
    println!("{over_a_range}");
    Ok(())
}
