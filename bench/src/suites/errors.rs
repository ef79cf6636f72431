//! Syntax errors: how well repair does, and what being ready for them costs.

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::contender::{Contender, program};
use crate::process::{Job, Timing};
use crate::report::{Goal, Table, Unit};
use crate::samples::{Samples, race};
use crate::workload::{Recovery, Workload, damaged};

const STATEMENTS: usize = 1_000;

/// How a parser did on the damaged statements, in each round.
struct Repairs(Vec<Vec<Timing>>);

impl Repairs {
    /// The first round's percentage of statements whose count of errors passes `test`. The count is
    /// zero where the parser gave up.
    fn share(&self, test: fn(u64) -> bool) -> Samples {
        let passed = self.0[0].iter().filter(|timing| test(timing.result));
        Samples::from(passed.count() as f64 * 100.0 / STATEMENTS as f64)
    }

    fn time(&self, rank: usize) -> Samples {
        let at_rank = |round: &Vec<Timing>| {
            let mut seconds = Vec::from_iter(round.iter().map(|timing| timing.seconds));
            *seconds.select_nth_unstable_by(rank, f64::total_cmp).1
        };
        self.0.iter().map(at_rank).collect()
    }
}

pub fn repair(bench: &Bench) -> Result<Table> {
    let postgres = Workload::new(bench, "postgres")?;
    let statements = damaged(
        &postgres.grammar.grammar,
        &postgres.statements(bench)?,
        STATEMENTS,
    )?;
    let input = postgres.input(bench, "damaged", &statements)?;
    let run = |contender, rounds| {
        let job = Job::new(&program(bench, contender, &postgres)?, "repair", &input);
        let rounds = (0..rounds)
            .map(|_| job.timings(1))
            .collect::<Result<Vec<_>>>()?;
        ensure!(rounds[0].len() == STATEMENTS, "{job} left statements out");
        Ok(Repairs(rounds))
    };
    let peer = run(Contender::Grmtools, 1)?;
    let own = run(Contender::Lrgen(Recovery::Repair), bench.rounds(3))?;

    let mut table = Table::default();
    let mut row = |work, unit, goal, figure: fn(&Repairs) -> Samples| {
        table.row(
            work,
            unit,
            &figure(&own),
            ("grmtools", &figure(&peer)),
            goal,
        );
    };
    row(
        "Reaches the end",
        Unit::Percent,
        Goal::AtLeast(98.0),
        |run| run.share(|errors| errors > 0),
    );
    row("Does so with one error", Unit::Percent, Goal::None, |run| {
        run.share(|errors| errors == 1)
    });
    row("Median time", Unit::Seconds, Goal::Speed, |run| {
        run.time(STATEMENTS / 2)
    });
    row("Worst time", Unit::Seconds, Goal::Speed, |run| {
        run.time(STATEMENTS - 1)
    });
    Ok(table)
}

/// Parsers that are ready to recover, beside one that is not, on valid input.
pub fn overhead(bench: &Bench) -> Result<Table> {
    let mut table = Table::default();
    for name in ["json", "c11", "postgres"]
        .into_iter()
        .filter(|name| bench.wants(name))
    {
        let workload = Workload::new(bench, name)?;
        let sentences = workload.sentences(bench)?;
        let tokens = sentences.iter().map(Vec::len).sum();
        let input = workload.input(bench, "long", &sentences)?;
        let job = |recovery, mode| {
            let program = program(bench, Contender::Lrgen(recovery), &workload)?;
            anyhow::Ok(Job::new(&program, mode, &input))
        };
        let jobs = [
            job(Recovery::None, "parse")?,
            job(Recovery::ErrorRule, "recover")?,
            job(Recovery::Repair, "recover")?,
        ];
        let times = race(bench, &jobs)?;
        for (label, time) in ["an error rule", "repair"].iter().zip(&times[1..]) {
            let (work, plain) = (format!("{name} with {label}"), times[0].per(tokens));
            table.row(
                &work,
                Unit::Seconds,
                &time.per(tokens),
                ("neither", &plain),
                Goal::CostAtMost(1.1),
            );
        }
    }
    Ok(table)
}
