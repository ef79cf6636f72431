//! The terms of an alternative: symbols, actions, calls, groups and repetitions.

use super::{Checkpoint, Kind, NodeKind, Parsed, Parser, Reported};
use crate::diagnostic::Code;
use crate::syntax::limits::{self, MAX_NESTING};
use crate::syntax::yacc::contents::contents;

/// How many of `?`, `*` and `+` may follow a term. Two are of use, as in `x+?`. A third either
/// repeats what can be empty or adds nothing.
const MAX_REPETITIONS: usize = 2;

impl Parser<'_, '_> {
    pub(super) fn action(&mut self) -> Parsed {
        self.node(NodeKind::Action, |parser| {
            parser.optional_type(Kind::Tag);
            parser.code()
        })
    }

    pub(super) fn labelled_action(&mut self) -> Parsed {
        let start = self.tree.checkpoint();
        self.action()?;
        self.label_term(start);
        Ok(())
    }

    /// Reads a label for the term since `start` if one comes next, and tells whether it did.
    fn label_term(&mut self, start: Checkpoint) -> bool {
        let has_label = matches!(self.kind(), Kind::Label);
        if has_label {
            self.leaf(NodeKind::Label);
            self.tree.wrap(start, NodeKind::Labelled, false);
        }
        has_label
    }

    /// A symbol, call or group with its `?`, `*` and `+`. Its one label may stand before or after those.
    pub(super) fn term(&mut self) -> Parsed {
        let (start, first) = (self.tree.checkpoint(), self.tree.position());
        self.primary()?;
        let (mut operand_end, primary) = (self.tree.position(), first..self.tree.position());
        let mut has_label = self.label_term(start);
        let mut repetitions = 0;
        while self.at_repetition() {
            repetitions += 1;
            if repetitions > MAX_REPETITIONS {
                let error = self.fail(self.span(), "too many of `?`, `*` and `+` in a row");
                self.skip_until(|parser| !parser.at_repetition());
                self.tree.wrap(start, NodeKind::Repetition, true);
                return Err(error);
            }
            let operator = self.bump();
            self.tree.wrap(start, NodeKind::Repetition, false);
            let last = self.tree.token_at(operand_end - 1);
            let operand = self.tree.token_at(first).span.to(last.span);
            self.warn_of_unquoted_operator(operand, operator);
            operand_end = self.tree.position();
            has_label = has_label || self.label_term(start);
        }
        if repetitions == 0 {
            self.warn_of_unquoted_parentheses(primary);
        }
        Ok(())
    }

    fn at_repetition(&self) -> bool {
        matches!(self.kind(), Kind::Punctuation(b'?' | b'*' | b'+'))
    }

    fn primary(&mut self) -> Parsed {
        let next = self.next();
        let opens_next = matches!(next.kind, Kind::Punctuation(b'('));
        match self.kind() {
            Kind::Punctuation(b'(') => self.node(NodeKind::Group, Self::group),
            Kind::Tag if opens_next => self.node(NodeKind::Group, Self::group),
            // `f(x)` is a call, and `f (x)` is a symbol and a group.
            Kind::Identifier if opens_next && next.span.start == self.span().end => {
                self.node(NodeKind::Call, Self::call)
            }
            // The caller has seen that the alternative goes on, so no rule starts here.
            Kind::Identifier | Kind::Character | Kind::String => {
                self.symbol();
                Ok(())
            }
            _ => Err(self.not_a_term()),
        }
    }

    fn not_a_term(&mut self) -> Reported {
        let span = self.span();
        let text = self.quote(span);
        let error = |message: &str| Code::Syntax.error(message).label(span, "");
        let error = match self.kind() {
            Kind::Punctuation(_) | Kind::Colon if text != "}" => {
                let error = error(&format!("unexpected `{text}`"));
                error.suggest("for the token, add quotes", span, format!("'{text}'"))
            }
            Kind::Label => {
                let option = format!("{}?", self.slice(contents(self.text, self.token())));
                let error = error("brackets name the symbol before them, and there is none");
                error.suggest("for an option, write `?`", span, option)
            }
            Kind::Regex => error("a pattern cannot stand in a rule")
                .help(format!("declare it before the `%%`: `%token NAME {text}`")),
            Kind::Tag => error("a type in a rule must come before an action or a group")
                .help("a nonterminal is written without angle brackets"),
            _ => return self.expected("a symbol or an action"),
        };
        self.report.add(error);
        Reported
    }

    fn group(&mut self) -> Parsed {
        self.optional_type(Kind::Tag);
        self.parenthesised(|parser| {
            parser.alternative();
            while parser.eat_punctuation(b'|') {
                parser.alternative();
            }
            Ok(())
        })
    }

    fn call(&mut self) -> Parsed {
        self.leaf(NodeKind::Name);
        self.parenthesised(|parser| {
            while !parser.at_alternative_end() {
                parser.term()?;
                if !parser.eat_punctuation(b',') && !parser.at_punctuation(b')') {
                    return Err(parser.expected("`,` or `)` after an argument"));
                }
            }
            Ok(())
        })
    }

    /// Reads a pair of parentheses, and with `inner` what stands between them.
    fn parenthesised(&mut self, inner: fn(&mut Self) -> Parsed) -> Parsed {
        let open = self.bump();
        if self.depth == MAX_NESTING {
            self.report.add(limits::too_deep("this rule", open));
            self.is_cut_short = true;
            self.tree.stop_at(self.tree.position());
            return Err(Reported);
        }
        self.depth += 1;
        let parsed = inner(self);
        if parsed.is_err() {
            self.skip_until(Self::at_alternative_end);
        }
        self.depth -= 1;
        if self.eat_punctuation(b')') {
            return parsed;
        }
        let is_after_unclosed = self.kind_at(self.tree.position() - 1) == Kind::Unclosed;
        if parsed.is_ok() && !self.is_cut_short && !is_after_unclosed {
            let error = Code::Unclosed.error("this `(` is never closed");
            let error = error.label(open, "");
            self.report
                .add(error.suggest("for the token, add quotes", open, "'('"));
        }
        Err(Reported)
    }
}
