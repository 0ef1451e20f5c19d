//! Collisions inside cells are stable.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    place: Some("Lemma 4.6"),
    hypotheses: OF_THE_THEOREM,
    rests_on: &[ClaimId::Constraint, ClaimId::FreeTransport, ClaimId::InterfaceCollision],
    bounds: Some(Part::CellCollision),
    prove: Some(prove),
    ..Claim::new("Collisions inside cells do not increase the weighted norm.", |trial| {
        trial.growth(Part::CellCollision)
    })
};

/// `scheme-s`: the sub-method projects a convex combination of the other two onto the equilibria.
fn prove(proof: &mut Proof) {
    proof.trust(Fact::Triangle);
    let (m, ring) = (proof.model(), proof.ring());
    let [free, collided] = proof.scheme.flux_shares(m);
    let [free_certificate, collided_certificate] = proof.share_certificates();
    proof.identity("the two shares sum to 1", free.clone() + &collided, Polynomial::integer(1));
    proof.non_negative("the share W", free.clone(), free_certificate);
    proof.non_negative("the share 1 − W", collided.clone(), collided_certificate);

    let [by_transport, by_collision, result] =
        [Part::FreeTransport, Part::InterfaceCollision, Part::CellCollision].map(|part| proof.advance(part, &ring));
    let predicted = free * m.density(by_transport.row(1)) + collided * m.density(by_collision.row(1));
    let projection = |density| State::equilibrium(&m.velocities, vec![density]);
    proof.identities("the result is the projection of the prediction", result.row(1), projection(predicted).f());

    let f = ring.row(1);
    let loss = proof.energy(f) - proof.energy(projection(m.density(f)).f());
    proof.non_negative("the norm lost in the projection", loss, Certificate::variance(m, f));
}
