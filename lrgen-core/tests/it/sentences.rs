//! Random sentences: accepted, varied, bounded, and together covering the rules.

use std::collections::BTreeSet;
use std::fs;

use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, RuleId, Symbol, TokenId};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::reader;
use lrgen_core::sentences::Sentences;
use lrgen_core::table::Table;
use lrgen_test_support::{RandomGrammar, Shape, corpus, grammars_in, textbook};

struct Language {
    grammar: Grammar,
    table: Table,
}

impl Language {
    fn new(text: &str) -> Self {
        let grammar = reader::read(text).grammar.unwrap();
        let table = Analysis::new(&grammar, None).unwrap().table;
        Self { grammar, table }
    }

    fn sentences(&self) -> Sentences<'_> {
        Sentences::new(&self.grammar, &self.table, 1)
    }

    /// The rules that parsing `sentences` reduces by. Each must be accepted.
    fn rules_used(&self, sentences: &[Vec<TokenId>]) -> BTreeSet<RuleId> {
        let runs = sentences.iter().map(|sentence| {
            assert!(!sentence.contains(&TokenId::ERROR));
            Interpreter::new(&self.grammar, &self.table).run(sentence)
        });
        let accepted = runs.inspect(|run| assert_eq!(run.error, None));
        accepted.flat_map(|run| run.reductions).collect()
    }

    /// The rules that the table reduces by somewhere, but for those with `error`.
    fn rules_in_table(&self) -> BTreeSet<RuleId> {
        let reductions = self.table.rows.iter().flat_map(|row| &row.reductions);
        let error = Symbol::Token(TokenId::ERROR);
        let rules = reductions.map(|&(rule, _)| rule);
        rules
            .filter(|&rule| !self.grammar.rules[rule].rhs.contains(&error))
            .collect()
    }

    /// Every accepted string of at most `length` tokens, by trying all.
    fn short_sentences(&self, length: usize) -> Vec<Vec<TokenId>> {
        let mut pending = vec![(Interpreter::new(&self.grammar, &self.table), Vec::new())];
        let mut accepted = Vec::new();
        while let Some((parser, prefix)) = pending.pop() {
            for token in parser.expected() {
                if token == TokenId::END {
                    accepted.push(prefix.clone());
                } else if prefix.len() < length {
                    let mut parser = parser.clone();
                    parser.feed(token, |_| {});
                    pending.push((parser, [&prefix[..], &[token]].concat()));
                }
            }
        }
        accepted
    }
}

#[test]
fn a_few_sentences_cover_each_textbook_grammar() {
    for path in grammars_in(&textbook()) {
        let text = fs::read_to_string(&path).unwrap();
        let language = Language::new(&format!("%define lr.type ielr\n{text}"));
        let mut source = language.sentences();
        let sentences = Vec::from_iter(source.by_ref().take(30));
        let used = language.rules_used(&sentences);
        let is_whole = used == language.rules_in_table();
        assert!(
            is_whole || !language.table.conflicts().is_empty(),
            "{}",
            path.display()
        );
        assert!(sentences.iter().all(|sentence| sentence.len() <= 40));
        for rule in language.grammar.rules.ids().skip(1) {
            assert_eq!(source.covers(rule), used.contains(&rule));
        }
    }
}

#[test]
fn sentences_use_every_rule_that_brute_force_can() {
    let shape = Shape {
        error_chance: 0.1,
        ..Shape::default()
    };
    for seed in 0..150 {
        let text = RandomGrammar::new(seed, &shape).to_string();
        let language = Language::new(&text);
        if language.table.find_loop(&language.grammar).is_some() {
            continue;
        }
        let all = language.short_sentences(5);
        let sentences = Vec::from_iter(language.sentences().max_length(5).take(60));
        assert!(sentences.iter().all(|it| all.contains(it)), "{text}");
        assert_eq!(
            language.rules_used(&sentences),
            language.rules_used(&all),
            "{text}"
        );
    }
}

#[test]
fn a_rare_way_through_many_conflicts_is_found() {
    // Shifting always wins, so `item: 'x'` can never be followed by `'y'`.
    let items = " item 'y'".repeat(30);
    let language = Language::new(&format!(
        "%%\ns :{items} ;\nitem : 'x' | 'x' 'y' 'z' | 'w' ;"
    ));
    let sentences = Vec::from_iter(language.sentences().take(5));
    assert_eq!(sentences.len(), 5);
    assert_eq!(language.rules_used(&sentences).len(), 3);
}

#[test]
fn long_chains_and_long_rules_work() {
    let chain = String::from_iter((0..20_000).map(|n| format!("n{n} : n{} ;\n", n + 1)));
    let language = Language::new(&format!("%%\n{chain}n20000 :{} ;", " 'x'".repeat(1000)));
    assert_eq!(language.sentences().next().unwrap().len(), 1000);
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn sentences_of_each_real_grammar_are_accepted_and_cover_it() {
    let paths = grammars_in(&corpus().join("grammars/real"));
    assert!(!paths.is_empty());
    let mut missed = Vec::new();
    for path in paths {
        let language = Language::new(&fs::read_to_string(&path).unwrap());
        // PostgreSQL has over a thousand rules of which a short sentence uses only one.
        let sentences = Vec::from_iter(language.sentences().take(1300));
        let distinct = BTreeSet::from_iter(&sentences[..1000]).len();
        assert!(distinct >= 950, "{}: {distinct} distinct", path.display());
        let unused = &language.rules_in_table() - &language.rules_used(&sentences);
        missed.extend(unused.iter().map(|&it| language.grammar.rule_text(it)));
    }
    // In PromQL, conflicts give every text of `duration_expr` there to another rule.
    assert_eq!(missed, ["expr: duration_expr"]);
}
