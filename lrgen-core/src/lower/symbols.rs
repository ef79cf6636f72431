//! Gives every declared or defined name its meaning. Declarations hold wherever they stand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::tokens::{Aliases, END_NAME};
use super::types::{same_type, text_len};
use crate::diagnostic::{Code, Span};
use crate::grammar::{
    Associativity, Nonterminal, NonterminalId, Origin, Precedence, Symbol, TokenId,
};
use crate::syntax::ast::{Declaration, Declared, Definition, Name, NameKind, Word};

pub(super) type Key<'f> = (NameKind, &'f str);

pub(super) fn key<'f>(name: &'f Name) -> Key<'f> {
    (name.kind, &name.text)
}

/// A rule with parameters. It is not a symbol until it has arguments.
pub(super) struct Template<'f> {
    /// Never empty; all have as many parameters.
    pub definitions: Vec<&'f Definition<'f>>,
    pub tag: Option<Span>,
    pub is_inline: bool,
    pub is_used: bool,
}

#[derive(Default)]
pub(super) struct Names<'f> {
    symbols: FxHashMap<Key<'f>, Symbol>,
    pub aliases: Aliases<'f>,
    pub templates: FxHashMap<&'f str, Template<'f>>,
    /// The nonterminals that `%inline` marks.
    pub inline: FxHashSet<NonterminalId>,
}

impl<'f> Names<'f> {
    pub fn get(&self, name: &Name) -> Option<Symbol> {
        self.symbols.get(&(name.kind, &*name.text)).copied()
    }

    pub fn identifier(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(&(NameKind::Identifier, text)).copied()
    }

    pub fn insert(&mut self, name: &'f Name, symbol: Symbol) {
        self.symbols.insert(key(name), symbol);
    }

    pub fn insert_identifier(&mut self, text: &'f str, symbol: Symbol) {
        self.symbols.insert((NameKind::Identifier, text), symbol);
    }

    /// Whether `name` is a symbol or a rule with parameters.
    pub fn is_known(&self, name: &Name) -> bool {
        self.get(name).is_some()
            || name
                .identifier()
                .is_some_and(|it| self.templates.contains_key(it))
    }
}

impl<'f> Lowering<'f> {
    pub(super) fn declare_symbols(&mut self) {
        let file = self.file;
        self.add_nonterminal("$accept".to_owned(), Origin::Accept, Span::default());
        self.prepare_tokens();
        let mut level = 0;
        for declaration in &file.declarations {
            match declaration {
                Declaration::Token(token) => _ = self.token(&token.symbol.name),
                Declaration::Precedence(associativity, directive, tokens) => {
                    level += 1;
                    for token in tokens {
                        self.set_precedence(&token.name, level, *associativity, *directive);
                    }
                }
                _ => {}
            }
        }
        file.definitions.iter().for_each(|it| self.define(it));
        file.declarations.iter().for_each(|it| self.describe(it));
    }

    pub(super) fn add_nonterminal(
        &mut self,
        name: String,
        origin: Origin,
        span: Span,
    ) -> NonterminalId {
        self.grammar.nonterminals.push(Nonterminal {
            name,
            origin,
            value_type: None,
            rules: Vec::new(),
            implied_by: None,
            span,
        })
    }

    fn set_precedence(
        &mut self,
        name: &'f Name,
        level: u32,
        associativity: Associativity,
        directive: Span,
    ) {
        let Symbol::Token(token) = self.token(name) else {
            return;
        };
        let precedence = Precedence {
            level,
            associativity,
            span: name.span,
            directive,
        };
        if let Some(earlier) = self.grammar.tokens[token].precedence.replace(precedence) {
            self.redeclared("precedence", &name.spelling(), name.span, earlier.span);
        }
    }

    pub(super) fn redeclared(&mut self, what: &str, name: &str, span: Span, earlier: Span) {
        let message = format!("the {what} of `{name}` is declared twice");
        // byacc only warns, and takes the later one.
        let diagnostic = match self.is_foreign() {
            true => Code::Redeclared.warning(message),
            false => Code::Redeclared.error(message),
        };
        self.report.add(
            diagnostic
                .label(span, "")
                .label(earlier, "first declared here"),
        );
    }

    fn define(&mut self, definition: &'f Definition) {
        let name = definition.name;
        let earlier = self.names.identifier(name.text);
        let template = self.names.templates.get(name.text);
        let first = template.map(|template| template.definitions[0]);
        match (earlier, first) {
            (Some(Symbol::Token(token)), _) => return self.rule_for_token(name, token),
            (Some(Symbol::Nonterminal(id)), _) if !definition.parameters.is_empty() => {
                return self.parameters_differ(name, self.grammar.nonterminals[id].span);
            }
            (_, Some(first)) if first.parameters.len() != definition.parameters.len() => {
                return self.parameters_differ(name, first.name.span);
            }
            _ if definition.parameters.is_empty() => {
                let id = self.nonterminal(name);
                self.names.inline.extend(definition.is_inline.then_some(id));
            }
            _ => self.define_template(definition),
        }
        if let Some(tag) = definition.value_type {
            self.set_type((NameKind::Identifier, name.text), tag);
        }
    }

