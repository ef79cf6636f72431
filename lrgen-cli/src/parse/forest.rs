//! All the parses of an input, found by the runtime's GLR algorithm on the plain table.

use std::io::{self, Write};
use std::ops::Range;

use lrgen_core::grammar::{Grammar, RuleId, Symbol, TokenId};
use lrgen_core::index::Id;
use lrgen_core::input::{Tokens, quote};
use lrgen_core::table::{self, Splits, StateId, Table};
use lrgen_core::trace::{Ending, Input, Step};
use lrgen_runtime::glr::{
    self, Action, Ambiguity, Automaton, Content, Move, Outcome, PartId, Preference, Readings,
    Replay, Stacks,
};
use num_bigint::BigUint;

use crate::escape;
use crate::notation::Notation;
use crate::output::Sink;

/// A table with all its conflicts. A step is the number of a rule.
struct Plain<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    initial: StateId,
    splits: Splits,
    /// The actions of all splits, and where those of each start.
    choices: Vec<Action>,
    starts: Vec<usize>,
    /// The functions of `%merge`.
    merges: Vec<&'a str>,
}

fn action(action: Option<table::Action>) -> Action {
    match action {
        Some(table::Action::Shift(state)) => Action::Shift(state.index()),
        Some(table::Action::Reduce(rule)) => Action::Reduce(rule.index()),
        Some(table::Action::Accept) => Action::Accept,
        Some(table::Action::Forbid) | None => Action::Error,
    }
}

impl<'a> Plain<'a> {
    fn new(grammar: &'a Grammar, table: &'a Table, initial: StateId) -> Self {
        let (splits, mut choices, mut starts) =
            (Splits::new(grammar, table, false), Vec::new(), Vec::new());
        for split in &splits.all {
            starts.push(choices.len());
            choices.extend(
                split
                    .actions
                    .iter()
                    .map(|&it| action(Some(it)))
                    .chain([Action::Error]),
            );
        }
        let merges = grammar
            .rules
            .ids()
            .filter_map(|it| Some(grammar.preference(it)?.merge.as_ref()?.text.trim()));
        Self {
            grammar,
            table,
            initial,
            splits,
            choices,
            starts,
            merges: merges.collect(),
        }
    }
}

impl Automaton for Plain<'_> {
    fn action(&self, state: usize, token: usize) -> Action {
        let (state, token) = (StateId::new(state), TokenId::new(token));
        match self.splits.find(state, token) {
            Some(split) => Action::Conflict(self.starts[split]),
            None => action(self.table.action(state, token)),
        }
    }

    fn choice(&self, index: usize) -> Action {
        self.choices[index]
    }

    fn length(&self, step: usize) -> usize {
        self.grammar.rules[RuleId::new(step)].rhs.len()
    }

    fn goto(&self, state: usize, step: usize) -> usize {
        let target = self.table.goto(
            StateId::new(state),
            self.grammar.rules[RuleId::new(step)].lhs,
        );
        target
            .expect("a reduction uncovers a state with its goto")
            .index()
    }

    fn stacked(&self, _depth: usize) -> usize {
        self.initial.index()
    }

    fn preference(&self, step: usize) -> Preference {
        let number = |name: &str| self.merges.iter().position(|&it| it == name.trim());
        (self.grammar.preference(RuleId::new(step))).map_or_else(Preference::default, |it| {
            Preference {
                dprec: it.dprec.map_or(0, |it| it.value),
                merge: it
                    .merge
                    .as_ref()
                    .and_then(|it| number(&it.text))
                    .map_or(0, |it| it + 1),
            }
        })
    }
}

/// The shared forest of a sentence.
pub struct Forest<'a> {
    automaton: Plain<'a>,
    stacks: Stacks,
    /// What each token counted as, after `%fallback`.
    tokens: Vec<TokenId>,
}

