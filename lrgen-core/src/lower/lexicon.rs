//! The declarations about how tokens are made: the scanner's patterns, `%fallback` and `%insert`.
//! Literals and aliases imply patterns of their own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bind::{Binder, Site};
use super::resolve::Resolver;
use super::symbols::Symbols;
use crate::diagnostic::{Code, Span};
use crate::ebnf::{Alternative, Form, Symbol};
use crate::grammar::{
    Action, ActionId, Lexicon, Matcher, Mode, ModeId, ModeSwitch, Pattern, TokenId, UserCode,
};
use crate::index::{IndexVec, distinct};
use crate::sort::sort_by_key;
use crate::syntax::ast::{
    Declaration, MatcherSyntax, ModeBlockId, Name, PatternSyntax, Switch, Word,
};

/// A pattern as written, with its token; `None` for `%skip`.
type Written<'f> = (Option<TokenId>, &'f PatternSyntax<'f>);

fn is_implied(pattern: &PatternSyntax) -> bool {
    matches!(pattern.matcher, MatcherSyntax::Implied)
}

/// Whether it only names its token, as any `%token` of yacc does.
fn is_bare(pattern: &PatternSyntax) -> bool {
    is_implied(pattern) && pattern.action.is_none() && pattern.switch.is_none()
}

struct Modes<'f> {
    all: IndexVec<ModeId, Mode>,
    by_name: FxHashMap<&'f str, ModeId>,
    /// The modes of each `%mode` block.
    blocks: IndexVec<ModeBlockId, Vec<ModeId>>,
}

impl<'f> Modes<'f> {
    fn new(blocks: &[Vec<Word<'f>>]) -> Self {
        let (mut all, mut by_name) = (IndexVec::new(), FxHashMap::default());
        let initial = Word {
            text: "initial",
            span: Span::default(),
        };
        for word in std::iter::once(&initial).chain(blocks.iter().flatten()) {
            let (name, span) = (word.text.to_owned(), word.span);
            by_name
                .entry(word.text)
                .or_insert_with(|| all.push(Mode { name, span }));
        }
        let modes_of = |names: &Vec<Word>| match names.is_empty() {
            true => all.ids().collect(),
            false => distinct(names.iter().map(|name| by_name[name.text])),
        };
        let blocks = blocks.iter().map(modes_of).collect();
        Self {
            all,
            by_name,
            blocks,
        }
    }

    fn of(&self, pattern: &PatternSyntax) -> &[ModeId] {
        pattern
            .mode_block
            .map_or(&[ModeId::INITIAL], |block| &self.blocks[block])
    }
}

/// The scanner, if the file describes one, and each token of `%insert` with its action.
pub(super) fn lower(
    resolver: Resolver,
    alternatives: &[Alternative],
    actions: &mut IndexVec<ActionId, Action>,
) -> (Option<Lexicon>, Vec<(TokenId, ActionId)>) {
    let mut reader = LexiconReader {
        resolver,
        actions,
        insertions: Vec::new(),
    };
    (reader.read(alternatives), reader.insertions)
}

/// Which tokens some alternative, option or list holds.
fn used_tokens(symbols: &Symbols, alternatives: &[Alternative]) -> IndexVec<TokenId, bool> {
    let mut is_used = IndexVec::filled(false, symbols.tokens.len());
    let mut mark = |symbol| {
        if let Symbol::Token(token) = symbol {
            is_used[token] = true;
        }
    };
    for element in alternatives.iter().flat_map(|it| &it.elements) {
        mark(element.symbol);
    }
    for definition in &symbols.definitions {
        match definition.form {
            Form::Optional(item) | Form::ZeroOrMore(item) | Form::OneOrMore(item) => mark(item),
            Form::Separated {
                item, separator, ..
            } => {
                mark(item);
                mark(separator);
            }
            Form::Rule | Form::Instance { .. } | Form::Group | Form::MidRule | Form::Undefined => {}
        }
    }
    is_used
}

struct LexiconReader<'a, 'r, 'f> {
    resolver: Resolver<'r, 'f>,
    actions: &'a mut IndexVec<ActionId, Action>,
    insertions: Vec<(TokenId, ActionId)>,
}

