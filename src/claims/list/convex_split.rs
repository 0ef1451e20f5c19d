//! The step is a convex combination of its three sub-methods.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    place: Some(cite!("Section 4.2, " ["FV:convex"] ", and Lemma 4.3")),
    as_printed: Some(
        "The step is the convex combination of its sub-methods with weights W, (1 − W)/(1 + r) and r/(1 + r).",
    ),
    prove: Some(prove),
    ..Claim::new(
        "The step is the convex combination of its sub-methods with weights W/(1 + r), (1 − W)/(1 + r) and r/(1 + r).",
        measure,
    )
};

const SUB_METHODS: [Part; 3] = [Part::FreeTransport, Part::InterfaceCollision, Part::CellCollision];

/// The u and f that `FV:convex` makes of the sub-methods' results.
fn combination<T: Scalar>(weights: &[T; 3], shares: &[T; 2], parts: &[State<T>; 3]) -> State<T> {
    let mix = |weights: &[T], values: [&[T]; 3]| {
        let entry = |i: usize| weights.iter().zip(values).fold(T::integer(0), |sum, (w, x)| sum + w.clone() * &x[i]);
        (0..values[0].len()).map(entry).collect()
    };
    State::from_parts(mix(shares, parts.each_ref().map(State::u)), mix(weights, parts.each_ref().map(State::f)))
}

fn measure(trial: &Trial) -> Measurement {
    let weights = trial.scheme.claimed_split(&trial.running);
    let sum = trial.relative("the distance of the weights' sum from 1", (weights.iter().sum::<f64>() - 1.0).abs());
    let signs = trial.relative("the most negative weight's size", largest(weights.map(|w| -w)));
    let shares = trial.scheme.flux_shares(&trial.running);
    let (mixed, step) =
        (combination(&weights, &shares, &SUB_METHODS.map(|part| trial.after(part))), trial.after(Part::Step));
    sum.or_worse(signs)
        .or_worse(
            trial.vanishes("the combination's distance from the new f", trial.scaled(differences(mixed.f(), step.f()))),
        )
        .or_worse(trial.vanishes("the combination's distance from the new u", differences(mixed.u(), step.u())))
}

fn prove(proof: &mut Proof) {
    let (m, ring) = (proof.model(), proof.ring());
    let weights = proof.scheme.claimed_split(m);
    let [first, second, third] = weights.clone();
    proof.identity("the weights sum to 1", first.clone() + &second + &third, Polynomial::integer(1));
    let [free, collided] = proof.share_certificates();
    proof.non_negative("the first weight", first, free * Sign::Kept);
    proof.non_negative("the second weight", second, collided * Sign::Kept);
    proof.non_negative("the third weight", third, Sign::Relaxed);

    let parts = SUB_METHODS.map(|part| proof.advance(part, &ring));
    let (mixed, step) = (combination(&weights, &proof.scheme.flux_shares(m), &parts), proof.advance(Part::Step, &ring));
    proof.identities("the combination is the new f", mixed.row(1), step.row(1));
    proof.identities("the combination is the new u", mixed.u(), step.u());
}
