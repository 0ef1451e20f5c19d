//! The step keeps u = Σ Δc f.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    place: Some("Proposition 4.1"),
    hypotheses: &[Hypothesis::Quadrature],
    prove: Some(prove),
    ..Claim::new("A step multiplies the defect u − Σ Δc f by 1/(1 + r), so a state without one keeps none.", measure)
};

fn defects<T: Scalar>(m: &Coefficients<T>, state: &State<T>) -> Vec<T> {
    state.u().iter().zip(state.rows()).map(|(u, row)| u.clone() - m.density(row)).collect()
}

fn measure(trial: &Trial) -> Measurement {
    let shrinks = |quantity, state: &State| {
        let (before, after) = (defects(&trial.model, state), defects(&trial.model, &trial.advance(Part::Step, state)));
        trial.vanishes(quantity, after.iter().zip(before).map(|(new, old)| new - old / (1.0 + trial.params.ratio())))
    };
    let spoiled = trial.state.u().iter().enumerate().map(|(cell, u)| u + trial.size / (cell + 2) as f64);
    let spoiled = State::from_parts(spoiled.collect(), trial.state.f().to_vec());
    shrinks("the defect after the step", trial.state).or_worse(shrinks("the error in a defect's decay", &spoiled))
}

fn prove(proof: &mut Proof) {
    let (m, before) = (proof.model(), proof.ring());
    let after = proof.advance(Part::Step, &before);
    let expected = defects(m, &before)[1].clone() * &m.relaxation.kept;
    proof.identity("the defect shrinks by 1/(1 + r)", defects(m, &after)[1].clone(), expected);
}
