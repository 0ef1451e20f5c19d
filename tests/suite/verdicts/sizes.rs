//! A user's scheme that is wrong only at some sizes, or in a narrow range, is not proved.

use ugks_verify::claims::{CheckOptions, ClaimId, Entry, Verdict, check};
use ugks_verify::model::{Params, SchemeKind, State, Variant};
use ugks_verify::numeric::Scalar;
use ugks_verify::scheme::{Coefficients, Scheme, reference};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    None,
    StepsTwiceOnChunksOfThree,
    DropsAVelocity,
    Overflows,
}

impl Scheme for Bug {
    fn base(&self) -> Variant {
        Variant::new(SchemeKind::Corrected)
    }

    fn coefficients(&self, params: &Params) -> Coefficients<f64> {
        let (mut m, r) = (Coefficients::new(params), params.ratio());
        if *self == Self::Overflows && (1.0..709.0).contains(&r) {
            m.relaxation.free = r.exp_m1() / (r * r.exp());
        }
        m
    }

    fn macroscopic_flux<T: Scalar>(&self, m: &Coefficients<T>, distribution: &[T]) -> T {
        let mut distribution = distribution.to_vec();
        if *self == Self::DropsAVelocity && (193..=255).contains(&distribution.len()) {
            distribution[192] = T::integer(0);
        }
        m.momentum(&distribution)
    }

    fn step<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        let once = reference::step(self, m, state);
        let is_chunked =
            *self == Self::StepsTwiceOnChunksOfThree && state.cells() >= 48 && state.cells().is_multiple_of(3);
        if is_chunked { reference::step(self, m, &once) } else { once }
    }
}

fn main_theorem(bug: Bug) -> Entry {
    let mut options = CheckOptions::default();
    (options.claims, options.cases) = (vec![ClaimId::MainTheorem], 48);
    check(&bug, &options).unwrap().remove(0)
}

#[test]
fn a_bug_at_rare_sizes_is_no_proof() {
    for bug in [Bug::StepsTwiceOnChunksOfThree, Bug::DropsAVelocity, Bug::Overflows] {
        assert_ne!(main_theorem(bug).verdict, Verdict::Proved, "{bug:?}");
    }
}

#[test]
fn a_proof_about_other_code_says_where_it_was_compared() {
    let sound = main_theorem(Bug::None);
    assert_eq!(sound.verdict, Verdict::Proved);
    assert!(sound.scope.contains("up to 200 cells") && sound.scope.contains("1e308"), "{}", sound.scope);
}
