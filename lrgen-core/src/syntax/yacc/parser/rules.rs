//! The rules section.

use super::declarations::{Directive, current_spelling};
use super::{Kind, Parsed, Parser, Reported, inside};
use crate::diagnostic::{Code, Span};
use crate::grammar::{Expected, RuleExpectation};
use crate::syntax::ast::{
    ActionSyntax, Alternative, Definition, Element, Repetition, Term, TermKind, Word,
};
use crate::syntax::host_code;
use crate::syntax::limits::{self, MAX_NESTING, MAX_PARAMETERS};

/// An alternative that is being read.
#[derive(Default)]
struct Draft<'t> {
    alternative: Alternative<'t>,
    /// Its `%empty`.
    empty: Option<Span>,
    /// What it has declared since its last mid-rule action.
    expected: Option<Expected>,
}

impl<'t> Parser<'t> {
    pub(super) fn rules(&mut self) {
        loop {
            match self.kind() {
                Kind::Marker | Kind::End => return,
                Kind::Mark(b';') => self.at += 1,
                Kind::Identifier if self.at_definition() => self.definition(false),
                Kind::Directive if self.at_inline_definition() => {
                    self.bump();
                    self.definition(true);
                }
                Kind::Directive => self.declaration(),
                // Declarations local to the parser, in byacc and older yaccs.
                Kind::Prologue => self.at += 1,
                _ => self.headless_rule(),
            }
        }
    }

    /// Whether the next lexeme starts a rule. The `;` before one is optional.
    pub(super) fn at_definition(&self) -> bool {
        self.is_definition(self.at)
    }

    fn at_inline_definition(&self) -> bool {
        self.at_directive("%inline") && self.is_definition(self.at + 1)
    }

    fn is_definition(&self, name: usize) -> bool {
        if self.kind_at(name) != Kind::Identifier {
            return false;
        }
        let mut at = name + 1;
        if self.kind_at(at) == Kind::Mark(b'(') {
            at += 1;
            while matches!(self.kind_at(at), Kind::Identifier | Kind::Mark(b',')) {
                at += 1;
            }
            if self.kind_at(at) != Kind::Mark(b')') {
                return false;
            }
            at += 1;
        }
        at += usize::from(self.kind_at(at) == Kind::Label);
        match self.kind_at(at) {
            Kind::Arrow => !self.is_action_arrow(name, at),
            kind => matches!(kind, Kind::Colon | Kind::Returns),
        }
    }

    /// Whether a rule starts here as in BNF: `<name> ::=`.
    pub(super) fn at_angled_rule(&self) -> bool {
        self.kind() == Kind::Tag && matches!(self.kind_at(self.at + 1), Kind::Arrow | Kind::Colon)
    }

    /// Reports what stands where a rule should start, and reads on as well as it can.
    fn headless_rule(&mut self) {
        let (start, span) = (self.at, self.span());
        if self.kind() == Kind::Identifier {
            return self.definition(false);
        }
        if self.at_angled_rule() {
            let head = span.to(self.lexemes[start + 1].span);
            let name = self.slice(inside(span, 1)).trim().replace(' ', "_");
            let message = format!("a rule starts as `{name} :`, not `{}`", self.slice(head));
            let error = Code::MissingColon
                .error(message)
                .label(head, "this is BNF")
                .help("write nonterminals without angle brackets, and end each rule with `;`");
            self.report.add(error);
        } else {
            self.expected("the name of a rule");
        }
        self.recover(start, |_| false);
    }

