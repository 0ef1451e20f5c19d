//! Values in every cell, with the arithmetic that lets a step read like its formulas.

use std::ops::{Add, Mul, Sub};

use crate::numeric::Scalar;

/// A value for each component of each cell, cell by cell. A value on a face is kept in the cell below it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field<T> {
    pub components: usize,
    pub values: Vec<T>,
}

impl<T: Scalar> Field<T> {
    pub fn new(components: usize, values: Vec<T>) -> Self {
        assert!(values.len().is_multiple_of(components));
        Self { components, values }
    }

    pub fn cells(&self) -> std::slice::ChunksExact<'_, T> {
        self.values.chunks_exact(self.components)
    }

    /// The field with `change` applied to each cell.
    pub fn map_cells(&self, change: impl Fn(&[T]) -> Vec<T>) -> Self {
        let mut values = Vec::with_capacity(self.values.len());
        self.cells().for_each(|cell| values.extend(change(cell)));
        Self::new(self.components, values)
    }

    /// Each component times its own factor: a diagonal matrix, applied in every cell.
    pub fn times_each(mut self, factors: &[T]) -> Self {
        for cell in self.values.chunks_exact_mut(self.components) {
            cell.iter_mut().zip(factors).for_each(|(value, factor)| *value = factor.clone() * &*value);
        }
        self
    }

    pub fn half(self) -> Self {
        self * &T::fraction(1, 2)
    }
}

impl<T: Scalar> Add<&Self> for Field<T> {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        Self::new(self.components, self.values.into_iter().zip(&other.values).map(|(x, y)| x + y).collect())
    }
}

impl<T: Scalar> Sub<&Self> for Field<T> {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        Self::new(self.components, self.values.into_iter().zip(&other.values).map(|(x, y)| x - y).collect())
    }
}

impl<T: Scalar> Add for Field<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self + &other
    }
}

impl<T: Scalar> Sub for Field<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self - &other
    }
}

impl<T: Scalar> Mul<&T> for Field<T> {
    type Output = Self;

    fn mul(self, factor: &T) -> Self {
        Self::new(self.components, self.values.into_iter().map(|x| x * factor).collect())
    }
}
