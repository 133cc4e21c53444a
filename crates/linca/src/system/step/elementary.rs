//! Binary lines of radius 1, in one pass over the words of the state.

use crate::algebra::arch::vectorized;
use crate::algebra::bits::low_mask;
use crate::algebra::vector::Vector;
use crate::system::Boundary;
use crate::system::rule::AffineRule;

/// The weights of a hybrid, one bit for each cell.
pub struct Masks {
    centre: Vec<u64>,
    /// Left and right. None when all are 1, as in a 90/150 hybrid.
    sides: Option<[Vec<u64>; 2]>,
}

impl Masks {
    pub fn new(rules: &[u8]) -> Self {
        // A weight is what its neighbour alone changes in the result.
        let weight = |rule: u8, neighbourhood: u8| u64::from((rule >> neighbourhood ^ rule) & 1);
        let mask = |neighbourhood| {
            let pack = |rules: &[u8]| {
                rules.iter().rev().fold(0, |word, &rule| word << 1 | weight(rule, neighbourhood))
            };
            rules.chunks(64).map(pack).collect()
        };
        let both_sides = rules.iter().all(|&rule| weight(rule, 4) & weight(rule, 1) == 1);
        Self { centre: mask(2), sides: (!both_sides).then(|| [mask(4), mask(1)]) }
    }

    pub fn step(&self, boundary: Boundary, state: &Vector, next: &mut Vector) {
        let centres = self.centre.iter();
        match &self.sides {
            None => sweep(boundary, state, next, centres, |mask, [left, centre, right]| {
                left ^ centre & mask ^ right
            }),
            Some([lefts, rights]) => {
                let masks = lefts.iter().zip(centres).zip(rights);
                sweep(boundary, state, next, masks, |((l, c), r), [left, centre, right]| {
                    left & l ^ centre & c ^ right & r
                });
            }
        }
    }
}

/// One step of any Wolfram rule.
pub fn uniform(rule: u8, boundary: Boundary, state: &Vector, next: &mut Vector) {
    let spread = |bit: u32| u64::from(bit).wrapping_neg();
    let words = 0..state.len().div_ceil(64);
    if let Some(AffineRule { weights, complemented: false }) = AffineRule::of(rule) {
        let [l, c, r] = weights.map(spread);
        return sweep(boundary, state, next, words, move |_, [left, centre, right]| {
            left & l ^ centre & c ^ right & r
        });
    }
    let table: [u64; 8] = std::array::from_fn(|neighbourhood| spread(u32::from(rule >> neighbourhood & 1)));
    sweep(boundary, state, next, words, move |_, [left, centre, right]| {
        let choose = |bit: u64, zero: u64, one: u64| zero & !bit | one & bit;
        let by_right = |index: usize| choose(right, table[index], table[index + 1]);
        choose(left, choose(centre, by_right(0), by_right(2)), choose(centre, by_right(4), by_right(6)))
    });
}

/// Sets each word of `next` to `rule` of that word's item of `masks`, and of its cells' neighbourhoods.
#[inline(always)]
fn sweep<M>(
    boundary: Boundary,
    state: &Vector,
    next: &mut Vector,
    mut masks: impl DoubleEndedIterator<Item = M>,
    rule: impl Fn(M, [u64; 3]) -> u64 + Copy,
) {
    let (Vector::Bits { words, len }, Vector::Bits { words: next, .. }) = (state, next) else {
        unreachable!("rules are binary")
    };
    let ghost = |index: isize| boundary.fold(index, *len).map_or(0, |cell| u64::from(state.get(cell)));
    let around =
        |before: u64, word: u64, after: u64| [word << 1 | before >> 63, word, word >> 1 | after << 63];
    let (last, top_bit) = (words.len() - 1, (len - 1) % 64);
    let before_first = ghost(-1) << 63;
    if let Some(mask) = masks.next_back() {
        let [left, centre, right] =
            around(if last == 0 { before_first } else { words[last - 1] }, words[last], 0);
        next[last] =
            rule(mask, [left, centre, right | ghost(*len as isize) << top_bit]) & low_mask(top_bit + 1);
    }
    let Some(mask) = masks.next() else { return };
    next[0] = rule(mask, around(before_first, words[0], words[1]));
    let neighbourhoods = words.iter().zip(&words[1..]).zip(&words[2..]);
    let inner = &mut next[1..last];
    vectorized(
        #[inline(always)]
        move || {
            for ((next, mask), ((&before, &word), &after)) in inner.iter_mut().zip(masks).zip(neighbourhoods)
            {
                *next = rule(mask, around(before, word, after));
            }
        },
    );
}
