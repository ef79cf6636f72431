//! Builds the syntax tree by recursive descent, and reports what is not well formed.
//!
//! After an error it goes on at the next declaration, or at the next token of a rule. Only groups
//! and calls recurse, and the nesting limit bounds them.

mod declarations;
mod leaves;
mod other_notations;
mod rules;
mod symbols;
mod terms;

use super::{NodeKind, Token, TokenKind as Kind, Tree, Yacc, lexer};
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Span};
use crate::syntax::host_code::Dialect;
use crate::syntax::tree::{Builder, Checkpoint};

/// What a file is to its grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The outermost file.
    Main,
    /// A file that may be included. It need have no `%%`, and may be blank.
    Part,
}

/// The tree of the file at `file` in `text`, taking its code to be in `dialect`.
pub(super) fn parse(
    text: &str,
    file: Span,
    dialect: Dialect,
    role: Role,
    report: &mut Report,
) -> Tree {
    let (tokens, is_cut_short) = lexer::lex(text, file, dialect, report);
    let unclosed = tokens.iter().find(|it| matches!(it.kind, Kind::Unclosed));
    let mut parser = Parser {
        text,
        dialect,
        role,
        first_unclosed: unclosed.map_or(usize::MAX, |it| it.span.start),
        tree: Builder::new(file, tokens),
        report,
        is_cut_short,
        is_after_marker: false,
        is_in_mode_block: false,
        depth: 0,
    };
    if is_cut_short {
        parser.stop_at_next(Kind::Unread);
    }
    parser.file()
}

/// An error that is already in the report.
struct Reported;

type Parsed<T = ()> = Result<T, Reported>;

struct Parser<'t, 'r> {
    text: &'t str,
    dialect: Dialect,
    role: Role,
    tree: Builder<Yacc>,
    report: &'r mut Report,
    /// Where the first [`Kind::Unclosed`] token starts.
    first_unclosed: usize,
    /// A limit hides the rest of the file, so nothing is known to be missing at its end.
    is_cut_short: bool,
    /// The first `%%` has been read.
    is_after_marker: bool,
    is_in_mode_block: bool,
    /// How many groups and argument lists are open.
    depth: usize,
}

