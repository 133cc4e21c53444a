//! Period and transient over a range of sizes. Each of linca's runs starts with nothing cached.

use std::ops::RangeInclusive;

use anyhow::Result;
use linca::{Boundary, Part, Query, Settings, System};

use crate::inputs::{binary_group_orders, group_orders};
use crate::peer::{Ntl, Program};
use crate::table::{Bar, Table};
use crate::timing::{Outcome, time};

const LARGEST: usize = 2400;

pub fn binary(ntl: &Ntl, table: &mut Table) -> Result<()> {
    let (peer, orders) = (ntl.compile("sweep")?, binary_group_orders(LARGEST / 2)?);
    for rule in [90, 150] {
        let ours = periods(&System::rule(rule, 1, Boundary::Null)?, 1..=LARGEST, 1)?;
        let theirs = peer.run(&format!("{rule} {LARGEST}\n{orders}"))?;
        table.compare(
            &format!("periods, rule {rule}, 1..{LARGEST} cells"),
            &ours,
            "NTL",
            &theirs,
            Some(Bar(25.0)),
        )?;
    }
    Ok(())
}

pub fn binary_against_pari(_: &Ntl, table: &mut Table) -> Result<()> {
    let ours = periods(&System::rule(90, 1, Boundary::Null)?, 1..=LARGEST, 1)?;
    // Each size's polynomial comes from the two before it.
    let minimal = "before = 0; current = Mod(1, 2); minimal(n) = [before, current] = [current, x * current + before]; current";
    let theirs = pari(2, 1..=LARGEST, LARGEST / 2, minimal)?;
    table.compare(&format!("periods, rule 90, 1..{LARGEST} cells"), &ours, "PARI/GP", &theirs, None)
}

pub fn ternary(_: &Ntl, table: &mut Table) -> Result<()> {
    let ours = periods(&System::weights(&[1, 0, 1], 1, 3, Boundary::Periodic)?, 3..=300, 1)?;
    let theirs = pari(
        3,
        3..=300,
        150,
        "minimal(n) = minpoly(Mod(Mod(1, 3) * (y + y^(n - 1)), Mod(1, 3) * (y^n - 1)), x)",
    )?;
    table.compare("periods, 1,0,1 mod 3, rings of 3..300 cells", &ours, "PARI/GP", &theirs, Some(Bar(3.0)))
}

pub fn threads(_: &Ntl, table: &mut Table) -> Result<()> {
    let system = System::rule(90, 1, Boundary::Null)?;
    for largest in [LARGEST, 4000] {
        let [one, two] = [1, 2].map(|threads| periods(&system, 1..=largest, threads));
        let job = format!("periods, rule 90, 1..{largest} cells, two threads");
        table.compare(&job, &two?, "one thread", &one?, Some(Bar(1.7)))?;
    }
    Ok(())
}

fn periods(system: &System, sizes: RangeInclusive<usize>, threads: usize) -> Result<Outcome> {
    let (seconds, answer) = time(|| -> linca::Result<String> {
        let (settings, mut rows) = (Settings::default().with_threads(threads)?, String::new());
        linca::sweep(system, sizes.clone(), &Query::only(&[Part::Period]), &settings, |row| {
            rows += &format!("{} {} {}\n", row.system().cells(), row.period()?, row.transient()?);
            linca::Result::Ok(())
        })?;
        Ok(rows)
    });
    Ok(Outcome { seconds, answer: answer? })
}

fn pari(prime: u32, sizes: RangeInclusive<usize>, largest_degree: usize, minimal: &str) -> Result<Outcome> {
    let mut orders = Vec::new();
    for order in group_orders(prime, largest_degree)? {
        let rows: Vec<String> =
            order.powers().iter().map(|(atom, exponent)| format!("[{}, {exponent}]", atom.value())).collect();
        orders.push(if rows.is_empty() {
            "factor(1)".into()
        } else {
            format!("matconcat([{}]~)", rows.join(", "))
        });
    }
    let (first, last, orders) = (sizes.start(), sizes.end(), orders.join(", "));
    Program::gp("periods")?
        .run(&format!("p = {prime}; sizes = [{first}..{last}]; orders = [{orders}];\n{minimal};"))
}
