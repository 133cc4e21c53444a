//! The product of two random polynomials. Both sides reuse the memory of the result.

use anyhow::Result;

use crate::algebra::gf2::Gf2Poly;
use crate::algebra::random::Random;
use crate::inputs::{lines, random_polynomial};
use crate::peer::Ntl;
use crate::table::{Bar, Table};
use crate::timing::{Outcome, time};

pub fn run(ntl: &Ntl, table: &mut Table) -> Result<()> {
    let (peer, mut random) = (ntl.compile("product")?, Random::new(1));
    for (bits, bar) in [(1 << 10, 3.0), (1 << 14, 3.0), (1 << 18, 3.0), (1 << 22, 5.0)] {
        let [a, b] = [bits; 2].map(|bits| random_polynomial(&mut random, bits));
        let mut product = Gf2Poly::zero();
        let (seconds, ()) = time(|| product.set_product(&a, &b));
        let ours = Outcome { seconds, answer: lines(&[&product]) };
        let theirs = peer.run(&lines(&[&a, &b]))?;
        table.compare(&format!("product, {bits} bits"), &ours, "NTL", &theirs, Some(Bar(bar)))?;
    }
    Ok(())
}
