//! The entropy identity, and the theorem on non-uniform meshes that it gives.

use ugks_verify::claims::ClaimId::EntropyIdentity;
use ugks_verify::claims::Verdict::{NotApplicable, Proved, Refuted};
use ugks_verify::model::SchemeKind::{Consistent, Corrected, Density, Dvm, Printed};
use ugks_verify::model::Settings;

use super::slipped::{Slip, Slipped};

#[test]
fn the_identity_is_proved_without_parseval_a_basis_or_the_triangle_inequality() {
    for kind in [Corrected, Consistent, Dvm] {
        let entry = Slipped::new(kind, []).entry(EntropyIdentity, Settings::default());
        assert_eq!(entry.verdict, Proved, "{kind}: {:?}", entry.proof);
        let proof = entry.proof.unwrap();
        assert!(proof.lemmas.is_empty());
        for fact in ["Parseval", "basis", "triangle"] {
            assert!(proof.trusts.iter().all(|trusted| !trusted.contains(fact)), "{fact}");
        }
    }
}

#[test]
fn as_printed_one_of_its_weights_is_negative() {
    let entry = Slipped::new(Printed, []).entry(EntropyIdentity, Settings::default());
    assert_eq!(entry.verdict, Refuted);
    let links = entry.proof.unwrap().broken_links;
    assert_eq!(
        links.iter().map(|link| &link.step[..]).collect::<Vec<_>>(),
        ["the weight of the momentum's curvature ≥ 0"]
    );
    assert_eq!(Slipped::new(Density, []).verdicts([EntropyIdentity]), [NotApplicable]);
}

#[test]
fn it_catches_slips_that_leave_the_scheme_stable_and_conditions_that_do_not() {
    for slip in [Slip::Downwind((1, 1_000_000)), Slip::FreeShare((1, 2)), Slip::InterfaceSpeed((999, 1000))] {
        let entry = Slipped::new(Consistent, [slip]).entry(EntropyIdentity, Settings::default());
        assert_eq!(entry.verdict, Refuted, "{slip:?}");
        assert!(!entry.proof.unwrap().broken_links.is_empty(), "{slip:?}");
    }
}
