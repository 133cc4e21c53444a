//! The ring of polynomials modulo one monic polynomial.

use num_bigint::BigUint;

use super::polynomial::{Form, Poly};
use crate::algebra::gf2::Gf2Modulus;
use crate::algebra::group::{Units, fingerprint};
use crate::algebra::residue::ResidueModulus;
use crate::error::Result;
use crate::watch::Watch;

/// Progress is reported whenever products of about this many bits in all have been taken.
const BITS_BETWEEN_REPORTS: usize = 1 << 20;
const WIDEST_WINDOW: u64 = 7;

#[derive(Clone, Debug)]
enum Reducer {
    Binary(Gf2Modulus),
    Residue(ResidueModulus),
}

/// Arithmetic modulo a monic polynomial of degree at least 1, for any modulus K. Results are reduced.
#[derive(Clone, Debug)]
pub struct Quotient {
    polynomial: Poly,
    reducer: Reducer,
}

impl Quotient {
    pub fn new(polynomial: &Poly) -> Self {
        debug_assert!(
            polynomial.degree().is_some_and(|degree| degree > 0 && polynomial.coefficient(degree) == 1)
        );
        let reducer = match &polynomial.0 {
            Form::Binary(packed) => Reducer::Binary(Gf2Modulus::new(packed)),
            Form::Residue(residues) => Reducer::Residue(ResidueModulus::new(residues)),
        };
        Self { polynomial: polynomial.clone(), reducer }
    }

    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    pub(super) fn degree(&self) -> usize {
        self.polynomial.degree().unwrap_or(0)
    }

    pub fn reduce(&self, a: &Poly) -> Poly {
        match (&self.reducer, &a.0) {
            (Reducer::Binary(modulus), Form::Binary(a)) => modulus.reduce(a).into(),
            (Reducer::Residue(modulus), Form::Residue(a)) => modulus.reduce(a.clone()).into(),
            _ => unreachable!("polynomials with different moduli"),
        }
    }

    pub fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        match (&self.reducer, &a.0, &b.0) {
            (Reducer::Binary(modulus), Form::Binary(a), Form::Binary(b)) => modulus.mul(a, b).into(),
            (Reducer::Residue(modulus), Form::Residue(a), Form::Residue(b)) => modulus.reduce(a * b).into(),
            _ => unreachable!("polynomials with different moduli"),
        }
    }

    pub fn square(&self, a: &Poly) -> Poly {
        let mut square = a.clone();
        self.square_assign(&mut square);
        square
    }

    fn square_assign(&self, a: &mut Poly) {
        match (&self.reducer, &mut a.0) {
            (Reducer::Binary(modulus), Form::Binary(a)) => modulus.square_assign(a),
            _ => *a = self.mul(a, a),
        }
    }

    fn mul_x_assign(&self, a: &mut Poly) {
        match (&self.reducer, &mut a.0) {
            (Reducer::Binary(modulus), Form::Binary(a)) => modulus.mul_x_assign(a),
            _ => *a = self.reduce(&a.shifted(1)),
        }
    }

    /// Left-to-right powering: for each bit from the top, a square and then `multiply(power, bit)`.
    fn ladder(
        &self,
        exponent: &BigUint,
        watch: &Watch,
        mut multiply: impl FnMut(&mut Poly, u64),
    ) -> Result<Poly> {
        let (bits, size) = (exponent.bits(), self.polynomial.stored_bits());
        let (mut power, mut unreported) = (Poly::one(self.polynomial.modulus()), 0);
        watch.check()?;
        for bit in (0..bits).rev() {
            self.square_assign(&mut power);
            multiply(&mut power, bit);
            unreported += size;
            if unreported >= BITS_BETWEEN_REPORTS {
                unreported = 0;
                watch.report("raising to a power", (bits - bit) as usize, bits as usize)?;
            }
        }
        Ok(power)
    }

    /// A power by sliding windows.
    pub fn pow(&self, base: &Poly, exponent: &BigUint, watch: &Watch) -> Result<Poly> {
        if base.degree() == Some(1) && base.terms().eq([(1, 1)]) {
            return self.pow_x(exponent, watch);
        }
        let products = |width: &u64| (1 << (width - 1)) + exponent.bits() / (width + 1);
        let width = (1..=WIDEST_WINDOW).min_by_key(products).unwrap_or(1);
        let mut odd_powers = vec![self.reduce(base)];
        if width > 1 {
            let square = self.square(&odd_powers[0]);
            for index in 1..1 << (width - 1) {
                watch.check()?;
                odd_powers.push(self.mul(&odd_powers[index - 1], &square));
            }
        }
        // The open window: its value so far, and the bit at which it ends.
        let (mut window, mut end) = (0, 0);
        self.ladder(exponent, watch, |power, bit| {
            let set = exponent.bit(bit);
            if window == 0 && set {
                end = (bit.saturating_sub(width - 1)..bit).find(|&low| exponent.bit(low)).unwrap_or(bit);
            }
            window = 2 * window + usize::from(set);
            if window != 0 && bit == end {
                self.mul_assign(power, &odd_powers[window / 2]);
                window = 0;
            }
        })
    }

    /// A power of x, which takes only squares and shifts.
    pub fn pow_x(&self, exponent: &BigUint, watch: &Watch) -> Result<Poly> {
        self.ladder(exponent, watch, |power, bit| {
            if exponent.bit(bit) {
                self.mul_x_assign(power);
            }
        })
    }
}

impl Units for Quotient {
    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.mul(a, b)
    }

    fn pow(&self, base: &Poly, exponent: &BigUint, watch: &Watch) -> Result<Poly> {
        self.pow(base, exponent, watch)
    }

    fn canonical(&self, a: &Poly) -> Poly {
        a.clone()
    }

    fn mul_assign(&self, a: &mut Poly, b: &Poly) {
        match (&self.reducer, &mut a.0, &b.0) {
            (Reducer::Binary(modulus), Form::Binary(a), Form::Binary(b)) => modulus.mul_assign(a, b),
            _ => *a = self.mul(a, b),
        }
    }

    fn is_one(&self, a: &Poly) -> bool {
        a.is_one()
    }

    fn fingerprint(&self, a: &Poly) -> u64 {
        fingerprint(a)
    }
}
