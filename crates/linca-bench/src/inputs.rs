//! Seeded operands, and the text in which they go to the peer.

use crate::algebra::gf2::Gf2Poly;
use crate::algebra::random::Random;

/// A polynomial with exactly `bits` coefficients.
pub fn random_polynomial(random: &mut Random, bits: usize) -> Gf2Poly {
    let words = (0..bits.div_ceil(64)).map(|_| random.word()).collect();
    &Gf2Poly::from_words(words).truncated(bits - 1) + &Gf2Poly::monomial(bits - 1)
}

/// A line for each polynomial: its coefficients, from the constant one up.
pub fn lines(polynomials: &[&Gf2Poly]) -> String {
    let mut text = String::new();
    for polynomial in polynomials {
        text.extend(
            (0..=polynomial.degree().unwrap_or(0)).map(|i| if polynomial.bit(i) { '1' } else { '0' }),
        );
        text.push('\n');
    }
    text
}