impl<'f> LexiconReader<'_, '_, 'f> {
    fn read(&mut self, alternatives: &[Alternative]) -> Option<Lexicon> {
        let mut written: Vec<Written> = Vec::new();
        let mut fragments = Vec::new();
        let (mut fragment_spans, mut inserted) = (FxHashMap::default(), FxHashMap::default());
        for declaration in &self.resolver.file.declarations {
            match declaration {
                Declaration::Token(token) => {
                    if let Some(Symbol::Token(id)) = self.resolver.names.get(&token.symbol.name) {
                        written.extend(token.patterns.iter().map(|pattern| (Some(id), pattern)));
                    }
                }
                Declaration::Skip(pattern) => written.push((None, pattern)),
                Declaration::Fragment(name, regex) => {
                    match fragment_spans.insert(name.text, name.span) {
                        Some(earlier) => self
                            .resolver
                            .redeclared("pattern", name.text, name.span, earlier),
                        None => {
                            fragments.push((name.text.to_owned(), self.resolver.file.code(*regex)))
                        }
                    }
                }
                Declaration::Fallback(target, keywords) => self.fallback(target, keywords),
                Declaration::Insert(token, value) => self.insertion(token, *value, &mut inserted),
                _ => {}
            }
        }
        if written.iter().all(|(_, pattern)| is_implied(pattern)) {
            self.refuse_effects(&written);
            return None;
        }
        self.lexicon(&written, fragments, alternatives)
    }

