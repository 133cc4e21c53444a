//! The primality test.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::word;

pub fn is_prime(n: &BigUint) -> bool {
    match n.to_u64() {
        Some(n) => word::is_prime(n),
        None => [2u8, 3, 5, 7].iter().all(|&base| BigUint::from(base).modpow(&(n - 1u8), n).is_one()),
    }
}
