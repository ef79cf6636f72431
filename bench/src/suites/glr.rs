//! GLR parsers: beside the plain driver, beside their peers, and on an ambiguous grammar.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::bench::{Bench, Profile};
use crate::contender::{Contender, program};
use crate::process::{Job, output};
use crate::report::{Goal, Table, Unit};
use crate::samples::{race, time};
use crate::workload::Workload;

pub fn parsers(bench: &Bench) -> Result<Table> {
    let mut table = Table::default();
    let folder = env::var_os("LRGEN_GLR_GRAMMARS").map(PathBuf::from);
    let folder = folder.context("set LRGEN_GLR_GRAMMARS to a folder with lfortran.y and vtk.y")?;
    without_conflicts(bench, &mut table)?;
    for name in ["lfortran", "vtk"] {
        beside_bison(bench, name, &folder.join(format!("{name}.y")), &mut table)?;
    }
    beside_rust_peers(bench, &mut table)?;
    growth(bench, &mut table)?;
    Ok(table)
}

fn without_conflicts(bench: &Bench, table: &mut Table) -> Result<()> {
    let plain = Workload::new(bench, "json")?;
    let text = format!(
        "%glr-parser\n{}",
        fs::read_to_string(bench.path("workloads/json.y"))?
    );
    let glr = Workload::of_file("json-glr", &bench.input("json-glr.y", text)?)?;
    let sentences = plain.sentences(bench)?;
    let input = plain.input(bench, "long", &sentences)?;
    let job = |workload| {
        Ok(Job::new(
            &program(bench, Contender::LRGEN, workload)?,
            "parse",
            &input,
        ))
    };
    let times = race(
        bench,
        &[&plain, &glr]
            .map(job)
            .into_iter()
            .collect::<Result<Vec<_>>>()?,
    )?;
    let [plain, glr] = [0, 1].map(|it| times[it].per(sentences[0].len()));
    table.row(
        "json, for each token",
        Unit::Seconds,
        &glr,
        ("the plain driver", &plain),
        Goal::CostAtMost(1.15),
    );
    Ok(())
}

/// The input is the grammar's random sentences, without those that are ambiguous.
fn beside_bison(bench: &Bench, name: &str, path: &Path, table: &mut Table) -> Result<()> {
    let workload = Workload::of_file(name, path)?;
    let (own, bison) = (
        program(bench, Contender::LRGEN, &workload)?,
        program(bench, Contender::Bison, &workload)?,
    );
    let mut sentences = workload.sentences(bench)?;
    let verdicts = output(
        &mut Job::new(&own, "verdicts", &workload.input(bench, "all", &sentences)?).command(1),
    )?;
    let (mut verdicts, made) = (verdicts.lines(), sentences.len());
    sentences.retain(|_| verdicts.next() == Some("true"));
    let (input, tokens) = (
        workload.input(bench, "long", &sentences)?,
        sentences.iter().map(Vec::len).sum(),
    );
    let times = race(
        bench,
        &[bison, own].map(|it| Job::new(&it, "parse", &input)),
    )?;
    let peer = ("Bison's GLR", &times[0].per(tokens));
    table.row(
        &format!("{name}, for each token"),
        Unit::Seconds,
        &times[1].per(tokens),
        peer,
        Goal::SpeedAtLeast(2.0),
    );
    table.note(format!(
        "Of {made} sentences of {name}, {} are unambiguous and have {tokens} tokens.",
        sentences.len()
    ));
    Ok(())
}

fn glr_job(bench: &Bench, family: &str, mode: &str, input: &Path) -> Result<Job> {
    let package = format!("{family}-glr");
    Ok(Job::new(
        &bench.tool(&package, &package, Profile::Release)?,
        mode,
        input,
    ))
}

/// Each statement is a list whose kind only its last token tells.
fn beside_rust_peers(bench: &Bench, table: &mut Table) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let text = String::from_iter(
        (0..1_000).map(|_| "x".repeat(random.usize(1..20)) + ["!", "?"][random.usize(..2)]),
    );
    let input = bench.input("lists.txt", &text)?;
    let jobs =
        ["rustemo", "rustylr", "lrgen"].map(|family| glr_job(bench, family, "lists", &input));
    let times = race(bench, &jobs.into_iter().collect::<Result<Vec<_>>>()?)?;
    for (peer, time) in ["rustemo", "RustyLR"].into_iter().zip(&times) {
        let (own, peer) = (times[2].per(text.len()), (peer, &time.per(text.len())));
        table.row(
            "Lists that split, for each token",
            Unit::Seconds,
            &own,
            peer,
            Goal::SpeedAtLeast(1.0),
        );
    }
    Ok(())
}

fn growth(bench: &Bench, table: &mut Table) -> Result<()> {
    let job = |operands: usize| {
        let input = bench.input(
            &format!("sum-{operands}.txt"),
            vec!["1"; operands].join("+"),
        )?;
        glr_job(bench, "lrgen", "sums", &input)
    };
    let times = time(bench, &[job(100)?, job(200)?])?;
    let work = "`e: e '+' e` with `%merge`, 200 operands";
    table.row(
        work,
        Unit::Seconds,
        &times[1].0,
        ("100 operands", &times[0].0),
        Goal::CostAtMost(9.0),
    );
    Ok(())
}