    fn definition(&mut self, is_inline: bool) {
        let name = self.bump();
        let has_head = self.is_definition(self.at - 1);
        let mut parameters = Vec::new();
        if has_head && self.eat_mark(b'(') {
            while !self.eat_mark(b')') {
                parameters.extend(self.word("the name of a parameter").ok());
                if self.kind() != Kind::Mark(b')') {
                    self.expect(Kind::Mark(b','), "`,` or `)`").ok();
                }
            }
        }
        if let Some(extra) = parameters.get(MAX_PARAMETERS) {
            self.report.add(limits::too_many_parameters(extra.span));
            self.file.is_whole = false;
        }
        let label = self.label();
        let value_type = self
            .eat(Kind::Returns)
            .map(|arrow| self.checked_type(Span::new(arrow.start + 2, arrow.end), arrow));
        self.colon(name);
        let mut alternatives = vec![self.alternative()];
        loop {
            // POSIX lets `|` go on after `;`.
            while self.eat_mark(b';') {}
            if !self.eat_mark(b'|') {
                break;
            }
            alternatives.push(self.alternative());
        }
        self.file.definitions.push(Definition {
            name: self.word_at(name),
            parameters,
            label,
            value_type,
            is_inline,
            alternatives,
        });
    }

    fn colon(&mut self, name: Span) {
        let (message, place) = match self.kind() {
            Kind::Colon => return self.at += 1,
            Kind::Arrow | Kind::Mark(b'=') => {
                let arrow = self.bump();
                let written = self.slice(arrow);
                (
                    format!("a rule is written with `:`, not `{written}`"),
                    arrow,
                )
            }
            _ => {
                let message = format!("expected `:` after `{}`", self.slice(name));
                (message, name.after())
            }
        };
        let error = Code::MissingColon.error(message).label(place, "");
        self.report.add(error.suggest("write a colon", place, ":"));
    }

