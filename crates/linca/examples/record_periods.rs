//! The sizes at which rule 150 has a longer period than at any smaller size.

use linca::{BigUint, Boundary, Part, Query, Settings, System};

fn main() -> linca::Result<()> {
    let rule = System::rule(150, 1, Boundary::Null)?;
    let mut record = BigUint::ZERO;
    linca::sweep(&rule, 1..=200, &Query::only(&[Part::Period]), &Settings::default(), |row| {
        if *row.period()? > record {
            record = row.period()?.clone();
            println!("{:>3} cells: {record} ({})", row.system().cells(), row.status());
        }
        Ok(())
    })
}
