//! The multiplicities in the minimal polynomial of a uniform rule, from GCDs with polynomials of degree 2r.
//!
//! At a root of unity z the ring is F\[y\]/(y - z)^q. If t(y) - t(z) vanishes there to order v, the eigenvalue
//! t(z) has multiplicity ⌈q/v⌉. That order is the first Hasse derivative of t that is not zero at z.

use super::Ring;
use crate::algebra::poly::Poly;
use crate::algebra::zmod::Zmod;
use crate::system::Boundary;

pub struct Multiplicities {
    /// Of the eigenvalue 0.
    pub zero: usize,
    /// The largest among the other eigenvalues.
    pub nonzero: usize,
    /// Has as its roots those z that the boundary leaves out altogether.
    pub absent: Poly,
}

pub fn largest(ring: &Ring) -> Multiplicities {
    let modulus = ring.field.modulus();
    let step = Poly::from_coefficients(modulus, ring.weights.clone());
    let mut found = Multiplicities { zero: 0, nonzero: 0, absent: Poly::one(modulus) };
    for (roots, length) in classes(ring) {
        if length == 0 {
            // Modulo 2 the eigenvalue at z = 1 has order 1, so its absence changes no order.
            if modulus != 2 {
                found.absent = &found.absent * &roots;
            }
            continue;
        }
        let vanishing = roots.gcd(&step);
        found.nonzero = found.nonzero.max(multiplicity(ring, &roots.div(&vanishing), length));
        found.zero = found.zero.max(multiplicity(ring, &vanishing, length));
    }
    found
}

/// The roots z = 1, z = -1 and all others, each with the length q less what the boundary takes from it.
fn classes(ring: &Ring) -> Vec<(Poly, usize)> {
    let modulus = ring.field.modulus();
    let (lost_at_one, lost_at_minus_one) = match ring.boundary {
        Boundary::Null => (1, 1),
        Boundary::Adiabatic => (0, 1),
        Boundary::Periodic | Boundary::Reflective => (0, 0),
    };
    let root = |z: u32| Poly::from_coefficients(modulus, vec![ring.field.neg(z), 1]);
    let mut classes = vec![(root(1), ring.repeats - lost_at_one)];
    if modulus == 2 {
        classes[0].1 -= lost_at_minus_one;
    } else if ring.core.is_multiple_of(2) {
        classes.push((root(modulus - 1), ring.repeats - lost_at_minus_one));
    }
    let all = &Poly::monomial(modulus, ring.core) - &Poly::one(modulus);
    let others = classes.iter().fold(all, |rest, (roots, _)| rest.div(roots));
    classes.push((others, ring.repeats));
    classes
}

/// The largest multiplicity of t(z) over the roots z of `roots`.
fn multiplicity(ring: &Ring, roots: &Poly, length: usize) -> usize {
    if roots.is_one() {
        return 0;
    }
    let order =
        (1..length.min(ring.weights.len())).find(|&order| !derivative(ring, order).rem(roots).is_zero());
    length.div_ceil(order.unwrap_or(length))
}

/// A Hasse derivative of t, times a power of y.
fn derivative(ring: &Ring, order: usize) -> Poly {
    // Below q, a binomial coefficient modulo p depends on the exponent modulo q alone.
    let shift = ring.repeats - ring.weights.len() / 2 % ring.repeats;
    let terms = ring.weights.iter().enumerate();
    let coefficients =
        terms.map(|(index, &weight)| ring.field.mul(weight, binomial(ring.field, index + shift, order)));
    Poly::from_coefficients(ring.field.modulus(), coefficients.collect())
}

/// By Lucas's theorem, for a small prime.
fn binomial(field: Zmod, top: usize, bottom: usize) -> u32 {
    if bottom == 0 {
        return 1;
    }
    let prime = field.modulus() as usize;
    let digit = (0..bottom % prime).fold(1, |value, i| value * (top % prime).saturating_sub(i) / (i + 1));
    field.mul(field.reduce(digit as u64), binomial(field, top / prime, bottom / prime))
}
