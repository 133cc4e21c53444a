//! Exact orbit structure of finite linear cellular automata.

mod algebra;
mod error;
mod limits;
mod watch;

pub use error::{Error, ErrorKind, Result};
pub use watch::Progress;
