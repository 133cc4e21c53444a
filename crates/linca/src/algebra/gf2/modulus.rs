//! Arithmetic modulo one polynomial.

use super::Gf2Poly;

/// A polynomial of degree at least 1, prepared for many reductions.
#[derive(Clone, Debug)]
pub struct Gf2Modulus {
    polynomial: Gf2Poly,
}

impl Gf2Modulus {
    pub fn new(polynomial: &Gf2Poly) -> Self {
        Self { polynomial: polynomial.clone() }
    }

    pub fn polynomial(&self) -> &Gf2Poly {
        &self.polynomial
    }

    pub fn reduce(&self, a: &Gf2Poly) -> Gf2Poly {
        a.rem(&self.polynomial)
    }

    pub fn mul(&self, a: &Gf2Poly, b: &Gf2Poly) -> Gf2Poly {
        self.reduce(&(a * b))
    }

    pub fn square(&self, a: &Gf2Poly) -> Gf2Poly {
        self.reduce(&a.square())
    }

    pub fn mul_assign(&self, a: &mut Gf2Poly, b: &Gf2Poly) {
        *a = self.mul(a, b);
    }

    pub fn square_assign(&self, a: &mut Gf2Poly) {
        *a = self.square(a);
    }

    pub fn mul_x_assign(&self, a: &mut Gf2Poly) {
        *a = self.reduce(&(&*a << 1));
    }
}
