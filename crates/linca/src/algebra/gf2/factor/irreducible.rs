//! A short search for small factors, which rejects most polynomials, and then Rabin's test (1980).

use super::frobenius::power_of_x;
use super::search::Position;
use crate::algebra::gf2::thresholds::GCD_BATCH;
use crate::algebra::gf2::{Gf2Modulus, Gf2Poly};
use crate::error::Result;
use crate::watch::Watch;

/// Whether `f` is irreducible. Constants are not.
pub fn is_irreducible(f: &Gf2Poly, watch: &Watch) -> Result<bool> {
    let Some(degree @ 1..) = f.degree() else { return Ok(false) };
    let modulus = Gf2Modulus::new(f);
    let searched = (2 * degree.isqrt()).min(degree / 2);
    let mut position = Position::start();
    while position.degree < searched {
        if !position.advance(&modulus, GCD_BATCH.min(searched - position.degree), watch)?.is_one() {
            return Ok(false);
        }
    }
    let x = power_of_x(&modulus, 0, watch)?;
    if power_of_x(&modulus, degree, watch)? != x {
        return Ok(false);
    }
    // Now the degree of each factor divides that of `f`. Were it less, it would divide a maximal divisor.
    let is_prime = |n: usize| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
    for prime in (2..=degree / (searched + 1)).filter(|&n| degree.is_multiple_of(n) && is_prime(n)) {
        if !f.gcd(&(&power_of_x(&modulus, degree / prime, watch)? + &x)).is_one() {
            return Ok(false);
        }
    }
    Ok(true)
}
