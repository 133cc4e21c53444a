//! Every stated limit on sizes and output. `docs/limits.md` lists them for users.

/// The most bits in a prime factor of a period for which every discrete logarithm is taken.
pub const LOGARITHM_PRIME_BITS: u64 = 50;
/// Past elements of this many bits, `LOGARITHM_PRIME_BITS` falls by 2 with each doubling. A coefficient
/// counts as 1 bit modulo 2, and as 32 otherwise.
pub const LOGARITHM_ELEMENT_BITS: usize = 1024;
