//! The size of PostgreSQL's parser, read from the built programs.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bench::Bench;
use crate::contender::{Contender, program};
use crate::process::output;
use crate::report::{Goal, Table, Unit};
use crate::samples::Samples;
use crate::workload::Workload;

/// The bytes of the read-only arrays whose names start with `prefix`. Arrays of names hold
/// pointers, and so are not among them.
fn arrays(program: &Path, prefix: &str) -> Result<Samples> {
    let flags = ["--demangle", "--print-size", "--radix=d"];
    let mut bytes = 0.0;
    for line in output(Command::new("nm").args(flags).arg(program))?.lines() {
        if let [_, size, "r" | "R", name] = Vec::from_iter(line.split_whitespace())[..]
            && name.starts_with(prefix)
        {
            bytes += size.parse::<f64>()?;
        }
    }
    ensure!(
        bytes > 0.0,
        "{} has no array named {prefix}*",
        program.display()
    );
    Ok(bytes.into())
}

/// The bytes of a program's code and data.
fn image(program: &Path) -> Result<f64> {
    let text = output(Command::new("size").arg(program))?;
    let figures = text.lines().nth(1).context("`size` printed no figures")?;
    figures
        .split_whitespace()
        .take(2)
        .map(|figure| Ok(figure.parse::<f64>()?))
        .sum()
}

pub fn postgres(bench: &Bench) -> Result<Table> {
    let (postgres, json) = (
        Workload::new(bench, "postgres")?,
        Workload::new(bench, "json")?,
    );
    let sizes = |contender, prefix| {
        let (large, small) = (
            program(bench, contender, &postgres)?,
            program(bench, contender, &json)?,
        );
        anyhow::Ok((
            arrays(&large, prefix)?,
            Samples::from(image(&large)? - image(&small)?),
        ))
    };
    let (own, bison) = (
        sizes(Contender::LRGEN, "lrgen_tokens::parser::")?,
        sizes(Contender::Bison, "yy")?,
    );

    let mut table = Table::default();
    table.row(
        "Tables",
        Unit::Bytes,
        &own.0,
        ("Bison", &bison.0),
        Goal::CostAtMost(2.0),
    );
    let work = "All code and data, beyond those of JSON's parser";
    table.row(work, Unit::Bytes, &own.1, ("Bison", &bison.1), Goal::Cost);
    Ok(table)
}
