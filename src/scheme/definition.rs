//! What a scheme is, to the checkers.

use super::claim_id::ClaimId;
use super::coefficients::Coefficients;
use super::reference;
use crate::model::{Params, State, Variant, Velocity, named_enum};
use crate::numeric::{Relaxation, Scalar};

named_enum! {
    /// The whole step, or one of the three sub-methods of `FV:convex`.
    pub enum Part {
        /// The whole step, Algorithm 1.
        Step = "step",
        /// Free transport across interfaces, `FV:flux-f`.
        FreeTransport = "free-transport",
        /// Collisions around interfaces, `FV:flux-g`.
        InterfaceCollision = "interface-collision",
        /// Collisions inside cells, `FV:source`.
        CellCollision = "cell-collision",
    }
}

impl Part {
    /// Advances `state` by this part of `scheme`.
    pub fn apply<T: Scalar>(self, scheme: &impl Scheme, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        match self {
            Self::Step => scheme.step(m, state),
            Self::FreeTransport => scheme.free_transport(m, state),
            Self::InterfaceCollision => scheme.interface_collision(m, state),
            Self::CellCollision => scheme.cell_collision(m, state),
        }
    }
}

/// The speeds in a CFL condition: it holds when λ times each is at most 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CflSpeeds<T> {
    /// The term that protects free transport: c_max.
    pub transport: T,
    /// The term that protects the interface collisions, if there is one: s/E in the paper.
    pub interface: Option<T>,
}

/// A first-order kinetic scheme, with the CFL condition, norm and convex split that it claims.
///
/// Only [`base`](Self::base) is required. Every other method defaults to the function of the same
/// name in [`reference`](mod@reference), which calls back into the scheme for its parts, so a scheme overrides just
/// what it does differently. Methods are generic over the [`Scalar`]: the same code is tested in
/// floating point and proved on polynomials.
///
/// ```
/// use ugks_verify::model::{Settings, State};
/// use ugks_verify::scheme::Scheme;
///
/// let params = Settings::default().params()?;
/// let (model, scheme) = (params.model(), params.model().scheme());
/// let before = State::equilibrium(params.grid().velocities(), vec![1.0, 0.0, 0.0]);
/// let after = scheme.step(&scheme.coefficients(&params), &before);
/// assert!(after.norm(model) < before.norm(model));
/// # Ok::<(), ugks_verify::Error>(())
/// ```
pub trait Scheme: Sync + Sized {
    /// The built-in scheme whose formulas are the defaults, and whose claims this scheme makes.
    fn base(&self) -> Variant;

    /// The name in ledgers and witnesses.
    fn name(&self) -> String {
        format!("modified {}", self.base())
    }

    /// Whether this is code of our own. Other code is compared with its formula on many more sizes.
    #[doc(hidden)]
    fn is_built_in(&self) -> bool {
        false
    }

    /// Whether the scheme makes `claim`; by default it makes all those of its base. A claim that it
    /// does not make, such as a closed form of the paper that it departs from, is `not-applicable`.
    fn makes_claim(&self, _claim: ClaimId) -> bool {
        true
    }

    /// The floating-point coefficients of a step. Proofs replace them by symbols, so nothing is
    /// `proved` of a scheme that changes them by more than rounding.
    fn coefficients(&self, params: &Params) -> Coefficients<f64> {
        Coefficients::new(params)
    }

    /// The CFL condition that the scheme claims, `CFL`. It may depend on λ and on Δt/τ.
    fn cfl_speeds<T: Scalar>(&self, m: &Coefficients<T>) -> CflSpeeds<T> {
        reference::cfl_speeds(self, m)
    }

    /// The weight of f² in the norm that the scheme claims does not grow, `def:norm`.
    fn norm_weight<T: Scalar>(&self, v: &Velocity<T>) -> T {
        v.dc.clone() / &v.omega
    }

    /// The claimed weights of free transport, interface collisions and cell collisions, `FV:convex`.
    fn convex_weights<T: Scalar>(&self, m: &Coefficients<T>) -> [T; 3] {
        reference::convex_weights(self, m)
    }

    /// The cell to the right of `cell` on a ring of `cells`, `boundary-periodic`.
    fn right_neighbour(&self, cell: usize, cells: usize) -> usize {
        (cell + 1) % cells
    }

    /// The equilibrium at density `u`, `g-form`.
    fn equilibrium<T: Scalar>(&self, _m: &Coefficients<T>, v: &Velocity<T>, u: &T) -> T {
        u.clone() * &v.omega
    }

    /// The value that free transport carries through an interface.
    fn upwind_value<T: Scalar>(&self, v: &Velocity<T>, left: &T, right: &T) -> T {
        reference::upwind_value(v, left, right)
    }

    /// The density u^g of the equilibrium between two cells, `ug-interface`.
    fn interface_density<T: Scalar>(&self, m: &Coefficients<T>, left: &[T], right: &[T]) -> T {
        reference::interface_density(self, m, left, right)
    }

    /// The shares W and 1 − W of the upwind value and the equilibrium in the flux.
    fn flux_weights<T: Scalar>(&self, relaxation: &Relaxation<T>) -> [T; 2] {
        reference::flux_weights(self, relaxation)
    }

    /// The distribution f* between two cells, averaged over the step, `numerical-flux:f`.
    fn interface_distribution<T: Scalar>(&self, m: &Coefficients<T>, left: &[T], right: &[T]) -> Vec<T> {
        reference::interface_distribution(self, m, left, right)
    }

    /// The flux of u that an interface distribution carries, `numerical-flux:F`.
    fn macroscopic_flux<T: Scalar>(&self, m: &Coefficients<T>, distribution: &[T]) -> T {
        m.momentum(distribution)
    }

    /// Updates u and f by the differences of the fluxes; `interfaces[i]` lies right of cell i.
    fn transport<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>, interfaces: &[Vec<T>]) -> State<T> {
        reference::transport(self, m, state, interfaces)
    }

    /// One time step, Algorithm 1.
    fn step<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        reference::step(self, m, state)
    }

    /// The sub-method of free transport, `FV:flux-f`.
    fn free_transport<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        reference::free_transport(self, m, state)
    }

    /// The sub-method of collisions around interfaces, `FV:flux-g`.
    fn interface_collision<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        reference::interface_collision(self, m, state)
    }

    /// The sub-method of collisions inside cells, `FV:source`.
    fn cell_collision<T: Scalar>(&self, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        reference::cell_collision(self, m, state)
    }
}

impl Scheme for Variant {
    fn base(&self) -> Variant {
        *self
    }

    fn name(&self) -> String {
        self.to_string()
    }

    fn is_built_in(&self) -> bool {
        true
    }
}
