//! The Markdown table, printed row by row.

use anyhow::{Result, ensure};

use crate::timing::Outcome;

/// How many times as fast as its peer linca has to be.
#[derive(Clone, Copy)]
pub struct Bar(pub f64);

pub struct Table {
    missed: Vec<String>,
}

impl Table {
    pub fn start() -> Self {
        println!("| job | linca | peer | peer's time | ratio | bar |\n|---|--:|---|--:|--:|---|");
        Self { missed: Vec::new() }
    }

    /// Adds a row, provided that both sides gave the same answer.
    pub fn compare(
        &mut self,
        job: &str,
        ours: &Outcome,
        peer: &str,
        theirs: &Outcome,
        bar: Option<Bar>,
    ) -> Result<()> {
        ensure!(ours.agrees_with(theirs), "{job}: linca and {peer} give different answers");
        self.row(job, ours.seconds, peer, theirs.seconds, bar);
        Ok(())
    }

    /// Adds a row of times that have no answer to compare.
    pub fn row(&mut self, job: &str, ours: f64, peer: &str, theirs: f64, bar: Option<Bar>) {
        let ratio = theirs / ours;
        let verdict = match bar {
            Some(Bar(bar)) if ratio >= bar => format!("{bar}x holds"),
            Some(Bar(bar)) => {
                self.missed.push(job.into());
                format!("{bar}x MISSED")
            }
            None => String::new(),
        };
        println!(
            "| {job} | {} | {peer} | {} | {}x | {verdict} |",
            duration(ours),
            duration(theirs),
            figure(ratio)
        );
    }

    pub fn finish(self) -> Result<()> {
        ensure!(self.missed.is_empty(), "bars missed: {}", self.missed.join("; "));
        Ok(())
    }
}

fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "us")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", figure(seconds / scale))
}

/// About three significant digits.
fn figure(value: f64) -> String {
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$}")
}
