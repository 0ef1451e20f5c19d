//! Any [`Scheme`] behind one pointer, so that each checker is compiled once.

use crate::model::{Model, Params, State, Variant, Velocity};
use crate::numeric::{Polynomial, Scalar};
use crate::scheme::{CflSpeeds, Coefficients, Part, Scheme};

/// A scheme's generic methods in one arithmetic.
pub(super) trait Runs<T>: Sync {
    fn advance(&self, part: Part, m: &Coefficients<T>, state: &State<T>) -> State<T>;
    fn claimed_speeds(&self, m: &Coefficients<T>) -> CflSpeeds<T>;
    fn claimed_norm_weight(&self, v: &Velocity<T>) -> T;
    fn claimed_split(&self, m: &Coefficients<T>) -> [T; 3];
    fn flux_shares(&self, m: &Coefficients<T>) -> [T; 2];
    /// The equilibrium g and the averaged distribution f* between two cells.
    fn interface(&self, m: &Coefficients<T>, left: &[T], right: &[T]) -> [Vec<T>; 2];
}

impl<T: Scalar, S: Scheme> Runs<T> for S {
    fn advance(&self, part: Part, m: &Coefficients<T>, state: &State<T>) -> State<T> {
        part.apply(self, m, state)
    }

    fn claimed_speeds(&self, m: &Coefficients<T>) -> CflSpeeds<T> {
        self.cfl_speeds(m)
    }

    fn claimed_norm_weight(&self, v: &Velocity<T>) -> T {
        self.norm_weight(v)
    }

    fn claimed_split(&self, m: &Coefficients<T>) -> [T; 3] {
        self.convex_weights(m)
    }

    fn flux_shares(&self, m: &Coefficients<T>) -> [T; 2] {
        self.flux_weights(&m.relaxation)
    }

    fn interface(&self, m: &Coefficients<T>, left: &[T], right: &[T]) -> [Vec<T>; 2] {
        let density = self.interface_density(m, left, right);
        let equilibrium = m.velocities.iter().map(|v| self.equilibrium(m, v, &density)).collect();
        [equilibrium, self.interface_distribution(m, left, right)]
    }
}

/// The scheme under examination.
pub(super) trait Subject: Runs<f64> + Runs<Polynomial> {
    fn variant(&self) -> Variant;
    fn label(&self) -> String;
    fn numbers(&self, params: &Params) -> Coefficients<f64>;
    fn binding_speed(&self, model: &Model) -> f64;

    fn cfl_number(&self, params: &Params) -> f64 {
        params.lambda() * self.binding_speed(params.model())
    }
}

impl<S: Scheme> Subject for S {
    fn variant(&self) -> Variant {
        self.base()
    }

    fn label(&self) -> String {
        self.name()
    }

    fn numbers(&self, params: &Params) -> Coefficients<f64> {
        self.coefficients(params)
    }

    fn binding_speed(&self, model: &Model) -> f64 {
        CflSpeeds::of(self, model).binding()
    }
}
