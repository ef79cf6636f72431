//! Compiled parsers of random grammars against the plain interpreter.

use std::fmt::Write;

use lrgen_codegen::{Builder, Method};
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, TokenId};
use lrgen_core::index::Id;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::sentences::Sentences;
use lrgen_core::table::Table;
use lrgen_test_support::{RandomGrammar, Shape};

use crate::scratch::{Scratch, feed};

const GRAMMARS: usize = 70;
const SETTINGS: &[&str] = &[
    "",
    "",
    "",
    "%define parse.lac full",
    "%define parse.trace",
    "%define lr.default-reduction consistent",
    "%define lr.default-reduction accepting",
];

/// Prints, for each line `INDEX TOKEN...`, what [`Case::predict`] predicts.
const RUN: &str = r#"
macro_rules! run { ($parser:ident, $words:expr) => {{
    let tokens = $words.split_whitespace().enumerate().map(|(at, word)| ($parser::Token::from_name(word).unwrap(), at..at + 1));
    let (mut parser, mut log) = ($parser::Parser::new(), Vec::new());
    let mut lists = vec![Vec::from_iter(parser.expected())];
    for (token, span) in tokens.clone() {
        if parser.push(token, span, &mut log).is_err() { break; }
        lists.push(parser.expected().collect());
    }
    log.clear();
    match parser.parse_tokens(tokens, &mut log) {
        Ok(value) => println!("{lists:?} accepts {value} {log:?}"),
        Err(error) => println!("{lists:?} refuses {} {:?}", error.span().start, Vec::from_iter(error.expected())),
    }
}}}
"#;

struct Case {
    text: String,
    code: String,
    grammar: Grammar,
    table: Table,
    /// By rule number. A rule without an action passes its one value on.
    has_action: Vec<bool>,
    logs_spans: bool,
}

impl Case {
    fn new(seed: u64) -> Option<Self> {
        let mut random = fastrand::Rng::with_seed(seed);
        let shape = Shape {
            length: 1..=random.usize(2..=4),
            token_chance: 0.5,
            error_chance: 0.03,
            ..Shape::default()
        };
        let rules = RandomGrammar::new(seed, &shape);
        let (logs_spans, mut has_action) = (random.bool(), vec![false]);
        let fallback = if random.u8(..4) == 0 {
            format!("%fallback {}", rules.tokens[..2].join(" "))
        } else {
            String::new()
        };
        let (types, setting) = (
            rules.nonterminals.join(" "),
            random.choice(SETTINGS).unwrap(),
        );
        let declarations = format!(
            "%parse-param {{log: &mut Vec<String>}}\n%type <u64> {types}\n{setting}\n{fallback}"
        );
        let text = rules.text_with(&declarations, |number, rule| {
            let valued = Vec::from_iter(
                (1..)
                    .zip(&rule.rhs)
                    .filter(|(_, name)| rules.nonterminals.contains(name)),
            );
            has_action.push(rule.rhs.len() != 1 || valued.is_empty() || random.u8(..5) == 0);
            let value: String = valued
                .iter()
                .map(|(at, _)| format!(".wrapping_mul(31).wrapping_add(${at})"))
                .collect();
            let span = if logs_spans { "@$" } else { "()" };
            let action = format!(
                "{{ log.push(format!(\"{number}:{{:?}}\", {span})); {number}_u64{value} }}"
            );
            if has_action[number] {
                action
            } else {
                String::new()
            }
        });
        let method: Method = *random.choice(Method::ALL).unwrap();
        let generated = Builder::new()
            .method(method)
            .allow_conflicts(true)
            .generate_from("random.y", &text)
            .ok()?;
        let grammar = lrgen_core::reader::read(&text).grammar.unwrap();
        let table = Analysis::new(&grammar, Some(method)).unwrap().table;
        let case = Self {
            code: generated.code().to_owned(),
            text,
            grammar,
            table,
            has_action,
            logs_spans,
        };
        (case.table.rows.len() > 6).then_some(case)
    }

    /// Sentences, and each again with one token inserted, removed or replaced.
    fn inputs(&self, seed: u64) -> Vec<Vec<TokenId>> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut inputs = Vec::from_iter(
            Sentences::new(&self.grammar, &self.table, seed)
                .max_length(14)
                .take(25),
        );
        for mut damaged in inputs.clone() {
            let start = random.usize(..=damaged.len());
            let end = (start + random.usize(..2)).min(damaged.len());
            let token = TokenId::new(random.usize(2..self.grammar.tokens.len()));
            damaged.splice(start..end, (start == end || random.bool()).then_some(token));
            inputs.push(damaged);
        }
        inputs
    }

    /// By brute force: each token is tried on a copy of the interpreter.
    fn expected(&self, interpreter: &Interpreter) -> Vec<String> {
        let is_shifted = |&token: &TokenId| {
            interpreter.after_fallback(token) == token && interpreter.clone().feed(token, |_| {})
        };
        let tokens = self.grammar.tokens.ids().skip(2).chain([TokenId::END]);
        tokens
            .filter(is_shifted)
            .map(|token| self.grammar.display_name(token))
            .collect()
    }

    fn predict(&self, input: &[TokenId]) -> String {
        let mut interpreter = Interpreter::new(&self.grammar, &self.table);
        let (mut lists, mut log) = (Vec::new(), Vec::new());
        // Each symbol's value, and how many tokens it covers.
        let mut stack: Vec<(Option<u64>, usize)> = Vec::new();
        for (at, &token) in input.iter().chain([&TokenId::END]).enumerate() {
            lists.push(self.expected(&interpreter));
            let is_shifted = interpreter.feed(token, |rule| {
                if self.has_action[rule.index()] {
                    let symbols = stack.split_off(stack.len() - self.grammar.rules[rule].rhs.len());
                    let length: usize = symbols.iter().map(|(_, length)| length).sum();
                    let values = symbols.iter().filter_map(|(value, _)| *value);
                    stack.push((
                        Some(values.fold(rule.index() as u64, |all, next| {
                            all.wrapping_mul(31).wrapping_add(next)
                        })),
                        length,
                    ));
                    log.push(if self.logs_spans {
                        format!("{rule}:{:?}", at - length..at)
                    } else {
                        format!("{rule}:()")
                    });
                }
            });
            if !is_shifted {
                return format!("{lists:?} refuses {at} {:?}", lists[at]);
            }
            stack.push((None, 1));
        }
        format!("{lists:?} accepts {} {log:?}", stack[0].0.unwrap())
    }
}

#[test]
fn actions_values_spans_errors_and_expected_tokens_are_the_interpreters() {
    let cases = Vec::from_iter((0..).filter_map(Case::new).take(GRAMMARS));
    let scratch = Scratch::new();
    let (mut lines, mut wanted) = (String::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        for input in case.inputs(index as u64) {
            let names = Vec::from_iter(
                input
                    .iter()
                    .map(|&token| case.grammar.tokens[token].name.as_str()),
            );
            _ = writeln!(lines, "{index} {}", names.join(" "));
            wanted.push((case, case.predict(&input)));
        }
    }
    let program = scratch.build_parsers(cases.iter().map(|case| &case.code), RUN);
    let printed = feed(&mut scratch.command(program), &lines);
    assert_eq!(printed.lines().count(), wanted.len());
    for ((line, printed), (case, wanted)) in lines.lines().zip(printed.lines()).zip(&wanted) {
        assert_eq!(printed, wanted, "on `{line}` with\n{}", case.text);
    }
    for verdict in ["accepts", "refuses"] {
        assert!(
            printed.matches(verdict).count() > 500,
            "too few inputs that it {verdict}"
        );
    }
}
