//! How costs grow with the input and with the grammar. lrgen is its own baseline.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use lrgen_core::grammar::{Grammar, NonterminalId, Symbol};

use super::generate::lrgen;
use crate::bench::Bench;
use crate::contender::{Contender, program};
use crate::process::Job;
use crate::report::{Goal, Table, Unit};
use crate::samples::{costs, time};
use crate::workload::{
    Recovery, Workload, damaged, garbage, lalr_table, precedence_declarations, read, yacc_body,
};

const FACTOR: usize = 10;
const IN_STEP: Goal = Goal::CostAtMost(11.0);

pub fn input(bench: &Bench) -> Result<Table> {
    let postgres = Workload::new(bench, "postgres")?;
    let statements = postgres.statements(bench)?;
    let valid = postgres.script(&statements)?;
    let damaged = damaged(&postgres.grammar.grammar, &statements, 2_000)?;
    let (few, many) = (postgres.script(&damaged[..30])?, postgres.script(&damaged)?);

    let mut table = Table::default();
    for (work, recovery, sentence) in [
        ("Valid", Recovery::None, &valid),
        (
            "Every statement damaged, error rule",
            Recovery::ErrorRule,
            &many,
        ),
        (
            "Garbage, error rule",
            Recovery::ErrorRule,
            &garbage(&valid, 50_000),
        ),
        ("Every statement damaged, repair", Recovery::Repair, &few),
        ("Garbage, repair", Recovery::Repair, &garbage(&valid, 50)),
    ] {
        let program = program(bench, Contender::Lrgen(recovery), &postgres)?;
        let mode = if recovery == Recovery::None {
            "parse"
        } else {
            "errors"
        };
        let job = |times: usize| {
            let input =
                postgres.input(bench, &format!("times-{times}"), &[sentence.repeat(times)])?;
            anyhow::Ok(Job::new(&program, mode, &input))
        };
        let times = time(bench, &[job(1)?, job(FACTOR)?])?;
        let baseline = format!("{} tokens", sentence.len());
        table.row(
            work,
            Unit::Seconds,
            &times[1].0,
            (&baseline, &times[0].0),
            IN_STEP,
        );
    }

    let script = postgres.script(&statements[..1_000])?;
    let baseline = format!("{} tokens", script.len() * 100);
    let input = postgres.input(bench, "stream", &[script])?;
    for (label, recovery) in [
        ("error rule", Recovery::ErrorRule),
        ("repair", Recovery::Repair),
    ] {
        let stream = Job::new(
            &program(bench, Contender::Lrgen(recovery), &postgres)?,
            "stream",
            &input,
        );
        let [short, long] = costs(
            bench,
            5,
            [&stream.command(100), &stream.command(100 * FACTOR)],
        )?;
        let work = format!("Memory for a streamed left-recursive list, {label}");
        table.row(
            &work,
            Unit::Bytes,
            &long.bytes,
            (&baseline, &short.bytes),
            Goal::CostAtMost(1.1),
        );
    }
    Ok(table)
}

pub fn grammar(bench: &Bench) -> Result<Table> {
    let program = bench.lrgen()?;
    let original = read(&bench.real_grammar("yosys"))?;
    let mut table = Table::default();
    for (work, own_tokens) in [
        ("Copies that share their tokens", false),
        ("Copies with their own tokens", true),
    ] {
        let file = |count| {
            bench.input(
                &format!("copies-{count}.y"),
                copies(&original, count, own_tokens)?,
            )
        };
        let files: [PathBuf; 2] = [file(1)?, file(FACTOR)?];
        let generate = |file: &Path| lrgen(&program, file, "lalr");
        let [one, many] = costs(bench, 5, [&generate(&files[0]), &generate(&files[1])])?;
        let states = |file: &Path| anyhow::Ok(lalr_table(&read(file)?)?.rows.len());
        let work = format!("{work}, {} states", states(&files[1])?);
        let baseline = format!("{} states", states(&files[0])?);
        table.cost_rows(&work, &many, (&baseline, &one), [IN_STEP; 2]);
    }
    Ok(table)
}

/// A choice among `count` copies of a grammar's rules, each behind a token of its own.
fn copies(grammar: &Grammar, count: usize, own_tokens: bool) -> Result<String> {
    let (mut tokens, mut rules) = (String::new(), String::new());
    for copy in 0..count {
        let name = |symbol| match symbol {
            Symbol::Token(id) => format!("T{id}_{}", if own_tokens { copy } else { 0 }),
            Symbol::Nonterminal(id) => format!("N{id}_{copy}"),
        };
        writeln!(tokens, "%token COPY_{copy}")?;
        if own_tokens || copy == 0 {
            for id in grammar.tokens.ids() {
                writeln!(tokens, "%token {}", name(Symbol::Token(id)))?;
            }
            tokens += &precedence_declarations(grammar, name);
        }
        for (_, rule) in grammar.useful_rules() {
            let rhs = yacc_body(rule, name);
            match rule.lhs {
                NonterminalId::ACCEPT => writeln!(rules, "top: COPY_{copy}{rhs};")?,
                lhs => writeln!(rules, "{}:{rhs};", name(Symbol::Nonterminal(lhs)))?,
            }
        }
    }
    Ok(format!("{tokens}%%\n{rules}"))
}
