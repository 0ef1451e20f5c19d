//! Puts a scheme of your own through the checkers: `cargo run --release --example own_scheme`.
//!
//! This one is `consistent` with full upwinding (q = 1) in place of q = erf(a/√θ). That should
//! allow the longer step λ·s²/a ≤ 1, so it claims that as its CFL condition. It does not claim the
//! closed forms that have q = E in them.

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

    fn makes_claim(&self, claim: ClaimId) -> bool {
        use ClaimId::{EntropyIdentity, KineticFactor, MomentumLimit, RiemannInvariants};
        ![RiemannInvariants, KineticFactor, MomentumLimit, EntropyIdentity].contains(&claim)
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
    for (stretch, expected) in [(100, Verdict::Proved), (101, Verdict::Refuted)] {
        let scheme = FullyUpwind { stretch };
        let ledger = check(&scheme, &CheckOptions::default())?;
        println!("{}", scheme.name());
        for entry in &ledger {
            println!("  {:<23}{:<16}{}", entry.claim, entry.verdict, entry.scope);
        }
        let lemma = ledger.iter().find(|entry| entry.claim == ClaimId::InterfaceCollision);
        assert_eq!(lemma.map(|entry| entry.verdict), Some(expected));
    }
    Ok(())
}
