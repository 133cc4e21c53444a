//! The search for maximal 90/150 automata over a range of sizes.

use std::ops::RangeInclusive;

use anyhow::Result;
use linca::Settings;

use crate::inputs::binary_group_orders;
use crate::peer::Ntl;
use crate::table::{Row, Table};
use crate::timing::{Outcome, time};

pub fn run(ntl: &Ntl, table: &mut Table) -> Result<()> {
    let peer = ntl.compile("design")?;
    for (smallest, largest) in [(2, 500), (501, 1206)] {
        let job = format!("design, {smallest}..{largest} cells");
        let input = format!("{smallest} {largest}\n{}", binary_group_orders(largest)?);
        table.compare(Row::against_ntl(&job, 5.0), || designs(smallest..=largest), || peer.run(&input))?;
    }
    Ok(())
}

fn designs(sizes: RangeInclusive<usize>) -> Result<Outcome> {
    let (seconds, answer) = time(|| -> linca::Result<String> {
        let mut rows = String::new();
        linca::design_range(sizes.clone(), 1, &Settings::default().with_threads(1)?, |design| {
            rows += &format!("{} {:?}\n", design.cells(), design.positions());
            linca::Result::Ok(())
        })?;
        Ok(rows)
    });
    Ok(Outcome { seconds, answer: answer? })
}
