//! Solves Lights Out: the buttons to press are a predecessor of the board.

use linca::{Boundary, Format, Printer, Settings, State, System};

fn main() -> linca::Result<()> {
    let cross = [vec![0, 1, 0], vec![1, 1, 1], vec![0, 1, 0]];
    let game = System::grid(&cross, (5, 5), 2, Boundary::Null)?;
    let all_lit = State::from_cells(&[1; 25], &game)?;
    let solutions = linca::preimages(&game, &all_lit, 4, &Settings::default())?;
    print!("{}", Printer::new(Format::Text).single(&solutions)?);
    Ok(())
}
