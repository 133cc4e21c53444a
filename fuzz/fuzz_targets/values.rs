//! Numbers, sizes and polynomials: no panic, and what is printed reads back the same.
#![no_main]

use linca::{Boundary, parse};

libfuzzer_sys::fuzz_target!(|input: (u8, &str)| {
    let (choice, text) = input;
    let modulus = [2, 3, 12, 1 << 31][usize::from(choice / 8 % 4)];
    match choice % 8 {
        0 => drop((parse::rule(text), parse::modulus(text), text.parse::<Boundary>())),
        1 => drop(parse::size(text)),
        2 => assert!(!parse::range(text).is_ok_and(|range| range.is_empty())),
        3 => {
            if let Ok(steps) = parse::steps(text)
                && steps.bits() < 1000
            {
                assert_eq!(parse::steps(&steps.to_string()), Ok(steps));
            }
        }
        4 => drop((parse::koopman(text), parse::polynomial_warning(text))),
        _ => {
            if let Ok(polynomial) = parse::polynomial(text, modulus)
                && (1..1000).contains(&polynomial.degree())
            {
                assert_eq!(parse::polynomial(&polynomial.to_string(), modulus), Ok(polynomial));
            }
        }
    }
});
