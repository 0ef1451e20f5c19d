//! Puts a scheme of your own through the checkers: `cargo run --release --example own_scheme`.
//!
//! This one is `consistent` with full upwinding (q = 1) in place of q = erf(a/√θ). That should
//! allow the longer step λ·s²/a ≤ 1, so it claims that as its CFL condition.

use ugks_verify::claims::{CheckOptions, ClaimId, Verdict, check};
use ugks_verify::model::{SchemeKind, Variant};
use ugks_verify::numeric::Scalar;
use ugks_verify::scheme::{CflSpeeds, Coefficients, Scheme, reference};

struct FullyUpwind {
    /// Multiplies the time step that the CFL condition allows, in percent.
    stretch: i32,
}

impl Scheme for FullyUpwind {
    fn base(&self) -> Variant {
        Variant::new(SchemeKind::Consistent)
    }

    fn name(&self) -> String {
        format!("fully upwind at {}%", self.stretch)
    }

    fn interface_density<T: Scalar>(&self, m: &Coefficients<T>, left: &[T], _right: &[T]) -> T {
        m.momentum(left) / &m.a
    }

    fn cfl_speeds<T: Scalar>(&self, m: &Coefficients<T>) -> CflSpeeds<T> {
        let mut speeds = reference::cfl_speeds(self, m);
        speeds.interface = Some(m.s.clone() * &m.s / &m.a * T::fraction(100, self.stretch));
        speeds
    }
}

fn main() -> ugks_verify::Result<()> {
    let mut options = CheckOptions::default();
    options.claims = vec![ClaimId::Constraint, ClaimId::InterfaceCollision, ClaimId::HydrodynamicSpeed];
    for (stretch, expected) in [(100, Verdict::Tested), (101, Verdict::Refuted)] {
        let scheme = FullyUpwind { stretch };
        let ledger = check(&scheme, &options)?;
        println!("{}", scheme.name());
        for entry in &ledger {
            println!("  {:<21}{:<9}{}", entry.claim, entry.verdict, entry.scope);
        }
        // The paper's certificate is for q = E, so the interface lemma is at best tested.
        assert_eq!(ledger[1].verdict, expected);
    }
    Ok(())
}
