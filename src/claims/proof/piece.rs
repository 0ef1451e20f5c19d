//! The pieces of a scheme's code that a proof can read.

use std::fmt;

use crate::claims::subject::Runs;
use crate::model::State;
use crate::numeric::Scalar;
use crate::scheme::{Coefficients, Part};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Piece {
    Part(Part),
    Speeds,
    Norm,
    Weights,
    Equilibrium,
    Interface,
}

/// All that a piece computes for the middle one of three cells.
pub(super) struct Outputs<T> {
    /// The values that belong to no velocity.
    pub shared: Vec<T>,
    /// Rows with a value for each velocity.
    pub rows: Vec<Vec<T>>,
}

impl Piece {
    pub fn outputs<T: Scalar>(self, scheme: &dyn Runs<T>, m: &Coefficients<T>, ring: &State<T>) -> Outputs<T> {
        let (shared, rows) = match self {
            Self::Part(part) => {
                let after = scheme.advance(part, m, ring);
                (vec![after.u()[1].clone()], vec![after.row(1).to_vec()])
            }
            Self::Speeds => {
                let speeds = scheme.claimed_speeds(m);
                (std::iter::once(speeds.transport).chain(speeds.interface).collect(), vec![])
            }
            Self::Norm => (vec![], vec![m.velocities.iter().map(|v| scheme.claimed_norm_weight(v)).collect()]),
            Self::Weights => (scheme.claimed_split(m).into_iter().chain(scheme.flux_shares(m)).collect(), vec![]),
            Self::Equilibrium => (vec![], vec![scheme.equilibrium_at(m, &ring.u()[1])]),
            Self::Interface => (vec![], scheme.interface(m, ring.row(0), ring.row(1)).to_vec()),
        };
        Outputs { shared, rows }
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Part(part) => part.name(),
            Self::Speeds => "CFL condition",
            Self::Norm => "norm",
            Self::Weights => "weights",
            Self::Equilibrium => "equilibrium",
            Self::Interface => "interface distribution",
        })
    }
}
