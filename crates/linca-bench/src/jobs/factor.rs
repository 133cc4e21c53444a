//! Factoring the characteristic polynomial of a random 90/150 hybrid. Building it is not timed.

use anyhow::Result;

use crate::algebra::gf2::Gf2Poly;
use crate::algebra::poly::{Poly, factor};
use crate::algebra::random::Random;
use crate::inputs::lines;
use crate::peer::Ntl;
use crate::table::{Row, Table};
use crate::timing::{Outcome, time};
use crate::watch::Watch;

pub fn run(ntl: &Ntl, table: &mut Table) -> Result<()> {
    let (peer, mut random) = (ntl.compile("factor")?, Random::new(5));
    for cells in [20_000, 50_000] {
        let f = hybrid_polynomial(&mut random, cells);
        let poly = Poly::from(f.clone());
        let ours = || {
            let (seconds, factors) = time(|| factor(&poly, &Watch::default()));
            Ok(Outcome { seconds, answer: factors?.iter().map(factor_line).collect() })
        };
        let job = format!("factor a random hybrid's polynomial, {cells} cells");
        table.compare(Row::against_ntl(&job, 3.0), ours, || peer.run(&lines(&[&f])))?;
    }
    Ok(())
}

fn factor_line((factor, multiplicity): &(Poly, usize)) -> String {
    format!("{multiplicity} {}", lines(&[factor.as_binary().expect("the modulus is 2")]))
}

/// D(n) = (x + d(n)) D(n - 1) + D(n - 2), where d(n) is 1 for a cell of rule 150.
fn hybrid_polynomial(random: &mut Random, cells: usize) -> Gf2Poly {
    let (mut before, mut current) = (Gf2Poly::zero(), Gf2Poly::one());
    for _ in 0..cells {
        before += &(&current << 1);
        if random.below(2) == 1 {
            before += &current;
        }
        std::mem::swap(&mut before, &mut current);
    }
    current
}
