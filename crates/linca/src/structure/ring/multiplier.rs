//! Powers of the step on a ring. The p-th power only moves exponents, so it has as few terms as the step.

use num_bigint::BigUint;

use super::packed;
use crate::algebra::vector::Vector;
use crate::algebra::zmod::Zmod;
use crate::error::Result;
use crate::watch::Watch;

pub const STAGE: &str = "powering the rule";

/// Cell i becomes the sum of `weight * cell[i + shift]` around a ring of `len` cells.
#[derive(Clone)]
pub struct Multiplier {
    pub field: Zmod,
    pub len: usize,
    /// (shift, weight)
    pub terms: Vec<(usize, u32)>,
}

impl Multiplier {
    pub fn new(field: Zmod, weights: &[u32], len: usize) -> Self {
        let back = len - weights.len() / 2 % len;
        let terms = weights.iter().enumerate().map(|(index, &weight)| ((index + back) % len, weight));
        Self { field, len, terms: terms.filter(|&(_, weight)| weight != 0).collect() }
    }

    /// Becomes its own p-th power.
    pub fn raise(&mut self) {
        for (shift, _) in &mut self.terms {
            *shift = *shift * self.field.modulus() as usize % self.len;
        }
    }

    pub fn apply(&self, state: &Vector) -> Vector {
        let mut sum = Vector::zero(self.field, self.len);
        for &(shift, weight) in &self.terms {
            sum.add_rotated(state, shift, weight);
        }
        sum
    }

    /// `start` after each of these numbers of steps.
    pub fn powers(&self, start: &Vector, exponents: &[BigUint], watch: &Watch) -> Result<Vec<Vector>> {
        match start {
            Vector::Bits { words, .. } if !self.terms.is_empty() => {
                packed::powers(self, words, exponents, watch)
            }
            _ => exponents.iter().map(|exponent| self.plain_power(start.clone(), exponent, watch)).collect(),
        }
    }

    pub fn plain_power(&self, mut state: Vector, exponent: &BigUint, watch: &Watch) -> Result<Vector> {
        let digits = exponent.to_radix_le(self.field.modulus());
        let mut power = self.clone();
        for (place, &digit) in digits.iter().enumerate() {
            watch.report(STAGE, place, digits.len())?;
            for _ in 0..digit {
                state = power.apply(&state);
            }
            power.raise();
        }
        Ok(state)
    }

    /// The same for a binary step that also adds `offset`.
    pub fn affine_power(
        &self,
        mut state: Vector,
        mut offset: Vector,
        steps: &BigUint,
        watch: &Watch,
    ) -> Result<Vector> {
        let mut power = self.clone();
        for bit in 0..steps.bits() {
            watch.report(STAGE, bit as usize, steps.bits() as usize)?;
            if steps.bit(bit) {
                state = power.apply(&state).plus(&offset);
            }
            offset = power.apply(&offset).plus(&offset);
            power.raise();
        }
        Ok(state)
    }
}

/// `exponent` modulo `len`.
pub fn residue(exponent: &BigUint, len: usize) -> usize {
    exponent.iter_u32_digits().rev().fold(0, |rest, digit| (rest << 32 | u64::from(digit)) % len as u64)
        as usize
}
