//! Eight complex numbers at a time, with real and imaginary parts apart.

use std::ops::{Add, Mul, Neg};

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*};
use num_complex::Complex64;

/// How many numbers one instruction works on.
pub(super) const LANES: usize = 8;

/// Eight complex numbers in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes {
    pub re: [f64; LANES],
    pub im: [f64; LANES],
}

impl Lanes {
    /// Up to eight values, followed by zeros.
    #[inline(always)]
    pub fn of(values: &[Complex64]) -> Self {
        let mut lanes = Self::default();
        for (lane, value) in values.iter().enumerate() {
            (lanes.re[lane], lanes.im[lane]) = (value.re, value.im);
        }
        lanes
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Pack<S> {
        Pack { re: f64x8::load_array_ref(simd, &self.re), im: f64x8::load_array_ref(simd, &self.im) }
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, pack: Pack<S>) {
        pack.re.store_array(&mut self.re);
        pack.im.store_array(&mut self.im);
    }
}

/// Eight complex numbers in registers.
#[derive(Clone, Copy)]
pub(super) struct Pack<S: Simd> {
    pub re: f64x8<S>,
    pub im: f64x8<S>,
}

impl<S: Simd> Pack<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: Complex64) -> Self {
        Self { re: f64x8::splat(simd, value.re), im: f64x8::splat(simd, value.im) }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, Complex64::ZERO)
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> f64x8<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn scale(self, factor: f64x8<S>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        self.conj().scale(self.norm_sqr().recip())
    }

    /// self + a·b.
    #[inline(always)]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: (-a.im).mul_add(b.im, a.re.mul_add(b.re, self.re)),
            im: a.im.mul_add(b.re, a.re.mul_add(b.im, self.im)),
        }
    }

    /// `other` in the lanes of `mask`, and `self` in the rest.
    #[inline(always)]
    pub fn replaced(self, mask: mask64x8<S>, other: Self) -> Self {
        Self { re: mask.select(other.re, self.re), im: mask.select(other.im, self.im) }
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn total(self) -> Complex64 {
        Complex64::new(self.re.reduce_sum(), self.im.reduce_sum())
    }
}

impl<S: Simd> Add for Pack<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Neg for Pack<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<S: Simd> Mul for Pack<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { re: self.re.mul_sub(other.re, self.im * other.im), im: self.re.mul_add(other.im, self.im * other.re) }
    }
}

/// A vector, padded with zeros to whole packs.
pub(super) fn packed(values: &[Complex64]) -> Vec<Lanes> {
    values.chunks(LANES).map(Lanes::of).collect()
}

/// xᴴy.
#[inline(always)]
pub(super) fn inner<S: Simd>(simd: S, x: &[Lanes], y: &[Lanes]) -> Complex64 {
    let mut sum = Pack::zero(simd);
    for (x, y) in x.iter().zip(y) {
        sum = sum + x.load(simd).conj() * y.load(simd);
    }
    sum.total()
}

/// Adds `factor`·x to `sum`.
#[inline(always)]
pub(super) fn add_multiple<S: Simd>(simd: S, sum: &mut [Lanes], factor: Complex64, x: &[Lanes]) {
    let factor = Pack::splat(simd, factor);
    for (sum, x) in sum.iter_mut().zip(x) {
        sum.store(sum.load(simd).plus_product(factor, x.load(simd)));
    }
}
