//! Lehmer's method (1938): the leading words decide a run of Euclid's steps, which is then applied at once.

use std::hint::select_unpredictable;

use super::{Gf2Poly, words};
use crate::algebra::arch::{BLOCK, Backend, Vector, dispatch};

/// One entry for each of two consecutive remainders: the remainders themselves, or their cofactors.
pub type Column = [Gf2Poly; 2];

/// A word of leading coefficients decides the steps until the degree has fallen by this much.
pub const REACH: usize = 31;

/// Takes Euclid's steps on `columns[0]`, and repeats them on the others, until the second remainder has
/// at most `bits` coefficients, or the next quotient is out of [`REACH`].
pub fn descend(columns: &mut [Column], bits: usize) {
    let (remainders, cofactors) = columns.split_first_mut().expect("there are remainders");
    let start = remainders[0].bits();
    let cofactor_bits = cofactors.iter().flatten().map(Gf2Poly::bits).max().unwrap_or(0);
    let padded = |bits: usize| bits.div_ceil(64 * BLOCK) * BLOCK;
    remainders.iter_mut().for_each(|poly| poly.grow(padded(start)));
    cofactors.iter_mut().flatten().for_each(|poly| poly.grow(padded(cofactor_bits + start - bits)));
    let mut high = start;
    dispatch!(|cpu| loop {
        let live = high.div_ceil(64);
        let [a, b] = [&remainders[0].words[..live], &remainders[1].words[..live]];
        high = words::bit_length(a);
        let low = words::bit_length(b);
        if low <= bits || high - low > REACH {
            break;
        }
        let reach = REACH.min(high - bits - 1);
        let matrix = steps(words::word_below(a, high), words::word_below(b, low), high - low, reach);
        apply(cpu, matrix, remainders, padded(high));
        for column in &mut *cofactors {
            apply(cpu, matrix, column, padded(cofactor_bits + start - high + reach));
        }
    });
    columns.iter_mut().flatten().for_each(Gf2Poly::trim);
}

/// Cancels leading terms while both degrees are within `reach` of the first at the start. `a` and `b` hold
/// the leading coefficients from their top bits down, and the degree of `b` is lower by `gap`.
/// Each row of the matrix is returned in a word, as two halves.
#[inline(always)]
fn steps(mut a: u64, mut b: u64, gap: usize, reach: usize) -> [u64; 2] {
    let (mut row_a, mut row_b) = (1u64, 1u64 << 32);
    let (mut fall_a, mut fall_b) = (0, gap as u32);
    while fall_b <= reach as u32 {
        let (sum, gap) = (a ^ b, fall_b - fall_a);
        let zeros = sum.leading_zeros();
        let (new, new_row, new_fall) = (sum.wrapping_shl(zeros), row_a ^ row_b << gap, fall_a + zeros);
        // A branch here would be guessed wrong half the time.
        let swap = zeros > gap;
        (a, b) = (select_unpredictable(swap, b, new), select_unpredictable(swap, new, b));
        (row_a, row_b) =
            (select_unpredictable(swap, row_b, new_row), select_unpredictable(swap, new_row, row_b));
        (fall_a, fall_b) = (fall_b.min(new_fall), fall_b.max(new_fall));
    }
    [row_a, row_b]
}

/// Multiplies the first `len` words of `column` by `matrix`. The result fits them.
#[inline(always)]
fn apply<B: Backend>(_: B, matrix: [u64; 2], [a, b]: &mut Column, len: usize) {
    let mut carries = [B::Vector::splat(0); 2];
    for (a, b) in a.words[..len].chunks_exact_mut(BLOCK).zip(b.words[..len].chunks_exact_mut(BLOCK)) {
        let old = [B::Vector::load(a), B::Vector::load(b)];
        combine(old, matrix[0], &mut carries[0]).store(a);
        combine(old, matrix[1], &mut carries[1]).store(b);
    }
}

#[inline(always)]
fn combine<V: Vector>([a, b]: [V; 2], row: u64, carry: &mut V) -> V {
    let (first, second) =
        (a.lane_products(V::splat(row & 0xffff_ffff)), b.lane_products(V::splat(row >> 32)));
    let high = first[1] ^ second[1];
    first[0] ^ second[0] ^ high.word_up(std::mem::replace(carry, high))
}
