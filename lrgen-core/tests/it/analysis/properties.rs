//! The quick constructions against their definitions, on random grammars.

use std::collections::{BTreeSet, HashSet};

use lrgen_core::automaton::{ItemLookaheads, closure};
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Method, NonterminalId, Symbol, TokenId};
use lrgen_core::index::{Id, IndexVec};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::sets::Sets;
use lrgen_core::table::{Action, StateId, Table};
use lrgen_test_support::{RandomGrammar, Shape};

use super::{Case, brute_force, without_precedence};

/// Random grammars, a third of which have two start symbols.
fn cases(count: u64) -> impl Iterator<Item = Case> {
    let shape = Shape {
        error_chance: 0.1,
        barren_chance: 0.0,
        ..Shape::default()
    };
    let with_two = (0..count / 3).map(move |seed| {
        Case::new(
            RandomGrammar::new(count + seed, &shape)
                .text_with("%start n0 n1", |_, _| String::new()),
        )
    });
    Case::random(count - count / 3, Shape::default()).chain(with_two)
}

#[test]
fn merging_a_split_automaton_gives_lalr() {
    for case in cases(300) {
        let lalr = case.analyse(Method::Lalr).automaton;
        for method in [Method::Canonical, Method::Ielr] {
            assert!(
                case.analyse(method).automaton.merge().automaton == lalr,
                "{method}:\n{}",
                case.text
            );
        }
    }
}

/// Walks both tables from their initial states.
fn assert_acts_as(case: &Case, ielr: &Table, canonical: &Table) {
    let initial = |start| (ielr.initial(start), canonical.initial(start));
    let mut pending: Vec<_> = case.grammar.starts.ids().map(initial).collect();
    let mut seen = HashSet::new();
    while let Some((own, other)) = pending.pop() {
        if !seen.insert((own, other)) {
            continue;
        }
        let gotos = canonical.gotos(other);
        pending.extend(gotos.map(|(id, target)| (ielr.goto(own, id).unwrap(), target)));
        for (token, wanted) in canonical.actions(other) {
            match (ielr.action(own, token), wanted) {
                (Some(Action::Shift(own)), Action::Shift(other)) => pending.push((own, other)),
                (found, _) => assert_eq!(found, Some(wanted), "{}", case.text),
            }
        }
    }
}

#[test]
fn ielr_acts_as_canonical_and_is_numbered_breadth_first() {
    let mut splits = 0;
    for case in cases(450) {
        let Analysis {
            automaton, table, ..
        } = case.analyse(Method::Ielr);
        assert_acts_as(&case, &table, &case.analyse(Method::Canonical).table);
        splits += usize::from(
            automaton
                .item_sets()
                .any(|id| automaton.core(id).index() != id.index()),
        );
        let mut known = case.grammar.starts.len();
        for id in automaton.item_sets() {
            for item in closure(&case.grammar, automaton.kernel(id)) {
                let target = item
                    .next_symbol(&case.grammar)
                    .map(|symbol| automaton.successor(id, symbol).unwrap().index());
                assert!(target <= Some(known), "{}", case.text);
                known += usize::from(target == Some(known));
            }
        }
        assert_eq!(known, automaton.item_sets().len());
    }
    assert!(splits > 40, "only {splits} grammars needed a split");
}

#[test]
fn a_completed_item_has_the_lookaheads_of_its_reduction() {
    for case in cases(100) {
        for method in [Method::Lalr, Method::Ielr, Method::Canonical] {
            let Analysis {
                sets, automaton, ..
            } = &case.analyse(method);
            let lookaheads = ItemLookaheads::new(&case.grammar, sets, automaton);
            for id in automaton.item_sets() {
                let items = lookaheads.items(id);
                for (rule, tokens) in automaton.reductions(id) {
                    let completed = items.iter().find(|(item, _)| {
                        item.rule() == rule && item.rest(&case.grammar).is_empty()
                    });
                    assert_eq!(&completed.unwrap().1, tokens, "{method}:\n{}", case.text);
                }
            }
        }
    }
}