    fn label(&mut self) -> Option<Word<'t>> {
        let brackets = self.eat(Kind::Label)?;
        Some(self.word_at(host_code::trim(self.text, inside(brackets, 1))))
    }

    pub(super) fn at_alternative_end(&self) -> bool {
        match self.kind() {
            Kind::Mark(b'|' | b';') | Kind::Marker | Kind::End | Kind::Prologue => true,
            Kind::Mark(b')') => self.depth > 0,
            Kind::Identifier => self.at_definition(),
            Kind::Directive => !matches!(
                self.known_directive(),
                None | Some(Directive::InRule | Directive::Expect | Directive::ExpectReduceReduce)
            ),
            _ => false,
        }
    }

    fn alternative(&mut self) -> Alternative<'t> {
        let opener = self.previous();
        let mut draft = Draft::default();
        while !self.at_alternative_end() {
            let start = self.at;
            if self.part(&mut draft).is_err() {
                draft.alternative.is_damaged = true;
                if self.at == start {
                    self.bump();
                }
            }
        }
        self.finish_alternative(draft, opener)
    }

    /// `opener` is the mark before the alternative, which stands for one that has no text.
    fn finish_alternative(&mut self, draft: Draft<'t>, opener: Span) -> Alternative<'t> {
        let Draft {
            mut alternative,
            empty,
            expected,
        } = draft;
        let mut action_span = None;
        if let Some(last) = alternative.elements.last()
            && let TermKind::MidRule(action) = last.term.kind
        {
            action_span = Some(Span::new(last.term.span.start, last.term.span.start + 1));
            alternative.action = Some(action);
            alternative.elements.pop();
        }
        let ends = alternative
            .elements
            .first()
            .zip(alternative.elements.last());
        let symbols = ends.map(|(first, last)| first.term.span.to(last.term.span));
        if let Some((empty, symbols)) = empty.zip(symbols) {
            let error = Code::Syntax.error("`%empty` in an alternative that is not empty");
            let error = error.label(empty, "").label(symbols, "");
            self.report.add(error.suggest("remove it", empty, ""));
        }
        self.check_label_is_last(&mut alternative);
        alternative.span = symbols.or(empty).or(action_span).unwrap_or(opener);
        self.expect_of_rule(expected, alternative.span, false);
        alternative
    }

    fn push_element(&mut self, draft: &mut Draft<'t>, element: Element<'t>) {
        // As in Bison, an action that proves to be mid-rule takes the `%expect` read so far.
        if let Some(last) = draft.alternative.elements.last()
            && let TermKind::MidRule(_) = last.term.kind
        {
            self.expect_of_rule(draft.expected.take(), last.term.span, true);
        }
        draft.alternative.elements.push(element);
    }

    fn expect_of_rule(&mut self, expected: Option<Expected>, span: Span, is_mid_rule: bool) {
        let expectation = expected.map(|expected| RuleExpectation {
            span,
            is_mid_rule,
            expected,
        });
        self.file.settings.expected_of_rules.extend(expectation);
    }

    fn part(&mut self, draft: &mut Draft<'t>) -> Parsed {
        let next = self.kind_at(self.at + 1);
        let (term, label) = match self.kind() {
            Kind::Directive => return self.rule_directive(draft),
            Kind::NodeLabel => return self.node_label(&mut draft.alternative),
            Kind::Arrow if next == Kind::Code || self.slice(self.span()) == "=>" => {
                return self.refuse_action_arrow();
            }
            // The old way to introduce an action.
            Kind::Mark(b'=') if next == Kind::Code => {
                self.bump();
                return Ok(());
            }
            Kind::Mark(b',') if self.depth == 0 => {
                let comma = self.bump();
                let warning = Code::StrayComma.warning("this comma is read as a space");
                let warning = warning.label(comma, "");
                self.report
                    .add(warning.suggest("for the token, add quotes", comma, "','"));
                return Ok(());
            }
            Kind::Code => (self.action()?, self.label()),
            Kind::Tag if next == Kind::Code => (self.action()?, self.label()),
            _ => self.term()?,
        };
        self.push_element(draft, Element { term, label });
        Ok(())
    }

    fn action(&mut self) -> Parsed<Term<'t>> {
        let start = self.span();
        let tag = self.tag();
        let code = self.code()?;
        Ok(Term {
            kind: TermKind::MidRule(ActionSyntax { code, tag }),
            span: start.to(self.previous()),
        })
    }

    fn rule_directive(&mut self, draft: &mut Draft<'t>) -> Parsed {
        if self.known_directive().is_none() {
            return Err(self.unknown_directive());
        }
        let span = self.bump();
        match current_spelling(self.slice(span)).as_str() {
            "%empty" => draft.empty = Some(span),
            "%prec" | "%=" => {
                let token = self.expect_name("a token after `%prec`")?;
                let clause = span.to(token.span);
                let earlier = draft.alternative.precedence.replace((token, clause));
                if earlier.is_some() {
                    self.fail(clause, "an alternative can have only one `%prec`");
                }
            }
            "%merge" => {
                self.unsupported(span);
                self.expect(Kind::Tag, "a `<function>`")?;
            }
            "%dprec" => {
                self.unsupported(span);
                self.number()?;
            }
            "%?" => {
                self.unsupported(span);
                let term = self.action()?;
                self.push_element(draft, Element { term, label: None });
            }
            "%expect" => {
                draft.expected.get_or_insert_default().shift_reduce = Some(self.expectation(span)?)
            }
            // Any other directive has ended the alternative.
            _ => {
                draft.expected.get_or_insert_default().reduce_reduce = Some(self.expectation(span)?)
            }
        }
        Ok(())
    }

    /// A symbol, call or group with its `?`, `*` and `+`, and its label.
    fn term(&mut self) -> Parsed<(Term<'t>, Option<Word<'t>>)> {
        let start = self.span();
        let kind = self.primary()?;
        let span = start.to(self.previous());
        let (mut term, mut label) = (Term { kind, span }, self.label());
        let mut repeats = 0;
        loop {
            let repetition = match self.kind() {
                Kind::Mark(b'?') => Repetition::Optional,
                Kind::Mark(b'*') => Repetition::Any,
                Kind::Mark(b'+') => Repetition::Many,
                _ => {
                    self.doubt_parentheses(&term);
                    return Ok((term, label));
                }
            };
            // Two are of use, as in `x+?`; a third always repeats what can be empty, or nothing new.
            repeats += 1;
            let mark = self.bump();
            if repeats > 2 {
                while self.eat_mark(b'?') || self.eat_mark(b'*') || self.eat_mark(b'+') {}
                return Err(self.fail(mark, "too many of `?`, `*` and `+` in a row"));
            }
            self.doubt_repetition(term.span, mark);
            let kind = TermKind::Repeat(Box::new(term), repetition);
            let span = start.to(mark);
            term = Term { kind, span };
            label = label.or_else(|| self.label());
        }
    }

    fn primary(&mut self) -> Parsed<TermKind<'t>> {
        let opens_next = self.kind_at(self.at + 1) == Kind::Mark(b'(');
        match self.kind() {
            Kind::Mark(b'(') => self.group(),
            Kind::Tag if opens_next => self.group(),
            Kind::Identifier
                if opens_next && self.lexemes[self.at + 1].span.start == self.span().end =>
            {
                self.call()
            }
            _ => match self.name() {
                Some(name) => Ok(TermKind::Symbol(name)),
                None => Err(self.not_a_symbol()),
            },
        }
    }

    fn not_a_symbol(&mut self) -> Reported {
        let span = self.span();
        let text = self.slice(span);
        let error = |message: String| Code::Syntax.error(message).label(span, "");
        let error = match self.kind() {
            Kind::Mark(_) | Kind::Colon if text != "}" => error(format!("unexpected `{text}`"))
                .suggest("for the token, add quotes", span, format!("'{text}'")),
            Kind::Label => {
                let option = format!("{}?", self.slice(inside(span, 1)).trim());
                error("brackets name the symbol before them, and there is none".to_owned()).suggest(
                    "for an option, write `?`",
                    span,
                    option,
                )
            }
            Kind::Regex => error("a pattern cannot stand in a rule".to_owned())
                .help(format!("declare it before the `%%`: `%token NAME {text}`")),
            Kind::Tag => error("a type in a rule must come before an action or a group".to_owned())
                .help("a nonterminal is written without angle brackets"),
            _ => return self.expected("a symbol or an action"),
        };
        self.report.add(error);
        Reported
    }

    /// Reads what stands between parentheses with `inner`.
    fn parenthesised<T>(&mut self, inner: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let open = self.bump();
        if self.depth == MAX_NESTING {
            self.report.add(limits::too_deep("this rule", open));
            self.file.is_whole = false;
            self.lexemes[self.at..]
                .iter_mut()
                .for_each(|it| it.kind = Kind::End);
            return Err(Reported);
        }
        self.depth += 1;
        let parsed = inner(self);
        self.depth -= 1;
        if parsed.is_err() {
            while !self.at_alternative_end() && self.kind() != Kind::Mark(b')') {
                self.bump();
            }
        }
        if self.eat_mark(b')') {
            return parsed;
        }
        if self.file.is_whole && parsed.is_ok() {
            let error = Code::Unclosed
                .error("this `(` is never closed")
                .label(open, "");
            self.report
                .add(error.suggest("for the token, add quotes", open, "'('"));
        }
        Err(Reported)
    }

    fn group(&mut self) -> Parsed<TermKind<'t>> {
        let tag = self.tag();
        let alternatives = self.parenthesised(|parser| {
            let mut alternatives = vec![parser.alternative()];
            while parser.eat_mark(b'|') {
                alternatives.push(parser.alternative());
            }
            Ok(alternatives)
        })?;
        Ok(TermKind::Group(tag, alternatives))
    }

    fn call(&mut self) -> Parsed<TermKind<'t>> {
        let name = self.word("a name")?;
        let arguments = self.parenthesised(|parser| {
            let mut arguments = Vec::new();
            while !parser.at_alternative_end() {
                arguments.push(parser.term()?.0);
                if !parser.eat_mark(b',') && parser.kind() != Kind::Mark(b')') {
                    return Err(parser.expected("`,` or `)` after an argument"));
                }
            }
            Ok(arguments)
        })?;
        Ok(TermKind::Call(name, arguments))
    }
}
