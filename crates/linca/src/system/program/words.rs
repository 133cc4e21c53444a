//! Words of any width, and the operations that build a tape from them.

use num_bigint::BigUint;

use super::tape::{Node, Operation};
use crate::algebra::bits::low_mask;

/// The limbs of a word, the lowest first.
pub type Word = Vec<Node>;

const ZERO: Node = 0;

pub struct Words {
    pub bits: usize,
    pub operations: Vec<Operation>,
    /// For each operation, the bits that may be set.
    supports: Vec<u64>,
}

impl Words {
    pub fn new(bits: usize) -> Self {
        Self { bits, operations: vec![Operation::Constant(0)], supports: vec![0] }
    }

    pub fn limbs(&self) -> usize {
        self.bits.div_ceil(64)
    }

    fn width(&self, limb: usize) -> usize {
        (self.bits - limb * 64).min(64)
    }

    fn support(&self, node: Node) -> u64 {
        self.supports[node as usize]
    }

    fn push(&mut self, operation: Operation, support: u64) -> Node {
        if support == 0 {
            return ZERO;
        }
        self.operations.push(operation);
        self.supports.push(support);
        self.operations.len() as Node - 1
    }

    /// The limbs of `number`, cut to the width of a word.
    fn split(&self, number: &BigUint) -> Vec<u64> {
        let digits = number.iter_u64_digits().chain(std::iter::repeat(0));
        (0..self.limbs()).zip(digits).map(|(limb, digit)| digit & low_mask(self.width(limb))).collect()
    }

    /// The word of the state that is `index`th to be read.
    pub fn load(&mut self, index: usize) -> Word {
        let limbs = 0..self.limbs();
        let load = |limb: usize| {
            let (start, width) = ((index * self.bits + limb * 64) as u32, self.width(limb));
            self.push(Operation::Load { start, width: width as u8 }, low_mask(width))
        };
        limbs.map(load).collect()
    }

    pub fn constant(&mut self, number: &BigUint) -> Word {
        self.split(number).into_iter().map(|limb| self.push(Operation::Constant(limb), limb)).collect()
    }

    fn xor_limbs(&mut self, a: Node, b: Node) -> Node {
        match (a, b) {
            (ZERO, other) | (other, ZERO) => other,
            _ if a == b => ZERO,
            _ => self.push(Operation::Xor(a, b), self.support(a) | self.support(b)),
        }
    }

    fn move_limb(&mut self, source: Node, by: u32, mask: u64) -> Node {
        let support = self.support(source).rotate_left(by) & mask;
        if by == 0 && support == self.support(source) {
            return source;
        }
        self.push(Operation::Move { source, by: by as u8, mask }, support)
    }

    pub fn xor(&mut self, a: &Word, b: &Word) -> Word {
        a.iter().zip(b).map(|(&a, &b)| self.xor_limbs(a, b)).collect()
    }

    pub fn and(&mut self, word: &Word, mask: &BigUint) -> Word {
        word.iter().zip(self.split(mask)).map(|(&limb, mask)| self.move_limb(limb, 0, mask)).collect()
    }

    /// Shifts to the left, or to the right if `by` is negative.
    pub fn shift(&mut self, word: &Word, by: isize) -> Word {
        let (limbs, bits) = (by.div_euclid(64), by.rem_euclid(64) as u32);
        let source = |index: isize| {
            usize::try_from(index).ok().and_then(|index| word.get(index).copied()).unwrap_or(ZERO)
        };
        let shifted = |limb: usize| {
            let (from, mask, upper) = (limb as isize - limbs, low_mask(self.width(limb)), u64::MAX << bits);
            let high = self.move_limb(source(from), bits, mask & upper);
            let low = self.move_limb(source(from - 1), bits, mask & !upper);
            self.xor_limbs(high, low)
        };
        (0..word.len()).map(shifted).collect()
    }

    /// Rotates to the left by less than the width.
    pub fn rotate(&mut self, word: &Word, by: usize) -> Word {
        let high = self.shift(word, by as isize);
        let low = self.shift(word, by as isize - self.bits as isize);
        self.xor(&high, &low)
    }

    /// `pattern` if bit `bit` of `word` is set, or else zero.
    pub fn select(&mut self, word: &Word, bit: usize, pattern: &BigUint) -> Word {
        let (source, bit) = (word[bit / 64], (bit % 64) as u8);
        self.split(pattern)
            .into_iter()
            .map(|pattern| self.push(Operation::Select { source, bit, pattern }, pattern))
            .collect()
    }

    /// The bits of `word` that may be set.
    pub fn possible_bits(&self, word: &Word) -> BigUint {
        BigUint::from_bytes_le(
            &word.iter().flat_map(|&limb| self.support(limb).to_le_bytes()).collect::<Vec<_>>(),
        )
    }

    /// The one bit of `word` that may be set, if there is just one.
    pub fn only_bit(&self, word: &Word) -> Option<usize> {
        let possible = self.possible_bits(word);
        (possible.count_ones() == 1).then(|| possible.bits() as usize - 1)
    }
}
