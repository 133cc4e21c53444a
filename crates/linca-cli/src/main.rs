//! The `linca` command.

fn main() {}
