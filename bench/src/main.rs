//! Runs lrgen and its peers in turn, checks that they agree, and prints their ratios.

mod bench;
mod contender;
mod lint;
mod process;
mod report;
mod samples;
mod suites;
mod workload;

use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use bench::{Bench, Options};
use suites::{SLOW, SUITES, Suite};

const USAGE: &str = "\
usage: cargo run --release -- [SUITE...] [OPTIONS]

  --quick       take fewer rounds, race only Bison at parsing, and run no slow suite unless named
  --only NAMES  in the suites that go by grammar, take only these: json,c11,postgres,...
  --lint        measure nothing: run clippy on the contenders, which needs no corpus
  --write       put the tables into docs/performance.md

LRGEN_CORPUS names the folder that holds grammars/real/ and inputs/.

suites, all by default:";

fn main() -> ExitCode {
    match run() {
        Ok(code) => code,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<ExitCode> {
    let mut options = Options::default();
    let mut write = false;
    let mut suites: Vec<&Suite> = Vec::new();
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--quick" => options.quick = true,
            "--write" => write = true,
            "--lint" => return lint::contenders().map(|()| ExitCode::SUCCESS),
            "--only" => {
                let names = arguments.next().context("--only needs grammars' names")?;
                options.only = names.split(',').map(str::to_owned).collect();
            }
            "-h" | "--help" => {
                println!("{USAGE}");
                for suite in SUITES {
                    println!("  {:<12}  {}", suite.name, suite.title);
                }
                return Ok(ExitCode::SUCCESS);
            }
            name => {
                let suite = SUITES.iter().find(|suite| suite.name == name);
                suites.push(suite.with_context(|| format!("`{name}` is unknown: try --help"))?);
            }
        }
    }
    if write && (options.quick || !options.only.is_empty()) {
        bail!("--write takes whole tables, so it cannot go with --quick or --only");
    }
    if suites.is_empty() {
        let is_wanted = |suite: &&Suite| !(options.quick && SLOW.contains(&suite.name));
        suites.extend(SUITES.iter().filter(is_wanted));
    }
    run_suites(&Bench::new(options)?, &suites, write)
}

/// A suite that fails does not stop the others, but it does fail the run.
fn run_suites(bench: &Bench, suites: &[&Suite], write: bool) -> Result<ExitCode> {
    let _lock = bench.lock()?;
    let publish = |name: &str, title: &str, text: &str| {
        println!("## {title}\n\n{text}");
        if write {
            report::write_section(&bench.path("../docs/performance.md"), name, text)?;
        }
        anyhow::Ok(())
    };
    publish("machine", "Machine", &report::machine()?)?;
    let mut code = ExitCode::SUCCESS;
    for suite in suites {
        match (suite.run)(bench) {
            Ok(table) => publish(suite.name, suite.title, &table.to_string())?,
            Err(error) => {
                eprintln!("error in the suite `{}`: {error:#}", suite.name);
                code = ExitCode::FAILURE;
            }
        }
    }
    Ok(code)
}
