//! A short search for small factors, which rejects most polynomials, and then Rabin's test (1980).

use super::frobenius::power_of_x;
use crate::algebra::gf2::{Gf2Modulus, Gf2Poly};
use crate::error::Result;
use crate::watch::Watch;

/// Whether `f` is irreducible. Constants are not.
pub fn is_irreducible(f: &Gf2Poly, watch: &Watch) -> Result<bool> {
    is_irreducible_beyond(f, 0, watch)
}

/// The same for an `f` that is known to have no factor of up to degree `sieved`.
pub fn is_irreducible_beyond(f: &Gf2Poly, sieved: usize, watch: &Watch) -> Result<bool> {
    let Some(degree @ 1..) = f.degree() else { return Ok(false) };
    let modulus = Gf2Modulus::new(f);
    let searched = (2 * degree.isqrt()).min(degree / 2);
    let (mut power, mut cleared, mut squarings) = (Gf2Poly::monomial(1), sieved, 0);
    while cleared < searched {
        let end = (4 * cleared).max(8).min(searched);
        let mut product = Gf2Poly::one();
        while squarings < end {
            watch.check()?;
            modulus.square_assign(&mut power);
            squarings += 1;
            // Each lower degree has a multiple in the upper half.
            if squarings > cleared.max(end / 2) {
                power.flip(1);
                modulus.mul_assign(&mut product, &power);
                power.flip(1);
            }
        }
        if !f.gcd(&product).is_one() {
            return Ok(false);
        }
        cleared = end;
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
