//! Generating a parser: the whole process, from the grammar's file to the parser's.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::bench::{Bench, Profile};
use crate::report::{Goal, Table};
use crate::samples::costs;

pub fn bison(grammar: &Path, method: &str) -> Command {
    let mut command = Command::new("bison");
    command
        .arg(format!("-Dlr.type={method}"))
        .args(["-o", "parser.c"])
        .arg(grammar);
    command
}

pub fn lrgen(program: &Path, grammar: &Path, method: &str) -> Command {
    let mut command = Command::new(program);
    command
        .arg("generate")
        .arg(grammar)
        .args(["--lr", method, "-o", "parser.rs"]);
    command
}

pub fn fast_routes(bench: &Bench) -> Result<Table> {
    let (program, grammar) = (bench.lrgen()?, bench.real_grammar("postgres"));
    let mut script =
        Command::new(bench.tool("lrgen-generate", "lrgen-generate", Profile::Debug)?);
    script.arg(&grammar);
    let [bison_lalr, lalr, unoptimised, bison_ielr, ielr] = costs(
        bench,
        11,
        [
            &bison(&grammar, "lalr"),
            &lrgen(&program, &grammar, "lalr"),
            &script,
            &bison(&grammar, "ielr"),
            &lrgen(&program, &grammar, "ielr"),
        ],
    )?;

    let mut table = Table::default();
    let goals = [Goal::SpeedAtLeast(10.0), Goal::AtMost(64e6)];
    table.cost_rows("LALR", &lalr, ("Bison", &bison_lalr), goals);
    let goals = [Goal::SpeedAtLeast(5.0), Goal::Cost];
    table.cost_rows("IELR", &ielr, ("Bison", &bison_ielr), goals);
    let goals = [Goal::CostAtMost(3.0), Goal::Cost];
    table.cost_rows(
        "LALR from an unoptimised `build.rs`",
        &unoptimised,
        ("Bison", &bison_lalr),
        goals,
    );
    Ok(table)
}

pub fn canonical(bench: &Bench) -> Result<Table> {
    let grammar = bench.real_grammar("postgres");
    let mut merge = Command::new(bench.tool("lrgen-merge", "lrgen-merge", Profile::Release)?);
    merge.arg(&grammar);
    let [bison, merged] = costs(bench, 2, [&bison(&grammar, "lalr"), &merge])?;

    let mut table = Table::default();
    let goals = [Goal::CostAtMost(100.0), Goal::AtMost(8e9)];
    table.cost_rows(
        "Canonical LR(1), then merged",
        &merged,
        ("Bison, LALR", &bison),
        goals,
    );
    table.note("The merged automaton equals that of the fast route.");
    Ok(table)
}
