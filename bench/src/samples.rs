//! Measuring contenders in turn, so that the machine's drift falls on all of them alike.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::bench::Bench;
use crate::process::{Cost, Job, cost};

/// How often a job is started.
const ROUNDS: usize = 9;
/// How often it repeats its work each time. The best run stands for the round.
const RUNS: usize = 5;

/// One figure for each round. Less is better.
#[derive(Clone, Default)]
pub struct Samples(Vec<f64>);

impl Samples {
    /// Noise only ever adds, so the least figure is the truest.
    pub fn best(&self) -> f64 {
        self.0.iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub fn per(&self, count: usize) -> Self {
        self.0.iter().map(|figure| figure / count as f64).collect()
    }

    /// The least and the greatest ratio to `other` within a round, if there were several rounds.
    /// A figure that was taken once stands for every round.
    pub fn spread(&self, other: &Self) -> Option<(f64, f64)> {
        let rounds = self.0.len().max(other.0.len());
        let pairs = self.0.iter().cycle().zip(other.0.iter().cycle());
        let ratios: Self = pairs.take(rounds).map(|(own, other)| own / other).collect();
        (rounds > 1).then(|| (ratios.best(), ratios.0.iter().copied().fold(0.0, f64::max)))
    }
}

impl From<f64> for Samples {
    fn from(figure: f64) -> Self {
        Self(vec![figure])
    }
}

impl FromIterator<f64> for Samples {
    fn from_iter<Figures: IntoIterator<Item = f64>>(figures: Figures) -> Self {
        Self(Vec::from_iter(figures))
    }
}

/// A command's cost in each round.
#[derive(Clone, Default)]
pub struct Costs {
    pub seconds: Samples,
    pub bytes: Samples,
}

impl Costs {
    pub fn push(&mut self, cost: Cost) {
        self.seconds.0.push(cost.seconds);
        self.bytes.0.push(cost.bytes);
    }
}

/// The costs of whole processes, run in turn.
pub fn costs<const N: usize>(
    bench: &Bench,
    rounds: usize,
    commands: [&Command; N],
) -> Result<[Costs; N]> {
    let mut costs = std::array::from_fn(|_| Costs::default());
    for _ in 0..bench.rounds(rounds) {
        for (command, costs) in commands.iter().zip(&mut costs) {
            costs.push(cost(bench, command)?);
        }
    }
    Ok(costs)
}

/// The seconds that jobs take, run in turn. All must reach the same result.
pub fn race(bench: &Bench, jobs: &[Job]) -> Result<Vec<Samples>> {
    let measured = time(bench, jobs)?;
    for (job, &(_, result)) in jobs.iter().zip(&measured) {
        let (first, expected) = (&jobs[0], measured[0].1);
        ensure!(
            result == expected,
            "{first} gives {expected}, but {job} gives {result}"
        );
    }
    Ok(measured.into_iter().map(|(seconds, _)| seconds).collect())
}

/// The seconds that jobs take, run in turn, and the result that each reaches every time.
pub fn time(bench: &Bench, jobs: &[Job]) -> Result<Vec<(Samples, u64)>> {
    let mut seconds = vec![Samples::default(); jobs.len()];
    let mut results = vec![None; jobs.len()];
    for _ in 0..bench.rounds(ROUNDS) {
        for ((job, seconds), result) in jobs.iter().zip(&mut seconds).zip(&mut results) {
            let timings = job.timings(RUNS)?;
            let expected = *result.get_or_insert(timings[0].result);
            let steady = timings.iter().all(|timing| timing.result == expected);
            ensure!(steady, "the result of {job} varies");
            let runs: Samples = timings.iter().map(|timing| timing.seconds).collect();
            seconds.0.push(runs.best());
        }
    }
    Ok(seconds
        .into_iter()
        .zip(results.into_iter().flatten())
        .collect())
}