impl<'t> Parser<'t, '_> {
    fn file(mut self) -> Tree {
        let is_blank = self.role == Role::Main && self.at(Kind::End) && !self.is_cut_short;
        if is_blank {
            let error = Code::EmptyFile.error("the file is empty: it holds no grammar");
            let help = "a grammar is declarations, then `%%`, then rules such as `s : 'a' ;`";
            self.report.add(error.help(help));
        } else {
            self.sections();
        }
        self.tree.wrap_rest(NodeKind::Error);
        let is_broken = is_blank || self.is_cut_short;
        self.tree.finish(NodeKind::File, is_broken)
    }

    fn sections(&mut self) {
        self.list(NodeKind::Declarations, Self::declarations);
        self.is_after_marker = self.eat(Kind::Marker).is_some();
        let may_end = self.role == Role::Part && self.at(Kind::End);
        if !self.is_after_marker && !may_end {
            self.missing_marker();
        }
        self.list(NodeKind::Rules, Self::rules);
        let start = self.tree.checkpoint();
        if self.eat(Kind::Marker).is_some() {
            self.optional_code(Kind::Epilogue);
            self.tree.wrap(start, NodeKind::Epilogue, false);
        }
    }

    fn missing_marker(&mut self) {
        // The next `%%` starts the epilogue, but the lexer has taken that for rules.
        self.stop_at_next(Kind::Marker);
        if self.may_have_missed_text() {
            return;
        }
        let here = self.span();
        let error = Code::MissingMarker.error("missing `%%` before the rules");
        self.report.add(match self.kind() {
            Kind::End => error.label(self.previous(), "the file ends after this"),
            _ => error.label(here, "the first rule").suggest(
                "end the declarations",
                here.before(),
                "%%\n",
            ),
        });
    }

    /// Hides the next token of this kind from the parser, and all that follows it.
    fn stop_at_next(&mut self, kind: Kind) {
        let mut position = self.tree.position();
        while ![kind, Kind::End].contains(&self.kind_at(position)) {
            position += 1;
        }
        self.tree.stop_at(position);
    }

    /// Whether a missing `%%` or `}` may stand in text that was not read.
    fn may_have_missed_text(&self) -> bool {
        self.is_cut_short || self.first_unclosed < self.span().start
    }

    /// Makes a node of what `parse` reads, if it reads anything. The node is broken if `parse` fails.
    fn node<T>(&mut self, kind: NodeKind, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.tree.checkpoint();
        let parsed = parse(self);
        if self.tree.has_moved(start) {
            self.tree.wrap(start, kind, parsed.is_err());
        }
        parsed
    }

    /// Makes a node of what `parse` reads, even if that is nothing.
    fn list(&mut self, kind: NodeKind, parse: fn(&mut Self)) {
        let start = self.tree.checkpoint();
        parse(self);
        self.tree.wrap(start, kind, false);
    }

    /// Makes a node of the next token alone.
    fn leaf(&mut self, kind: NodeKind) -> Span {
        let start = self.tree.checkpoint();
        let span = self.bump();
        self.tree.wrap(start, kind, kind == NodeKind::Error);
        span
    }

    /// Skips tokens into an error node, up to one at which `stops` holds. It must hold at the end.
    fn skip_until(&mut self, stops: impl Fn(&Self) -> bool) {
        let start = self.tree.checkpoint();
        self.skip_from(start, stops);
    }

    /// As [`skip_until`](Self::skip_until), but the node also takes what was read since `start`.
    fn skip_from(&mut self, start: Checkpoint, stops: impl Fn(&Self) -> bool) {
        while !stops(self) {
            self.bump();
        }
        if self.tree.has_moved(start) {
            self.tree.wrap(start, NodeKind::Error, true);
        }
    }

    fn token(&self) -> Token {
        self.tree.current()
    }

    fn kind(&self) -> Kind {
        self.tree.current().kind
    }

    fn span(&self) -> Span {
        self.tree.current().span
    }

    fn kind_at(&self, position: usize) -> Kind {
        self.tree.token_at(position).kind
    }

    /// The token after the current one.
    fn next(&self) -> Token {
        self.tree.token_at(self.tree.position() + 1)
    }

    fn previous(&self) -> Span {
        let position = self.tree.position().saturating_sub(1);
        self.tree.token_at(position).span
    }

    fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The text of `span` for a message, which reads the same whatever the file's line ends are.
    fn quote(&self, span: Span) -> String {
        self.slice(span).replace("\r\n", "\n")
    }

    fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    fn at_punctuation(&self, byte: u8) -> bool {
        matches!(self.kind(), Kind::Punctuation(found) if found == byte)
    }

    /// Whether a directive with exactly this spelling comes next.
    fn at_directive(&self, name: &str) -> bool {
        matches!(self.kind(), Kind::Directive(_)) && self.slice(self.span()) == name
    }

    fn bump(&mut self) -> Span {
        self.tree.bump()
    }

    fn eat(&mut self, kind: Kind) -> Option<Span> {
        self.at(kind).then(|| self.bump())
    }

    fn eat_punctuation(&mut self, byte: u8) -> bool {
        let is_there = self.at_punctuation(byte);
        if is_there {
            self.bump();
        }
        is_there
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Parsed<Span> {
        self.eat(kind).ok_or_else(|| self.expected(what))
    }

    /// As [`expect`](Self::expect), and makes a node of the token.
    fn expect_leaf(&mut self, kind: Kind, node: NodeKind, what: &str) -> Parsed<Span> {
        match self.at(kind) {
            true => Ok(self.leaf(node)),
            false => Err(self.expected(what)),
        }
    }

    fn expected(&mut self, what: &str) -> Reported {
        let (found, span) = match self.kind() {
            Kind::Invalid | Kind::Unclosed => return Reported,
            Kind::End if self.is_cut_short => return Reported,
            Kind::End => ("the end of the file".to_owned(), self.previous()),
            Kind::Code | Kind::Prologue => {
                let start = self.span().start;
                ("code".to_owned(), Span::new(start, start + 1))
            }
            Kind::Tag | Kind::Returns => ("a type".to_owned(), self.span()),
            Kind::Regex => ("a pattern".to_owned(), self.span()),
            _ => (format!("`{}`", self.quote(self.span())), self.span()),
        };
        self.fail(span, format!("expected {what}, found {found}"))
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report.error(Code::Syntax, span, message);
        Reported
    }
}
