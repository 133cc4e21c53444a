//! Karatsuba's product on whole blocks. Up to three blocks stay in registers.

use super::scratch::Block;
use crate::algebra::arch::{Backend, Twice, Vector};

/// Enough working memory for factors of `blocks` blocks.
pub fn scratch_blocks(blocks: usize) -> usize {
    4 * (blocks + blocks.ilog2() as usize)
}

/// Writes the product of two factors of equal length to `out`, which is twice as long.
#[inline(always)]
pub fn product<B: Backend>(cpu: B, out: &mut [Block], a: &[Block], b: &[Block], scratch: &mut [Block]) {
    match a.len() {
        1 => in_registers::<B, B::Vector>(cpu, out, a, b),
        2 => in_registers::<B, Twice<B::Vector>>(cpu, out, a, b),
        3 => three_blocks(cpu, out, a, b),
        _ => by_halves(cpu, out, a, b, scratch),
    }
}

fn in_registers<B: Backend, V: Vector>(cpu: B, out: &mut [Block], a: &[Block], b: &[Block]) {
    cpu.run(
        #[inline(always)]
        move || {
            let [low, high] = V::load(a.as_flattened()).product(V::load(b.as_flattened()));
            Twice(low, high).store(out.as_flattened_mut());
        },
    );
}

/// Six products where halving needs seven (Weimerskirch and Paar 2006).
fn three_blocks<B: Backend>(cpu: B, out: &mut [Block], a: &[Block], b: &[Block]) {
    cpu.run(
        #[inline(always)]
        move || {
            let [a0, a1, a2] = [B::Vector::load(&a[0]), B::Vector::load(&a[1]), B::Vector::load(&a[2])];
            let [b0, b1, b2] = [B::Vector::load(&b[0]), B::Vector::load(&b[1]), B::Vector::load(&b[2])];
            let [p0, p1, p2] = [a0.product(b0), a1.product(b1), a2.product(b2)];
            // The squares' terms are (p0 + p1 X + p2 X^2) (1 + X + X^2).
            let [s0, s1, s2, s3] = [p0[0], p0[1] ^ p1[0], p1[1] ^ p2[0], p2[1]];
            let p01 = (a0 ^ a1).product(b0 ^ b1);
            let p02 = (a0 ^ a2).product(b0 ^ b2);
            let p12 = (a1 ^ a2).product(b1 ^ b2);
            s3.store(&mut out[5]);
            (s2 ^ s3 ^ p12[1]).store(&mut out[4]);
            (s1 ^ s2 ^ s3 ^ p02[1] ^ p12[0]).store(&mut out[3]);
            (s0 ^ s1 ^ s2 ^ p01[1] ^ p02[0]).store(&mut out[2]);
            (s0 ^ s1 ^ p01[0]).store(&mut out[1]);
            s0.store(&mut out[0]);
        },
    );
}

fn by_halves<B: Backend>(cpu: B, out: &mut [Block], a: &[Block], b: &[Block], scratch: &mut [Block]) {
    cpu.run(
        #[inline(always)]
        move || {
            let half = a.len().div_ceil(2);
            let (mixed, scratch) = scratch.split_at_mut(2 * half);
            let (sums, scratch) = scratch.split_at_mut(2 * half);
            let (a_sum, b_sum) = sums.split_at_mut(half);
            let (low, high) = out.split_at_mut(2 * half);
            add_halves(cpu, a_sum, a);
            add_halves(cpu, b_sum, b);
            product(cpu, low, &a[..half], &b[..half], scratch);
            product(cpu, high, &a[half..], &b[half..], scratch);
            product(cpu, mixed, a_sum, b_sum, scratch);
            for i in 0..half {
                let shared = B::Vector::load(&low[half + i]) ^ B::Vector::load(&high[i]);
                (shared ^ B::Vector::load(&low[i]) ^ B::Vector::load(&mixed[i])).store(&mut low[half + i]);
                (shared ^ block_or_zero(high, half + i) ^ B::Vector::load(&mixed[half + i]))
                    .store(&mut high[i]);
            }
        },
    );
}

/// Writes the sum of the first `sum.len()` blocks and the rest.
#[inline(always)]
pub fn add_halves<B: Backend>(_: B, sum: &mut [Block], blocks: &[Block]) {
    let (low, high) = blocks.split_at(sum.len());
    for (i, (sum, low)) in sum.iter_mut().zip(low).enumerate() {
        (B::Vector::load(low) ^ block_or_zero(high, i)).store(sum);
    }
}

#[inline(always)]
pub fn block_or_zero<V: Vector>(blocks: &[Block], index: usize) -> V {
    match blocks.get(index) {
        Some(block) => V::load(block),
        None => V::splat(0),
    }
}
