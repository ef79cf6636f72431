//! Counterexamples for every conflict of `awk.y`.

use std::process::Command;

use anyhow::{Context, Result, anyhow};
use lrgen_core::check::Analysis;
use lrgen_core::conflict::{Explainer, Finding, SearchLimit};
use lrgen_core::grammar::RuleId;
use lrgen_core::index::Id;

use crate::bench::Bench;
use crate::process::cost_and_log;
use crate::report::{Goal, Table, Unit};
use crate::samples::costs;
use crate::workload::read;

/// Bison's CPU time and report. It takes two minutes, so it is run once and remembered.
fn bison(bench: &Bench) -> Result<(f64, String)> {
    let grammar = bench.real_grammar("awk");
    let record = bench.folder("awk-bison")?.join("counterexamples");
    let saved = bench.cached(&record, std::slice::from_ref(&grammar), || {
        let mut command = Command::new("bison");
        command
            .args(["-Wcounterexamples", "-o", "parser.c"])
            .arg(&grammar)
            .env("LC_ALL", "C");
        let (cost, log) = cost_and_log(bench, &command, 0)?;
        Ok(format!("{}\n{log}", cost.seconds))
    })?;
    let (seconds, log) = saved.split_once('\n').context("an empty record")?;
    Ok((seconds.parse()?, log.to_owned()))
}

/// The token and the reduced rule of each conflict that Bison's report shows to be an ambiguity.
fn ambiguities(report: &str) -> Result<Vec<(&str, RuleId)>> {
    let conflicts = report
        .split(" conflict on token")
        .filter(|text| text.contains("\n  Example:"));
    let read = |text| {
        let token = str::split_whitespace(text).find(|&word| word != "s")?;
        let mut nodes = text.lines().flat_map(|line| line.split("`-> ").skip(1));
        let (rule, _) = nodes
            .find(|node| node.trim_end().ends_with(" ."))?
            .split_once(':')?;
        Some((token.trim_end_matches(','), RuleId::new(rule.parse().ok()?)))
    };
    conflicts
        .map(|text| read(text).with_context(|| format!("cannot read Bison's {text}")))
        .collect()
}

/// How many of these lrgen finds to be ambiguities.
fn confirmed(bench: &Bench, ambiguities: &[(&str, RuleId)]) -> Result<usize> {
    let grammar = read(&bench.real_grammar("awk"))?;
    let analysis = Analysis::new(&grammar, None).map_err(|error| anyhow!("{error:?}"))?;
    let mut explainer = Explainer::new(&grammar, &analysis, SearchLimit::default());
    let found = ambiguities.iter().filter(|(token, rule)| {
        analysis.table.conflicts().iter().any(|conflict| {
            grammar.tokens[conflict.token].name == *token
                && conflict.reductions.contains(rule)
                && explainer.explain(std::slice::from_ref(conflict)).finding == Finding::Ambiguous
        })
    });
    Ok(found.count())
}

pub fn counterexamples(bench: &Bench) -> Result<Table> {
    let (seconds, report) = bison(bench)?;
    let mut check = Command::new(bench.lrgen()?);
    check
        .args(["check", "--allow-conflicts", "--explain-all"])
        .arg(bench.real_grammar("awk"));
    let [own] = costs(bench, 5, [&check])?;
    let ambiguities = ambiguities(&report)?;
    let (all, found) = (
        ambiguities.len() as f64,
        confirmed(bench, &ambiguities)? as f64,
    );

    let mut table = Table::default();
    let (name, time) = ("`bison -Wcounterexamples`", seconds.into());
    table.row(
        "Every conflict",
        Unit::Seconds,
        &own.seconds,
        (name, &time),
        Goal::SpeedAtLeast(50.0),
    );
    let work = "Bison's ambiguities that are found";
    table.row(
        work,
        Unit::Count,
        &found.into(),
        (name, &all.into()),
        Goal::AtLeast(all),
    );
    table.note("Bison's time is that of one earlier run on the same machine.");
    Ok(table)
}
