//! Maximum-length generators: finding them, checking them, and planning their hardware.

mod check;
pub(crate) mod circuit;
mod fix;
mod hybrid;
pub(crate) mod network;
mod phases;
mod primitive;
mod search;
mod shifter;
mod sieve;
mod spacing;
mod synthesis;

pub(crate) use check::Finding;
pub use check::{Check, check};
pub use circuit::Hardware;
pub use fix::Fix;
pub use phases::{Phases, phases};
pub use search::{Design, design, design_range};
pub use shifter::{PhaseShifter, phase_shifter};
pub use synthesis::{Synthesis, synthesize};

#[cfg(test)]
mod tests;
