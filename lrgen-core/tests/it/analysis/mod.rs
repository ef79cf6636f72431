//! From a grammar to its tables, and what lrgen says of them.

mod advice;
mod counterexamples;
mod limits;
mod ll1;
mod pitfalls;
mod properties;
mod spelling;
mod textbook;
mod verdict;

use std::path::Path;

use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Grammar, Method, TokenId};
use lrgen_core::interpreter::{Interpreter, Run};
use lrgen_core::reader::read;
use lrgen_test_support::{RandomGrammar, Shape};

use crate::support::brute_force;

/// A grammar with its text.
struct Case {
    text: String,
    grammar: Grammar,
}

impl Case {
    fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let reading = read(&text);
        let grammar = reading
            .grammar
            .unwrap_or_else(|| panic!("{text}\n{:#?}", reading.diagnostics));
        Self { text, grammar }
    }

    fn of_file(path: &Path) -> Self {
        Self::new(std::fs::read_to_string(path).unwrap())
    }

    fn textbook(name: &str) -> Self {
        Self::of_file(&lrgen_test_support::textbook().join(format!("{name}.y")))
    }

    fn real(name: &str) -> Self {
        Self::of_file(&lrgen_test_support::corpus().join(format!("grammars/real/{name}.y")))
    }

    fn random(count: u64, shape: Shape) -> impl Iterator<Item = Self> {
        (0..count).map(move |seed| Self::new(RandomGrammar::new(seed, &shape).to_string()))
    }

    fn analyse(&self, method: Method) -> Analysis {
        Analysis::new(&self.grammar, Some(method)).unwrap()
    }

    /// What `lrgen check` says of the table, with the options that `adjust` sets.
    fn judge_with(&self, method: Method, adjust: impl FnOnce(&mut Options)) -> Vec<Diagnostic> {
        let mut options = Options::default();
        options.compare_languages = true;
        adjust(&mut options);
        judge(&self.grammar, &self.analyse(method), &options)
    }

    fn judge(&self, method: Method) -> Vec<Diagnostic> {
        self.judge_with(method, |_| {})
    }

    /// The tokens that `names` lists; `+` stands for `'+'`.
    fn tokens(&self, names: &str) -> Vec<TokenId> {
        let find = |name: &str| {
            let mut tokens = self.grammar.tokens.entries();
            let found =
                tokens.find(|(_, it)| it.name == name || it.literal.as_deref() == Some(name));
            found
                .unwrap_or_else(|| panic!("no token is named {name}"))
                .0
        };
        names.split_whitespace().map(find).collect()
    }

    fn names(&self, tokens: impl IntoIterator<Item = TokenId>) -> String {
        let names = tokens
            .into_iter()
            .map(|token| self.grammar.tokens[token].name.as_str());
        names.collect::<Vec<_>>().join(" ")
    }

    fn run(&self, analysis: &Analysis, input: &str) -> Run {
        Interpreter::new(&self.grammar, &analysis.table).run(&self.tokens(input))
    }
}

/// Grammars whose tables accept exactly their sentences, where they have no conflict.
fn without_precedence() -> Shape {
    Shape {
        tokens: 2..=3,
        nonterminals: 1..=4,
        alternatives: 1..=3,
        precedence_chance: 0.0,
        ..Shape::default()
    }
}

fn with_code<'a>(diagnostics: &'a [Diagnostic], code: &str) -> Vec<&'a Diagnostic> {
    diagnostics.iter().filter(|it| it.code == code).collect()
}
