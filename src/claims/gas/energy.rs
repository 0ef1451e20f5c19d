//! The energy of central DUGKS on a line. Cells and faces lie on one grid, whose points are half a cell apart.

use super::terms::{Euclidean, NonNegative, rest};
use crate::scheme::gas::{Field, GasCoefficients, GasParams, GasSubject, Mesh, Space};

/// The operators of Theorem B.
pub(super) struct Staggered<'a, T> {
    pub m: &'a GasCoefficients<T>,
    /// The shift S by half a cell.
    half_cells: &'a dyn Space<T>,
    /// a = r/4.
    pub a: T,
}

/// The vectors of one step.
pub(super) struct Stages<T> {
    pub v: Field<T>,
    pub next: Field<T>,
    /// The value on the faces.
    pub phi: Field<T>,
    /// Half of what flows into a cell.
    pub psi: Field<T>,
}

impl<T: Euclidean> Stages<T> {
    /// d = (v′ − v)/2.
    pub fn change(&self) -> Field<T> {
        (self.next.clone() - &self.v).half()
    }

    /// σ = (v + v′)/2.
    pub fn mean(&self) -> Field<T> {
        (self.next.clone() + &self.v).half()
    }
}

/// The step itself shifts by whole cells.
impl<T> Space<T> for Staggered<'_, T> {
    fn next(&self, field: &Field<T>, axis: usize) -> Field<T> {
        self.half_cells.next(&self.half_cells.next(field, axis), axis)
    }

    fn previous(&self, field: &Field<T>, axis: usize) -> Field<T> {
        self.half_cells.previous(&self.half_cells.previous(field, axis), axis)
    }
}

impl<'a, T: Euclidean> Staggered<'a, T> {
    pub fn new(m: &'a GasCoefficients<T>, half_cells: &'a dyn Space<T>) -> Self {
        Self { m, half_cells, a: m.ratio.clone() / T::integer(4) }
    }

    /// μ = (S + S⁻¹)/2.
    pub fn mu(&self, x: &Field<T>) -> Field<T> {
        (self.half_cells.next(x, 0) + self.half_cells.previous(x, 0)).half()
    }

    /// D = (S − S⁻¹)/2.
    pub fn difference(&self, x: &Field<T>) -> Field<T> {
        (self.half_cells.next(x, 0) - self.half_cells.previous(x, 0)).half()
    }

    /// Y = −λCD.
    pub fn advection(&self, x: &Field<T>) -> Field<T> {
        self.difference(x).times_each(&self.m.velocities[0]) * &-self.m.lambda.clone()
    }

    /// `multiple`·K, with K = aQ.
    pub fn k(&self, multiple: i32, x: &Field<T>) -> Field<T> {
        rest(self.m, x) * &(self.a.clone() * T::integer(multiple))
    }

    /// I + `multiple`·K.
    pub fn one_plus_k(&self, multiple: i32, x: &Field<T>) -> Field<T> {
        self.k(multiple, x) + x
    }

    /// |x|² = ‖Qx‖².
    pub fn rest_square(&self, x: &Field<T>) -> NonNegative<T> {
        NonNegative::square(&rest(self.m, x))
    }

    /// N(x) = ‖Dx‖² − ‖Yx‖², which the CFL condition keeps from being negative.
    pub fn damping(&self, x: &Field<T>) -> NonNegative<T> {
        let courants = self.m.velocities[0].iter().map(|c| self.m.lambda.clone() * c);
        let room: Vec<T> = courants.map(|courant| T::integer(1) - courant.clone() * courant).collect();
        NonNegative::weighted_square(&self.difference(x), &room)
    }

    /// The stages from `v` to `next`, with (I + K)φ = (μ + Y)(I − K)v and ψ = Yφ.
    pub fn stages(&self, v: Field<T>, next: Field<T>) -> Stages<T> {
        let b = self.one_plus_k(-1, &v);
        let at_the_foot = self.mu(&b) + self.advection(&b);
        let phi = self.m.collide(&at_the_foot, |rate| T::integer(1) / (T::integer(1) + rate / T::integer(4)));
        Stages { psi: self.advection(&phi), phi, v, next }
    }

    /// The stages of the step that `subject` takes from `v`.
    pub fn run(&self, subject: GasSubject, v: Field<T>) -> Stages<T> {
        let stored = subject.step(self.m, self, &subject.scheme.stored(self.m, v.clone()));
        self.stages(v, subject.scheme.distribution(self.m, stored))
    }

    /// E = ‖v‖² + a(1 + 2a)|v|² + a(‖φ‖² − ‖ψ‖² + ‖d‖² + a|φ|² + 2a²|v′|² + 2a|σ|²).
    pub fn energy(&self, stages: &Stages<T>) -> T {
        let (Stages { v, next, phi, psi }, a) = (stages, &self.a);
        let of_the_state = NonNegative::square(v) + self.rest_square(v).times(&[0, 1, 2], a);
        let of_the_step = NonNegative::square(phi)
            + NonNegative::square(&stages.change())
            + self.rest_square(phi).times(&[0, 1], a)
            + self.rest_square(next).times(&[0, 0, 2], a)
            + self.rest_square(&stages.mean()).times(&[0, 2], a);
        of_the_state.value() + (of_the_step.value() - T::dot(psi, psi)) * a
    }
}

/// The energy of the state `v` of a periodic line, cell by cell.
pub(crate) fn dugks_energy(params: &GasParams, v: &[f64]) -> f64 {
    let (m, n) = (params.coefficients(), params.gas().components());
    let with_faces = v.chunks(n).flat_map(|cell| cell.iter().copied().chain(vec![0.0; n])).collect();
    let half_cells = Mesh::periodic(&[2 * v.len() / n]);
    let grid = Staggered::new(&m, &half_cells);
    grid.energy(&grid.run(GasSubject { scheme: params.model().scheme(), fault: None }, Field::new(n, with_faces)))
}
