//! Checks every use of a name, those in parameterised rules that nothing instantiates included.
//! A literal becomes a token at its first use.

use super::Lowering;
use crate::diagnostic::Diagnostic;
use crate::grammar::{NonterminalId, Origin, Symbol, TokenId};
use crate::reader::syntax::{Alternative, Declaration, Name, NameKind, Term, TermKind, Word};

impl<'f> Lowering<'f> {
    pub(super) fn check_uses(&mut self) {
        for definition in &self.file.definitions {
            self.declare_precedence_tokens(&definition.alternatives);
        }
        for definition in &self.file.definitions {
            self.check_alternatives(&definition.alternatives, &definition.parameters);
        }
        for declaration in &self.file.declarations {
            if let Declaration::Type(symbol) = declaration {
                self.check_typed_name(&symbol.name);
            }
        }
    }

    /// As in Bison, `%prec` is enough to make a name a token.
    fn declare_precedence_tokens(&mut self, alternatives: &'f [Alternative]) {
        for (name, _) in alternatives.iter().filter_map(|it| it.precedence.as_ref()) {
            if name.kind == NameKind::Identifier && self.names.get(name).is_none() {
                let message = format!("`{}` has no precedence: it is not declared", name.text);
                let warning = Diagnostic::warning("undeclared-precedence", message)
                    .label(name.span, "so this `%prec` settles nothing");
                let ranked = self
                    .grammar
                    .tokens
                    .iter()
                    .filter(|it| it.precedence.is_some());
                let ranked = ranked.map(|token| token.name.as_str());
                self.report
                    .add_misspelt(warning, (&name.text, name.span), ranked);
                self.token(name);
            }
        }
    }

    fn check_alternatives(&mut self, alternatives: &'f [Alternative], parameters: &[Word]) {
        for alternative in alternatives {
            for element in &alternative.elements {
                self.check_term(&element.term, parameters);
            }
            if let Some((name, _)) = &alternative.precedence {
                self.expect_token(name, "follow `%prec`");
            }
        }
    }

    fn check_term(&mut self, term: &'f Term, parameters: &[Word]) {
        match &term.kind {
            TermKind::Symbol(name) => drop(self.used_symbol(name, parameters)),
            TermKind::MidRule(_) => {}
            _ => self
                .report
                .error("syntax", term.span, "this notation is not supported"),
        }
    }

    /// The symbol that `name` stands for, unless it is one of `parameters` or is at fault.
    fn used_symbol(&mut self, name: &'f Name, parameters: &[Word]) -> Option<Symbol> {
        if name.kind != NameKind::Identifier {
            return Some(self.token(name));
        }
        if parameters.iter().any(|it| it.text == name.text) {
            return None;
        }
        if let Some(symbol) = self.names.get(name) {
            return Some(symbol);
        }
        let symbol = match &*name.text {
            "YYEOF" => Symbol::Token(TokenId::END),
            "YYerror" => Symbol::Token(TokenId::ERROR),
            "YYUNDEF" => self.token(name),
            _ => {
                self.undefined(name, parameters);
                // It stands in from here on, so that the name is reported once.
                let spelling = name.spelling();
                Symbol::Nonterminal(self.add_nonterminal(spelling, Origin::Instance, name.span))
            }
        };
        self.names.insert(name, symbol);
        Some(symbol)
    }

    fn undefined(&mut self, name: &Name, parameters: &[Word]) {
        let (text, span) = (&*name.text, name.span);
        if self.file.lost_declarations {
            return;
        }
        let message = format!("`{text}` is neither a token nor defined by a rule");
        let error = Diagnostic::error("undefined-symbol", message).label(span, "undefined");
        if matches!(
            text,
            "ε" | "ϵ" | "λ" | "Λ" | "epsilon" | "EPSILON" | "empty"
        ) {
            let advice = "write an empty alternative as `%empty`";
            return self.report.add(error.suggest(advice, span, "%empty"));
        }
        let error = match text.contains(char::is_lowercase) {
            true => error,
            false => error.help(format!("if it is a token, declare it: `%token {text}`")),
        };
        self.add_misspelt_symbol(error, name, parameters);
    }

    fn add_misspelt_symbol(&mut self, diagnostic: Diagnostic, name: &Name, parameters: &[Word]) {
        let nonterminals = self.grammar.nonterminals.iter();
        let written = nonterminals.filter(|it| it.origin == Origin::Written);
        let tokens = self.grammar.tokens.iter().skip(1);
        let known = (parameters.iter().map(|it| it.text))
            .chain(written.map(|it| it.name.as_str()))
            .chain(tokens.map(|it| it.name.as_str()));
        self.report
            .add_misspelt(diagnostic, (&name.text, name.span), known);
    }

    fn check_typed_name(&mut self, name: &Name) {
        let is_known =
            self.names.get(name).is_some() || self.names.templates.contains_key(&*name.text);
        if !is_known && !self.file.lost_declarations {
            let message = format!("`{}` has a type, but no rules and no use", name.text);
            let warning = Diagnostic::warning("useless-nonterminal", message).label(name.span, "");
            self.add_misspelt_symbol(warning, name, &[]);
        }
    }

    /// The token that `name` must be in order to `role`.
    pub(super) fn expect_token(&mut self, name: &'f Name, role: &str) -> Option<TokenId> {
        match self.used_symbol(name, &[])? {
            Symbol::Token(token) => return Some(token),
            Symbol::Nonterminal(id) if self.grammar.nonterminals[id].origin == Origin::Written => {
                let message = format!("`{}` is not a token, so it cannot {role}", name.text);
                self.report.error("expected-token", name.span, message);
            }
            Symbol::Nonterminal(_) => {}
        }
        None
    }

    /// The nonterminal that `name` must be in order to `role`.
    pub(super) fn expect_nonterminal(
        &mut self,
        name: &'f Name,
        role: &str,
    ) -> Option<NonterminalId> {
        if let Symbol::Nonterminal(id) = self.used_symbol(name, &[])? {
            return Some(id);
        }
        let message = format!("`{}` is a token, so it cannot {role}", name.spelling());
        self.report
            .error("expected-nonterminal", name.span, message);
        None
    }
}
