//! The options that every command takes.

use std::path::PathBuf;

use clap::Args;
use linca::{Format, Printer, Settings, parse};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::files;

#[derive(Args)]
#[command(next_help_heading = "General options", next_display_order = 900)]
pub struct Options {
    /// text, json, or for tables csv, markdown, latex, bfile
    #[arg(long, global = true, default_value = "text")]
    pub format: Format,
    /// Print every digit and every row in text, markdown and latex
    #[arg(long, global = true)]
    pub full: bool,
    /// How hard integers are factored, 0 to 3; counted in work, so the answer is the same everywhere
    #[arg(long, global = true, default_value_t = 1, value_name = "LEVEL")]
    pub effort: u8,
    /// A file of primes that may divide an unfactored number; each is checked
    #[arg(long, global = true, value_name = "FILE")]
    pub factors: Option<PathBuf>,
    /// Threads for a range of sizes [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<usize>,
}

impl Options {
    pub fn settings(&self, console: &Console) -> Outcome<Settings> {
        let primes = |path: &PathBuf| -> Outcome<_> {
            Ok(parse::primes(&files::read(path, files::VALUE_FILE_BYTES)?)?)
        };
        let known = self
            .factors
            .as_ref()
            .map(primes)
            .transpose()
            .map_err(|failure: Failure| failure.about("--factors"))?;
        let mut settings = Settings::default().with_factoring(self.effort, known.unwrap_or_default())?;
        if let Some(threads) = self.threads {
            settings = settings.with_threads(threads)?;
        }
        Ok(match console.observer() {
            Some(observer) => settings.with_progress(observer),
            None => settings,
        })
    }

    pub fn printer(&self) -> Printer {
        Printer::new(self.format).with_full(self.full)
    }
}
