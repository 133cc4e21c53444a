//! Euclid's algorithm.

use super::Gf2Poly;

impl Gf2Poly {
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            let rest = a.rem(&b);
            (a, b) = (b, rest);
        }
        a
    }

    /// `(g, s, t)` with `g = s * self + t * other`.
    pub fn xgcd(&self, other: &Self) -> (Self, Self, Self) {
        let mut a = (self.clone(), Self::one(), Self::zero());
        let mut b = (other.clone(), Self::zero(), Self::one());
        while !b.0.is_zero() {
            let (q, r) = a.0.div_rem(&b.0);
            let next = (r, &a.1 + &(&q * &b.1), &a.2 + &(&q * &b.2));
            (a, b) = (b, next);
        }
        a
    }

    /// The first of `other` and the remainders of Euclid's algorithm whose degree is below `degree`,
    /// as `(r, t)` with `r = t * other` modulo `self`.
    pub fn remainder_below(&self, other: &Self, degree: usize) -> (Self, Self) {
        let (mut a, mut b) = ((self.clone(), Self::zero()), (other.clone(), Self::one()));
        while b.0.bits() > degree {
            let (q, r) = a.0.div_rem(&b.0);
            let next = (r, &a.1 + &(&q * &b.1));
            (a, b) = (b, next);
        }
        b
    }
}
