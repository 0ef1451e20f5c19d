//! The names of the claims that a scheme can make. The claims themselves are in `claims/list/`.

use crate::model::named_enum;

named_enum! {
    /// A claim of the paper, or a property that it does not claim; see [`statement`](Self::statement).
    pub enum ClaimId {
        /// The kinetic model reproduces advection–diffusion.
        ChapmanEnskog = "chapman-enskog",
        /// The flux is the time average of the integral solution.
        FluxAverage = "flux-average",
        /// The step keeps u = Σ Δc f.
        Constraint = "constraint",
        /// The step is a convex combination of its three sub-methods.
        ConvexSplit = "convex-split",
        /// Free transport is stable.
        FreeTransport = "free-transport",
        /// The interface sub-method is a hyperbolic system with one wave.
        RankOne = "rank-one",
        /// The Riemann invariants are an orthogonal change of variables.
        RiemannOrthogonality = "riemann-orthogonality",
        /// The interface sub-method moves one Riemann invariant, and leaves the rest.
        RiemannInvariants = "riemann-invariants",
        /// Collisions around interfaces are stable.
        InterfaceCollision = "interface-collision",
        /// Collisions inside cells are stable.
        CellCollision = "cell-collision",
        /// The amplification factor of free transport.
        UpwindFactor = "upwind-factor",
        /// The amplification factor of the interface sub-method's wave.
        KineticFactor = "kinetic-factor",
        /// How momentum moves as τ → 0.
        MomentumLimit = "momentum-limit",
        /// The step is stable.
        MainTheorem = "main-theorem",
        /// The density is bounded by the distribution.
        MacroBound = "macro-bound",
        /// Mass is conserved.
        Mass = "mass",
        /// The scheme advects at the speed a.
        HydrodynamicSpeed = "hydrodynamic-speed",
        /// At fixed τ the scheme converges to the discrete-velocity BGK equation.
        ConvergenceOrder = "convergence-order",
        /// A distribution stays non-negative.
        Positivity = "positivity",
        /// The exact condition under which `density` is stable for every Δt/τ.
        SharpCondition = "sharp-condition",
        /// The norm's loss in a cell is a flux difference plus squares.
        EntropyIdentity = "entropy-identity",
    }
}
