//! The factors of p^d - 1.

use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive, Zero};

use super::{Atom, Factored, is_prime};
use crate::error::{Error, Result};
use crate::watch::Watch;

#[derive(Debug, Default)]
pub struct Factorer {
    known_primes: Vec<BigUint>,
}

impl Factorer {
    pub fn new(effort: u8, known_primes: Vec<BigUint>) -> Result<Self> {
        if effort > 3 {
            return Err(Error::input(format!("effort {effort} is not one of 0, 1, 2 and 3")));
        }
        match known_primes.iter().find(|n| !is_prime(n)) {
            Some(n) => Err(Error::input(format!("the known factor {n} is not prime"))),
            None => Ok(Self { known_primes }),
        }
    }

    /// p^d - 1.
    pub fn group_order(&self, p: u32, d: usize, watch: &Watch) -> Result<Factored> {
        let mut powers: Vec<(Atom, u32)> = Vec::new();
        for e in (1..=d).filter(|&e| d.is_multiple_of(e)) {
            watch.check()?;
            let mut rest = Pow::pow(BigUint::from(p), e) - 1u8;
            let earlier = powers.iter().map(|power| power.0.clone());
            let small = (1..1 << 12).map(|k| k * e as u64 + 1).filter(|&q| super::word::is_prime(q));
            let known = self.known_primes.iter().cloned().map(Atom::prime);
            for atom in earlier.chain(small.map(Atom::prime)).chain(known).collect::<Vec<_>>() {
                while (&rest % atom.value()).is_zero() {
                    rest /= atom.value();
                    powers.push((atom.clone(), 0));
                }
            }
            match rest.to_u64() {
                Some(rest) => powers.extend_from_slice(Factored::of_u64(rest).powers()),
                None if rest.bits() < 2048 && is_prime(&rest) => powers.push((Atom::prime(rest), 1)),
                None => powers.push((Atom::unfactored(rest, p, e), 1)),
            }
        }
        let mut rest = Pow::pow(BigUint::from(p), d) - 1u8;
        for (atom, exponent) in &mut powers {
            *exponent = 0;
            while (&rest % atom.value()).is_zero() {
                rest /= atom.value();
                *exponent += 1;
            }
        }
        Ok(Factored::from_powers(powers))
    }

    /// The order of an element of GF(p^d). `restrict` takes a multiple of it and returns the order over those atoms.
    pub fn order_dividing(
        &self,
        p: u32,
        d: usize,
        watch: &Watch,
        mut restrict: impl FnMut(&Factored) -> Result<Factored>,
    ) -> Result<Factored> {
        restrict(&self.group_order(p, d, watch)?)
    }
}
