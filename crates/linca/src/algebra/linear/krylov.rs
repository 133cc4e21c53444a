//! Splits any linear map over a prime field into cyclic summands, by Krylov elimination.
//!
//! Chains v, Av, A²v, ... from seeded random vectors fill the space. Each ends in one relation between
//! itself and the earlier chains, and the relations are then made diagonal. Every step is exact, so luck
//! decides the running time alone. Time O(n³) and memory O(n²), in words when the field is GF(2).

use super::{Operator, Relation, presentation};
use crate::algebra::poly::Poly;
use crate::algebra::random::Random;
use crate::algebra::vector::Vector;
use crate::algebra::zmod::Zmod;
use crate::error::Result;
use crate::watch::Watch;

/// Vectors reduced together, so that a pivot row is fetched from memory once for all of them.
const LARGEST_BATCH: usize = 16;

/// Monic polynomials f, one for each summand F\[x\]/(f). They need not divide one another.
pub fn cyclic_summands(ring: Zmod, size: usize, operator: Operator, watch: &Watch) -> Result<Vec<Poly>> {
    let mut basis = Basis { ring, size, pivots: Vec::new() };
    let mut random = Random::new(0);
    let mut starts = Vec::new();
    let mut dependencies = Vec::new();
    while basis.pivots.len() < size {
        let start = basis.pivots.len();
        let dependency = basis.add_chain(Vector::random(ring, size, &mut random), operator, watch)?;
        if basis.pivots.len() > start {
            starts.push(start);
            dependencies.push(dependency);
        }
    }
    let relation = |chain: usize| split_by_chain(&dependencies[chain], &starts[..=chain]);
    presentation::triangular(starts.len(), relation, watch)
}

/// Reads coefficients on the chains' vectors as one polynomial for each chain.
fn split_by_chain(dependency: &Vector, starts: &[usize]) -> Relation {
    let mut relation = Relation::new();
    let mut from = 0;
    while let Some(index) = dependency.next_nonzero(from) {
        let chain = starts.partition_point(|&start| start <= index) - 1;
        from = starts.get(chain + 1).copied().unwrap_or(dependency.len());
        relation.insert(chain, dependency.slice(starts[chain]..from).to_poly());
    }
    relation
}

/// A reduced vector, followed by its coordinates on the chains' vectors. Stored from `start` on.
struct Pivot {
    column: usize,
    start: usize,
    row: Vector,
}

impl Pivot {
    fn clear(&self, row: &mut Vector) {
        row.add_multiple_at(self.start, &self.row, row.ring().neg(row.get(self.column)));
    }
}

struct Basis {
    ring: Zmod,
    size: usize,
    pivots: Vec<Pivot>,
}

impl Basis {
    /// Adds `next` and its images until one depends on the basis, and returns that dependency.
    fn add_chain(&mut self, mut next: Vector, operator: Operator, watch: &Watch) -> Result<Vector> {
        let chain_start = self.pivots.len();
        loop {
            let known = self.pivots.len();
            watch.report("reducing the matrix", known, self.size)?;
            // Batches grow with the chain, so that little is wasted past its end.
            let count = ((known - chain_start) / 4).clamp(1, LARGEST_BATCH);
            let mut batch = Vec::with_capacity(count);
            for index in known..known + count {
                if index > chain_start {
                    next = operator(&next);
                }
                let mut row = next.clone().resized(self.size + index + 1);
                row.set(self.size + index, 1);
                batch.push(row);
            }
            for pivot in &self.pivots {
                batch.iter_mut().for_each(|row| pivot.clear(row));
            }
            for mut row in batch {
                self.pivots[known..].iter().for_each(|pivot| pivot.clear(&mut row));
                match row.next_nonzero(0).filter(|&column| column < self.size) {
                    Some(column) => self.push(column, &row),
                    None => return Ok(row.slice(self.size..row.len())),
                }
            }
        }
    }

    fn push(&mut self, column: usize, row: &Vector) {
        let start = column / 64 * 64;
        let inverse = self.ring.inverse(row.get(column)).expect("the modulus is prime");
        self.pivots.push(Pivot { column, start, row: row.slice(start..row.len()).scaled(inverse) });
    }
}
