//! Projectors of low rank: on the equilibria, and on the heat flux.

use crate::numeric::{Scalar, compensated_sum};

/// A vector that loses all but this share of its length to those before it depends on them.
const INDEPENDENCE: f64 = 1e-7;

/// The projector Σ shape·testᵀ, where testᵢ·shapeⱼ is 1 for i = j and otherwise 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Projector<T = f64> {
    pub shapes: Vec<Vec<T>>,
    pub tests: Vec<Vec<T>>,
}

impl<T> Default for Projector<T> {
    fn default() -> Self {
        Self { shapes: Vec::new(), tests: Vec::new() }
    }
}

impl<T: Scalar> Projector<T> {
    /// The projection of one cell's components.
    pub fn apply(&self, cell: &[T]) -> Vec<T> {
        let mut projection = vec![T::integer(0); cell.len()];
        for (shape, test) in self.shapes.iter().zip(&self.tests) {
            let moment = test.iter().zip(cell).fold(T::integer(0), |sum, (t, v)| sum + t.clone() * v);
            for (total, part) in projection.iter_mut().zip(shape) {
                *total = moment.clone() * part + &*total;
            }
        }
        projection
    }
}

impl Projector {
    /// The same projector in another arithmetic.
    pub fn map<T>(&self, convert: &dyn Fn(f64) -> T) -> Projector<T> {
        let convert_all = |vectors: &[Vec<f64>]| -> Vec<Vec<T>> {
            vectors.iter().map(|vector| vector.iter().map(|&x| convert(x)).collect()).collect()
        };
        Projector { shapes: convert_all(&self.shapes), tests: convert_all(&self.tests) }
    }

    /// The projector on the first vectors of `pairs`, along what is orthogonal to the second, after
    /// `outside` has been taken from both. `None` if they are not independent.
    ///
    /// This is two-sided Gram–Schmidt. Pairs of equal vectors give an orthonormal basis.
    pub fn spanning(pairs: Vec<(Vec<f64>, Vec<f64>)>, outside: &Self) -> Option<Self> {
        let mut projector = Self::default();
        for (mut shape, mut test) in pairs {
            let size_before = dot(&shape, &shape).sqrt() * dot(&test, &test).sqrt();
            // The second pass removes what the rounding of the first has left.
            for known in [outside, &projector, outside, &projector] {
                for (known_shape, known_test) in known.shapes.iter().zip(&known.tests) {
                    remove(&mut shape, known_shape, known_test);
                    remove(&mut test, known_test, known_shape);
                }
            }
            let overlap = dot(&shape, &test);
            if !overlap.is_normal() || overlap.abs() <= INDEPENDENCE * INDEPENDENCE * size_before {
                return None;
            }
            let length = overlap.abs().sqrt();
            projector.shapes.push(shape.iter().map(|x| x / length).collect());
            projector.tests.push(test.iter().map(|x| x / length.copysign(overlap)).collect());
        }
        Some(projector)
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    compensated_sum(left.iter().zip(right).map(|(x, y)| x * y))
}

/// Takes from `vector` the multiple of `shape` that `test` finds in it.
fn remove(vector: &mut [f64], shape: &[f64], test: &[f64]) {
    let amount = dot(test, vector);
    vector.iter_mut().zip(shape).for_each(|(x, part)| *x -= amount * part);
}
