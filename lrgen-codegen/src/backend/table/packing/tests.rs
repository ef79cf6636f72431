//! Holds every layout of packed tables equal to the plain table.

use std::collections::BTreeSet;

use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Method, RuleId, TokenId};
use lrgen_core::index::Id;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::sentences::Sentences;
use lrgen_core::table::Table;
use lrgen_test_support::{RandomGrammar, Shape, corpus, grammars_in};

use super::pack::{ActionTable, Pairs, dense, sparse};
use super::plan::Plan;
use super::*;

fn unpack(pairs: &Pairs, index: usize) -> (usize, usize) {
    let word = pairs.words[index] as usize;
    (word >> pairs.low_bits, word % (1 << pairs.low_bits))
}

/// Reads packed tables as the documentation of the runtime's `Tables` says.
#[derive(Clone)]
struct Reader<'a> {
    packed: &'a Packed,
    stack: Vec<usize>,
}

impl Reader<'_> {
    fn action(&self, code: usize, token: usize) -> usize {
        match &self.packed.actions {
            ActionTable::Dense { width, cells } => cells[code * width + token] as usize,
            ActionTable::Sparse { rows, entries } => {
                let (offset, default) = unpack(rows, code);
                let (action, owner) = unpack(entries, offset + token);
                if owner == token { action } else { default }
            }
        }
    }

    /// The reductions before `token` is shifted or accepted on; `None` if it is refused.
    fn feed(&mut self, token: usize) -> Option<Vec<RuleId>> {
        let Numbering {
            lookahead_codes,
            steps,
            ..
        } = &self.packed.numbering;
        let (codes, mut reduced) = (lookahead_codes + steps.len(), Vec::new());
        loop {
            let top = *self.stack.last().unwrap();
            let action = if top < *lookahead_codes {
                self.action(top, token)
            } else {
                codes + top - lookahead_codes
            };
            if action < codes {
                self.stack.push(action);
            }
            if action < codes || action == codes + steps.len() {
                return Some(reduced);
            }
            reduced.push(*steps.get(action - codes)?);
            assert!(reduced.len() < 10_000, "the packed table loops");
            let (offset, length) = unpack(&self.packed.steps, action - codes);
            self.stack.truncate(self.stack.len() - length);
            let column = self.stack.last().unwrap() - self.packed.first_with_goto;
            self.stack.push(self.packed.gotos[offset + column] as usize);
        }
    }
}

/// Both layouts, under optimizations that `random` picks.
fn layouts(
    grammar: &Grammar,
    table: &Table,
    random: &mut fastrand::Rng,
) -> (Optimizations, [Packed; 2]) {
    let optimizations = Optimizations {
        splits: Default::default(),
        defaults: [
            Defaults::Most,
            Defaults::Most,
            Defaults::Forced,
            Defaults::Consistent,
            Defaults::Accepting,
        ][random.usize(..5)],
        skip_states: random.u8(..8) > 0,
        pass_through: grammar
            .rules
            .iter()
            .map(|rule| rule.rhs.len() == 1 && random.u8(..8) > 0)
            .collect(),
    };
    let mut plan = Plan::new(grammar, table, &optimizations);
    if optimizations.skip_states {
        chains::skip(grammar, table, &optimizations.pass_through, &mut plan);
    }
    let packed = [dense, sparse].map(|layout| {
        let numbering = Numbering::new(grammar, &plan);
        let actions = layout(&plan, &numbering, grammar.tokens.len() + 1);
        Packed::with_actions(grammar, &plan, numbering, actions)
    });
    (optimizations, packed)
}

/// Follows `path`, and tries every token at each point of it. Returns how many reductions were skipped.
fn compare(
    grammar: &Grammar,
    table: &Table,
    optimizations: &Optimizations,
    packed: &Packed,
    path: &[TokenId],
) -> usize {
    let mut plain = Interpreter::new(grammar, table);
    let mut reader = Reader {
        packed,
        stack: vec![packed.numbering.starts[0].index()],
    };
    let mut skipped = 0;
    let acting = |rules: &[RuleId]| {
        Vec::from_iter(
            rules
                .iter()
                .copied()
                .filter(|&rule| !optimizations.pass_through[rule]),
        )
    };
    for &token in path.iter().chain([&TokenId::END]) {
        let shifted =
            (0..=grammar.tokens.len()).filter(|&each| reader.clone().feed(each).is_some());
        let admitted = grammar
            .tokens
            .ids()
            .filter(|&each| plain.admits(each))
            .map(Id::index);
        assert_eq!(
            BTreeSet::from_iter(shifted),
            BTreeSet::from_iter(admitted),
            "before {token} in {path:?}"
        );
        let mut wanted = Vec::new();
        if !plain.feed(token, |rule| wanted.push(rule)) {
            break;
        }
        let reduced = reader.feed(token.index()).unwrap();
        assert_eq!(
            acting(&reduced),
            acting(&wanted),
            "before {token} in {path:?}"
        );
        skipped += wanted.len() - reduced.len();
    }
    skipped
}

/// A random viable prefix, `error` included.
fn walk(grammar: &Grammar, table: &Table, random: &mut fastrand::Rng) -> Vec<TokenId> {
    let mut plain = Interpreter::new(grammar, table);
    let step = |_| {
        let token = random.choice(Vec::from_iter(
            grammar
                .tokens
                .ids()
                .skip(1)
                .filter(|&token| plain.admits(token)),
        ))?;
        plain.feed(token, |_| {}).then_some(token)
    };
    (0..12).map_while(step).collect()
}

#[test]
fn packed_tables_act_as_plain_ones_on_random_grammars() {
    let (mut compared, mut skipped) = (0, 0);
    for seed in 0..1200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let shape = Shape {
            length: 1..=random.usize(2..=4),
            token_chance: 0.45,
            error_chance: 0.05,
            ..Shape::default()
        };
        let text = RandomGrammar::new(seed, &shape).text_with("", |_, _| String::new());
        let Some(grammar) = lrgen_core::reader::read(&text).grammar else {
            continue;
        };
        let table = Analysis::new(&grammar, random.choice(Method::ALL).copied())
            .unwrap()
            .table;
        if table.find_loop(&grammar).is_some() {
            continue;
        }
        let (optimizations, layouts) = layouts(&grammar, &table, &mut random);
        for packed in layouts.iter().cycle().take(6) {
            skipped += compare(
                &grammar,
                &table,
                &optimizations,
                packed,
                &walk(&grammar, &table, &mut random),
            );
        }
        compared += 1;
    }
    assert!(
        compared > 600 && skipped > 1000,
        "{compared} grammars, {skipped} reductions skipped"
    );
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn packed_tables_act_as_plain_ones_on_real_grammars() {
    let paths = grammars_in(&corpus().join("grammars/real"));
    assert!(!paths.is_empty());
    for path in paths {
        let grammar = lrgen_core::reader::read(&std::fs::read_to_string(path).unwrap())
            .grammar
            .unwrap();
        let table = Analysis::new(&grammar, None).unwrap().table;
        let pass_through = grammar
            .rules
            .iter()
            .map(|rule| rule.rhs.len() == 1)
            .collect();
        let optimizations = Optimizations {
            splits: Default::default(),
            defaults: Defaults::Most,
            skip_states: true,
            pass_through,
        };
        let packed = pack(&grammar, &table, &optimizations);
        for sentence in Sentences::new(&grammar, &table, 1).take(60) {
            compare(&grammar, &table, &optimizations, &packed, &sentence);
        }
    }
}
