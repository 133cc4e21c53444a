//! Answers as text, JSON and tables.

mod analysis;
mod analysis_text;
mod check;
mod design;
mod hdl;
mod matrix;
mod picture;
mod printer;
mod readable;
mod report;
mod sheet;
mod states;
mod table;

pub use hdl::{Language, Source, emit};
pub use matrix::{MatrixFormat, matrix_text};
pub use picture::{
    Picture, draw_graph, draw_periods, draw_spacetime, draw_spectrum, graph_dot, spacetime_text,
};
pub use printer::{Answer, Format, Printer};
pub use report::report;

#[cfg(test)]
mod tests;
