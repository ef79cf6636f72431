//! What a parser costs to build.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::bench::{Bench, Profile};
use crate::contender::Contender::{self, Bison, LalrpopTables};
use crate::contender::Parser;
use crate::process::{cost, output};
use crate::report::{Goal, Table, Unit};
use crate::samples::Costs;
use crate::workload::Workload;

/// Compiling a parser with all its actions, but neither its dependencies nor the link.
pub fn parsers(bench: &Bench) -> Result<Table> {
    build_dependencies(bench)?;
    let c11 = [(LalrpopTables, Goal::CostAtMost(1.0)), (Bison, Goal::Cost)];
    let postgres = [(Bison, Goal::CostAtMost(2.0))];
    let mut table = Table::default();
    for (name, peers, rounds) in [("c11", &c11[..], 3), ("postgres", &postgres, 2)] {
        if !bench.wants(name) {
            continue;
        }
        let workload = Workload::new(bench, name)?;
        let contenders = peers
            .iter()
            .map(|&(peer, _)| peer)
            .chain([Contender::LRGEN]);
        let parsers = contenders.map(|contender| Parser::generate(bench, contender, &workload));
        let parsers = parsers.collect::<Result<Vec<_>>>()?;
        for (profile, label) in [(Profile::Release, "optimised"), (Profile::Debug, "debug")] {
            let mut costs = vec![Costs::default(); parsers.len()];
            for _ in 0..bench.rounds(rounds) {
                for (parser, costs) in parsers.iter().zip(&mut costs) {
                    costs.push(cost(bench, &parser.recompiler(profile)?)?);
                }
            }
            let own = &costs[peers.len()];
            for (&(peer, goal), costs) in peers.iter().zip(&costs) {
                let goal = if profile == Profile::Release {
                    goal
                } else {
                    Goal::Cost
                };
                let peer = if peer == Bison {
                    "gcc on Bison's"
                } else {
                    peer.name()
                };
                let work = format!("{name}, {label}");
                table.cost_rows(&work, own, (peer, costs), [goal, Goal::Cost]);
            }
        }
    }
    Ok(table)
}

/// Compiles a small parser first, so that no round pays for a runtime crate.
fn build_dependencies(bench: &Bench) -> Result<()> {
    let json = Workload::new(bench, "json")?;
    for contender in [Contender::LRGEN, LalrpopTables] {
        let parser = Parser::generate(bench, contender, &json)?;
        for profile in [Profile::Release, Profile::Debug] {
            output(&mut parser.recompiler(profile)?)?;
        }
    }
    Ok(())
}

/// A debug build from nothing of a crate whose `build.rs` generates a small parser.
pub fn clean_build(bench: &Bench) -> Result<Table> {
    let target = bench.folder("clean")?.join("target");
    let build = |package: &str, flags: &[&str]| {
        let mut cargo: Command = bench.cargo(package, Profile::Debug);
        cargo
            .env("CARGO_TARGET_DIR", &target)
            .arg("--offline")
            .args(flags);
        cargo
    };
    let commands = [
        build("lalrpop-clean", &[]),
        build("lalrpop-clean", &["--no-default-features"]),
        build("lrgen-clean", &[]),
    ];
    output(
        Command::new("cargo")
            .arg("fetch")
            .current_dir(bench.path("contenders")),
    )?;
    let mut costs: [Costs; 3] = Default::default();
    for _ in 0..bench.rounds(3) {
        for (command, costs) in commands.iter().zip(&mut costs) {
            if target.exists() {
                fs::remove_dir_all(&target)?;
            }
            costs.push(cost(bench, command)?);
        }
    }
    let [usual, lean, own] = costs.map(|costs| costs.seconds);

    let mut table = Table::default();
    let work = "A calculator";
    table.row(
        work,
        Unit::Seconds,
        &own,
        ("LALRPOP", &usual),
        Goal::CostAtMost(0.65),
    );
    let lean = ("LALRPOP with no lexer or Unicode", &lean);
    table.row(work, Unit::Seconds, &own, lean, Goal::Cost);
    Ok(table)
}
