//! The search for maximal 90/150 automata over a range of sizes.

use anyhow::Result;
use linca::Settings;

use crate::inputs::binary_group_orders;
use crate::peer::Ntl;
use crate::table::{Bar, Table};
use crate::timing::{Outcome, time};

pub fn run(ntl: &Ntl, table: &mut Table) -> Result<()> {
    let peer = ntl.compile("design")?;
    for (smallest, largest) in [(2, 500), (501, 1206)] {
        let (seconds, answer) = time(|| -> linca::Result<String> {
            let mut rows = String::new();
            linca::design_range(smallest..=largest, 1, &Settings::default().with_threads(1)?, |design| {
                rows += &format!("{} {:?}\n", design.cells(), design.positions());
                linca::Result::Ok(())
            })?;
            Ok(rows)
        });
        let theirs = peer.run(&format!("{smallest} {largest}\n{}", binary_group_orders(largest)?))?;
        let job = format!("design, {smallest}..{largest} cells");
        table.compare(&job, &Outcome { seconds, answer: answer? }, "NTL", &theirs, Some(Bar(5.0)))?;
    }
    Ok(())
}