impl<'a> Forest<'a> {
    /// The forest, or else how the parse ended. The limit of steps is that of the forest's nodes.
    pub fn parse(grammar: &'a Grammar, table: &'a Table, input: Input) -> Result<Self, Ending> {
        let automaton = Plain::new(grammar, table, table.initial(input.start));
        let (mut stacks, mut tokens) = (Stacks::keeping_all(), Vec::new());
        loop {
            let position = tokens.len().min(input.tokens.len());
            let admits =
                |stacks: &Stacks, token: TokenId| glr::admits(stacks, &automaton, token.index());
            let refused = |stacks: &Stacks| {
                let expected = grammar
                    .tokens
                    .ids()
                    .filter(|&it| it != TokenId::ERROR && admits(stacks, it));
                Ending::Refused {
                    position,
                    expected: expected.collect(),
                }
            };
            let token = input.token(position).ok_or_else(|| refused(&stacks))?;
            let fallback = grammar.tokens[token].fallback;
            let token = fallback
                .filter(|&it| !admits(&stacks, token) && admits(&stacks, it))
                .unwrap_or(token);
            match stacks.reduce(&automaton, token.index(), input.step_limit, |_| true) {
                Ok(Outcome::Several | Outcome::One(_)) => stacks.shift(),
                Ok(Outcome::Accepted) => {
                    return Ok(Self {
                        automaton,
                        stacks,
                        tokens,
                    });
                }
                Ok(Outcome::Refused) => return Err(refused(&stacks)),
                Err(glr::TooLarge) => return Err(Ending::OutOfSteps),
            }
            tokens.push(token);
        }
    }

    fn root(&self) -> PartId {
        self.stacks.survivor()[0]
    }

    /// How many trees it has, or `None` if there are infinitely many.
    pub fn count(&self) -> Option<BigUint> {
        let graph = &self.stacks.graph;
        let (mut counts, mut is_open) = (
            vec![None::<BigUint>; graph.part_count()],
            vec![false; graph.part_count()],
        );
        let mut tasks = vec![(self.root(), false)];
        while let Some((part, is_ready)) = tasks.pop() {
            let (index, ways) = (part.index(), graph.ways(part));
            if is_ready {
                let product = |way| {
                    graph
                        .pieces(part, way)
                        .filter_map(|it| counts[it.index()].as_ref())
                        .product::<BigUint>()
                };
                counts[index] = Some(ways.map(product).sum());
            } else if counts[index].is_none() && matches!(graph.content(part), Content::Derived(_))
            {
                if std::mem::replace(&mut is_open[index], true) {
                    return None;
                }
                tasks.push((part, true));
                tasks.extend(
                    ways.flat_map(|way| graph.pieces(part, way))
                        .map(|it| (it, false)),
                );
            }
        }
        counts[self.root().index()].take()
    }

    /// The steps of the parse that `%dprec` chooses, and of the first of those that `%merge` would join.
    pub fn chosen(&self, width: impl Fn(Range<usize>) -> usize) -> Result<Vec<Step>, Ambiguity> {
        let (graph, roots) = (&self.stacks.graph, self.stacks.survivor());
        if let Some(ambiguity) = glr::find_ambiguity(graph, &self.automaton, roots, width) {
            return Err(ambiguity);
        }
        let mut replay = Replay::default();
        replay.start(roots);
        let moves = std::iter::from_fn(|| replay.next(graph, &self.automaton));
        let steps = moves.filter_map(|next| match next {
            Move::Shift { token, state } => Some(Step::Shift(
                self.tokens[token as usize],
                StateId::new(state as usize),
            )),
            Move::Reduce { step, state } => Some(Step::Reduce(
                RuleId::new(step as usize),
                StateId::new(state as usize),
            )),
            _ => None,
        });
        Ok(steps.collect())
    }

    /// The steps of each parse. A parse is a list of choices among ways, which is counted up like an
    /// odometer. A part's oldest way never leads back to it, so each parse is finite.
    pub fn parses(&self) -> impl Iterator<Item = Vec<Step>> {
        let mut choices = Some(Vec::new());
        std::iter::from_fn(move || {
            let mut made = choices.take()?;
            let steps = self.steps(&mut made);
            if let Some(last) = made.iter().rposition(|&(chosen, count)| chosen + 1 < count) {
                made.truncate(last + 1);
                made[last].0 += 1;
                choices = Some(made);
            }
            Some(steps)
        })
    }

