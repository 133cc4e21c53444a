//! `analyze` and `sweep`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use linca::{Format, MatrixFormat, Part, Printer, Query};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::options::Options;
use crate::system::{SystemOptions, polynomial};

#[derive(Args)]
struct Selection {
    /// Only these of period, polynomials, factors, cycles, trees, nullity; or all
    #[arg(long, value_name = "PARTS")]
    only: Option<String>,
    /// The value in a b-file [default: period]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(["period", "transient", "cycle_count", "nullity"]))]
    column: Option<String>,
    /// Add an example state for each cycle length
    #[arg(long)]
    seeds: bool,
}

impl Selection {
    /// `default` is the query when nothing narrows it.
    fn query_and_printer(&self, options: &Options, default: Query) -> Outcome<(Query, Printer)> {
        let names =
            self.only.iter().flat_map(|only| only.split([',', ' ', ';'])).filter(|name| !name.is_empty());
        let everything = self.only.as_deref().is_some_and(|only| only.trim().eq_ignore_ascii_case("all"));
        let parts: linca::Result<Vec<Part>> = names.filter(|_| !everything).map(str::parse).collect();
        let parts = parts.map_err(|error| Failure::from(error).about("--only"))?;
        if options.format == Format::Bfile {
            let column = self.column.as_deref().unwrap_or(match parts[..] {
                [Part::Nullity] => "nullity",
                [Part::Cycles] => "cycle_count",
                _ if self.only.as_deref() == Some("transient") => "transient",
                _ => "period",
            });
            return Ok((Query::only(&[column.parse()?]), options.printer().with_column(column)));
        }
        if self.column.is_some() {
            return Err(Failure::input(
                "--column picks the value of --format bfile; other formats take --only",
            ));
        }
        let query = match self.only {
            None => default,
            Some(_) if everything => Query::all(),
            Some(_) => Query::only(&parts),
        };
        Ok((if self.seeds { query.with_seeds() } else { query }, options.printer()))
    }
}

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    selection: Selection,
    /// Give the eigenvalues as powers of a root of this primitive polynomial
    #[arg(long, value_name = "POLY")]
    roots_in: Option<String>,
    /// Write the transfer matrix: rows of numbers, or CSV for .csv, or Matrix Market for .mtx
    #[arg(long, value_name = "FILE")]
    matrix_out: Option<PathBuf>,
    #[command(flatten)]
    system: SystemOptions,
}

impl Analyze {
    pub fn run(&self, options: &Options, console: &Console) -> Outcome {
        let (system, settings) = (self.system.build(console)?, options.settings(console)?);
        let (mut query, printer) = self.selection.query_and_printer(options, Query::all())?;
        if let Some(text) = &self.roots_in {
            query = query.with_roots_in(polynomial("--roots-in", text, system.modulus(), false, console)?);
        }
        if let Some(path) = &self.matrix_out {
            let format = match files::extension(path).as_str() {
                "csv" => MatrixFormat::Csv,
                "mtx" | "mm" => MatrixFormat::MatrixMarket,
                _ => MatrixFormat::Rows,
            };
            files::write(path, linca::matrix_text(&system, format)?.as_bytes())?;
        }
        let analysis = linca::analyze(&system, &query, &settings)?;
        if ![Format::Text, Format::Json].contains(&options.format) {
            explain_omissions(&analysis, &mut BTreeSet::new(), console);
        }
        console.print(&printer.single(&analysis)?)
    }
}

#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    system: SystemOptions,
}

impl Sweep {
    pub fn run(&self, options: &Options, console: &Console) -> Outcome {
        let ((system, sizes), settings) = (self.system.build_range(console)?, options.settings(console)?);
        let (query, printer) = self.selection.query_and_printer(options, Query::only(&[Part::Period]))?;
        let (mut first, mut explained) = (true, BTreeSet::new());
        linca::sweep(&system, sizes, &query, &settings, |analysis| {
            if std::mem::take(&mut first) {
                console.print(&printer.header(&analysis))?;
            }
            if options.format != Format::Json {
                explain_omissions(&analysis, &mut explained, console);
            }
            console.print(&printer.row(&analysis)?)
        })?;
        console.print(printer.footer())
    }
}

/// A table has no room for reasons, so each part's first one goes to standard error.
fn explain_omissions(analysis: &linca::Analysis, explained: &mut BTreeSet<Part>, console: &Console) {
    for (part, reason) in analysis.omitted().into_iter().filter(|&(part, _)| explained.insert(part)) {
        console.message("note", &format!("{part} omitted at {} cells: {reason}", analysis.system().cells()));
    }
}
