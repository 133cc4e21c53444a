//! Square matrices over the integers modulo K, each row stored in the form that multiplies faster.

use super::vector::Vector;
use super::zmod::Zmod;

/// The nonzero entries of a row as (column, value), ascending.
pub type Entries = Vec<(usize, u32)>;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Row {
    Sparse(Entries),
    Dense(Vector),
}

/// A square matrix, built row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    ring: Zmod,
    size: usize,
    rows: Vec<Row>,
}

impl Matrix {
    /// A matrix that still needs its `size` rows.
    pub fn new(ring: Zmod, size: usize) -> Self {
        Self { ring, size, rows: Vec::new() }
    }

    pub fn push_row(&mut self, row: Vector) {
        debug_assert_eq!(row.len(), self.size);
        let dense = row.entries().nth(self.most_sparse_entries()).is_some();
        self.rows.push(if dense { Row::Dense(row) } else { Row::Sparse(row.entries().collect()) });
    }

    pub fn push_entries(&mut self, entries: Entries) {
        if entries.len() <= self.most_sparse_entries() {
            return self.rows.push(Row::Sparse(entries));
        }
        let mut row = Vector::zero(self.ring, self.size);
        entries.into_iter().for_each(|(column, value)| row.set(column, value));
        self.rows.push(Row::Dense(row));
    }

    /// A dense row costs about as much as one sparse entry for each vector register that it fills.
    fn most_sparse_entries(&self) -> usize {
        4 + self.size / if self.ring == Zmod::BINARY { 512 } else { 16 }
    }

    pub fn ring(&self) -> Zmod {
        self.ring
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn row(&self, index: usize) -> Entries {
        match &self.rows[index] {
            Row::Sparse(entries) => entries.clone(),
            Row::Dense(row) => row.entries().collect(),
        }
    }

    /// The product with a column.
    pub fn apply(&self, column: &Vector) -> Vector {
        let ring = self.ring;
        let product = |row: &Row| match row {
            Row::Dense(row) => row.dot(column),
            Row::Sparse(entries) if ring == Zmod::BINARY => {
                entries.iter().fold(0, |sum, &(index, _)| sum ^ column.get(index))
            }
            Row::Sparse(entries) => {
                entries.iter().fold(0, |sum, &(index, value)| ring.add(sum, ring.mul(value, column.get(index))))
            }
        };
        Vector::from_values(ring, self.rows.iter().map(product).collect())
    }
}
