//! Replays each counterexample against the grammar and the table.

use lrgen_core::check::Analysis;
use lrgen_core::conflict::{
    Choice, Derivation, Example, Explainer, Explanation, Finding, NodeKind, SearchLimit,
};
use lrgen_core::grammar::{Grammar, Method, NonterminalId, Symbol, TokenId};
use lrgen_core::index::Id;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::table::{Action, StateId};
use lrgen_test_support::Shape;

use super::{Case, brute_force, without_precedence};

/// Checks that each node's children are its rule's right side, and that the dot is in `example.item`.
fn assert_uses_own_rules(
    grammar: &Grammar,
    analysis: &Analysis,
    example: &Example,
    tree: &Derivation,
) {
    let nodes = tree.nodes();
    assert_eq!(
        nodes
            .iter()
            .filter(|node| node.kind == NodeKind::Dot)
            .count(),
        1
    );
    for (position, node) in nodes.iter().enumerate() {
        let mut children: Vec<_> = tree
            .children(position)
            .map(|child| nodes[child].symbol(grammar))
            .collect();
        let mut wanted = Vec::new();
        if let NodeKind::Rule(rule) = node.kind {
            wanted.extend(grammar.rules[rule].rhs.iter().copied().map(Some));
            wanted.extend(
                (grammar.rules[rule].lhs == NonterminalId::ACCEPT)
                    .then_some(Some(Symbol::Token(TokenId::END))),
            );
            if let Some(dot) = children.iter().position(Option::is_none) {
                assert_eq!((rule, dot), (example.item.rule(), example.item.dot()));
                children.remove(dot);
                assert_eq!(example.choice == Choice::Reduce(rule), dot == wanted.len());
            }
        }
        assert_eq!(children, wanted);
        if let NodeKind::Empty(id) = node.kind {
            assert!(analysis.sets.is_nullable(Symbol::Nonterminal(id)));
        }
    }
}

/// Checks that the leaves before the dot lead to the conflict, from a state that expects the root.
fn assert_reaches(
    grammar: &Grammar,
    analysis: &Analysis,
    explanation: &Explanation,
    tree: &Derivation,
) {
    let (rows, (before, after)) = (&analysis.table.rows, tree.leaves());
    assert_eq!(
        after
            .first()
            .copied()
            .unwrap_or(Symbol::Token(TokenId::END)),
        Symbol::Token(explanation.token)
    );
    let next = |state: StateId, symbol: &Symbol| match *symbol {
        Symbol::Nonterminal(id) => rows[state].goto(id),
        Symbol::Token(token) => rows[state]
            .shifts
            .iter()
            .find(|shift| shift.0 == token)
            .map(|shift| shift.1),
    };
    let root = tree.nodes()[0].symbol(grammar).unwrap();
    let is_whole = explanation.finding != Finding::Ambiguous
        || root == Symbol::Nonterminal(NonterminalId::ACCEPT);
    let mut starts = rows.ids().filter(|&state| match is_whole {
        true => state.index() < grammar.starts.len(),
        false => next(state, &root).is_some(),
    });
    assert!(starts.any(|start| before.iter().try_fold(start, next) == Some(explanation.state)));
}

fn assert_sentence_reaches(
    grammar: &Grammar,
    analysis: &Analysis,
    explanation: &Explanation,
    example: &Example,
) {
    let Some(sentence) = &example.sentence else {
        return;
    };
    let mut parser = Interpreter::for_start(grammar, &analysis.table, sentence.start);
    assert!(
        sentence.tokens[..sentence.position]
            .iter()
            .all(|&token| parser.feed(token, |_| {}))
    );
    while parser.stack().last() != Some(&explanation.state) {
        assert!(matches!(
            parser.step(explanation.token),
            Some(Action::Reduce(_))
        ));
    }
}

fn replay(grammar: &Grammar, analysis: &Analysis, explanation: &Explanation) {
    let mut inputs = Vec::new();
    for example in &explanation.examples {
        if let Some(tree) = &example.derivation {
            assert_uses_own_rules(grammar, analysis, example, tree);
            assert_reaches(grammar, analysis, explanation, tree);
            assert_sentence_reaches(grammar, analysis, explanation, example);
            assert!(tree.bracketed(grammar).leaves.iter().any(|it| it == "•"));
            inputs.push((tree.leaves(), tree.nodes()[0].symbol(grammar)));
        }
    }
    match explanation.finding {
        Finding::Ambiguous => assert_eq!(inputs[0], inputs[1]),
        Finding::MaybeAmbiguous | Finding::NeedsLookahead => {
            assert_eq!(inputs[0].0.0, inputs[1].0.0)
        }
        _ => {}
    }
}

/// Explains and replays every pair of actions in every conflict, each with all of `limit`.
fn explain_all(case: &Case, analysis: &Analysis, limit: usize) -> Vec<Explanation> {
    // The text shows if a replay fails.
    println!("{}", case.text);
    let mut explanations = Vec::new();
    for conflict in analysis.table.conflicts() {
        for (position, first) in Choice::all(conflict).enumerate() {
            for second in Choice::all(conflict).skip(position + 1) {
                let mut explainer = Explainer::new(&case.grammar, analysis, SearchLimit(limit));
                let explanation = explainer.explain_between(conflict, [first, second]);
                replay(&case.grammar, analysis, &explanation);
                explanations.push(explanation);
            }
        }
    }
    explanations
}

