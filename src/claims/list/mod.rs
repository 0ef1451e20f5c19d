//! The list of claims, one file each.

mod cell_collision;
mod chapman_enskog;
mod constraint;
mod convergence_order;
mod convex_split;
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
mod rank_one;
mod riemann_invariants;
mod riemann_orthogonality;
mod upwind_factor;

use super::claim::Claim;
use crate::model::named_enum;

macro_rules! claims {
    ($($variant:ident = $name:literal in $file:ident,)+) => {
        named_enum! {
            /// A claim of the paper, or a property that it does not claim.
            pub enum ClaimId {
                $(#[doc = concat!("`", $name, "`; see [`statement`](Self::statement).")] $variant = $name,)+
            }
        }

        impl ClaimId {
            pub(super) fn claim(self) -> &'static Claim {
                match self { $(Self::$variant => &$file::CLAIM),+ }
            }
        }
    };
}

claims! {
    ChapmanEnskog = "chapman-enskog" in chapman_enskog,
    FluxAverage = "flux-average" in flux_average,
    Constraint = "constraint" in constraint,
    ConvexSplit = "convex-split" in convex_split,
    FreeTransport = "free-transport" in free_transport,
    RankOne = "rank-one" in rank_one,
    RiemannOrthogonality = "riemann-orthogonality" in riemann_orthogonality,
    RiemannInvariants = "riemann-invariants" in riemann_invariants,
    InterfaceCollision = "interface-collision" in interface_collision,
    CellCollision = "cell-collision" in cell_collision,
    UpwindFactor = "upwind-factor" in upwind_factor,
    KineticFactor = "kinetic-factor" in kinetic_factor,
    MomentumLimit = "momentum-limit" in momentum_limit,
    MainTheorem = "main-theorem" in main_theorem,
    MacroBound = "macro-bound" in macro_bound,
    Mass = "mass" in mass,
    HydrodynamicSpeed = "hydrodynamic-speed" in hydrodynamic_speed,
    ConvergenceOrder = "convergence-order" in convergence_order,
    Positivity = "positivity" in positivity,
}

/// What nearly every claim's file needs.
mod prelude {
    pub(super) use crate::claims::citation::cite;
    pub(super) use crate::claims::claim::Claim;
    pub(super) use crate::claims::hypothesis::{Hypothesis, OF_THE_THEOREM};
    pub(super) use crate::claims::proof::{Certificate, Fact, Proof, Sign};
    pub(super) use crate::claims::trial::{Trial, differences};
    pub(super) use crate::claims::{ClaimId, Measurement, wave};
    pub(super) use crate::model::{SchemeKind, State};
    pub(super) use crate::numeric::{Polynomial, Scalar, compensated_sum, euclidean_norm, largest};
    pub(super) use crate::scheme::{Coefficients, Part};
}
