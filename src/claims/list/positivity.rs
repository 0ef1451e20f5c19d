//! A distribution stays non-negative.

use super::prelude::*;

pub(super) static CLAIM: Claim = Claim {
    hypotheses: &[Hypothesis::Quadrature, Hypothesis::Constraint, Hypothesis::Cfl, Hypothesis::NonNegative],
    ..Claim::new("Under the CFL condition a step keeps f ≥ 0.", measure)
};

fn measure(trial: &Trial) -> Measurement {
    let depths = trial.scaled(trial.after(Part::Step).f().iter().map(|f| -f));
    trial.relative("the depth of the most negative f", largest(depths) / trial.size)
}
