//! Runs clippy on the contenders. Some include a generated parser, so they are given JSON's.

use anyhow::Result;

use crate::bench::Bench;
use crate::contender::{Contender, Parser};
use crate::process::output;
use crate::workload::{Recovery, Workload};

/// The harness wants each sentence in a vector of its exact size.
const LINTS: [&str; 3] = ["--", "-Dwarnings", "-Aclippy::drain_collect"];

pub fn contenders() -> Result<()> {
    let bench = Bench::for_linting();
    let json = Workload::new(&bench, "json")?;
    let mut others = bench.clippy();
    others.arg("--workspace");
    for contender in [
        Contender::Lrgen(Recovery::Repair),
        Contender::LalrpopTables,
        Contender::Grmtools,
    ] {
        let parser = Parser::generate(&bench, contender, &json)?;
        let mut clippy = bench.clippy();
        clippy.args(["--all-features", "--package", &parser.package()]);
        output(clippy.env("BENCH_PARSER", &parser.folder).args(LINTS))?;
        others.args(["--exclude", &parser.package()]);
    }
    output(others.args(LINTS)).map(drop)
}
