//! The decoding of files, lists, states and matrices: no panic, and a printed state reads back the same.
#![no_main]

use linca::{Boundary, System, parse};

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let (choice, bytes) = input;
    let Ok(text) = parse::text(bytes.to_vec()) else { return };
    let modulus = [2, 3, 12, 1 << 31][usize::from(choice / 8 % 4)];
    match choice % 8 {
        0 => drop(parse::hybrid(&text).and_then(|rules| System::hybrid(&rules, Boundary::Null))),
        1 => drop(parse::positions(&text).and_then(|taps| System::taps(&taps, false))),
        2 => {
            drop(parse::weights(&text).and_then(|rows| System::grid(&rows, (2, 3), modulus, Boundary::Null)))
        }
        3 => drop((parse::primes(&text), parse::responses(&text, 4))),
        4 => {
            let system = System::grid(&[vec![1]], (2, 3), modulus, Boundary::Null).unwrap();
            if let Ok(state) = parse::state(&text, &system) {
                assert_eq!(parse::state(&state.to_string(), &system), Ok(state));
            }
        }
        5 => drop(System::matrix_from_text(&text, modulus)),
        _ => {
            let format = ["coordinate integer", "array real", "coordinate pattern"][usize::from(choice % 3)];
            let symmetry = ["general", "symmetric", "skew-symmetric"][usize::from(choice / 3 % 3)];
            drop(System::matrix_from_text(
                &format!("%%MatrixMarket matrix {format} {symmetry}\n{text}"),
                modulus,
            ));
        }
    }
});