    /// `None` past a limit.
    fn lexicon(
        &mut self,
        written: &[Written<'f>],
        fragments: Vec<(String, UserCode)>,
        alternatives: &[Alternative],
    ) -> Option<Lexicon> {
        let blocks = &self.resolver.file.mode_blocks;
        let named: FxHashSet<_> = blocks.iter().flatten().map(|mode| mode.text).collect();
        let in_blocks = written
            .iter()
            .filter(|it| it.1.mode_block.is_some())
            .count();
        // At worst, each block and each pattern in one lists every mode.
        let bytes = (blocks.len() + in_blocks) * named.len() * size_of::<ModeId>();
        let Resolver { budget, report, .. } = &mut self.resolver;
        if !budget.spend_bytes(bytes, written[0].1.span, report) {
            return None;
        }
        let modes = Modes::new(blocks);
        let mut patterns = self.patterns(written, &modes);
        self.add_undeclared_literals(written, alternatives, &mut patterns);
        Some(Lexicon {
            patterns: patterns.into(),
            modes: modes.all,
            fragments,
        })
    }

    fn refuse_effects(&mut self, written: &[Written]) {
        if let Some((_, pattern)) = written.iter().find(|(_, pattern)| !is_bare(pattern)) {
            if self.resolver.file.skipped_words.is_empty() {
                let message =
                    "this token has an action or changes the mode, but there is no scanner";
                let error = Code::NoScanner.error(message).label(pattern.span, "");
                let note =
                    "a grammar has a scanner once it has a `/pattern/`, `%skip` or `%keywords`";
                self.resolver.report.add(error.note(note));
            }
        }
    }

    fn patterns(&mut self, written: &[Written<'f>], modes: &Modes) -> Vec<Pattern> {
        let mut has_matcher = FxHashSet::default();
        // Where a token's text is matched already, so that a bare `%token` adds nothing.
        let mut covered = FxHashSet::default();
        for &(token, pattern) in written.iter().filter(|(_, pattern)| !is_bare(pattern)) {
            if is_implied(pattern) {
                covered.extend(modes.of(pattern).iter().map(|&mode| (token, mode)));
            } else {
                has_matcher.insert(token);
            }
        }
        let mut patterns = Vec::new();
        for &(token, pattern) in written {
            let mut active = modes.of(pattern).to_vec();
            if is_bare(pattern) {
                active
                    .retain(|&mode| !has_matcher.contains(&token) && covered.insert((token, mode)));
            }
            if let Some(matcher) = self.matcher(token, pattern).filter(|_| !active.is_empty()) {
                patterns.push(Pattern {
                    token,
                    matcher,
                    modes: active,
                    switch: pattern.switch.and_then(|it| self.mode_switch(it, modes)),
                    action: pattern.action.map(|code| self.pattern_action(token, code)),
                    span: pattern.span,
                });
            }
        }
        patterns
    }

    fn matcher(&mut self, token: Option<TokenId>, pattern: &PatternSyntax) -> Option<Matcher> {
        let own_text = token.and_then(|token| self.own_text(token));
        let (text, ignore_case) = match &pattern.matcher {
            _ if matches!(token, Some(TokenId::END | TokenId::ERROR)) => (None, false),
            MatcherSyntax::Regex(regex) => {
                return Some(Matcher::Regex(self.resolver.file.code(*regex)));
            }
            MatcherSyntax::End => return Some(Matcher::End),
            MatcherSyntax::Text(text) => (Some(text.to_string()), false),
            MatcherSyntax::Implied => (own_text, false),
            MatcherSyntax::Keyword => {
                let name = token.map(|token| self.resolver.symbols.tokens[token].name.clone());
                (own_text.or(name), true)
            }
        };
        if text.is_none() && !is_bare(pattern) {
            let message = match token {
                Some(TokenId::END) => "the end of input cannot have a pattern",
                Some(TokenId::ERROR) => "`error` cannot have a pattern",
                _ => "this token has an action or changes the mode, but has no pattern or alias",
            };
            self.resolver
                .report
                .error(Code::BadPattern, pattern.span, message);
        }
        text.map(|text| Matcher::Literal { text, ignore_case })
    }

    fn own_text(&self, token: TokenId) -> Option<String> {
        let token = &self.resolver.symbols.tokens[token];
        token.literal.clone().or_else(|| token.alias.clone())
    }

    /// Literals that rules use and no `%token` declares are matched in `initial`.
    fn add_undeclared_literals(
        &self,
        written: &[Written],
        alternatives: &[Alternative],
        patterns: &mut Vec<Pattern>,
    ) {
        let mut is_wanted = used_tokens(self.resolver.symbols, alternatives);
        for token in written.iter().filter_map(|&(token, _)| token) {
            is_wanted[token] = false;
        }
        for (id, token) in self
            .resolver
            .symbols
            .tokens
            .entries()
            .filter(|&(id, _)| is_wanted[id])
        {
            patterns.extend(token.literal.clone().map(|text| Pattern {
                token: Some(id),
                matcher: Matcher::Literal {
                    text,
                    ignore_case: false,
                },
                modes: vec![ModeId::INITIAL],
                switch: None,
                action: None,
                span: token.span,
            }));
        }
        sort_by_key(patterns, |pattern| pattern.span);
    }

    fn mode_switch(&mut self, switch: Switch, modes: &Modes) -> Option<ModeSwitch> {
        let (name, wrap): (_, fn(ModeId) -> ModeSwitch) = match switch {
            Switch::Pop => return Some(ModeSwitch::Pop),
            Switch::Push(name) => (name, ModeSwitch::Push),
            Switch::Replace(name) => (name, ModeSwitch::Switch),
        };
        let mode = modes.by_name.get(name.text).copied();
        if mode.is_none() && !self.resolver.file.skipped_words.contains(name.text) {
            let message = format!("no `%mode` block declares `{}`", name.text);
            let error = Code::UndefinedMode.error(message).label(name.span, "");
            let known = modes.all.iter().map(|mode| mode.name.as_str());
            self.resolver
                .report
                .add_misspelt(error, (name.text, name.span), known);
        }
        mode.map(wrap)
    }

    fn pattern_action(&mut self, token: Option<TokenId>, code: Span) -> ActionId {
        let Resolver {
            file,
            budget,
            report,
            ..
        } = &mut self.resolver;
        let references = Binder::new(file, budget, report)
            .bind(code, Site::Pattern)
            .references;
        let token = token.map(|token| &self.resolver.symbols.tokens[token]);
        let action = Action {
            code: self.resolver.file.code(code),
            references,
            operands: Vec::new(),
            parameters: Vec::new(),
            is_mid_rule: false,
            owner: token.map_or("%skip", |token| &token.name).to_owned(),
            value_type: token.and_then(|token| token.value_type.clone()),
        };
        self.actions.push(action)
    }

    fn fallback(&mut self, target: &'f Name, keywords: &'f [Name]) {
        const ROLE: &str = "take part in `%fallback`";
        let target = self.resolver.expect_token(target, ROLE);
        for name in keywords {
            let Some((keyword, target)) = self.resolver.expect_token(name, ROLE).zip(target) else {
                continue;
            };
            let tokens = &mut self.resolver.symbols.tokens;
            let fault = if keyword.min(target) <= TokenId::ERROR {
                "`error` and the end of input cannot take part in `%fallback`"
            } else if keyword == target {
                "a token cannot fall back to itself"
            } else if tokens[target].fallback.is_some() {
                "a token cannot fall back to one that falls back itself"
            } else if tokens[keyword]
                .fallback
                .replace(target)
                .is_some_and(|it| it != target)
            {
                "this token already falls back to another"
            } else {
                continue;
            };
            self.resolver
                .report
                .error(Code::BadFallback, name.span, fault);
        }
    }

    fn insertion(&mut self, name: &'f Name, value: Span, seen: &mut FxHashMap<TokenId, Span>) {
        let Some(token) = self.resolver.expect_token(name, "be inserted") else {
            return;
        };
        match seen.insert(token, name.span) {
            Some(earlier) => {
                self.resolver
                    .redeclared("inserted value", &name.spelling(), name.span, earlier)
            }
            None => {
                let action = self.pattern_action(Some(token), value);
                self.insertions.push((token, action));
            }
        }
    }
}
