//! The rules section, down to the parts of an alternative.

use super::{Kind, NodeKind, Parsed, Parser};
use crate::diagnostic::{Code, Span};
use crate::syntax::yacc::Directive;
use crate::syntax::yacc::contents::contents;

impl Parser<'_, '_> {
    pub(super) fn rules(&mut self) {
        loop {
            match self.kind() {
                Kind::Marker | Kind::End => return,
                // In byacc and older yaccs, `%{ %}` here declares the parser's local variables.
                Kind::Punctuation(b';') | Kind::Prologue => _ = self.bump(),
                Kind::Identifier => self.rule(),
                Kind::Directive(_) if self.at_inline_rule() => self.rule(),
                Kind::Directive(directive) => self.declaration(directive),
                _ => self.rule_without_name(),
            }
        }
    }

    /// Whether the head of a rule comes next. It must be told from a symbol, since the `;` that
    /// ends the rule before it is optional.
    pub(super) fn at_rule(&self) -> bool {
        self.is_rule_head(self.tree.position())
    }

    fn at_inline_rule(&self) -> bool {
        self.at_directive("%inline") && self.is_rule_head(self.tree.position() + 1)
    }

    fn is_rule_head(&self, name: usize) -> bool {
        if !matches!(self.kind_at(name), Kind::Identifier) {
            return false;
        }
        let mut at = name + 1;
        if matches!(self.kind_at(at), Kind::Punctuation(b'(')) {
            at += 1;
            while matches!(self.kind_at(at), Kind::Identifier | Kind::Punctuation(b',')) {
                at += 1;
            }
            if self.kind_at(at) != Kind::Punctuation(b')') {
                return false;
            }
            at += 1;
        }
        if matches!(self.kind_at(at), Kind::Label) {
            at += 1;
        }
        match self.kind_at(at) {
            Kind::Arrow => !self.is_action_arrow(name, at),
            kind => matches!(kind, Kind::Colon | Kind::Returns),
        }
    }

    /// Whether a rule starts here as in BNF: `<name> ::=`.
    pub(super) fn at_bnf_rule(&self) -> bool {
        self.at(Kind::Tag) && matches!(self.next().kind, Kind::Arrow | Kind::Colon)
    }

    /// Reports what stands where a rule should start, and skips to the next rule.
    fn rule_without_name(&mut self) {
        if self.at_bnf_rule() {
            let head = self.span().to(self.next().span);
            let name = self.quote(contents(self.text, self.token()));
            let name = name.replace(' ', "_");
            let message = format!("a rule starts as `{name} :`, not `{}`", self.quote(head));
            let error = Code::MissingColon
                .error(message)
                .label(head, "this is BNF")
                .help("write nonterminals without angle brackets, and end each rule with `;`");
            self.report.add(error);
        } else {
            self.expected("the name of a rule");
        }
        self.skip_until(|parser| {
            matches!(parser.kind(), Kind::Marker | Kind::End) || parser.at_rule()
        });
    }

    fn rule(&mut self) {
        let start = self.tree.checkpoint();
        self.eat(Kind::Directive(Directive::Inline));
        let has_head = self.at_rule();
        let name = self.leaf(NodeKind::Name);
        if has_head && self.at_punctuation(b'(') {
            self.list(NodeKind::Parameters, Self::parameters);
        }
        if self.at(Kind::Label) {
            self.leaf(NodeKind::Label);
        }
        self.optional_type(Kind::Returns);
        self.colon(name);
        loop {
            self.alternative();
            // POSIX lets `|` go on after `;`.
            while self.eat_punctuation(b';') {}
            if !self.eat_punctuation(b'|') {
                break;
            }
        }
        self.tree.wrap(start, NodeKind::Rule, false);
    }

    /// [`at_rule`](Self::at_rule) has seen that only names and commas come before the `)`.
    fn parameters(&mut self) {
        self.bump();
        while !self.eat_punctuation(b')') {
            self.name("the name of a parameter").ok();
            if !self.at_punctuation(b')') {
                self.expect(Kind::Punctuation(b','), "`,` or `)`").ok();
            }
        }
    }

    fn colon(&mut self, name: Span) {
        let (message, place) = match self.kind() {
            Kind::Colon => {
                self.bump();
                return;
            }
            Kind::Arrow | Kind::Punctuation(b'=') => {
                let arrow = self.leaf(NodeKind::Error);
                let written = self.slice(arrow);
                let message = format!("a rule is written with `:`, not `{written}`");
                (message, arrow)
            }
            _ => {
                let message = format!("expected `:` after `{}`", self.slice(name));
                (message, name.after())
            }
        };
        let error = Code::MissingColon.error(message).label(place, "");
        self.report.add(error.suggest("write a colon", place, ":"));
    }

    pub(super) fn at_alternative_end(&self) -> bool {
        match self.kind() {
            Kind::Punctuation(b'|' | b';') | Kind::Marker | Kind::End | Kind::Prologue => true,
            Kind::Punctuation(b')') => self.depth > 0,
            Kind::Identifier => self.at_rule(),
            Kind::Directive(directive) => !directive.continues_alternative(),
            _ => false,
        }
    }

    pub(super) fn alternative(&mut self) {
        self.list(NodeKind::Alternative, |parser| {
            while !parser.at_alternative_end() {
                let start = parser.tree.checkpoint();
                if parser.part().is_err() && !parser.tree.has_moved(start) {
                    parser.leaf(NodeKind::Error);
                }
            }
        });
    }

    /// One term, clause or label of an alternative.
    fn part(&mut self) -> Parsed {
        match self.kind() {
            Kind::Directive(directive) => {
                self.node(NodeKind::Clause, |parser| parser.clause(directive))?;
            }
            Kind::NodeLabel => _ = self.leaf(NodeKind::NodeLabel),
            Kind::Arrow if self.is_before_code() || self.slice(self.span()) == "=>" => {
                self.refuse_action_arrow();
            }
            // Old yaccs introduce an action with `=`.
            Kind::Punctuation(b'=') if self.is_before_code() => _ = self.bump(),
            Kind::Punctuation(b',') if self.depth == 0 => {
                let comma = self.bump();
                let warning = Code::StrayComma.warning("this comma is read as a space");
                let warning = warning.label(comma, "");
                self.report
                    .add(warning.suggest("for the token, add quotes", comma, "','"));
            }
            Kind::Code => self.labelled_action()?,
            Kind::Tag if self.is_before_code() => self.labelled_action()?,
            _ => self.term()?,
        }
        Ok(())
    }

    fn is_before_code(&self) -> bool {
        matches!(self.next().kind, Kind::Code | Kind::Unclosed)
    }

    fn clause(&mut self, directive: Directive) -> Parsed {
        let span = self.bump();
        match directive {
            Directive::Empty => Ok(()),
            Directive::Prec => self.expect_symbol("a token after `%prec`"),
            Directive::Merge => self
                .expect_leaf(Kind::Tag, NodeKind::Value, "a `<function>`")
                .map(drop),
            Directive::Predicate => self.action(),
            Directive::DynamicPrecedence | Directive::Expect | Directive::ExpectReduceReduce => {
                self.number()
            }
            // Every other known directive has ended the alternative.
            _ => Err(self.unknown_directive(span)),
        }
    }
}
