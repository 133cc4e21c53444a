//! Polynomials over GF(2), packed 64 coefficients to a word.

mod distinct_degree;
mod divide;
mod gcd;
mod modulus;
mod multiply;
mod poly;

pub use distinct_degree::{distinct_degree, is_irreducible};
pub use modulus::Gf2Modulus;
pub use poly::Gf2Poly;
