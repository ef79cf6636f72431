//! Parsing tokens that were scanned beforehand.

use std::path::Path;

use anyhow::Result;

use crate::bench::Bench;
use crate::contender::Contender::{self, Bison, Grmtools, LalrpopAscent, LalrpopTables};
use crate::contender::program;
use crate::process::Job;
use crate::report::{Goal, Table, Unit};
use crate::samples::race;
use crate::workload::Workload;

const GRAMMARS: [&str; 9] = [
    "json", "c11", "postgres", "jq", "lua30", "mruby", "pascal", "php", "yosys",
];

/// The peers for a grammar. LALRPOP has no `%prec`, and so takes only the first two.
fn peers(bench: &Bench, grammar: &str) -> Vec<(Contender, Goal)> {
    let at_least = Goal::SpeedAtLeast;
    let mut peers = match grammar {
        "json" => vec![
            (Bison, at_least(1.4)),
            (LalrpopTables, Goal::Speed),
            (LalrpopAscent, Goal::Speed),
            (Grmtools, Goal::Speed),
        ],
        "c11" => vec![
            (Bison, at_least(2.5)),
            (LalrpopTables, at_least(1.0)),
            (LalrpopAscent, at_least(1.0)),
            (Grmtools, Goal::Speed),
        ],
        "postgres" => vec![(Bison, at_least(1.7)), (Grmtools, Goal::Speed)],
        _ => vec![(Bison, at_least(1.4))],
    };
    peers.retain(|(peer, _)| *peer == Bison || !bench.options.quick);
    peers
}

fn jobs(
    bench: &Bench,
    workload: &Workload,
    peers: &[(Contender, Goal)],
    input: &Path,
) -> Result<Vec<Job>> {
    let contenders = peers
        .iter()
        .map(|&(peer, _)| peer)
        .chain([Contender::LRGEN]);
    let job = |contender| {
        Ok(Job::new(
            &program(bench, contender, workload)?,
            "parse",
            input,
        ))
    };
    contenders.map(job).collect()
}

pub fn long_inputs(bench: &Bench) -> Result<Table> {
    let mut table = Table::default();
    let mut names: Vec<&str> = bench.options.only.iter().map(String::as_str).collect();
    if names.is_empty() {
        names.extend(GRAMMARS);
    }
    let mut sizes = Vec::new();
    for name in names {
        let workload = Workload::new(bench, name)?;
        let sentences = workload.sentences(bench)?;
        let tokens = sentences.iter().map(Vec::len).sum();
        let input = workload.input(bench, "long", &sentences)?;
        let peers = peers(bench, name);
        let times = race(bench, &jobs(bench, &workload, &peers, &input)?)?;
        let own = times[peers.len()].per(tokens);
        for (&(peer, goal), time) in peers.iter().zip(&times) {
            table.row(
                name,
                Unit::Seconds,
                &own,
                (peer.name(), &time.per(tokens)),
                goal,
            );
        }
        sizes.push(format!("{name} {tokens} in {}", sentences.len()));
    }
    table.note(format!("Tokens, in so many parses: {}.", sizes.join("; ")));
    Ok(table)
}

pub fn short_inputs(bench: &Bench) -> Result<Table> {
    const PARSES: usize = 5_000;
    let mut table = Table::default();
    for (name, text) in [
        ("json", "'{' STRING ':' NUMBER ',' STRING ':' '[' ']' '}'"),
        (
            "postgres",
            "SELECT IDENT ',' IDENT FROM IDENT WHERE IDENT '=' ICONST",
        ),
    ] {
        if !bench.wants(name) {
            continue;
        }
        let workload = Workload::new(bench, name)?;
        let input = workload.input(bench, "short", &vec![workload.sentence(text)?; PARSES])?;
        let peers = peers(bench, name);
        let mut jobs = jobs(bench, &workload, &peers, &input)?;
        jobs.push(jobs[peers.len()].in_mode("reuse"));
        let times = race(bench, &jobs)?;
        let fresh = times[peers.len()].per(PARSES);
        for ((peer, _), time) in peers.iter().zip(&times) {
            table.row(
                name,
                Unit::Seconds,
                &fresh,
                (peer.name(), &time.per(PARSES)),
                Goal::Speed,
            );
        }
        let (work, reused) = (
            format!("{name}, buffers reused"),
            times[peers.len() + 1].per(PARSES),
        );
        table.row(
            &work,
            Unit::Seconds,
            &reused,
            (peers[0].0.name(), &times[0].per(PARSES)),
            Goal::Speed,
        );
    }
    Ok(table)
}
