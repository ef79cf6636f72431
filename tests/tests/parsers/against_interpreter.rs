//! Compiled parsers of random grammars against the plain interpreter.

use fastrand::Rng;
use lrgen_codegen::{Actions, Method};
use lrgen_core::grammar::{RuleId, TokenId};
use lrgen_core::index::Id;
use lrgen_core::interpreter::Interpreter;
use lrgen_test_support::{RandomGrammar, RandomRule, Shape};
use lrgen_tests::case::{Case, run_all};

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

/// Prints, for each line `INDEX TOKEN...`, what [`Logging::predict`] predicts.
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

/// A grammar whose actions log their rule, and compute a hash of the tree.
struct Logging {
    case: Case,
    /// By rule number. A rule without an action passes its one value on.
    has_action: Vec<bool>,
    logs_spans: bool,
}

/// A symbol on the stack: its value, and how many tokens it covers.
type Entry = (Option<u64>, usize);

impl Logging {
    fn new(seed: u64) -> Option<Self> {
        let random = &mut Rng::with_seed(seed);
        let shape = Shape {
            length: 1..=random.usize(2..=4),
            token_chance: 0.5,
            error_chance: 0.03,
            ..Shape::default()
        };
        let rules = RandomGrammar::new(seed, &shape);
        let (logs_spans, mut has_action) = (random.bool(), vec![false]);
        let text = rules.text_with(&declarations(&rules, random), |number, rule| {
            let passes_on = rule.rhs.len() == 1 && rules.nonterminals.contains(&rule.rhs[0]);
            has_action.push(!passes_on || random.u8(..5) == 0);
            match has_action[number] {
                true => action(&rules, number, rule, logs_spans),
                false => String::new(),
            }
        });
        let method = random.choice(Method::ALL).copied();
        let mut case =
            Case::new(text, Actions::Rust, method).filter(|it| it.table.rows.len() > 6)?;
        let sentences = case.sentences(seed, 25, 14);
        let damaged = Vec::from_iter(sentences.iter().map(|it| case.damaged(it, random)));
        case.inputs = [sentences, damaged].concat();
        Some(Self {
            case,
            has_action,
            logs_spans,
        })
    }

    /// By brute force: each token is tried on a copy of the interpreter.
    fn expected(&self, interpreter: &Interpreter) -> Vec<String> {
        let is_shifted = |&token: &TokenId| {
            interpreter.after_fallback(token) == token && interpreter.clone().feed(token, |_| {})
        };
        let tokens = self.case.tokens().into_iter().chain([TokenId::END]);
        let name = |token| self.case.grammar.display_name(token);
        tokens.filter(is_shifted).map(name).collect()
    }

    fn predict(&self, input: &[TokenId]) -> String {
        let mut interpreter = self.case.interpreter();
        let (mut lists, mut log, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        for (at, &token) in input.iter().chain([&TokenId::END]).enumerate() {
            lists.push(self.expected(&interpreter));
            if !interpreter.feed(token, |rule| log.extend(self.reduce(rule, &mut stack, at))) {
                return format!("{lists:?} refuses {at} {:?}", lists[at]);
            }
            stack.push((None, 1));
        }
        format!("{lists:?} accepts {} {log:?}", stack[0].0.unwrap())
    }

    /// Does what [`action`] does, before the token at `at`, and returns what that logs.
    fn reduce(&self, rule: RuleId, stack: &mut Vec<Entry>, at: usize) -> Option<String> {
        if !self.has_action[rule.index()] {
            return None;
        }
        let symbols = stack.split_off(stack.len() - self.case.grammar.rules[rule].rhs.len());
        let length: usize = symbols.iter().map(|(_, length)| length).sum();
        let values = symbols.iter().filter_map(|(value, _)| *value);
        let mix = |all: u64, next| all.wrapping_mul(31).wrapping_add(next);
        stack.push((Some(values.fold(rule.index() as u64, mix)), length));
        Some(match self.logs_spans {
            true => format!("{rule}:{:?}", at - length..at),
            false => format!("{rule}:()"),
        })
    }
}

fn declarations(rules: &RandomGrammar, random: &mut Rng) -> String {
    let fallback = match random.u8(..4) {
        0 => format!("%fallback {}", rules.tokens[..2].join(" ")),
        _ => String::new(),
    };
    let (types, setting) = (
        rules.nonterminals.join(" "),
        random.choice(SETTINGS).unwrap(),
    );
    format!("%parse-param {{log: &mut Vec<String>}}\n%type <u64> {types}\n{setting}\n{fallback}")
}

fn action(rules: &RandomGrammar, number: usize, rule: &RandomRule, logs_span: bool) -> String {
    let valued = (1..)
        .zip(&rule.rhs)
        .filter(|(_, name)| rules.nonterminals.contains(name));
    let value =
        String::from_iter(valued.map(|(at, _)| format!(".wrapping_mul(31).wrapping_add(${at})")));
    let span = if logs_span { "@$" } else { "()" };
    format!("{{ log.push(format!(\"{number}:{{:?}}\", {span})); {number}_u64{value} }}")
}

#[test]
fn actions_values_spans_errors_and_expected_tokens_are_the_interpreters() {
    let grammars = Vec::from_iter((0..).filter_map(Logging::new).take(GRAMMARS));
    let trials = run_all(grammars.iter().map(|it| &it.case), RUN);
    for trial in &trials {
        let predicted = grammars[trial.index].predict(trial.input);
        assert_eq!(trial.printed, predicted, "{trial}");
    }
    for verdict in ["accepts", "refuses"] {
        let count = trials
            .iter()
            .filter(|it| it.printed.contains(verdict))
            .count();
        assert!(count > 500, "it {verdict} only {count} inputs");
    }
}
