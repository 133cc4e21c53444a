//! Polynomials, matrices and integer factoring. Nothing here knows of automata.

pub mod random;
