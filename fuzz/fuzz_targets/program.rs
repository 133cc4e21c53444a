//! Programs: no panic, and the state is made of whole words.
#![no_main]

use linca::System;

libfuzzer_sys::fuzz_target!(|input: (u8, &str)| {
    let (choice, source) = input;
    let bits = [1, 7, 32, 64, 130][usize::from(choice % 5)];
    if let Ok(system) = System::program(source, bits) {
        assert!(system.cells() > 0 && system.cells().is_multiple_of(bits), "{system}");
    }
});
