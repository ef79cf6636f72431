//! The tables of the runtime's `Guide`, which says what their columns mean.

use lrgen_core::grammar::TokenId;
use lrgen_core::guide::Bracket;
use lrgen_core::index::Id;
use lrgen_runtime::v1::guide::Guide;
use rustc_hash::FxHashMap;

use super::{Messages, Role};

#[derive(Default)]
pub(crate) struct GuideTables {
    pub(crate) continuations: Vec<[u32; 3]>,
    pub(crate) brackets: Vec<[u32; 4]>,
    pub(crate) constructs: Vec<[u32; 4]>,
    pub(crate) examples: Vec<[u32; 6]>,
    pub(crate) tokens: Vec<u32>,
    pub(crate) texts: Vec<String>,
    /// Where each distinct list starts in `tokens`.
    lists: FxHashMap<Vec<usize>, usize>,
}

fn row<const WIDTH: usize>(numbers: [usize; WIDTH]) -> [u32; WIDTH] {
    numbers.map(|number| number as u32)
}

impl GuideTables {
    /// `states` has the roles and the bracket of each state, in the order of the parser's own numbers.
    pub(crate) fn new<'s>(
        messages: &Messages<'_>,
        states: impl Iterator<Item = (&'s [(TokenId, Role)], Option<Bracket>)>,
    ) -> Self {
        let mut tables = Self::default();
        for (state, (roles, bracket)) in states.enumerate() {
            if let Some(Bracket { passed, opening }) = bracket {
                let (back, closer) = opening.map_or((0, 0), |it| (it.back, it.closer.index()));
                tables.brackets.push(row([state, passed, back, closer]));
            }
            let mut roles = roles.to_vec();
            roles.sort_by_key(|&(token, role)| (role, token));
            for group in roles.chunk_by(|left, right| left.1 == right.1) {
                let tokens = group.iter().map(|(token, _)| token.index()).collect();
                tables.add(messages, state, group[0].1, tokens);
            }
        }
        tables
    }

    fn add(&mut self, messages: &Messages<'_>, state: usize, role: Role, tokens: Vec<usize>) {
        let grammar = messages.grammar;
        match role {
            Role::Continues(passed) => {
                let rows = tokens.iter().map(|&token| row([state, token, passed]));
                self.continuations.extend(rows);
            }
            Role::Starts(nonterminal) => {
                let name = grammar.nonterminals[nonterminal].description.as_deref();
                let (text, (start, end)) = (self.text(name.unwrap_or("")), self.list(tokens));
                self.constructs.push(row([state, text, start, end]));
            }
            Role::Anchors(index) => {
                let example = &messages.examples[index];
                let text = self.text(&grammar.settings.hints[example.hint].text);
                let (start, end) = self.list(example.expected.clone());
                let (anchor, found) = (example.anchor.index(), example.found.index());
                (self.examples).push(row([state, anchor, found, text, start, end]));
            }
        }
    }

    fn text(&mut self, text: &str) -> usize {
        let known = self.texts.iter().position(|it| it == text);
        known.unwrap_or_else(|| {
            self.texts.push(text.to_owned());
            self.texts.len() - 1
        })
    }

    fn list(&mut self, tokens: Vec<usize>) -> (usize, usize) {
        let length = tokens.len();
        let start = *self.lists.entry(tokens).or_insert_with_key(|tokens| {
            self.tokens.extend(tokens.iter().map(|&token| token as u32));
            self.tokens.len() - length
        });
        (start, start + length)
    }

    /// `texts` must be this value's own, borrowed.
    pub(super) fn guide<'a>(&'a self, texts: &'a [&'a str]) -> Guide<'a, u32> {
        Guide {
            continuations: &self.continuations,
            brackets: &self.brackets,
            constructs: &self.constructs,
            examples: &self.examples,
            tokens: &self.tokens,
            texts,
        }
    }
}