    fn nonterminal(&mut self, name: Word<'f>) -> NonterminalId {
        if let Some(Symbol::Nonterminal(id)) = self.names.identifier(name.text) {
            return id;
        }
        let id = self.add_nonterminal(name.text.to_owned(), Origin::Written, name.span);
        self.names
            .insert_identifier(name.text, Symbol::Nonterminal(id));
        id
    }

    fn define_template(&mut self, definition: &'f Definition) {
        let mut seen = FxHashMap::default();
        for parameter in &definition.parameters {
            let first = *seen.entry(parameter.text).or_insert(parameter.span);
            if first != parameter.span {
                self.redeclared("parameter", parameter.text, parameter.span, first);
            }
        }
        let template = self.names.templates.entry(definition.name.text);
        let template = template.or_insert(Template {
            definitions: Vec::new(),
            tag: None,
            is_inline: false,
            is_used: false,
        });
        template.definitions.push(definition);
        template.is_inline |= definition.is_inline;
    }

    fn rule_for_token(&mut self, name: Word, token: TokenId) {
        let message = format!("`{}` is a token, so it cannot have rules", name.text);
        let error = Code::RuleForToken.error(message).label(name.span, "");
        self.report.add(match token {
            TokenId::ERROR => error.note("`error` is the token that recovery shifts"),
            TokenId::END if name.text == END_NAME => error.note("it is the end of input"),
            _ => error.label(self.grammar.tokens[token].span, "declared as a token here"),
        });
    }

    fn parameters_differ(&mut self, name: Word, earlier: Span) {
        let message = format!("the rules of `{}` differ in their parameters", name.text);
        let error = Code::ArgumentCount.error(message).label(name.span, "");
        self.report.add(error.label(earlier, "first defined here"));
    }

    /// Applies what a declaration says about symbols that exist by now.
    fn describe(&mut self, declaration: &'f Declaration) {
        match declaration {
            Declaration::Token(token) => self.apply_tag(&token.symbol),
            Declaration::Precedence(_, _, tokens) => {
                tokens.iter().for_each(|it| self.apply_tag(it))
            }
            Declaration::Type(symbol) => {
                if symbol.name.kind != NameKind::Identifier {
                    self.token(&symbol.name);
                }
                self.apply_tag(symbol);
            }
            Declaration::Nonterminal(symbol) => {
                self.declare_nonterminal(&symbol.name);
                self.apply_tag(symbol);
            }
            Declaration::Inline(name) => self.declare_inline(name),
            _ => {}
        }
    }

    fn declare_inline(&mut self, name: &'f Name) {
        match name
            .identifier()
            .and_then(|it| self.names.templates.get_mut(it))
        {
            Some(template) => template.is_inline = true,
            None => {
                let id = self.expect_nonterminal(name, "be inlined");
                self.names.inline.extend(id);
            }
        }
    }

    fn declare_nonterminal(&mut self, name: &'f Name) {
        if self.names.get(name).is_some() || name.kind != NameKind::Identifier {
            self.expect_nonterminal(name, "be declared by `%nterm`");
        } else if !self.names.templates.contains_key(&*name.text) {
            self.nonterminal(Word {
                text: &name.text,
                span: name.span,
            });
        }
    }

    fn apply_tag(&mut self, symbol: &'f Declared) {
        if let Some(tag) = symbol.tag {
            self.set_type(key(&symbol.name), tag);
        }
    }

    fn set_type(&mut self, name: Key<'f>, tag: Span) {
        if self.is_over_limit {
            return;
        }
        let new = self.written_type(tag);
        self.spend_text(text_len(&new), tag);
        let earlier = match self.names.symbols.get(&name) {
            Some(&Symbol::Token(id)) => self.grammar.tokens[id].value_type.replace(new.clone()),
            Some(&Symbol::Nonterminal(id)) => self.grammar.nonterminals[id]
                .value_type
                .replace(new.clone()),
            None => {
                let template = self.names.templates.get_mut(name.1);
                let earlier = template.and_then(|template| template.tag.replace(tag));
                earlier.map(|tag| self.written_type(tag))
            }
        };
        if let Some(earlier) = earlier.filter(|earlier| !same_type(earlier, &new)) {
            self.redeclared("type", name.1, tag, earlier.span().unwrap_or(tag));
        }
    }
}
