//! Counts parse trees by dynamic programming over the stretches of an input. It shares no code with lrgen.

use std::collections::{HashMap, HashSet};

use crate::RandomGrammar;

/// A symbol, and the stretch of the input that it is to derive.
type Goal<'a> = (&'a str, usize, usize);

struct Chart<'a> {
    grammar: &'a RandomGrammar,
    derivable: HashSet<Goal<'a>>,
    /// `None` while the goal is being counted.
    counts: HashMap<Goal<'a>, Option<u64>>,
}

impl RandomGrammar {
    /// How many parse trees `input` has if precedence is ignored, or `None` for infinitely many.
    pub fn count_trees(&self, input: &[&str]) -> Option<u64> {
        let tokens = HashSet::from_iter(
            input
                .iter()
                .zip(0..)
                .map(|(&token, at)| (token, at, at + 1)),
        );
        let mut chart = Chart {
            grammar: self,
            counts: tokens.iter().map(|&goal| (goal, Some(1))).collect(),
            derivable: tokens,
        };
        let stretches =
            (0..=input.len()).flat_map(|end| (0..=end).rev().map(move |start| (start, end)));
        for (start, end) in stretches {
            while let Some(rule) = self.rules.iter().find(|it| {
                !chart.derivable.contains(&(&it.lhs, start, end))
                    && !chart.divisions(&it.rhs, start, end).is_empty()
            }) {
                chart.derivable.insert((&rule.lhs, start, end));
            }
        }
        chart.count((&self.nonterminals[0], 0, input.len()))
    }
}

impl<'a> Chart<'a> {
    /// Each way to share a stretch among `symbols` so that each derives its part.
    fn divisions(&self, symbols: &'a [String], start: usize, end: usize) -> Vec<Vec<Goal<'a>>> {
        let Some((last, others)) = symbols.split_last() else {
            return Vec::from_iter((start == end).then(Vec::new));
        };
        let goals = (start..=end).map(|middle| (last.as_str(), middle, end));
        let extended = goals
            .filter(|goal| self.derivable.contains(goal))
            .flat_map(|goal| {
                let earlier = self.divisions(others, start, goal.1).into_iter();
                earlier.map(move |division| [division, vec![goal]].concat())
            });
        extended.collect()
    }

    fn count(&mut self, goal: Goal<'a>) -> Option<u64> {
        if let Some(&known) = self.counts.get(&goal) {
            return known;
        }
        self.counts.insert(goal, None);
        let (grammar, mut sum) = (self.grammar, 0);
        for rule in grammar.rules.iter().filter(|it| it.lhs == goal.0) {
            for division in self.divisions(&rule.rhs, goal.1, goal.2) {
                sum += division
                    .into_iter()
                    .map(|it| self.count(it))
                    .product::<Option<u64>>()?;
            }
        }
        self.counts.insert(goal, Some(sum));
        Some(sum)
    }
}
