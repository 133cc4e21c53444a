//! Mirror symmetry of a state. A symmetric rule keeps it, and so confines the state to a smaller space.

use crate::algebra::vector::Vector;
use crate::system::{Boundary, System};

pub fn of(system: &System, state: &Vector) -> Option<&'static str> {
    let boundary = system.boundary()?;
    let cells: Vec<u32> = state.values().collect();
    let Some((_, columns)) = system.grid_shape() else {
        let mirrored: Vec<u32> = cells.iter().rev().copied().collect();
        let symmetric = cells == mirrored || boundary == Boundary::Periodic && is_rotation(&cells, &mirrored);
        return symmetric.then_some("mirror");
    };
    let left_right = cells.chunks(columns).all(|row| row.iter().eq(row.iter().rev()));
    match (left_right, cells.chunks(columns).eq(cells.chunks(columns).rev())) {
        (true, true) => Some("both"),
        (true, false) => Some("left-right"),
        (false, true) => Some("top-bottom"),
        (false, false) => None,
    }
}

/// Through text, whose search takes linear time.
fn is_rotation(a: &[u32], b: &[u32]) -> bool {
    let text = |cells: &[u32]| cells.iter().map(|cell| format!("<{cell}>")).collect::<String>();
    text(a).repeat(2).contains(&text(b))
}
