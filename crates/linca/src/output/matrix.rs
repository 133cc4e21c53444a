//! The transfer matrix as a file that `System::matrix_from_text` reads back.

use crate::error::{Error, Result};
use crate::limits;
use crate::orbits::not_linear;
use crate::system::System;

/// The layout of a matrix file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatrixFormat {
    /// Rows of numbers with spaces between them.
    Rows,
    /// Rows of numbers with commas between them.
    Csv,
    /// Matrix Market coordinates, which hold the nonzero entries alone.
    MatrixMarket,
}

/// The matrix of the linear part of `system`. The state, a column, is multiplied by it.
pub fn matrix_text(system: &System, format: MatrixFormat) -> Result<String> {
    if !system.is_affine() {
        return not_linear();
    }
    let cells = system.cells();
    let allow = |bytes: usize| {
        let hint = if format == MatrixFormat::MatrixMarket {
            "fewer cells"
        } else {
            "Matrix Market (.mtx), which is sparse"
        };
        let refusal = || {
            Error::limit(format!(
                "the matrix would take more than {} MB; try {hint}",
                limits::MATRIX_FILE_BYTES >> 20
            ))
        };
        if bytes <= limits::MATRIX_FILE_BYTES { Ok(()) } else { Err(refusal()) }
    };
    let mut text = String::new();
    if format == MatrixFormat::MatrixMarket {
        let line_bytes = 2 * cells.to_string().len() + 4;
        allow(cells.saturating_mul(system.row(cells / 2).len().max(1) * line_bytes))?;
        let mut count = 0;
        for row in 0..cells {
            for (column, value) in system.row(row) {
                text += &format!("{} {} {value}\n", row + 1, column + 1);
                count += 1;
            }
            allow(text.len())?;
        }
        text.insert_str(
            0,
            &format!("%%MatrixMarket matrix coordinate integer general\n{cells} {cells} {count}\n"),
        );
        return Ok(text);
    }
    allow(cells.saturating_mul(2 * cells))?;
    let zero = if format == MatrixFormat::Csv { "0," } else { "0 " };
    for row in 0..cells {
        let mut next = 0;
        for (column, value) in system.row(row) {
            text += &format!("{}{value}{}", zero.repeat(column - next), &zero[1..]);
            next = column + 1;
        }
        text += &zero.repeat(cells - next);
        text.replace_range(text.len() - 1.., "\n");
    }
    Ok(text)
}
