//! Binary powers on a ring, as rotated XORs of packed words.
//!
//! A short ring would spend its time entering and leaving loops, so up to eight exponents run at once, with their words
//! interleaved: one in each lane of a vector register. A long ring fills the registers by itself.

use num_bigint::BigUint;

use super::multiplier::{Multiplier, STAGE, residue};
use crate::algebra::arch::{self, BLOCK, Backend, dispatch};
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::watch::Watch;

/// Past this, skipping an exponent's zero bits saves more than the lanes do.
const MOST_WORDS_IN_LANES: usize = 96;

/// `step` has at least one term.
pub fn powers(step: &Multiplier, start: &[u64], exponents: &[BigUint], watch: &Watch) -> Result<Vec<Vector>> {
    let mut states = Vec::with_capacity(exponents.len());
    for batch in exponents.chunks(if start.len() <= MOST_WORDS_IN_LANES { BLOCK } else { 1 }) {
        let run = match batch.len() {
            1 => run::<1>,
            2..=4 => run::<4>,
            _ => run::<BLOCK>,
        };
        states.extend(run(step, start, batch, watch)?);
    }
    Ok(states)
}

fn run<const LANES: usize>(
    step: &Multiplier,
    start: &[u64],
    exponents: &[BigUint],
    watch: &Watch,
) -> Result<Vec<Vector>> {
    let (len, words) = (step.len, start.len());
    let size = (words * LANES).next_multiple_of(BLOCK) + 4 * BLOCK;
    let mut memory = vec![0; 2 * size + BLOCK];
    // Aligned, so that a register never straddles two cache lines.
    let skip = memory.as_ptr().align_offset(size_of::<[u64; BLOCK]>()) % BLOCK;
    let (state, next) = memory[skip..].split_at_mut(size);
    state[BLOCK..].chunks_mut(LANES).zip(start).for_each(|(lanes, &word)| lanes.fill(word));
    // The first term is a mere rotation. Taking it out of the product saves one rotated XOR for every bit.
    let common = step.terms[0].0;
    let shifts = step.terms[1..].iter().map(|(shift, _)| (shift + len - common) % len).collect();
    let mut rings = Rings::<LANES> { len, state, next, shifts };
    let mut digits: Vec<_> = exponents.iter().map(BigUint::iter_u64_digits).collect();
    let bits =
        exponents.iter().map(BigUint::bits).max().filter(|_| step.terms.len() > 1).unwrap_or(0) as usize;
    for done in (0..bits).step_by(64) {
        watch.report(STAGE, done, bits)?;
        let mut digit = [0; BLOCK];
        digit.iter_mut().zip(&mut digits).for_each(|(digit, digits)| *digit = digits.next().unwrap_or(0));
        dispatch!(|cpu| rings.multiply(cpu, digit, (bits - done).min(64)));
    }
    let finish = |(lane, exponent): (usize, &BigUint)| {
        let state = Vector::from_words(
            rings.state[BLOCK + lane..].iter().step_by(LANES).take(words).copied().collect(),
            len,
        );
        if common == 0 {
            return state;
        }
        let turn = residue(exponent, len) * common % len;
        let mut turned = Vector::zero(step.field, len);
        turned.add_rotated(&state, turn, 1);
        turned
    };
    Ok(exponents.iter().enumerate().map(finish).collect())
}

/// Word i of lane j is at `BLOCK + i * LANES + j`. All around the `len` bits are zeros.
struct Rings<'a, const LANES: usize> {
    len: usize,
    state: &'a mut [u64],
    next: &'a mut [u64],
    shifts: Vec<usize>,
}

impl<const LANES: usize> Rings<'_, LANES> {
    /// Multiplies each lane by the step to the power of its digit, and raises the step to the power 2^`bits`.
    #[inline(always)]
    fn multiply<B: Backend>(&mut self, _: B, digit: [u64; BLOCK], bits: usize) {
        for bit in 0..bits {
            if LANES > 1 || digit[0] >> bit & 1 == 1 {
                let mask: [u64; BLOCK] =
                    std::array::from_fn(|lane| (digit[lane % LANES] >> bit & 1).wrapping_neg());
                self.add_rotations::<B::Vector>(arch::Factor::load(&mask));
            }
            for shift in &mut self.shifts {
                *shift = (2 * *shift).min((2 * *shift).wrapping_sub(self.len));
            }
        }
    }

    #[inline(always)]
    fn add_rotations<V: arch::Vector>(&mut self, mask: V) {
        let words = self.len.div_ceil(64);
        let (state, next, end) = (&*self.state, &mut *self.next, BLOCK + words * LANES);
        for (term, &shift) in self.shifts.iter().enumerate() {
            // The ring wraps round inside the word at `seam`, which gets bits from both of its ends.
            let wrap = (self.len - shift).div_ceil(64);
            let seam = BLOCK + (wrap - 1) * LANES;
            let own = |from: usize| (term == 0).then(|| &state[from..]);
            let (head, tail) = (&state[BLOCK + shift / 64 * LANES..], &state[BLOCK - LANES..]);
            let (down, up) = ((shift % 64) as u32, (64 * wrap + shift - self.len) as u32);
            let covered =
                |from: usize, to: usize| from..from + to.saturating_sub(from).next_multiple_of(BLOCK);
            add_shifted::<V, LANES>(&mut next[covered(BLOCK, seam + BLOCK)], own(BLOCK), head, down, mask);
            add_shifted::<V, LANES>(&mut next[seam..seam + BLOCK], None, tail, up, mask);
            add_shifted::<V, LANES>(
                &mut next[covered(seam + BLOCK, end)],
                own(seam + BLOCK),
                &tail[BLOCK..],
                up,
                mask,
            );
        }
        let (spare, last) = ((64 * words - self.len) as u32, end - LANES);
        if LANES < BLOCK {
            next[last..end].iter_mut().for_each(|word| *word = *word << spare >> spare);
            V::splat(0).store(&mut next[end..]);
        } else {
            V::load(&next[last..]).shl(spare).shr(spare).store(&mut next[last..]);
        }
        std::mem::swap(&mut self.state, &mut self.next);
    }
}

/// `sum = own ^ (source >> bits) & mask`, where no `own` means `sum` itself.
#[inline(always)]
fn add_shifted<V: arch::Vector, const LANES: usize>(
    sum: &mut [u64],
    own: Option<&[u64]>,
    source: &[u64],
    bits: u32,
    mask: V,
) {
    let (lows, highs) = (&source[..sum.len()], &source[LANES..][..sum.len()]);
    let own = own.map(|own| &own[..sum.len()]);
    let mut above = V::load(source);
    for (index, sum) in sum.chunks_exact_mut(BLOCK).enumerate() {
        let low = if LANES == BLOCK { above } else { V::load(&lows[index * BLOCK..][..BLOCK]) };
        above = V::load(&highs[index * BLOCK..][..BLOCK]);
        let before = V::load(own.map_or(&*sum, |own| &own[index * BLOCK..][..BLOCK]));
        (before ^ (low.shr(bits) ^ above.shl(64 - bits)).and(mask)).store(sum);
    }
}
