//! Markdown tables of ratios, and their place in the manual.

use std::fmt;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::bench::toolchain;
use crate::samples::{Costs, Samples};

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Bytes,
    Percent,
    Count,
}

impl Unit {
    pub fn show(self, figure: f64) -> String {
        let scales: &[(f64, &str)] = match self {
            Self::Seconds => &[(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")],
            Self::Bytes => &[(1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "B")],
            Self::Percent => return format!("{figure:.1}%"),
            Self::Count => return format!("{figure:.0}"),
        };
        let fitting = scales.iter().find(|(scale, _)| figure >= *scale);
        let (scale, name) = fitting.unwrap_or(&scales[scales.len() - 1]);
        format!("{} {name}", three_digits(figure / scale))
    }
}

fn three_digits(figure: f64) -> String {
    let decimals = usize::from(figure < 100.0) + usize::from(figure < 10.0);
    format!("{figure:.decimals$}")
}

/// What a row compares, and what lrgen must reach.
#[derive(Clone, Copy)]
pub enum Goal {
    /// The peer's time over lrgen's, with no target.
    Speed,
    /// lrgen's figure over the peer's, with no target.
    Cost,
    SpeedAtLeast(f64),
    CostAtMost(f64),
    /// A bound on lrgen's own figure.
    AtMost(f64),
    AtLeast(f64),
    /// Two figures whose ratio means nothing.
    None,
}

/// A suite's results.
#[derive(Default)]
pub struct Table {
    rows: Vec<String>,
    notes: Vec<String>,
}

impl Table {
    /// Adds a row that compares lrgen's figures with a named baseline's.
    pub fn row(
        &mut self,
        work: &str,
        unit: Unit,
        own: &Samples,
        (name, baseline): (&str, &Samples),
        goal: Goal,
    ) {
        let (over, under, meaning) = match goal {
            Goal::Speed | Goal::SpeedAtLeast(_) => (baseline, own, "speed"),
            _ => (own, baseline, "cost"),
        };
        let ratio = over.best() / under.best();
        let target = match goal {
            Goal::Speed | Goal::Cost | Goal::None => None,
            Goal::SpeedAtLeast(bound) => Some((format!("≥ {bound}×"), ratio >= bound)),
            Goal::CostAtMost(bound) => Some((format!("≤ {bound}×"), ratio <= bound)),
            Goal::AtMost(bound) => Some((format!("≤ {}", unit.show(bound)), own.best() <= bound)),
            Goal::AtLeast(bound) => Some((format!("≥ {}", unit.show(bound)), own.best() >= bound)),
        };
        let (ratio, spread) = match goal {
            Goal::AtLeast(_) | Goal::None => (String::new(), None),
            _ => (
                format!("{}× {meaning}", three_digits(ratio)),
                over.spread(under),
            ),
        };
        let spread = spread.map(|(low, high)| [low, high].map(three_digits).join("–"));
        let target = target
            .map(|(bound, met)| format!("{bound} {}", if met { "met" } else { "**missed**" }));
        let cells = [
            work,
            &unit.show(own.best()),
            name,
            &unit.show(baseline.best()),
            &ratio,
            &spread.unwrap_or_default(),
            &target.unwrap_or_default(),
        ];
        self.rows.push(cells.join(" | "));
    }

    /// Adds a row for time and one for memory, with a goal for each.
    pub fn cost_rows(
        &mut self,
        work: &str,
        own: &Costs,
        (name, baseline): (&str, &Costs),
        [time, memory]: [Goal; 2],
    ) {
        self.row(
            work,
            Unit::Seconds,
            &own.seconds,
            (name, &baseline.seconds),
            time,
        );
        let work = format!("{work}, memory");
        self.row(
            &work,
            Unit::Bytes,
            &own.bytes,
            (name, &baseline.bytes),
            memory,
        );
    }

    /// Adds a row for the share of `cases` that passed, which should be at `least` so much.
    pub fn rate(&mut self, work: &str, passed: usize, cases: usize, least: f64) {
        let share = passed as f64 / cases as f64;
        let verdict = if share >= least { "met" } else { "**missed**" };
        let (percent, least) = (100.0 * share, 100.0 * least);
        self.rows.push(format!(
            "{work} | {percent:.1}% | cases | {cases} |  |  | ≥ {least}% {verdict}"
        ));
    }

    /// Adds a line under the table.
    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "| Work | lrgen | Beside | Its figure | Ratio | Spread | Target |"
        )?;
        writeln!(f, "|---|--:|---|--:|--:|--:|---|")?;
        for row in &self.rows {
            writeln!(f, "| {row} |")?;
        }
        for note in &self.notes {
            writeln!(f, "\n{note}")?;
        }
        Ok(())
    }
}

/// The hardware and the tools' versions.
pub fn machine() -> Result<String> {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = (cpuinfo.lines())
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or("unknown processor", |(_, model)| model);
    let (os, architecture) = (std::env::consts::OS, std::env::consts::ARCH);
    let cores = std::thread::available_parallelism()?;
    Ok(format!(
        "{model}, {cores} cores, {architecture} {os}.\n{}.\n",
        toolchain()?
    ))
}

/// Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page.
pub fn write_section(page: &Path, name: &str, text: &str) -> Result<()> {
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let old =
        fs::read_to_string(page).with_context(|| format!("cannot read {}", page.display()))?;
    let missing = || format!("{} has no markers for `{name}`", page.display());
    let (before, rest) = old.split_once(&open).with_context(missing)?;
    let (_, after) = rest.split_once(&close).with_context(missing)?;
    Ok(fs::write(
        page,
        format!("{before}{open}\n{text}\n{close}{after}"),
    )?)
}