#[test]
fn textbook_conflicts_get_the_right_kind_of_example() {
    use Finding::*;
    for (name, method, wanted) in [
        ("ambiguous", Method::Lalr, Ambiguous),
        ("dangling_else", Method::Canonical, Ambiguous),
        ("straight_line", Method::Ielr, Ambiguous),
        ("call_or_index", Method::Lalr, NeedsLookahead),
        ("palindrome", Method::Lalr, MaybeAmbiguous),
        ("not_lalr", Method::Lalr, SeparateContexts),
        ("assign", Method::Slr, SeparateContexts),
        ("expr", Method::Lr0, SeparateContexts),
    ] {
        let case = Case::textbook(name);
        let found = explain_all(&case, &case.analyse(method), 5000);
        assert_eq!(
            found.iter().map(|it| it.finding).min(),
            Some(wanted),
            "{name}"
        );
    }
}

#[test]
fn examples_replay_under_every_method() {
    let shape = Shape {
        nonterminals: 2..=4,
        alternatives: 1..=3,
        error_chance: 0.1,
        ..Shape::default()
    };
    let methods = Method::ALL.iter().cycle();
    let explained = Case::random(150, shape)
        .zip(methods)
        .map(|(case, &method)| explain_all(&case, &case.analyse(method), 1000).len());
    assert!(explained.sum::<usize>() > 500);
}

#[test]
fn findings_agree_with_brute_force_and_with_canonical_tables() {
    let mut ambiguous = 0;
    for case in Case::random(150, without_precedence()) {
        let (lalr, canonical) = (case.analyse(Method::Lalr), case.analyse(Method::Canonical));
        let explanations = explain_all(&case, &lalr, 3000);
        if brute_force::sentences(&case.grammar, 4)
            .values()
            .any(|&ways| ways > 1)
        {
            assert!(
                explanations
                    .iter()
                    .any(|it| it.finding == Finding::Ambiguous)
            );
            ambiguous += 1;
        }
        for Explanation {
            state,
            token,
            finding,
            examples,
            ..
        } in explanations
        {
            let core = |analysis: &Analysis, state| {
                analysis.automaton.core(analysis.table.item_set(state))
            };
            let is_canonical = canonical.table.conflicts().iter().any(|conflict| {
                (core(&canonical, conflict.state), conflict.token) == (core(&lalr, state), token)
                    && examples
                        .iter()
                        .all(|example| Choice::all(conflict).any(|it| it == example.choice))
            });
            assert_eq!(is_canonical, finding != Finding::SeparateContexts);
            assert!(examples.iter().all(|example| example.derivation.is_some()));
        }
    }
    assert!(ambiguous > 20, "only {ambiguous} grammars were ambiguous");
}

#[test]
fn an_ambiguity_that_precedence_rules_out_is_not_shown() {
    // `x` and `y` both derive `N '+' N '+' N`, but `%nonassoc` lets neither.
    let case = Case::new(
        "%token A N\n%nonassoc '+'\n%%\n\
         s : a e ';' | b N '+' N '+' N ';' ; a : A ; b : A ; e : e '+' e | f ; f : N ;",
    );
    let found = explain_all(&case, &case.analyse(Method::Lalr), 20_000);
    assert!(!found.is_empty() && found.iter().all(|it| it.finding != Finding::Ambiguous));
}

#[test]
fn a_caller_of_judge_gets_the_examples_as_plain_text() {
    let error = &Case::new("%% e : e '+' e | 'n' ;").judge(Method::Lalr)[0];
    assert_eq!(
        error.notes[0],
        "the grammar is ambiguous: `e '+' e • '+' e` can be read in two ways\n\n\
         shifting `'+'`:\n  [e: e '+' [e: e • '+' e ] ]\n\n\
         reducing `e: e '+' e`:\n  [e: [e: e '+' e • ] '+' e ]\n"
    );
    assert_eq!(error.notes[2], "the table shows this in state 4");
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn real_conflicts_replay_and_bisons_ambiguities_are_found() {
    for name in ["awk", "c11", "cmake_java", "go_promql"] {
        let case = Case::real(name);
        let analysis = case.analyse(Method::Lalr);
        let mut explainer = Explainer::new(&case.grammar, &analysis, SearchLimit::default());
        let mut ambiguities = Vec::new();
        for conflict in analysis.table.conflicts() {
            let explanation = explainer.explain(std::slice::from_ref(conflict));
            replay(&case.grammar, &analysis, &explanation);
            let rule = case.grammar.rule_text(conflict.reductions[0]);
            if explanation.finding == Finding::Ambiguous {
                ambiguities.push(format!("{rule} / {}", case.names([conflict.token])));
            }
        }
        // Bison has two for BLTIN, one for each rule that shifts it.
        for token in ["'{'", "STRING", "BLTIN", "CALL", "GETLINE", "NUMBER"]
            .iter()
            .filter(|_| name == "awk")
        {
            let rule = if *token == "'{'" {
                "pa_stat: pa_pat"
            } else {
                "pa_pat: pattern"
            };
            assert!(
                ambiguities.contains(&format!("{rule} / {token}")),
                "{token}: {ambiguities:#?}"
            );
        }
    }
}
