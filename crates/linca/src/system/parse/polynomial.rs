//! Polynomials as formulas, masks and lists of exponents.

use num_bigint::BigUint;

use super::clean::{unbracketed, value};
use super::literal::{in_radix, is_digits, is_number, prefixed};
use super::table::Table;
use super::terms::{check_degree, expand};
use crate::algebra::gf2::Gf2Poly;
use crate::algebra::matrix::Entries;
use crate::algebra::vector::Vector;
use crate::algebra::zmod::Zmod;
use crate::error::{Error, Result};
use crate::system::Polynomial;
use crate::system::build::ring_of;
use crate::system::message::{listed, quoted, shortened};

/// A polynomial modulo `modulus`: a formula in any one variable (`x^4 + x + 1`), a binary mask with its
/// leading term (`0x13`, `0b10011`), or exponents (`4,1,0`).
pub fn polynomial(text: &str, modulus: u32) -> Result<Polynomial> {
    let ring = ring_of(modulus)?;
    let value = value(text)?;
    let value = unbracketed(without_remarks(&value, modulus)?);
    if let Some(mask) = mask(value) {
        if ring != Zmod::BINARY {
            return Err(Error::input(format!(
                "the mask {} is binary, but the modulus is {modulus}: write a formula such as x^4 + x + 2",
                quoted(value)
            )));
        }
        return from_mask(&mask);
    }
    if is_digits(value) {
        return Err(bare_number(value));
    }
    let numbers = Table::list(text)
        .ok()
        .filter(|table| table.fields().nth(1).is_some() && table.fields().all(is_number));
    let terms = match numbers.filter(|_| !value.contains(['+', '-', '^']) || value.contains("e+")) {
        Some(table) => from_exponents(table.counts()?, ring)?,
        None => expand(value, ring)?,
    };
    let mut coefficients = Vector::zero(ring, terms.last().map_or(0, |(degree, _)| degree + 1));
    terms.into_iter().for_each(|(exponent, coefficient)| coefficients.set(exponent, coefficient));
    Ok(Polynomial(coefficients.to_poly()))
}

/// A binary polynomial in Philip Koopman's notation: a hex mask whose bit i is x^(i+1), with an implicit + 1.
/// So `0x9` is x^4 + x + 1. The `0x` may be left out, as in his tables.
pub fn koopman(text: &str) -> Result<Polynomial> {
    let value = value(text)?;
    let value = unbracketed(&value);
    let mask = mask(value).or_else(|| in_radix(value, 16).filter(|_| !value.contains(char::is_whitespace)));
    let mask = mask.filter(|mask| mask.bits() > 0);
    let mask = mask.ok_or_else(|| {
        Error::input(format!("{} is not a Koopman mask, such as 0x9 for x^4 + x + 1", quoted(value)))
    })?;
    from_mask(&(mask * 2u8 + 1u8))
}

/// A warning if `text` is a mask without a constant term, since that is probably a Koopman mask.
pub fn polynomial_warning(text: &str) -> Option<String> {
    let value = value(text).ok()?;
    let mask = mask(unbracketed(&value)).filter(|mask| !mask.bit(0))?;
    Some(format!(
        "{} has no constant term; if it is a Koopman mask with an implicit + 1, say so with --koopman, or write {}",
        quoted(&value),
        shortened(&koopman(text).ok()?.to_string()).replace("...", &format!("... (degree {})", mask.bits()))
    ))
}

fn mask(text: &str) -> Option<BigUint> {
    prefixed(text).and_then(|(radix, digits)| in_radix(digits, radix))
}

fn from_mask(mask: &BigUint) -> Result<Polynomial> {
    check_degree(mask.bits().saturating_sub(1) as usize)?;
    Ok(Polynomial(Gf2Poly::from_words(mask.to_u64_digits()).into()))
}

/// Drops a closing `= 0`, `(mod 2)` or `over GF(2)`.
fn without_remarks(text: &str, modulus: u32) -> Result<&str> {
    let mut formula = text;
    if let Some((before, remark)) = ["modulo", "mod", "over"].iter().find_map(|word| text.split_once(word)) {
        let named = remark.trim_matches(|c: char| !c.is_ascii_digit());
        if named != modulus.to_string() {
            let remark = quoted(&text[before.len()..]);
            return Err(Error::input(format!("the polynomial says {remark}, but the modulus is {modulus}")));
        }
        formula = before.trim_end_matches([' ', '(', ',']);
    }
    Ok(formula
        .rsplit_once('=')
        .filter(|(_, right)| right.trim() == "0")
        .map_or(formula, |(left, _)| left.trim()))
}

fn bare_number(digits: &str) -> Error {
    let shown = shortened(digits);
    let readings = if digits.bytes().all(|digit| digit <= b'1') {
        format!("0b{shown} for bits with the leading term first, or 0x{shown} for hex")
    } else {
        let decimal = digits.parse::<u128>().map(|number| format!("{number:#x} for that decimal number, "));
        format!("{}0x{shown} for hex, or 0o{shown} for octal", decimal.unwrap_or_default())
    };
    Error::input(format!(
        "the polynomial `{shown}` is ambiguous: write a formula such as x^4 + x + 1, {readings}"
    ))
}

fn from_exponents(exponents: Vec<usize>, ring: Zmod) -> Result<Entries> {
    let shown = listed(&exponents, ",");
    let mut sorted = exponents.clone();
    sorted.sort_unstable();
    let degree = check_degree(sorted[sorted.len() - 1])?;
    let repeats = sorted.windows(2).any(|pair| pair[0] == pair[1]);
    let in_order = exponents.is_sorted() || exponents.iter().rev().is_sorted();
    if repeats || !in_order && degree < ring.modulus() as usize {
        return Err(Error::input(format!(
            "`{shown}` looks like coefficients, whose order is ambiguous: write a formula such as x^4 + x + 1, \
             or its exponents, each once, such as 4,1,0"
        )));
    }
    if sorted[0] != 0 {
        let formula = listed(sorted.iter().rev().map(|exponent| format!("x^{exponent}")), " + ");
        return Err(Error::input(format!(
            "the exponents `{shown}` lack 0, which tables often leave out: write {shown},0 for a constant term, \
             or {formula} for none"
        )));
    }
    Ok(sorted.into_iter().map(|exponent| (exponent, 1)).collect())
}
