//! Period and transient over a range of sizes. Each of linca's runs starts with nothing cached.

use std::ops::RangeInclusive;

use anyhow::Result;
use linca::{Boundary, Part, Query, Settings, System};

use crate::inputs::{binary_group_orders, group_orders};
use crate::peer::{Ntl, Program};
use crate::table::{Row, Table};
use crate::timing::{Outcome, time};

const LARGEST: usize = 2400;

pub fn binary(ntl: &Ntl, table: &mut Table) -> Result<()> {
    let (peer, orders) = (ntl.compile("sweep")?, binary_group_orders(LARGEST / 2)?);
    for rule in [90, 150] {
        let system = System::rule(rule, 1, Boundary::Null)?;
        table.compare(
            Row::against_ntl(&format!("periods, rule {rule}, 1..{LARGEST} cells"), 25.0),
            || periods(&system, 1..=LARGEST, 1),
            || peer.run(&format!("{rule} {LARGEST}\n{orders}")),
        )?;
    }
    Ok(())
}

pub fn binary_against_pari(_: &Ntl, table: &mut Table) -> Result<()> {
    let ours = periods(&System::rule(90, 1, Boundary::Null)?, 1..=LARGEST, 1)?;
    // Each size's polynomial comes from the two before it.
    let minimal = "before = 0; current = Mod(1, 2); minimal(n) = [before, current] = [current, x * current + before]; current";
    let theirs = pari(2, 1..=LARGEST, LARGEST / 2, minimal)?;
    let job = format!("periods, rule 90, 1..{LARGEST} cells");
    table.add(Row { job: &job, peer: "PARI/GP", bar: None }, &ours, &theirs)
}

pub fn ternary(_: &Ntl, table: &mut Table) -> Result<()> {
    let ours = periods(&System::weights(&[1, 0, 1], 1, 3, Boundary::Periodic)?, 3..=300, 1)?;
    let theirs = pari(
        3,
        3..=300,
        150,
        "minimal(n) = minpoly(Mod(Mod(1, 3) * (y + y^(n - 1)), Mod(1, 3) * (y^n - 1)), x)",
    )?;
    let job = "periods, 1,0,1 mod 3, rings of 3..300 cells";
    table.add(Row { job, peer: "PARI/GP", bar: Some(3.0) }, &ours, &theirs)
}

pub fn threads(_: &Ntl, table: &mut Table) -> Result<()> {
    let system = System::rule(90, 1, Boundary::Null)?;
    let on = |threads, largest| periods(&system, 1..=largest, threads);
    for largest in [LARGEST, 4000, 10_000] {
        let job = format!("periods, rule 90, 1..{largest} cells, two threads");
        let row = Row { job: &job, peer: "one thread", bar: Some(1.7) };
        table.compare(row, || on(2, largest), || on(1, largest))?;
    }
    // What two threads can gain at most on this machine, where they share nothing.
    let side_by_side = || {
        let (seconds, _) = time(|| {
            std::thread::scope(|scope| {
                [(); 2].map(|()| scope.spawn(|| rows(&system, 1..=LARGEST, 1))).map(|thread| thread.join())
            })
        });
        Ok(Outcome::time_only(seconds / 2.0))
    };
    let job = "for scale: two separate sweeps of 1..2400 at once, each";
    table.compare(Row { job, peer: "one thread", bar: None }, side_by_side, || {
        Ok(Outcome::time_only(on(1, LARGEST)?.seconds))
    })
}

fn rows(system: &System, sizes: RangeInclusive<usize>, threads: usize) -> linca::Result<String> {
    let (settings, mut rows) = (Settings::default().with_threads(threads)?, String::new());
    linca::sweep(system, sizes, &Query::only(&[Part::Period]), &settings, |row| {
        rows += &format!("{} {} {}\n", row.system().cells(), row.period()?, row.transient()?);
        linca::Result::Ok(())
    })?;
    Ok(rows)
}

fn periods(system: &System, sizes: RangeInclusive<usize>, threads: usize) -> Result<Outcome> {
    let (seconds, answer) = time(|| rows(system, sizes.clone(), threads));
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
