//! Division with remainder.

use super::Gf2Poly;

impl Gf2Poly {
    /// Quotient and remainder. The divisor is not zero.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(!divisor.is_zero(), "division by zero");
        let (mut quotient, mut rest) = (Self::zero(), self.clone());
        while let Some(shift) = rest.bits().checked_sub(divisor.bits()) {
            quotient.flip(shift);
            rest += &(divisor << shift);
        }
        (quotient, rest)
    }

    pub fn rem(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }
}
