//! The order of a step on one state of a ring, by trying to remove each factor of p^s - 1.

use num_bigint::BigUint;

use super::multiplier::Multiplier;
use super::screen;
use crate::algebra::integer::{Atom, Factored};
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::settings::Settings;

/// `start` returns to itself after p^`degree` - 1 steps. This is the least number that does so.
/// It is known to be a multiple of `divisor`.
pub fn on(
    step: &Multiplier,
    start: &Vector,
    degree: usize,
    divisor: &Factored,
    settings: &Settings,
) -> Result<Factored> {
    if start.is_zero() {
        return Ok(Factored::one());
    }
    settings.factorer().order_dividing(step.field.modulus(), degree, settings.watch(), |multiple| {
        let mut powers = multiple.powers().to_vec();
        let mut value = multiple.value();
        let may_fall = |(atom, exponent): &(Atom, u32)| *exponent > divisor.exponent_of(atom);
        let mut open: Vec<usize> = (0..powers.len()).filter(|&index| may_fall(&powers[index])).collect();
        while !open.is_empty() {
            let exponents: Vec<BigUint> =
                open.iter().map(|&index| &value / powers[index].0.value()).collect();
            let screened = screen::may_return(step, start, &exponents, settings.watch())?;
            let candidates =
                open.into_iter().zip(exponents).zip(screened).filter(|&(_, may_return)| may_return);
            let (indices, exponents): (Vec<usize>, Vec<BigUint>) =
                candidates.map(|(candidate, _)| candidate).unzip();
            let ends = step.powers(start, &exponents, settings.watch())?;
            open = indices
                .into_iter()
                .zip(ends)
                .filter(|(_, end)| end == start)
                .map(|(index, _)| index)
                .collect();
            for &index in &open {
                value /= powers[index].0.value();
                powers[index].1 -= 1;
            }
            open.retain(|&index| may_fall(&powers[index]));
        }
        Ok(Factored::from_powers(powers))
    })
}
