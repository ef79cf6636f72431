//! Gives every declared or defined name its meaning. Declarations hold wherever they stand.

use rustc_hash::FxHashMap;

use super::names::{Key, Template, key};
use super::resolver::Resolver;
use super::tokens::END_NAME;
use crate::diagnostic::{Code, Span};
use crate::ebnf::{Form, Symbol};
use crate::grammar::{Associativity, DefinitionId, Precedence, TokenId};
use crate::lower::tags::same_type;
use crate::syntax::ast::{Declaration, Declared, Definition, Name, NameKind, Word};

impl<'f> Resolver<'_, 'f> {
    pub(super) fn declare_symbols(&mut self) {
        let file = self.file;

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
        file.declarations
            .iter()
            .for_each(|it| self.apply_declaration(it));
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
        if let Some(earlier) = self.symbols.tokens[token].precedence.replace(precedence) {
            self.redeclared("precedence", &name.spelling(), name.span, earlier.span);
        }
    }

    pub fn redeclared(&mut self, what: &str, name: &str, span: Span, earlier: Span) {
        let message = format!("the {what} of `{name}` is declared twice");
        // byacc only warns, and takes the later one.
        let diagnostic = match self.file.settings.language.is_foreign() {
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
                return self.parameters_differ(name, self.symbols.definitions[id].span);
            }
            (_, Some(first)) if first.parameters.len() != definition.parameters.len() => {
                return self.parameters_differ(name, first.name.span);
            }
            _ if definition.parameters.is_empty() => {
                let id = self.nonterminal(name);
                self.symbols.definitions[id].is_inline |= definition.is_inline;
            }
            _ => self.define_template(definition),
        }
        if let Some(tag) = definition.value_type {
            self.set_type((NameKind::Identifier, name.text), tag);
        }
    }

    fn nonterminal(&mut self, name: Word<'f>) -> DefinitionId {
        if let Some(Symbol::Nonterminal(id)) = self.names.identifier(name.text) {
            return id;
        }
        let id = self
            .symbols
            .define(name.text.to_owned(), Form::Rule, name.span);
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
            _ => error.label(self.symbols.tokens[token].span, "declared as a token here"),
        });
    }

    fn parameters_differ(&mut self, name: Word, earlier: Span) {
        let message = format!("the rules of `{}` differ in their parameters", name.text);
        let error = Code::ArgumentCount.error(message).label(name.span, "");
        self.report.add(error.label(earlier, "first defined here"));
    }

    /// Applies what a declaration says about symbols that exist by now.
    fn apply_declaration(&mut self, declaration: &'f Declaration) {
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
                if let Some(id) = self.expect_nonterminal(name, "be inlined") {
                    self.symbols.definitions[id].is_inline = true;
                }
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
        if self.budget.is_exceeded() {
            return;
        }
        let new = self.tags.written_type(tag);
        let bytes = self.budget.type_bytes(&new);
        self.budget.spend_bytes(bytes, tag, self.report);
        let earlier = match self.names.by_key(name) {
            Some(symbol) => self.symbols.set_type(symbol, new.clone()),
            None => {
                let template = self.names.templates.get_mut(name.1);
                let earlier = template.and_then(|template| template.tag.replace(tag));
                earlier.map(|tag| self.tags.written_type(tag))
            }
        };
        if let Some(earlier) = earlier.filter(|earlier| !same_type(earlier, &new)) {
            self.redeclared("type", name.1, tag, earlier.span().unwrap_or(tag));
        }
    }
}
