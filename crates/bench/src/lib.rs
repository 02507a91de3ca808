//! What the benchmarks share. `npm run bench` runs them; `docs/performance.md` gives the method.

use std::fmt;
use std::process::ExitCode;

/// The bound that a figure should keep.
#[derive(Debug, Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    fn holds_for(self, figure: f64) -> bool {
        match self {
            Self::AtLeast(bound) => figure >= bound,
            Self::AtMost(bound) => figure <= bound,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(bound) => write!(formatter, "at least {bound}"),
            Self::AtMost(bound) => write!(formatter, "at most {bound}"),
        }
    }
}

/// Prints figures as rows of a Markdown table, as they are measured.
#[derive(Debug, Default)]
pub struct Report {
    misses: u32,
}

impl Report {
    /// `from` gives the measurements that the figure was worked out from, its baseline among them.
    pub fn row(&mut self, what: &str, figure: f64, target: Target, from: &str) {
        let holds = target.holds_for(figure);
        self.misses += u32::from(!holds);
        let figure = (figure * 1000.0).round() / 1000.0;
        println!("| {what} | {figure}{} | {target} | {from} |", if holds { "" } else { " **missed**" });
    }

    /// Says why a figure has no row.
    pub fn not_measured(&self, what: &str, why: &str) {
        println!("| {what} | not measured | | {why} |");
    }

    /// A failure if any target was missed.
    pub fn exit_code(&self) -> ExitCode {
        if self.misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

/// Whether the command line asks for this measurement: by its name, or by naming none.
pub fn is_wanted(name: &str) -> bool {
    let names: Vec<String> = std::env::args().skip(1).collect();
    names.is_empty() || names.iter().any(|wanted| wanted == name)
}
