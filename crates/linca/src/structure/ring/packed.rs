//! Binary powers on a ring, as rotated XORs of packed words.
//!
//! A short ring would spend its time entering and leaving loops, so eight exponents run at once, one in each
//! lane of a vector register. A long ring fills the registers by itself.

use num_bigint::BigUint;

use super::multiplier::{Multiplier, STAGE};
use crate::algebra::arch::vectorized;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::watch::Watch;

const LANES: usize = 8;
/// Past this, skipping an exponent's zero bits saves more than the lanes do.
const MOST_WORDS_IN_LANES: usize = 96;

/// Word i of every lane, aligned so that a register never straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Wide([u64; LANES]);

trait Lanes: Copy {
    const COUNT: usize;
    fn from_fn(word: impl FnMut(usize) -> u64) -> Self;
    fn lane(&self, index: usize) -> u64;
}

impl Lanes for Wide {
    const COUNT: usize = LANES;

    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> u64) -> Self {
        let mut words = [0; LANES];
        for (lane, slot) in words.iter_mut().enumerate() {
            *slot = word(lane);
        }
        Self(words)
    }

    #[inline(always)]
    fn lane(&self, index: usize) -> u64 {
        self.0[index]
    }
}

impl Lanes for u64 {
    const COUNT: usize = 1;

    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> u64) -> Self {
        word(0)
    }

    #[inline(always)]
    fn lane(&self, _: usize) -> u64 {
        *self
    }
}

/// `step` has at least one term.
pub fn powers(step: &Multiplier, start: &[u64], exponents: &[BigUint], watch: &Watch) -> Result<Vec<Vector>> {
    let mut states = Vec::with_capacity(exponents.len());
    for batch in exponents.chunks(LANES) {
        if batch.len() > 2 && start.len() <= MOST_WORDS_IN_LANES {
            states.extend(run::<Wide>(step, start, batch, watch)?);
        } else {
            for exponent in batch.chunks(1) {
                states.extend(run::<u64>(step, start, exponent, watch)?);
            }
        }
    }
    Ok(states)
}

fn run<L: Lanes>(
    step: &Multiplier,
    start: &[u64],
    exponents: &[BigUint],
    watch: &Watch,
) -> Result<Vec<Vector>> {
    let len = step.len;
    // The first term is a mere rotation. Taking it out of the product saves one rotated XOR for every bit.
    let common = step.terms[0].0;
    let mut shifts: Vec<usize> =
        step.terms[1..].iter().map(|(shift, _)| (shift + len - common) % len).collect();
    let padded = [0].iter().chain(start).chain(&[0]);
    let mut state: Vec<L> = padded.map(|&word| L::from_fn(|_| word)).collect();
    let mut before = state.clone();
    let digits: Vec<Vec<u64>> = exponents.iter().map(BigUint::to_u64_digits).collect();
    let bits = exponents.iter().map(BigUint::bits).max().unwrap_or(0) as usize;
    for place in 0..bits.div_ceil(64) {
        watch.report(STAGE, 64 * place, bits)?;
        let digit =
            L::from_fn(|lane| digits.get(lane).and_then(|digits| digits.get(place)).copied().unwrap_or(0));
        let count = (bits - 64 * place).min(64);
        vectorized(
            #[inline(always)]
            || multiply_by_digit(&mut state, &mut before, len, &mut shifts, digit, count),
        );
    }
    let finish = |(lane, exponent): (usize, &BigUint)| {
        let state = Vector::from_words(state[1..].iter().map(|word| word.lane(lane)).collect(), len);
        let turn = (exponent % len).iter_u64_digits().next().unwrap_or(0) as usize * common % len;
        let mut turned = Vector::zero(step.field, len);
        turned.add_rotated(&state, turn, 1);
        turned
    };
    Ok(exponents.iter().enumerate().map(finish).collect())
}

/// `state` has a zero word at each end.
#[inline(always)]
fn multiply_by_digit<L: Lanes>(
    state: &mut [L],
    before: &mut [L],
    len: usize,
    shifts: &mut [usize],
    digit: L,
    bits: usize,
) {
    let words = len.div_ceil(64);
    let top = u64::MAX >> (64 * words - len);
    for bit in 0..bits {
        let mask = L::from_fn(|lane| (digit.lane(lane) >> bit & 1).wrapping_neg());
        if L::COUNT > 1 || mask.lane(0) != 0 {
            before.copy_from_slice(state);
            for &shift in shifts.iter() {
                add_shifted(&mut state[1..=words], &before[1 + shift / 64..], shift % 64, mask);
                let wrap = (len - shift).div_ceil(64);
                add_shifted(&mut state[wrap..=words], before, 64 * wrap + shift - len, mask);
            }
            state[words] = L::from_fn(|lane| state[words].lane(lane) & top);
        }
        for shift in shifts.iter_mut() {
            *shift = (2 * *shift).min((2 * *shift).wrapping_sub(len));
        }
    }
}

/// `target ^= (source >> bits) & mask`, for fewer than 64 bits.
#[inline(always)]
fn add_shifted<L: Lanes>(target: &mut [L], source: &[L], bits: usize, mask: L) {
    for ((target, low), high) in target.iter_mut().zip(source).zip(&source[1..]) {
        let shifted = |lane| low.lane(lane) >> (bits & 63) | (high.lane(lane) << 1) << (!bits & 63);
        *target = L::from_fn(|lane| target.lane(lane) ^ shifted(lane) & mask.lane(lane));
    }
}
