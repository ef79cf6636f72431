//! Checks every use of a name, those in parameterised rules that nothing instantiates included.
//! A literal becomes a token at its first use.

use rustc_hash::FxHashSet;

use super::resolver::Resolver;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ebnf::{Form, Symbol};
use crate::grammar::{DefinitionId, ListKind, TokenId};
use crate::phrase::count;
use crate::syntax::ast::{Alternative, Declaration, Name, NameKind, Term, TermKind, Word};
use crate::syntax::yacc::stray;

/// What a name must be where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Any,
    Nonterminal,
}

impl<'f> Resolver<'_, 'f> {
    pub(super) fn check_uses(&mut self) {
        let definitions = &self.file.definitions;
        for definition in definitions {
            for alternative in &definition.alternatives {
                self.declare_precedence_token(alternative, &definition.parameters);
            }
        }
        for definition in definitions {
            self.check_alternatives(&definition.alternatives, &definition.parameters);
        }
        for declaration in &self.file.declarations {
            if let Declaration::Type(symbol) = declaration {
                self.check_typed_name(&symbol.name);
            }
        }
        for name in definitions.iter().map(|definition| definition.name) {
            if let Some(template) = self.names.templates.get_mut(name.text) {
                if !std::mem::replace(&mut template.is_used, true)
                    && !self.file.skipped_words.contains(name.text)
                {
                    let message = format!("parameterised rule `{}` is never used", name.text);
                    let warning = Code::UselessNonterminal.warning(message);
                    self.report.add(warning.label(name.span, ""));
                }
            }
        }
    }

    /// The symbols of `%start`. With none, it is the first rule that is not `%inline`.
    pub(super) fn start_symbols(&mut self) -> Vec<(DefinitionId, Span)> {
        let (mut starts, mut seen) = (Vec::new(), FxHashSet::default());
        for declaration in &self.file.declarations {
            let Declaration::Start(name) = declaration else {
                continue;
            };
            let symbol = self.expect_nonterminal(name, "be the start symbol");
            if let Some(symbol) = symbol.filter(|&symbol| seen.insert(symbol)) {
                starts.push((symbol, name.span));
            }
        }
        if starts.is_empty() {
            let rules = self
                .symbols
                .definitions
                .entries()
                .filter(|(_, it)| it.is_rule());
            let first = rules.min_by_key(|(_, it)| it.is_inline);
            starts.extend(first.map(|(id, it)| (id, it.span)));
        }
        starts
    }

    /// As in Bison, `%prec` is enough to make a name a token.
    fn declare_precedence_token(&mut self, alternative: &'f Alternative, parameters: &[Word]) {
        let Some((name, _)) = &alternative.precedence else {
            return;
        };

        if name
            .identifier()
            .is_some_and(|it| !is_among(it, parameters))
            && !self.names.is_known(name)
        {
            let message = format!("`{}` has no precedence: it is not declared", name.text);
            let warning = Code::UndeclaredPrecedence
                .warning(message)
                .label(name.span, "so this `%prec` settles nothing");
            let ranked = self
                .symbols
                .tokens
                .iter()
                .filter(|it| it.precedence.is_some());
            let ranked = ranked.map(|token| token.name.as_str());
            self.report
                .add_misspelt(warning, (&name.text, name.span), ranked);
            self.token(name);
        }
    }

    fn check_alternatives(&mut self, alternatives: &'f [Alternative], parameters: &[Word]) {
        for alternative in alternatives {
            for element in &alternative.elements {
                self.check_term(&element.term, parameters);
            }
            self.warn_of_idle_labels(alternative);
            self.declare_precedence_token(alternative, parameters);
            if let Some((name, _)) = &alternative.precedence {
                if name.identifier().is_none_or(|it| !is_among(it, parameters)) {
                    self.expect_token(name, "follow `%prec`");
                }
            }
        }
    }

    /// Other notations write an option as `a [ b ]`. Here that gives `a` the label `b`, so it is
    /// suspect if `b` is a symbol and no action or node could use the label.
    fn warn_of_idle_labels(&mut self, alternative: &Alternative) {
        let elements = &alternative.elements;
        let has_mid_rule =
            || (elements.iter()).any(|it| matches!(it.term.kind, TermKind::MidRule(_)));
        if alternative.action.is_some() || alternative.node.is_some() || has_mid_rule() {
            return;
        }
        let text = self.file.text;
        for label in elements.iter().filter_map(|it| it.label) {
            let before = text[..label.span.start].trim_end().strip_suffix('[');
            let after = text[label.span.end..].trim_start().strip_prefix(']');
            let (Some(before), Some(after)) = (before, after) else {
                continue;
            };
            if self.names.identifier(label.text).is_some() && before.ends_with(char::is_whitespace)
            {
                let span = Span::new(before.len(), text.len() - after.len());
                let message = "these brackets are not an option: they name the symbol before them";
                let warning = Code::IdleLabel.warning(message).label(span, "");
                let option = format!("{}?", label.text);
                self.report
                    .add(warning.suggest("for an option, write `?`", span, option));
            }
        }
    }

    fn check_term(&mut self, term: &'f Term, parameters: &[Word]) {
        match &term.kind {
            TermKind::Symbol(name) => _ = self.used_symbol(name, parameters),
            TermKind::MidRule(_) => {}
            TermKind::Group(_, alternatives) => self.check_alternatives(alternatives, parameters),
            TermKind::Repeat(inner, _) => self.check_term(inner, parameters),
            TermKind::Call(name, arguments) => {
                self.check_call(*name, arguments.len(), term.span, parameters);
                arguments
                    .iter()
                    .for_each(|it| self.check_term(it, parameters));
            }
        }
    }

    fn check_call(&mut self, name: Word, given: usize, span: Span, parameters: &[Word]) {
        if is_among(name.text, parameters) || self.names.identifier(name.text).is_some() {
            let gap = name.span.after();
            let message = format!("`{}` takes no arguments", name.text);
            let error = Code::ArgumentCount
                .error(message)
                .label(span, "a `(` that touches a name opens its arguments");
            self.report
                .add(error.suggest("for a group, add a space", gap, " "));
        } else if !self.check_argument_count(name.text, given, span)
            && !self.file.skipped_words.contains(name.text)
        {
            let message = format!("there is no parameterised rule `{}`", name.text);
            let error = Code::UndefinedSymbol
                .error(message)
                .label(name.span, "undefined");
            let templates = self
                .file
                .definitions
                .iter()
                .filter(|it| !it.parameters.is_empty());
            let known = templates
                .map(|it| it.name.text)
                .chain(ListKind::ALL.map(ListKind::name));
            self.report
                .add_misspelt(error, (name.text, name.span), known);
        }
    }

    /// Returns whether `name` is a rule with parameters at all.
    fn check_argument_count(&mut self, name: &str, given: usize, span: Span) -> bool {
        let template = self.names.templates.get_mut(name);
        let definition = template.map(|template| {
            template.is_used = true;
            template.definitions[0]
        });
        let wanted = match definition {
            Some(definition) => definition.parameters.len(),
            None if ListKind::named(name).is_some() => 2,
            None => return false,
        };
        if given != wanted {
            let message = format!("`{name}` takes {}, not {given}", count(wanted, "argument"));
            let error = Code::ArgumentCount.error(message).label(span, "");
            let error = match definition {
                Some(definition) => error.label(definition.name.span, "defined here"),
                None => error.help(format!("write `{name}(item, separator)`")),
            };
            let is_spaced = given == 0 && self.file.text[span.end..].trim_start().starts_with('(');
            self.report.add(match is_spaced {
                true => error.note("the `(` of the arguments must touch the name"),
                false => error,
            });
        }
        true
    }

    /// The symbol that `name` stands for, unless it is one of `parameters` or is at fault.
    fn used_symbol(&mut self, name: &'f Name, parameters: &[Word]) -> Option<Symbol> {
        self.wanted_symbol(name, parameters, Wanted::Any)
    }

    fn wanted_symbol(
        &mut self,
        name: &'f Name,
        parameters: &[Word],
        wanted: Wanted,
    ) -> Option<Symbol> {
        if name.kind != NameKind::Identifier {
            return Some(self.token(name));
        }
        if is_among(&name.text, parameters) {
            return None;
        }
        if let Some(symbol) = self.names.get(name) {
            if symbol == Symbol::Token(TokenId::END) {
                self.locate_end(name);
            }
            return Some(symbol);
        }
        let symbol = match &*name.text {
            "YYUNDEF" => self.token(name),
            text if self.check_argument_count(text, 0, name.span) => return None,
            _ => {
                self.undefined(name, parameters, wanted);
                // It stands in from here on, so that the name is reported once.
                let spelling = name.spelling();
                Symbol::Nonterminal(self.symbols.define(spelling, Form::Undefined, name.span))
            }
        };
        self.names.insert(name, symbol);
        Some(symbol)
    }

    fn undefined(&mut self, name: &Name, parameters: &[Word], wanted: Wanted) {
        let (text, span) = (&*name.text, name.span);
        if self.file.skipped_words.contains(text) {
            return;
        }
        let message = format!("`{text}` is neither a token nor defined by a rule");
        let error = Code::UndefinedSymbol
            .error(message)
            .label(span, "undefined");
        if matches!(
            text,
            "ε" | "ϵ" | "λ" | "Λ" | "epsilon" | "EPSILON" | "empty"
        ) {
            let advice = "write an empty alternative as `%empty`";
            return self.report.add(error.suggest(advice, span, "%empty"));
        }
        let error = match text {
            _ if wanted == Wanted::Nonterminal => {
                error.help(format!("give it a rule: `{text} : ... ;`"))
            }
            "." => error.help("the token is `'.'`, and a rule ends with `;`"),
            ".." | "..." => error.help(stray::NO_RANGES),
            _ if text.contains(char::is_lowercase) => error,
            _ => error.help(format!("if it is a token, declare it: `%token {text}`")),
        };
        self.add_misspelt_symbol(error, name, parameters);
    }

    fn add_misspelt_symbol(&mut self, diagnostic: Diagnostic, name: &Name, parameters: &[Word]) {
        let nonterminals = self.symbols.definitions.iter();
        let written = nonterminals.filter(|it| it.is_rule());
        let tokens = self.symbols.tokens.iter().skip(1);
        let known = (parameters.iter().map(|it| it.text))
            .chain(written.map(|it| it.name.as_str()))
            .chain(tokens.map(|it| it.name.as_str()));
        self.report
            .add_misspelt(diagnostic, (&name.text, name.span), known);
    }

    fn check_typed_name(&mut self, name: &Name) {
        if !self.names.is_known(name) && !self.file.skipped_words.contains(&*name.text) {
            let message = format!("`{}` has a type, but no rules and no use", name.text);
            let warning = Code::UselessNonterminal
                .warning(message)
                .label(name.span, "");
            self.add_misspelt_symbol(warning, name, &[]);
        }
    }

    /// The token that `name` stands for. Otherwise it is an error, which `role` completes: "`x` is
    /// not a token, so it cannot be inserted".
    pub fn expect_token(&mut self, name: &'f Name, role: &str) -> Option<TokenId> {
        match self.used_symbol(name, &[])? {
            Symbol::Token(token) => return Some(token),
            Symbol::Nonterminal(id) if self.symbols.definitions[id].is_rule() => {
                self.report.add(not_a_token(name, role));
            }
            Symbol::Nonterminal(_) => {}
        }
        None
    }

    /// As [`expect_token`](Self::expect_token), for a nonterminal.
    pub(super) fn expect_nonterminal(
        &mut self,
        name: &'f Name,
        role: &str,
    ) -> Option<DefinitionId> {
        if let Symbol::Nonterminal(id) = self.wanted_symbol(name, &[], Wanted::Nonterminal)? {
            return Some(id);
        }
        let message = format!("`{}` is a token, so it cannot {role}", name.spelling());
        self.report
            .error(Code::ExpectedNonterminal, name.span, message);
        None
    }
}

pub(in crate::lower) fn not_a_token(name: &Name, role: &str) -> Diagnostic {
    let message = format!("`{}` is not a token, so it cannot {role}", name.text);
    Code::ExpectedToken.error(message).label(name.span, "")
}

fn is_among(name: &str, parameters: &[Word]) -> bool {
    parameters.iter().any(|parameter| parameter.text == name)
}
