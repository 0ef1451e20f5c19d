//! The innermost loops: products of the rows of U and V for a pack of poles, and their weighted sums.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::lanes::{LANES, Lanes, Pack};

/// The rows of U and of V for one pack of poles: `rank` entries, or twice that if two rows share each pole.
type Rows<'a> = (&'a [Lanes], &'a [Lanes]);

/// Sets `products` to vuᵀ, row by row.
#[inline(always)]
pub(super) fn secular_products<S: Simd>(simd: S, rank: usize, (left, right): Rows, products: &mut [Lanes]) {
    let last_copy = &right[right.len() - rank..];
    for (products, (first, second)) in products.chunks_exact_mut(rank).zip(right.iter().zip(last_copy)) {
        multiply(simd, [first.load(simd), second.load(simd)], left.split_at(rank), products);
    }
}

/// Sets `products` to the lower triangles of ūuᵀ and v̄vᵀ, each row by row.
#[inline(always)]
pub(super) fn gram_products<S: Simd>(simd: S, rank: usize, (left, right): Rows, products: &mut [Lanes]) {
    let mut start = 0;
    for side in [left, right] {
        for (row, (first, second)) in side.iter().zip(&side[side.len() - rank..]).enumerate() {
            let factors = [first.load(simd).conj(), second.load(simd).conj()];
            multiply(simd, factors, side.split_at(rank), &mut products[start..=start + row]);
            start += row + 1;
        }
    }
}

/// The leading entries of a row times a factor, plus the same for the second row if there is one.
#[inline(always)]
fn multiply<S: Simd>(simd: S, factors: [Pack<S>; 2], (first, second): (&[Lanes], &[Lanes]), products: &mut [Lanes]) {
    if second.is_empty() {
        for (product, entry) in products.iter_mut().zip(first) {
            product.store(factors[0] * entry.load(simd));
        }
    } else {
        for (product, (first, second)) in products.iter_mut().zip(first.iter().zip(second)) {
            product.store((factors[0] * first.load(simd)).plus_product(factors[1], second.load(simd)));
        }
    }
}

/// Adds to each sum the eight lanes of its product, each times its own pack of weights.
#[inline(always)]
pub(super) fn add_weighted<S: Simd>(simd: S, sums: &mut [Lanes], weights: &[Pack<S>; LANES], products: &[Lanes]) {
    for (sum, product) in sums.iter_mut().zip(products) {
        // Two running sums keep the multipliers busy.
        let mut halves = [sum.load(simd), Pack::zero(simd)];
        for lane in 0..LANES {
            halves[lane % 2] = halves[lane % 2].plus_product(weights[lane], Pack::splat(simd, product.get(lane)));
        }
        sum.store(halves[0] + halves[1]);
    }
}

/// The same with real weights.
#[inline(always)]
pub(super) fn add_real_weighted<S: Simd>(simd: S, sums: &mut [Lanes], weights: &[f64x8<S>; LANES], products: &[Lanes]) {
    for (sum, product) in sums.iter_mut().zip(products) {
        let mut total = sum.load(simd);
        for (lane, weight) in weights.iter().enumerate() {
            total.re = weight.mul_add(product.re[lane], total.re);
            total.im = weight.mul_add(product.im[lane], total.im);
        }
        sum.store(total);
    }
}