/// FIRST and FOLLOW by repeating until nothing changes. `None` in FIRST stands for ε.
fn naive_sets(grammar: &Grammar) -> [IndexVec<NonterminalId, BTreeSet<Option<TokenId>>>; 2] {
    let empty = IndexVec::filled(BTreeSet::new(), grammar.nonterminals.len());
    let [mut first, mut follow]: [IndexVec<NonterminalId, _>; 2] = [empty.clone(), empty];
    follow[NonterminalId::ACCEPT].insert(Some(TokenId::END));
    loop {
        let before = [first.clone(), follow.clone()];
        let first_of = |symbols: &[Symbol], after: BTreeSet<Option<TokenId>>| {
            symbols.iter().rfold(after, |after, symbol| {
                let mut own = match *symbol {
                    Symbol::Token(token) => BTreeSet::from([Some(token)]),
                    Symbol::Nonterminal(id) => before[0][id].clone(),
                };
                if own.remove(&None) {
                    own.extend(after);
                }
                own
            })
        };
        for (_, rule) in grammar.useful_rules() {
            first[rule.lhs].extend(first_of(&rule.rhs, BTreeSet::from([None])));
            for (position, symbol) in rule.rhs.iter().enumerate() {
                if let Symbol::Nonterminal(id) = *symbol {
                    follow[id].extend(first_of(
                        &rule.rhs[position + 1..],
                        before[1][rule.lhs].clone(),
                    ));
                }
            }
        }
        if [&first, &follow] == before.each_ref() {
            return before;
        }
    }
}

#[test]
fn sets_are_the_least_fixpoint() {
    for case in cases(300) {
        let (sets, [first, follow]) = (Sets::new(&case.grammar), naive_sets(&case.grammar));
        for id in case.grammar.nonterminals.ids() {
            let empty = sets.is_nullable(Symbol::Nonterminal(id)).then_some(None);
            let own_first = empty.into_iter().chain(sets.first(id).iter().map(Some));
            assert!(own_first.eq(first[id].iter().copied()), "{}", case.text);
            assert!(
                sets.follow(id)
                    .iter()
                    .map(Some)
                    .eq(follow[id].iter().copied()),
                "{}",
                case.text
            );
        }
    }
}

/// Whether a thousand reductions on `token` leave the bottom of `stack` in place.
fn runs_on(grammar: &Grammar, table: &Table, mut stack: Vec<StateId>, token: TokenId) -> bool {
    (0..1000).all(|_| match table.rows[stack[stack.len() - 1]].action(token) {
        Some(Action::Reduce(rule)) if grammar.rules[rule].rhs.len() < stack.len() => {
            stack.truncate(stack.len() - grammar.rules[rule].rhs.len());
            stack.push(
                table.rows[stack[stack.len() - 1]]
                    .goto(grammar.rules[rule].lhs)
                    .unwrap(),
            );
            true
        }
        _ => false,
    })
}

#[test]
fn a_loop_is_found_exactly_where_some_stack_reduces_for_ever() {
    let mut loops = 0;
    for case in Case::random(
        400,
        Shape {
            empty_chance: 0.25,
            token_chance: 0.4,
            ..Shape::default()
        },
    ) {
        let (grammar, table) = (&case.grammar, &case.analyse(Method::Lalr).table);
        let loops_on = |token| {
            table.rows.entries().any(|(floor, row)| {
                row.gotos
                    .iter()
                    .any(|&(_, top)| runs_on(grammar, table, vec![floor, top], token))
            })
        };
        let found = table.find_loop(grammar);
        loops += usize::from(found.is_some());
        assert_eq!(
            found.map(|it| it.token),
            grammar.tokens.ids().find(|&token| loops_on(token)),
            "{}",
            case.text
        );
    }
    assert!(loops > 20, "only {loops} grammars looped");
}

#[test]
fn a_table_without_conflicts_accepts_exactly_the_sentences() {
    for case in Case::random(200, without_precedence()) {
        let tokens: Vec<TokenId> = case.grammar.tokens.ids().skip(2).collect();
        let tables = Method::ALL.iter().map(|&method| case.analyse(method).table);
        for table in tables.filter(|table| table.conflicts().is_empty()) {
            let sentences = brute_force::sentences(&case.grammar, 4);
            let mut pending = vec![Vec::new()];
            while let Some(input) = pending.pop() {
                let run = Interpreter::new(&case.grammar, &table).run(&input);
                assert_eq!(
                    run.error.is_none(),
                    sentences.contains_key(&input),
                    "{}",
                    case.text
                );
                let next = tokens.iter().filter(|_| input.len() < 4);
                pending.extend(next.map(|&token| [&input[..], &[token]].concat()));
            }
        }
    }
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn ielr_has_within_two_percent_of_bisons_states_on_real_grammars() {
    let sources =
        std::fs::read_to_string(lrgen_test_support::corpus().join("grammars/real/sources.tsv"))
            .unwrap();
    assert_eq!(sources.lines().count(), 17);
    for row in sources
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>())
    {
        let states = Case::real(row[0]).analyse(Method::Ielr).table.rows.len();
        let wanted: usize = row[3].parse().unwrap();
        assert!(
            states.abs_diff(wanted) * 50 <= wanted,
            "{}: {states} states, not {wanted}",
            row[0]
        );
    }
}
