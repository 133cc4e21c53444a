//! Integers in factored form, and the factors of p^d - 1, from which every order comes.

mod factored;
mod factorer;
mod primality;
mod word;

pub use factored::{Atom, Factored};
pub use factorer::Factorer;
pub use primality::is_prime;
pub use word::prime_powers;
