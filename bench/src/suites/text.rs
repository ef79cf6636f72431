//! Work that starts from text: scanning alone, JSON to a value, and a stream.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::bench::{Bench, Profile};
use crate::process::{Job, output};
use crate::report::{Goal, Table, Unit};
use crate::samples::{costs, race};
use crate::workload::Recipe;

/// Builds `name.l` of `contenders/flex`, inside `name.y` if there is one.
fn flex(bench: &Bench, name: &str) -> Result<PathBuf> {
    let (sources, folder) = (
        bench.path("contenders/flex"),
        bench.folder(&format!("flex-{name}"))?,
    );
    let run = |command: &mut Command| output(command.current_dir(&folder));
    let flags = [
        "-Cf",
        "-8",
        "--never-interactive",
        "--noyywrap",
        "-o",
        "scanner.c",
    ];
    run(Command::new("flex")
        .args(flags)
        .arg(sources.join(format!("{name}.l"))))?;
    let (grammar, mut main) = (sources.join(format!("{name}.y")), "scanner.c");
    if grammar.exists() {
        main = "parser.c";
        run(Command::new("bison").args(["-o", main]).arg(grammar))?;
    }
    run(Command::new("gcc")
        .args(["-O2", "-o", "program", main, "-I"])
        .arg(&sources))?;
    Ok(folder.join("program"))
}

fn rust(bench: &Bench, package: &str) -> Result<PathBuf> {
    bench.tool(package, package, Profile::Release)
}

/// Races lrgen's job with its peers', and adds a row of the time for each byte for each peer.
fn compare(
    bench: &Bench,
    table: &mut Table,
    (work, bytes): (&str, usize),
    own: Job,
    peers: &[(&str, Job, Goal)],
) -> Result<()> {
    let jobs = Vec::from_iter(peers.iter().map(|(_, job, _)| job.clone()).chain([own]));
    let times = race(bench, &jobs)?;
    let own = times[peers.len()].per(bytes);
    let work = format!("{work}, {}", Unit::Bytes.show(bytes as f64));
    for ((peer, _, goal), time) in peers.iter().zip(&times) {
        table.row(&work, Unit::Seconds, &own, (peer, &time.per(bytes)), *goal);
    }
    Ok(())
}

pub fn scan(bench: &Bench) -> Result<Table> {
    let (logos, lrgen) = (rust(bench, "logos-text")?, rust(bench, "lrgen-text")?);
    let mut table = Table::default();
    for (work, mode, recipe) in [("JSON", "json", Recipe::json()), ("C", "c", Recipe::c())] {
        let text = recipe.text();
        let input = bench.input(&format!("text.{mode}"), &text)?;
        let peers = [
            (
                "logos",
                Job::new(&logos, mode, &input),
                Goal::SpeedAtLeast(0.8),
            ),
            (
                "`flex -Cf`",
                Job::new(&flex(bench, mode)?, mode, &input),
                Goal::Speed,
            ),
        ];
        compare(
            bench,
            &mut table,
            (work, text.len()),
            Job::new(&lrgen, mode, &input),
            &peers,
        )?;
    }
    Ok(table)
}

pub fn json_value(bench: &Bench) -> Result<Table> {
    let text = Recipe::json().text();
    let input = bench.input("text.json", &text)?;
    let lalrpop = rust(bench, "lalrpop-text")?;
    let peers = [
        (
            "flex and Bison",
            Job::new(&flex(bench, "value")?, "value", &input),
            Goal::Speed,
        ),
        (
            "LALRPOP ascent, own lexer",
            Job::new(&lalrpop, "own", &input),
            Goal::Speed,
        ),
        (
            "LALRPOP ascent, logos",
            Job::new(&lalrpop, "logos", &input),
            Goal::Speed,
        ),
    ];
    let own = Job::new(&rust(bench, "lrgen-text")?, "value", &input);
    let mut table = Table::default();
    compare(bench, &mut table, ("JSON", text.len()), own, &peers)?;
    Ok(table)
}

pub fn stream(bench: &Bench) -> Result<Table> {
    const BYTES: usize = 1_000_000_000;
    let text = Recipe::json().text();
    let (input, program) = (
        bench.input("text.json", &text)?,
        rust(bench, "lrgen-stream")?,
    );
    let copies = BYTES.div_ceil(text.len());
    let job = |way: &str, copies: usize| Job::new(&program, &format!("{way}:{copies}"), &input);
    let peers = [
        ("`parse`", job("whole", copies), Goal::SpeedAtLeast(0.8)),
        (
            "`parse` without `scanner.stream`",
            job("plain", copies),
            Goal::Speed,
        ),
    ];
    let mut table = Table::default();
    let work = ("`parse_reader` on JSON, for each byte", copies * text.len());
    compare(bench, &mut table, work, job("reader", copies), &peers)?;

    let commands = [copies / 10, copies].map(|copies| job("reader", copies).command(1));
    let [short, long] = costs(bench, 3, commands.each_ref())?;
    let baseline = ("a tenth of the input", &short.bytes);
    table.row(
        "Its memory",
        Unit::Bytes,
        &long.bytes,
        baseline,
        Goal::CostAtMost(1.1),
    );
    Ok(table)
}
