//! Values as people write them. `docs/input.md` lists the spellings.
//!
//! Every parser takes comments, blank lines and line breaks, so a value may come from a file.
//! An ambiguous spelling gets an error that shows the right one.
//!
//! ```
//! use linca::parse;
//!
//! assert_eq!(parse::polynomial("1 + λ + λ⁴", 2)?, parse::polynomial("0x13", 2)?);
//! assert_eq!(parse::count("2^20 - 1")?, 1_048_575);
//! # Ok::<(), linca::Error>(())
//! ```

mod arithmetic;
mod clean;
mod decode;
mod fields;
mod labels;
mod lists;
mod literal;
mod market;
mod matrix;
mod polynomial;
mod rows;
mod scalars;
mod states;
mod table;
mod terms;
#[cfg(test)]
mod tests;

pub(super) use clean::plain;
pub use decode::text;
pub use lists::{hybrid, positions, primes, weights};
pub(super) use literal::unsigned;
pub use polynomial::{koopman, polynomial, polynomial_warning};
pub use scalars::{count, modulus, range, rule, size, steps};
pub use states::{responses, state};
