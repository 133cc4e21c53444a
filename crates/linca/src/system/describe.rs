//! A system in words.

use std::fmt;

use super::message::{counted, listed, shortened};
use super::{Kind, System};

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.described(&match self.grid_shape() {
            Some((rows, columns)) => format!(", {rows}x{columns} cells"),
            None => format!(", {}", counted(self.cells(), "cell")),
        }))
    }
}

impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "System({self})")
    }
}

impl System {
    /// The description without the size.
    pub(crate) fn family(&self) -> String {
        self.described("")
    }

    fn described(&self, size: &str) -> String {
        let (name, boundary) = match self.kind() {
            Kind::Rule { rule, boundary, .. } => (format!("rule {rule}"), Some(boundary)),
            Kind::Hybrid { positions: Some(positions), boundary, .. } if !positions.is_empty() => {
                (format!("hybrid with rule 150 at {}", listed(positions, ",")), Some(boundary))
            }
            Kind::Hybrid { rules, boundary, .. } if rules.iter().all(|rule| matches!(rule, 90 | 150)) => (
                format!("hybrid {}", listed(rules.iter().map(|&rule| u8::from(rule == 150)), "")),
                Some(boundary),
            ),
            Kind::Hybrid { rules, boundary, .. } => {
                (format!("hybrid {}", listed(rules, ",")), Some(boundary))
            }
            Kind::Weights { stencil, boundary, .. } => (
                format!("weights {}", listed(stencil.iter().map(|row| listed(row, ",")), ";")),
                Some(boundary),
            ),
            Kind::Galois { polynomial } => {
                (format!("Galois register {}", shortened(&polynomial.to_string())), None)
            }
            Kind::Fibonacci { taps, xnor } => {
                (format!("Fibonacci register with {} taps {}", gate(*xnor), listed(taps, ",")), None)
            }
            Kind::Matrix(_) => ("matrix".into(), None),
            Kind::Program(program) => (
                format!(
                    "program on {}",
                    counted(program.variables.len(), &format!("{}-bit word", program.bits))
                ),
                None,
            ),
        };
        let modulus =
            if self.modulus() == 2 { String::new() } else { format!(", modulus {}", self.modulus()) };
        let boundary = boundary.map_or_else(String::new, |boundary| format!(", {boundary} boundary"));
        format!("{name}{size}{modulus}{boundary}")
    }

    /// A sentence on how the cells of a register, matrix or program are numbered and move.
    pub(crate) fn convention(&self) -> Option<String> {
        Some(match self.kind() {
            Kind::Rule { .. } | Kind::Hybrid { .. } | Kind::Weights { .. } => return None,
            Kind::Galois { .. } => format!(
                "Galois form: cell i is the coefficient of x^(i-1), and a step multiplies by x modulo the \
                 polynomial, so cell i moves to cell i+1 and cell {} is fed back.",
                self.cells()
            ),
            Kind::Fibonacci { taps, xnor } => format!(
                "Fibonacci form, as in XAPP052: cells count from 1, cell i moves to cell i+1, and cell 1 gets \
                 the {} of cells {}.",
                gate(*xnor),
                listed(taps, ", ")
            ),
            Kind::Matrix(_) => {
                "The state is a column, multiplied by the matrix from the left: row i gives the new cell i."
                    .into()
            }
            Kind::Program(program) => format!(
                "The state is {}, in this order, with {} each; cell 1 is bit 0, the lowest, of {}.",
                listed(&program.variables, ", "),
                counted(program.bits, "bit"),
                shortened(&program.variables[0])
            ),
        })
    }
}

fn gate(xnor: bool) -> &'static str {
    if xnor { "XNOR" } else { "XOR" }
}
