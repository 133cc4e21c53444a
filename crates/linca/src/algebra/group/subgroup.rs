//! Logarithms in a cyclic group of prime power order, digit by digit.

use std::sync::OnceLock;

use num_bigint::BigUint;
use num_traits::Zero;

use super::Units;
use super::steps::{Table, Walk};
use crate::algebra::poly::Poly;
use crate::error::Result;
use crate::watch::Watch;

/// The powers of a generator of order `prime`^`exponent`.
pub(super) struct Subgroup {
    pub prime: u64,
    exponent: u32,
    generator: Poly,
    baby_steps: u64,
    /// Built when first needed, and shared by all digits and queries.
    digits: OnceLock<Digits>,
}

struct Digits {
    /// The power of the generator whose order is the prime.
    root: Poly,
    /// The first `baby_steps` powers of `root`.
    table: Table,
    /// The inverse of the next one.
    giant_step: Poly,
}

impl Subgroup {
    pub fn new(generator: Poly, prime: u64, exponent: u32, baby_steps: u64) -> Self {
        Self { prime, exponent, generator, baby_steps: baby_steps.clamp(1, prime), digits: OnceLock::new() }
    }

    pub fn order(&self) -> BigUint {
        self.place(self.exponent)
    }

    fn place(&self, position: u32) -> BigUint {
        BigUint::from(self.prime).pow(position)
    }

    /// The least exponent that gives `target`, if there is one.
    pub fn logarithm(&self, group: &impl Units, target: &Poly, watch: &Watch) -> Result<Option<BigUint>> {
        let (mut logarithm, mut rest) = (BigUint::zero(), target.clone());
        for position in 0..self.exponent {
            let top = group.pow(&rest, &self.place(self.exponent - 1 - position), watch)?;
            if group.is_one(&top) {
                continue;
            }
            let Some(digit) = self.digit(group, &top, watch)? else {
                return Ok(None);
            };
            let term = self.place(position) * digit;
            if position + 1 < self.exponent {
                group.mul_assign(&mut rest, &group.pow(&self.generator, &(self.order() - &term), watch)?);
            }
            logarithm += term;
        }
        Ok(Some(logarithm))
    }

    fn digit(&self, group: &impl Units, target: &Poly, watch: &Watch) -> Result<Option<u64>> {
        let Digits { root, table, giant_step } = self.digits(group, watch)?;
        let walk =
            Walk { start: target.clone(), stride: giant_step, len: self.prime.div_ceil(self.baby_steps) };
        let wanted = group.canonical(target);
        table.search(group, walk, watch, |baby, giant| {
            let digit = (giant * self.baby_steps + baby) % self.prime;
            Ok((group.canonical(&group.pow(root, &digit.into(), watch)?) == wanted).then_some(digit))
        })
    }

    fn digits(&self, group: &impl Units, watch: &Watch) -> Result<&Digits> {
        if let Some(digits) = self.digits.get() {
            return Ok(digits);
        }
        let root = group.pow(&self.generator, &self.place(self.exponent - 1), watch)?;
        let walk = Walk { start: Poly::one(root.modulus()), stride: &root, len: self.baby_steps };
        let table = Table::new(group, walk, watch)?;
        let giant_step = group.pow(&root, &(self.prime - self.baby_steps).into(), watch)?;
        Ok(self.digits.get_or_init(|| Digits { root, table, giant_step }))
    }
}
