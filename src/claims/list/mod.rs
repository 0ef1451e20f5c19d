//! The list of claims, one file each.

mod cell_collision;
mod chapman_enskog;
mod constraint;
mod convergence_order;
mod convex_split;
mod entropy_identity;
mod flux_average;
mod free_transport;
mod hydrodynamic_speed;
mod interface_collision;
mod kinetic_factor;
mod macro_bound;
mod main_theorem;
mod mass;
mod momentum_limit;
mod positivity;
mod prelude;
mod rank_one;
mod riemann_invariants;
mod riemann_orthogonality;
mod scalar_scheme;
mod sharp_condition;
mod upwind_factor;

use super::claim::Claim;
use crate::scheme::ClaimId;

impl ClaimId {
    pub(super) fn claim(self) -> &'static Claim {
        match self {
            Self::ChapmanEnskog => &chapman_enskog::CLAIM,
            Self::FluxAverage => &flux_average::CLAIM,
            Self::Constraint => &constraint::CLAIM,
            Self::ConvexSplit => &convex_split::CLAIM,
            Self::FreeTransport => &free_transport::CLAIM,
            Self::RankOne => &rank_one::CLAIM,
            Self::RiemannOrthogonality => &riemann_orthogonality::CLAIM,
            Self::RiemannInvariants => &riemann_invariants::CLAIM,
            Self::InterfaceCollision => &interface_collision::CLAIM,
            Self::CellCollision => &cell_collision::CLAIM,
            Self::UpwindFactor => &upwind_factor::CLAIM,
            Self::KineticFactor => &kinetic_factor::CLAIM,
            Self::MomentumLimit => &momentum_limit::CLAIM,
            Self::MainTheorem => &main_theorem::CLAIM,
            Self::MacroBound => &macro_bound::CLAIM,
            Self::Mass => &mass::CLAIM,
            Self::HydrodynamicSpeed => &hydrodynamic_speed::CLAIM,
            Self::ConvergenceOrder => &convergence_order::CLAIM,
            Self::Positivity => &positivity::CLAIM,
            Self::SharpCondition => &sharp_condition::CLAIM,
            Self::EntropyIdentity => &entropy_identity::CLAIM,
        }
    }
}