    /// `choices` has the index of each way that is taken, and how many there are. It is extended with zeros.
    fn steps(&self, choices: &mut Vec<(usize, usize)>) -> Vec<Step> {
        let (graph, mut made) = (&self.stacks.graph, 0);
        // Rightmost first, and reversed in the end.
        let (mut steps, mut pending) = (Vec::new(), vec![self.root()]);
        while let Some(edge) = pending.pop() {
            let state = StateId::new(graph.state(edge));
            if let Content::Token(index) = graph.content(edge) {
                steps.push(Step::Shift(self.tokens[index], state));
                continue;
            }
            let mut next = Some(edge);
            while let Some(part) = next {
                let ways = Vec::from_iter(graph.ways(part));
                choices.extend((made == choices.len()).then_some((0, ways.len())));
                let way = ways[ways.len() - 1 - choices[made].0];
                steps.extend(
                    (part == edge).then(|| Step::Reduce(RuleId::new(graph.step(way)), state)),
                );
                let run = pending.len();
                pending.extend(graph.run(part, way));
                pending[run..].reverse();
                (next, made) = (graph.rest(way), made + 1);
            }
        }
        steps.reverse();
        steps
    }

    /// For Graphviz. A symbol that has several readings leads to a dot for each. It stops after `most`
    /// readings, and tells whether that was all.
    pub fn write_dot(
        &self,
        out: &mut Sink,
        names: &Notation,
        input: &Tokens,
        most: usize,
    ) -> io::Result<bool> {
        let (graph, mut readings) = (&self.stacks.graph, Readings::default());
        let (ends, mut is_seen) = (graph.ends(), vec![false; graph.part_count()]);
        let (mut pending, mut drawn) = (vec![self.root()], 0);
        writeln!(
            out,
            "digraph forest {{\n  ordering=out;\n  node [shape=box, style=rounded];"
        )?;
        while let Some(edge) = pending.pop().filter(|_| drawn < most) {
            let (id, extent) = (edge.index(), graph.extent(edge, &ends));
            if std::mem::replace(&mut is_seen[id], true) {
                continue;
            }
            let symbol =
                self.automaton.table.rows[StateId::new(graph.state(edge))].accessing_symbol;
            let name = symbol.map_or("", |it: Symbol| names.symbol(it));
            let label = escape::dot(&format!("{name} {}", quote(text_of(input, &extent))));
            writeln!(out, "  n{id} [label=\"{label}\"];")?;
            let mut all = Vec::new();
            for way in graph.ways(edge) {
                readings.start(graph, edge, way);
                all.push(Vec::from_iter(readings.edges(graph)));
                while all.len() < most && readings.advance(graph) {
                    all.push(readings.edges(graph).collect());
                }
            }
            for (number, symbols) in all.iter().enumerate() {
                let mut parent = format!("n{id}");
                if all.len() > 1 {
                    parent = format!("n{id}_{number}");
                    writeln!(
                        out,
                        "  {parent} [shape=point, width=0.12];\n  n{id} -> {parent} [style=dashed];"
                    )?;
                }
                symbols
                    .iter()
                    .rev()
                    .try_for_each(|it| writeln!(out, "  {parent} -> n{};", it.index()))?;
                pending.extend(symbols);
            }
            drawn += all.len();
        }
        writeln!(out, "}}").map(|()| drawn < most)
    }
}

/// The positions of the input's tokens among `extent`, which may also count shifts of the end of input.
pub fn within(input: &Tokens, extent: &Range<usize>) -> Range<usize> {
    extent.start.min(input.ids.len())..extent.end.min(input.ids.len())
}

pub fn text_of<'a>(input: &Tokens<'a>, extent: &Range<usize>) -> &'a str {
    input.text_of(&within(input, extent))
}
