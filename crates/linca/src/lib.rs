//! Exact orbit structure of finite linear cellular automata.

mod algebra;
mod error;
mod limits;
mod system;
mod watch;

pub use error::{Error, ErrorKind, Result};
pub use system::{Boundary, Polynomial, State, System, parse};
pub use watch::Progress;
