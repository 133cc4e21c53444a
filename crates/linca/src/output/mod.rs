//! Answers as text, JSON and tables.

mod analysis;
mod analysis_text;
mod check;
mod design;
mod hdl;
mod matrix;
mod printer;
mod readable;
mod sheet;
mod states;
mod table;

pub use hdl::{Language, Source, emit};
pub use matrix::{MatrixFormat, matrix_text};
pub use printer::{Answer, Format, Printer};

#[cfg(test)]
mod tests;
