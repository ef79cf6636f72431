//! What a parser says to its end user about a syntax error.
//!
//! Core works out facts about each state, and the runtime's `guide` turns those and a stack into a
//! message. This module joins the two. It lays the facts out as the runtime's tables, for any way of
//! numbering the states. A back end writes those tables into the parser. `lrgen parse` and the check of
//! `%hint` use them at once, with the plain table's numbers.

mod hints;
mod tables;

use lrgen_core::check::Analysis;
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Grammar, NonterminalId, TokenId};
use lrgen_core::guide::{self, Bracket};
use lrgen_core::index::{Id, IndexVec};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::scanner::Dfa;
use lrgen_core::table::{Row, StateId};
use lrgen_runtime::v1::guide::{Landing, Refusal};
pub use lrgen_runtime::v1::guide::{MOST_LISTED, ambiguous, expectation, unfinished};

use hints::Example;
pub(crate) use tables::GuideTables;

/// What it means that a state shifts a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// It continues a construct of which this many symbols are on the stack.
    Continues(usize),
    /// It starts this named nonterminal.
    Starts(NonterminalId),
    /// It is the anchor of the example with this index.
    Anchors(usize),
}

/// All that is known for the messages of one table.
#[derive(Debug)]
pub struct Messages<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    pub(crate) roles: IndexVec<StateId, Vec<(TokenId, Role)>>,
    pub(crate) brackets: IndexVec<StateId, Option<Bracket>>,
    examples: Vec<Example>,
}

/// A syntax error in the words of a generated parser.
#[derive(Debug, Default)]
pub struct Wording {
    /// The expected tokens and constructs, in the order in which [`expectation`] takes them.
    pub listed: Vec<String>,
    /// The index among the stack's symbols of the token that is left unclosed.
    pub opener: Option<usize>,
    /// The text of the `%hint` that applies.
    pub hint: Option<String>,
}

impl<'a> Messages<'a> {
    /// Adds what is wrong with the grammar's hints to `diagnostics`. The table must be free of loops.
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        scanner: Option<&Dfa>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let facts = guide::facts(grammar, analysis);
        let roles = facts.entries().map(|(state, facts)| {
            let continuation = (facts.continuation)
                .filter(|_| needs_continuation(grammar, &analysis.table.rows[state]))
                .map(|it| (it.token, Role::Continues(it.passed)));
            let starts = facts.constructs.iter().flat_map(|construct| {
                let role = Role::Starts(construct.nonterminal);
                construct.tokens.iter().map(move |&token| (token, role))
            });
            continuation.into_iter().chain(starts).collect()
        });
        let mut messages = Self {
            grammar,
            analysis,
            roles: roles.collect(),
            brackets: facts.iter().map(|facts| facts.bracket).collect(),
            examples: Vec::new(),
        };
        if !grammar.settings.hints.is_empty() {
            messages.examples = hints::examples(&messages, scanner, diagnostics);
            messages.anchor_examples();
        }
        messages
    }

    /// Canonical LR and IELR split a state by its context. A hint holds in all of the copies.
    fn anchor_examples(&mut self) {
        let Analysis {
            automaton, table, ..
        } = self.analysis;
        for (index, example) in self.examples.iter().enumerate() {
            for state in table.states() {
                if automaton.core(table.item_set(state)) == example.core {
                    self.roles[state].push((example.anchor, Role::Anchors(index)));
                }
            }
        }
    }

    /// The error of `parser` when `found` comes next. That is `None` for text that is no token.
    pub fn word(
        &self,
        parser: &Interpreter<'_>,
        found: Option<TokenId>,
        name: impl Fn(TokenId) -> String,
    ) -> Wording {
        let names = (self.grammar.tokens.ids()).map(name);
        let (names, tables) = (Vec::from_iter(names), self.plain_tables());
        let texts = Vec::from_iter(tables.texts.iter().map(String::as_str));
        let explanation = tables.guide(&texts).explain(&Refusal {
            found: found.map(TokenId::index),
            expected: &self.landings(parser, |token| &names[token.index()]),
            state_at: &|depth| parser.stack()[depth].index(),
            reach: usize::MAX,
        });
        Wording {
            listed: explanation.listed.into_iter().map(str::to_owned).collect(),
            opener: explanation.opener,
            hint: explanation.hint.map(str::to_owned),
        }
    }

    fn plain_tables(&self) -> GuideTables {
        let states = self.roles.iter().zip(self.brackets.iter());
        GuideTables::new(
            self,
            states.map(|(roles, &bracket)| (roles.as_slice(), bracket)),
        )
    }

    /// The tokens that could come next, with the end of input last.
    fn landings<'n>(
        &self,
        parser: &Interpreter<'_>,
        name: impl Fn(TokenId) -> &'n str,
    ) -> Vec<Landing<'n>> {
        let tokens = self.grammar.tokens.ids().filter(|&it| it > TokenId::ERROR);
        let landing = |token: TokenId| {
            let landing = parser.landing(token)?;
            Some(Landing {
                token: token.index(),
                name: name(token),
                state: landing.state.index(),
                depth: landing.depth,
                kept: landing.kept,
            })
        };
        tokens.chain([TokenId::END]).filter_map(landing).collect()
    }
}

/// Whether a message can depend on the state's continuation. Leaving the others out keeps the tables
/// small. A state that is entered by a token and never reduces shifts all the expected tokens itself.
fn needs_continuation(grammar: &Grammar, row: &Row) -> bool {
    let is_after_token = row.accessing_symbol.is_some_and(|it| it.token().is_some());
    match is_after_token && row.reductions.is_empty() {
        true => row.shifts.len() > MOST_LISTED,
        // `error` is never expected.
        false => grammar.tokens.len() - 1 > MOST_LISTED || !grammar.settings.hints.is_empty(),
    }
}
