//! A quick proof that a power of rule 150 is not the identity, at the price of a power of rule 90.
//!
//! The step is t = (1 + y³) / (y (1 + y)). So with u = (1 + y)^e, t^e is 1 wherever t is not 0 exactly when
//! t (u(y³) + y^e u) = 0. A few coefficients of that refute nearly every e that fails.

use num_bigint::BigUint;

use super::multiplier::{Multiplier, residue};
use crate::algebra::vector::Vector;
use crate::algebra::zmod::Zmod;
use crate::error::Result;
use crate::watch::Watch;

const COEFFICIENTS: usize = 12;

/// For each exponent, whether `start` may return after it. Only the question about all states of rule 150 is screened.
pub fn may_return(
    step: &Multiplier,
    start: &Vector,
    exponents: &[BigUint],
    watch: &Watch,
) -> Result<Vec<bool>> {
    let (field, len) = (Zmod::BINARY, step.len);
    let unit = Vector::unit(field, len, 0);
    if step.field != field || step.terms != [(len - 1, 1), (0, 1), (1, 1)] || *start != step.apply(&unit) {
        return Ok(vec![true; exponents.len()]);
    }
    let binomial = Multiplier { field, len, terms: vec![(0, 1), (len - 1, 1)] };
    let passes = |(u, exponent): (Vector, &BigUint)| {
        let back = len - residue(exponent, len);
        let cubed = |k: usize| {
            [k, k + len, k + 2 * len].into_iter().filter(|i| i % 3 == 0).fold(0, |sum, i| sum ^ u.get(i / 3))
        };
        let sum = |k: usize| cubed(k % len) ^ u.get((k + back) % len);
        (0..COEFFICIENTS).all(|k| sum(k) ^ sum(k + 1) ^ sum(k + 2) == 0)
    };
    Ok(binomial.powers(&unit, exponents, watch)?.into_iter().zip(exponents).map(passes).collect())
}
