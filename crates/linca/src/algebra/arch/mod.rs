//! What depends on the processor, chosen at run time. All `unsafe` code is here.
#![allow(unsafe_code)]

/// Runs `work`, an `#[inline(always)]` closure, compiled for the best instructions at hand.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// The name of the back end in use.
pub fn backend_name() -> &'static str {
    "portable"
}

/// Runs `test` once with each back end that this processor has.
#[cfg(test)]
pub fn on_each_backend(mut test: impl FnMut()) {
    test();
}

/// The carry-less product of two words.
pub fn word_product(a: u64, b: u64) -> u128 {
    (0..64).filter(|bit| a >> bit & 1 == 1).fold(0, |sum, bit| sum ^ u128::from(b) << bit)
}
