//! A change to a grammar's precedence, both as edits to its text and as the grammar that results.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::contest::Contest;
use super::convention::Role;
use super::operators::Operators;
use crate::define_id;
use crate::diagnostic::Span;
use crate::grammar::{Associativity, Grammar, Origin, Precedence, RuleId, Token, TokenId};
use crate::index::IndexVec;
use crate::wording;

/// A plan that needs more `%prec` clauses than this is too long to suggest.
const MAX_PREC_CLAUSES: usize = 8;

define_id! {
    /// A level of a [`Plan`].
    pub(super) LevelId
}

/// Tokens that have one precedence.
pub(super) struct Level {
    pub(super) tokens: Vec<TokenId>,
    pub(super) role: Option<Role>,
    pub(super) associativity: Associativity,
    /// The declaration, if the grammar has this level already.
    pub(super) declared: Option<Precedence>,
    /// The declared level to whose line the tokens of this new one are added.
    pub(super) joins: Option<LevelId>,
}

pub(super) struct Plan<'a> {
    pub(super) grammar: &'a Grammar,
    /// A copy with the new `%prec` clauses and their tokens. [`finish`](Self::finish) adds the levels.
    pub(super) edited: Grammar,
    pub(super) levels: IndexVec<LevelId, Level>,
    /// The levels that have a line of their own so far, from the loosest.
    pub(super) order: Vec<LevelId>,
    level_of: FxHashMap<TokenId, LevelId>,
    /// The rules that get a `%prec`.
    pub(super) precs: Vec<RuleId>,
}

/// What a token without a precedence needs one for. Tokens with the same need share a new level.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Need {
    role: Option<Role>,
    /// Whether it must beat a rule without being an operator, as `ELSE` must.
    is_continuation: bool,
}

impl<'a> Plan<'a> {
    /// A plan with a level for each side of `contests` that lacks one. They have no place yet.
    pub(super) fn new(grammar: &'a Grammar, operators: &Operators, contests: &[&Contest]) -> Self {
        let mut plan = Self {
            grammar,
            edited: grammar.clone(),
            levels: IndexVec::new(),
            order: Vec::new(),
            level_of: FxHashMap::default(),
            precs: Vec::new(),
        };
        plan.add_declared_levels();
        let mut needs: BTreeMap<TokenId, Need> = BTreeMap::new();
        for contest in contests {
            let need = needs.entry(contest.token).or_default();
            match contest.extension {
                Some((_, role)) if !contest.is_dangling => {
                    need.role = Role::more_telling(need.role, Some(role))
                }
                _ => need.is_continuation = true,
            }
        }
        let lookaheads = needs.clone();
        for contest in contests {
            if let Some(token) = plan.token_for_rule(operators, contest, &lookaheads) {
                let need = needs.entry(token).or_default();
                if lookaheads.get(&token).is_none_or(|it| it.role.is_none()) {
                    need.role = Role::more_telling(need.role, contest.rule_role);
                }
            }
        }
        needs.retain(|token, _| !plan.level_of.contains_key(token));
        plan.add_new_levels(needs);
        plan
    }

    fn add_declared_levels(&mut self) {
        let mut declared: BTreeMap<u32, (Precedence, Vec<TokenId>)> = BTreeMap::new();
        for (id, token) in self.grammar.tokens.entries() {
            if let Some(own) = token.precedence {
                let (first, tokens) = declared.entry(own.level).or_insert((own, Vec::new()));
                first.span = first.span.min(own.span);
                tokens.push(id);
            }
        }
        for (precedence, tokens) in declared.into_values() {
            let id = self.add_level(tokens, None, Some(precedence));
            self.order.push(id);
        }
    }

    fn add_new_levels(&mut self, needs: BTreeMap<TokenId, Need>) {
        let mut levels: BTreeMap<_, (Option<Role>, Vec<TokenId>)> = BTreeMap::new();
        for (token, need) in needs {
            // An operator that is also a continuation stays with the operators of its kind.
            let convention = need.role.map(|role| role.convention);
            let is_apart = need.is_continuation && convention.is_none_or(|it| !it.is_infix());
            let (role, tokens) =
                (levels.entry((is_apart, convention))).or_insert((need.role, Vec::new()));
            // The level's role is clear only if that of each token is.
            *role = need.role.min(*role);
            tokens.push(token);
        }
        for (role, tokens) in levels.into_values() {
            self.add_level(tokens, role, None);
        }
    }

    fn add_level(
        &mut self,
        tokens: Vec<TokenId>,
        role: Option<Role>,
        declared: Option<Precedence>,
    ) -> LevelId {
        let id = self.levels.next_id();
        self.level_of
            .extend(tokens.iter().map(|&token| (token, id)));
        self.levels.push(Level {
            tokens,
            role,
            associativity: declared.map_or(Associativity::Unspecified, |it| it.associativity),
            declared,
            joins: None,
        })
    }

