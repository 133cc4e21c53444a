//! Systems from text, read by the same parsers as the command's.

use linca::{MatrixFormat, parse};
use pyo3::prelude::*;

use crate::error::{InputError, Outcome};

#[pyclass(frozen, module = "linca._native")]
pub struct System(pub linca::System);

#[pymethods]
impl System {
    #[staticmethod]
    fn rule(rule: &str, boundary: &str, cells: &str) -> Outcome<Self> {
        Ok(Self(linca::System::rule(parse::rule(rule)?, parse::count(cells)?, boundary.parse()?)?))
    }

    #[staticmethod]
    fn hybrid(rules: &str, boundary: &str) -> Outcome<Self> {
        Ok(Self(linca::System::hybrid(&parse::hybrid(rules)?, boundary.parse()?)?))
    }

    #[staticmethod]
    fn hybrid_at(positions: &str, boundary: &str, cells: &str) -> Outcome<Self> {
        Ok(Self(linca::System::hybrid_at(
            &parse::positions(positions)?,
            parse::count(cells)?,
            boundary.parse()?,
        )?))
    }

    #[staticmethod]
    fn weights(weights: &str, modulus: &str, boundary: &str, cells: &str) -> Outcome<Self> {
        let (modulus, boundary) = (parse::modulus(modulus)?, boundary.parse()?);
        Ok(Self(match (&parse::weights(weights)?[..], parse::size(cells)?) {
            (rows, (cells, None)) if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) => {
                linca::System::weights(&rows.concat(), cells, modulus, boundary)?
            }
            (rows, (height, width)) => {
                linca::System::grid(rows, (height, width.unwrap_or(height)), modulus, boundary)?
            }
        }))
    }

    #[staticmethod]
    fn lfsr(polynomial: &str, modulus: u32) -> Outcome<Self> {
        Ok(Self(linca::System::lfsr(&parse::polynomial(polynomial, modulus)?)?))
    }

    #[staticmethod]
    fn taps(taps: &str, xnor: bool) -> Outcome<Self> {
        Ok(Self(linca::System::taps(&parse::positions(taps)?, xnor)?))
    }

    #[staticmethod]
    fn matrix(python: Python<'_>, text: &str, modulus: &str) -> Outcome<Self> {
        Ok(Self(python.detach(|| linca::System::matrix_from_text(text, parse::modulus(modulus)?))?))
    }

    #[staticmethod]
    fn program(python: Python<'_>, source: &str, bits: &str) -> Outcome<Self> {
        Ok(Self(python.detach(|| linca::System::program(source, parse::count(bits)?))?))
    }

    fn cells(&self) -> usize {
        self.0.cells()
    }

    fn modulus(&self) -> u32 {
        self.0.modulus()
    }

    fn describe(&self) -> String {
        self.0.to_string()
    }

    fn matrix_text(&self, python: Python<'_>, layout: &str) -> Outcome<String> {
        let format = match layout {
            "rows" => MatrixFormat::Rows,
            "csv" => MatrixFormat::Csv,
            "mtx" => MatrixFormat::MatrixMarket,
            _ => {
                return Err(
                    InputError::new_err(format!("the layout is rows, csv or mtx, not {layout:?}")).into()
                );
            }
        };
        Ok(python.detach(|| linca::matrix_text(&self.0, format))?)
    }
}
