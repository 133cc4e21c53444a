//! Barrett's reduction (1986): one product with a reciprocal gives the quotient, and two of half the
//! length give the remainder.

use super::Operation;
use crate::algebra::arch::{BLOCK, Backend, Factor, Vector, dispatch};
use crate::algebra::gf2::karatsuba::{self, add_halves, block_or_zero};
use crate::algebra::gf2::multiply::block_product;
use crate::algebra::gf2::scratch::{Block, Scratch};
use crate::algebra::gf2::{Gf2Poly, words};

#[derive(Clone, Debug)]
pub struct Barrett {
    degree: usize,
    /// The modulus, in as many blocks as a residue. Its leading term is left out if it does not fit.
    modulus: Vec<Block>,
    /// The reciprocal of that length, without its leading term.
    reciprocal: Vec<Block>,
}

impl Barrett {
    pub fn new(modulus: &Gf2Poly, degree: usize) -> Self {
        let len = degree.div_ceil(64).next_multiple_of(BLOCK);
        let blocks = |poly: Gf2Poly| {
            let mut words = poly.into_words();
            words.resize(len, 0);
            words.as_chunks().0.to_vec()
        };
        Self { degree, modulus: blocks(modulus.clone()), reciprocal: blocks(modulus.reciprocal(64 * len)) }
    }

    pub fn apply(&self, a: &mut Gf2Poly, operation: Operation) {
        dispatch!(|cpu| self.apply_on(cpu, a, operation));
    }

    #[inline(always)]
    fn apply_on<B: Backend>(&self, cpu: B, a: &mut Gf2Poly, operation: Operation) {
        let len = self.modulus.len();
        let mut scratch = Scratch::new(7 * len + 4 + karatsuba::scratch_blocks(len));
        let (wide, rest) = scratch.blocks().split_at_mut(2 * len + 1);
        let (quotient, rest) = rest.split_at_mut(len);
        let (part, rest) = rest.split_at_mut(2 * len);
        match operation {
            Operation::Keep => words::copy_padded(cpu, wide, &a.words),
            Operation::Square => {
                words::copy_padded(cpu, quotient, &a.words);
                words::square(cpu, wide[..2 * len].as_flattened_mut(), quotient.as_flattened());
            }
            Operation::Times(b) => {
                words::copy_padded(cpu, quotient, &a.words);
                words::copy_padded(cpu, &mut part[..len], b);
                block_product(cpu, &mut wide[..2 * len], quotient, &part[..len], rest);
            }
        }
        wide[2 * len] = [0; BLOCK];
        words::shift_down(cpu, quotient, wide.as_flattened(), self.degree);
        block_product(cpu, part, quotient, &self.reciprocal, rest);
        words::add(cpu, quotient.as_flattened_mut(), part[len..].as_flattened());
        if len == 1 {
            block_product(cpu, part, quotient, &self.modulus, rest);
            words::add(cpu, &mut wide[0], &part[0]);
        } else {
            self.subtract_multiple(cpu, &mut wide[..2 * len], quotient, part, rest);
        }
        a.set_words(&wide.as_flattened()[..self.degree.div_ceil(64)]);
    }

    /// Turns the low half of `wide` into the remainder.
    ///
    /// The high half of `quotient * modulus` is known, since it cancels that of `wide`. That stands in for
    /// the third of Karatsuba's products. In quarters, with L the product of the low halves and M that of
    /// the sums, the whole is L0, L0 + M0 + M1 + W2 + W3, W2, W3.
    #[inline(always)]
    fn subtract_multiple<B: Backend>(
        &self,
        cpu: B,
        wide: &mut [Block],
        quotient: &[Block],
        part: &mut [Block],
        scratch: &mut [Block],
    ) {
        let (len, half) = (quotient.len(), quotient.len().div_ceil(2));
        let (remainder, known) = wide.split_at_mut(len);
        if self.degree == 64 * BLOCK * len {
            words::add(cpu, known.as_flattened_mut(), quotient.as_flattened());
        }
        let (sums, scratch) = scratch.split_at_mut(2 * half);
        let (mixed, scratch) = scratch.split_at_mut(2 * half);
        let (quotient_sum, modulus_sum) = sums.split_at_mut(half);
        add_halves(cpu, quotient_sum, quotient);
        add_halves(cpu, modulus_sum, &self.modulus);
        block_product(cpu, &mut part[..2 * half], &quotient[..half], &self.modulus[..half], scratch);
        block_product(cpu, mixed, quotient_sum, modulus_sum, scratch);
        let (first, second) = remainder.split_at_mut(half);
        words::add(cpu, first.as_flattened_mut(), part[..half].as_flattened());
        let known = &known[2 * half - len..];
        for (i, block) in second.iter_mut().enumerate() {
            let products =
                B::Vector::load(&part[i]) ^ B::Vector::load(&mixed[i]) ^ B::Vector::load(&mixed[half + i]);
            let quarters = B::Vector::load(&known[i]) ^ block_or_zero(known, half + i);
            (B::Vector::load(block) ^ products ^ quarters).store(block);
        }
    }
}
