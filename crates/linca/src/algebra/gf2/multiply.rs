//! Products.

use std::ops::Mul;

use super::Gf2Poly;
use crate::algebra::arch::word_product;

impl Mul for &Gf2Poly {
    type Output = Gf2Poly;

    fn mul(self, other: Self) -> Gf2Poly {
        let mut words = vec![0; self.words.len() + other.words.len()];
        for (i, &a) in self.words.iter().enumerate() {
            for (j, &b) in other.words.iter().enumerate() {
                let product = word_product(a, b);
                words[i + j] ^= product as u64;
                words[i + j + 1] ^= (product >> 64) as u64;
            }
        }
        Gf2Poly::from_words(words)
    }
}

impl Gf2Poly {
    pub fn square(&self) -> Self {
        self * self
    }
}
