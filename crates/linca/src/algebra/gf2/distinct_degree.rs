//! Distinct-degree factoring.

use super::{Gf2Modulus, Gf2Poly};
use crate::error::Result;
use crate::watch::Watch;

/// For each degree among the factors of the squarefree `f`, ascending: their product, and that degree.
pub fn distinct_degree(f: &Gf2Poly, watch: &Watch) -> Result<Vec<(Gf2Poly, usize)>> {
    let x = Gf2Poly::monomial(1);
    let (mut rest, mut power, mut degree, mut parts) = (f.clone(), x.clone(), 1, Vec::new());
    while 2 * degree < rest.bits() {
        watch.check()?;
        power = Gf2Modulus::new(&rest).square(&power);
        let part = rest.gcd(&(&power + &x));
        if !part.is_one() {
            rest = rest.div_rem(&part).0;
            parts.push((part, degree));
        }
        degree += 1;
    }
    if let Some(degree @ 1..) = rest.degree() {
        parts.push((rest, degree));
    }
    Ok(parts)
}

pub fn is_irreducible(f: &Gf2Poly, watch: &Watch) -> Result<bool> {
    Ok(distinct_degree(f, watch)?.first().is_some_and(|(_, degree)| Some(*degree) == f.degree()))
}
