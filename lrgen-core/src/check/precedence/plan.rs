//! A change to a grammar's precedence, both as edits to its text and as the grammar that results.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Span, Suggestion};
use crate::grammar::{Associativity, Grammar, Origin, Precedence, RuleId, Token, TokenId};
use crate::index::Id;

/// A plan that needs more `%prec` clauses than this is too long to suggest.
const MAX_PREC_CLAUSES: usize = 8;

/// A new declaration.
struct Level {
    tokens: Vec<TokenId>,
    associativity: Associativity,
    /// The declaration that it goes before; `None` for after them all.
    before: Option<Precedence>,
}

/// The edits gathered so far. A method that adds one returns `None` if the edit cannot be written
/// in the file.
pub(super) struct Plan<'a> {
    pub(super) grammar: &'a Grammar,
    /// The names of the new tokens that `%prec` uses. They are numbered after the grammar's own
    /// tokens.
    names: Vec<String>,
    precs: Vec<(RuleId, TokenId)>,
    /// From the loosest.
    levels: Vec<Level>,
    /// The tokens that are added to an existing declaration.
    joins: Vec<(TokenId, Precedence)>,
    /// The `%precedence` declarations that become `%left`.
    made_left: Vec<Precedence>,
    /// The tokens to which the plan gives a precedence.
    placed: Vec<TokenId>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            names: Vec::new(),
            precs: Vec::new(),
            levels: Vec::new(),
            joins: Vec::new(),
            made_left: Vec::new(),
            placed: Vec::new(),
        }
    }

    /// Gives `rule` a `%prec` with a new token, whose name starts with `name`.
    pub(super) fn add_prec(&mut self, id: RuleId, name: &str) -> Option<TokenId> {
        let (grammar, rule) = (self.grammar, &self.grammar.rules[id]);
        // Sugar and inlining make rules that are not written anywhere as one alternative.
        let is_written = grammar.nonterminals[rule.lhs].origin == Origin::Written
            && rule
                .rhs_spans
                .iter()
                .all(|&span| rule.span.to(span) == rule.span)
            && grammar
                .rules
                .iter()
                .skip(1)
                .filter(|other| other.span == rule.span)
                .count()
                == 1;
        if !is_written || rule.prec_span.is_some() || self.precs.len() == MAX_PREC_CLAUSES {
            return None;
        }
        let mut name = name.to_owned();
        while grammar.tokens.iter().any(|it| it.name == name)
            || grammar.nonterminals.iter().any(|it| it.name == name)
        {
            name.push('_');
        }
        let position = self
            .names
            .iter()
            .position(|known| *known == name)
            .unwrap_or_else(|| {
                self.names.push(name);
                self.names.len() - 1
            });
        let token = TokenId::new(grammar.tokens.len() + position);
        self.precs.push((id, token));
        Some(token)
    }

    /// Adds a declaration for those of `tokens` that have no precedence yet. It goes just above the
    /// line of `before`, or else after all the others. Of several in one place, the one added last
    /// binds tightest.
    pub(super) fn add_level(
        &mut self,
        tokens: Vec<TokenId>,
        associativity: Associativity,
        before: Option<Precedence>,
    ) -> Option<()> {
        let tokens = self.claim_undeclared(tokens)?;
        self.levels.extend((!tokens.is_empty()).then_some(Level {
            tokens,
            associativity,
            before,
        }));
        Some(())
    }

    /// Adds those of `tokens` that have no precedence yet to the declaration of `peer`.
    pub(super) fn join_level(&mut self, tokens: Vec<TokenId>, peer: Precedence) -> Option<()> {
        let tokens = self.claim_undeclared(tokens)?;
        self.joins
            .extend(tokens.into_iter().map(|token| (token, peer)));
        Some(())
    }

    /// Makes the level of `token` `%left`, if it is `%precedence` and ties with one of `rules`.
    pub(super) fn add_associativity(&mut self, token: TokenId, rules: &[RuleId]) {
        let Some(own) = self.grammar.tokens[token].precedence else {
            return;
        };
        if own.associativity == Associativity::Unspecified
            && rules.iter().any(|&rule| {
                self.grammar
                    .rule_precedence(rule)
                    .is_some_and(|it| it.level == own.level)
            })
            && self.made_left.iter().all(|other| other.level != own.level)
        {
            self.made_left.push(own);
        }
    }

    /// Keeps those of `tokens` that neither the grammar nor the plan gives a precedence, and marks
    /// them as placed. Returns `None` if `$end` is one, since it cannot be declared.
    fn claim_undeclared(&mut self, mut tokens: Vec<TokenId>) -> Option<Vec<TokenId>> {
        tokens.retain(|&token| {
            let is_declared = self
                .grammar
                .tokens
                .get(token.index())
                .is_some_and(|it| it.precedence.is_some());
            let is_new = !is_declared && !self.placed.contains(&token);
            self.placed.extend(is_new.then_some(token));
            is_new
        });
        (!tokens.contains(&TokenId::END)).then_some(tokens)
    }

    /// The grammar as it would be read after the edits, as far as precedence goes.
    pub(super) fn apply(&self) -> Grammar {
        let mut grammar = self.grammar.clone();
        for name in &self.names {
            grammar.tokens.push(Token::new(name.clone()));
        }
        for &(rule, token) in &self.precs {
            grammar.rules[rule].precedence_token = Some(token);
        }
        for &(token, peer) in &self.joins {
            grammar.tokens[token].precedence = Some(peer);
        }
        // Multiply the old levels by `room`, so that the new levels fit in the gap below any of
        // them.
        let (room, mut top) = (self.levels.len() as u32 + 1, 0);
        for precedence in grammar
            .tokens
            .iter_mut()
            .filter_map(|token| token.precedence.as_mut())
        {
            if self
                .made_left
                .iter()
                .any(|other| other.level == precedence.level)
            {
                precedence.associativity = Associativity::Left;
            }
            top = top.max(precedence.level + 1);
            precedence.level = precedence.level * room + room - 1;
        }
        for (offset, level) in (0..).zip(&self.levels) {
            for &token in &level.tokens {
                grammar.tokens[token].precedence = Some(Precedence {
                    level: level.before.map_or(top, |before| before.level) * room + offset,
                    associativity: level.associativity,
                    span: Span::default(),
                    directive: Span::default(),
                });
            }
        }
        grammar
    }

    /// Adds the edits, which are to be made together. `message` goes with the first.
    pub(super) fn suggest(&self, message: &str, diagnostic: &mut Diagnostic) {
        let mut edits: BTreeMap<Span, String> = BTreeMap::new();
        let mut add = |span, text: String| edits.entry(span).or_default().push_str(&text);
        for level in &self.levels {
            let place = level
                .before
                .map_or(self.grammar.settings.rules_marker, |it| it.directive);
            let names: Vec<&str> = level.tokens.iter().map(|&token| self.name(token)).collect();
            add(
                place.before(),
                format!("{} {}\n", directive(level.associativity), names.join(" ")),
            );
        }
        for &(token, peer) in &self.joins {
            add(peer.span.before(), format!("{} ", self.name(token)));
        }
        for level in &self.made_left {
            add(level.directive, directive(Associativity::Left).to_owned());
        }
        for &(rule, token) in &self.precs {
            let span = self.grammar.rules[rule].span;
            let gap = if span.range().is_empty() { " " } else { "" };
            add(span.after(), format!(" %prec {}{gap}", self.name(token)));
        }
        let messages = std::iter::once(message).chain(std::iter::repeat("and also"));
        for ((span, replacement), message) in edits.into_iter().zip(messages) {
            diagnostic.suggestions.push(Suggestion {
                message: message.to_owned(),
                span,
                replacement,
                fix: 0,
            });
        }
    }

    fn name(&self, token: TokenId) -> &str {
        match token.index().checked_sub(self.grammar.tokens.len()) {
            Some(position) => &self.names[position],
            None => &self.grammar.tokens[token].name,
        }
    }
}

fn directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Nonassoc => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}