    /// The token from which the rule of `contest` is to take its precedence. The rule gets a `%prec`
    /// where its last token will not do.
    fn token_for_rule(
        &mut self,
        operators: &Operators,
        contest: &Contest,
        lookaheads: &BTreeMap<TokenId, Need>,
    ) -> Option<TokenId> {
        let (id, rule) = (contest.rule, &self.grammar.rules[contest.rule]);
        let last = (self.edited.rules[id].precedence_token).filter(|&it| it != TokenId::END);
        if self.edited.rule_precedence(id).is_some() || !self.can_add_prec(id) {
            return last;
        }
        let declared = (contest.rule_role).and_then(|_| operators.declared_operator(id));
        // The `'-'` of `'-' e` needs its level for `e '-' e`.
        let is_infix = |role: Role| role.convention.is_infix();
        let has_other_use = |token| match (lookaheads.get(&token), contest.rule_role) {
            (Some(need), Some(role)) => !is_infix(role) && need.role.is_some_and(is_infix),
            (Some(_), None) => token == contest.token,
            (None, _) => false,
        };
        let token = match (declared, last, contest.rule_role) {
            (_, Some(last), _)
                if !has_other_use(last)
                    && (declared.is_none() || lookaheads.contains_key(&last)) =>
            {
                return Some(last);
            }
            (Some(token), ..) => token,
            (None, _, Some(role)) => match rule.rhs[1].token() {
                Some(infix) if is_infix(role) => infix,
                _ => self.token_named(role.convention.name()),
            },
            (None, _, None) => {
                let name = &self.grammar.tokens[contest.token].name;
                let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
                self.token_named(&format!("NO_{}", if is_word { name } else { "MORE" }))
            }
        };
        self.edited.rules[id].precedence_token = Some(token);
        self.precs.push(id);
        Some(token)
    }

    fn can_add_prec(&self, id: RuleId) -> bool {
        let (grammar, rule) = (self.grammar, &self.grammar.rules[id]);
        let has_room = self.precs.len() < MAX_PREC_CLAUSES && !self.precs.contains(&id);
        // Sugar and inlining make rules that are not written anywhere as one alternative.
        let is_written = || {
            let twins = grammar.rules.iter().skip(1);
            grammar.nonterminals[rule.lhs].origin == Origin::Written
                && (rule.rhs_spans.iter()).all(|&span| rule.span.to(span) == rule.span)
                && twins.filter(|other| other.span == rule.span).count() == 1
        };
        has_room && rule.prec_span.is_none() && is_written()
    }

    /// A token that only the plan has, whose name starts with `name`.
    fn token_named(&mut self, name: &str) -> TokenId {
        let (grammar, mut name) = (self.grammar, name.to_owned());
        while grammar.token_named(&name).is_some() || grammar.nonterminal_named(&name).is_some() {
            name.push('_');
        }
        let known = self.edited.token_named(&name);
        known.unwrap_or_else(|| self.edited.tokens.push(Token::new(name)))
    }

    /// The levels of the rule and of the token, if both have one.
    pub(super) fn sides(&self, contest: &Contest) -> Option<[LevelId; 2]> {
        let token = *self.level_of.get(&contest.token)?;
        Some([self.level_of_rule(contest.rule)?, token])
    }

    pub(super) fn level_of_rule(&self, rule: RuleId) -> Option<LevelId> {
        let token = self.edited.rules[rule].precedence_token?;
        self.level_of.get(&token).copied()
    }

    /// The index in [`order`](Self::order) of each level that has its place.
    pub(super) fn positions(&self) -> IndexVec<LevelId, Option<usize>> {
        let mut positions = IndexVec::filled(None, self.levels.len());
        for (position, &id) in self.order.iter().enumerate() {
            positions[id] = Some(position);
        }
        for (id, level) in self.levels.entries() {
            positions[id] = positions[level.joins.unwrap_or(id)];
        }
        positions
    }

    /// Puts the levels into the edited grammar, once each has its place.
    pub(super) fn finish(&mut self) {
        let positions = self.positions();
        for (id, level) in self.levels.entries() {
            let precedence = positions[id].map(|position| Precedence {
                level: position as u32,
                associativity: self.levels[level.joins.unwrap_or(id)].associativity,
                span: Span::default(),
                directive: Span::default(),
            });
            for &token in &level.tokens {
                self.edited.tokens[token].precedence = precedence;
            }
        }
    }

    /// The edits that concern the `wanted` levels, in the order of the text.
    pub(super) fn edits(&self, wanted: impl Fn(LevelId) -> bool) -> Vec<(Span, String)> {
        let mut edits: BTreeMap<Span, String> = BTreeMap::new();
        // Going from the tightest level, a new line goes before the last declared one that was seen.
        let mut place = self.grammar.settings.rules_marker;
        for &id in self.order.iter().rev() {
            let level = &self.levels[id];
            let directive = directive(level.associativity);
            match level.declared {
                Some(declared) => {
                    place = declared.directive;
                    if declared.associativity != level.associativity && wanted(id) {
                        edits.insert(place, directive.to_owned());
                    }
                }
                None if wanted(id) => {
                    let line = format!("{directive} {}\n", self.names(level));
                    let lines = edits.entry(place.before()).or_default();
                    lines.insert_str(0, &line);
                }
                None => {}
            }
        }
        for (_, level) in self.levels.entries().filter(|&(id, _)| wanted(id)) {
            if let Some(peer) = level.joins.and_then(|peer| self.levels[peer].declared) {
                *edits.entry(peer.span.before()).or_default() += &(self.names(level) + " ");
            }
        }
        for &id in &self.precs {
            let rule = &self.edited.rules[id];
            let is_wanted = self.level_of_rule(id).is_some_and(&wanted);
            if let Some(token) = rule.precedence_token.filter(|_| is_wanted) {
                let gap = if rule.span.range().is_empty() {
                    " "
                } else {
                    ""
                };
                let name = &self.edited.tokens[token].name;
                edits.insert(rule.span.after(), format!(" %prec {name}{gap}"));
            }
        }
        edits.into_iter().collect()
    }

    fn names(&self, level: &Level) -> String {
        let name = |&token: &TokenId| self.edited.tokens[token].name.as_str();
        Vec::from_iter(level.tokens.iter().map(name)).join(" ")
    }

    /// The tokens of `levels`, as a list in words.
    pub(super) fn tokens_in_words(&self, levels: &[LevelId]) -> String {
        let tokens = levels.iter().flat_map(|&id| &self.levels[id].tokens);
        wording::tokens(&self.edited, &Vec::from_iter(tokens.copied()), "and")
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
