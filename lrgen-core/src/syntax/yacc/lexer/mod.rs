//! Cuts a grammar file into tokens that cover every byte of it.
//!
//! Each method that reads a token returns its kind and its length, and leaves the position alone.

mod code;
mod unclosed;

use super::contents::after_trivia;
use super::{Directive, Token, TokenKind as Kind, stray};
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::host_code::{self, Dialect};
use crate::syntax::pattern::Marks;

/// The pattern that matches at the end of input.
const END_PATTERN: &str = "<<EOF>>";

/// The tokens of the file at `file` in `text`, and whether a limit stopped the lexer early.
pub(super) fn lex(
    text: &str,
    file: Span,
    dialect: Dialect,
    report: &mut Report,
) -> (Vec<Token>, bool) {
    let mut lexer = Lexer {
        text: &text[..file.end],
        start: file.start,
        dialect,
        report,
        tokens: Vec::new(),
        at: file.start,
        markers: 0,
        awaits_mode_brace: false,
        awaits_pattern: false,
        has_attributes: false,
        typeless_until: 0,
        unclosed: 0,
    };
    let is_cut_short = lexer.run();
    (lexer.tokens, is_cut_short)
}

struct Lexer<'t, 'r> {
    /// The text of all sources, up to the end of this file.
    text: &'t str,
    /// Where this file starts.
    start: usize,
    dialect: Dialect,
    report: &'r mut Report,
    tokens: Vec<Token>,
    at: usize,
    /// How many `%%` it has passed.
    markers: usize,
    /// The brace after `%mode` holds declarations, not code.
    awaits_mode_brace: bool,
    /// The last directive takes patterns, and no rule has started since.
    awaits_pattern: bool,
    /// The file has declared byacc's inherited attributes, so parentheses hold those.
    has_attributes: bool,
    /// Where the last failed search for a type ended. Searching there again would take quadratic time.
    typeless_until: usize,
    /// How many [`Kind::Unclosed`] tokens it has made.
    unclosed: usize,
}

impl<'t> Lexer<'t, '_> {
    /// Reads the whole file, and returns whether a limit stopped it.
    fn run(&mut self) -> bool {
        loop {
            if self.report.is_full() || self.unclosed == unclosed::MAX_UNCLOSED {
                if self.at < self.text.len() {
                    self.push(Kind::Unread, self.rest().len());
                }
                return true;
            }
            if self.markers == 2 {
                self.push(Kind::Epilogue, self.rest().len());
                return false;
            }
            self.whitespace();
            if self.at == self.text.len() {
                return false;
            }
            let (kind, len) = self.token();
            self.awaits_pattern &= !matches!(
                kind,
                Kind::Colon | Kind::Arrow | Kind::Returns | Kind::Marker
            );
            self.push(kind, len);
        }
    }

    fn push(&mut self, kind: Kind, len: usize) {
        let span = self.here(len);
        self.at = span.end;
        self.tokens.push(Token { kind, span });
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// The text of this file before the position.
    fn before(&self) -> &'t str {
        &self.text[self.start..self.at]
    }

    /// The rest of the line, without its LF or CRLF.
    fn line(&self) -> &'t str {
        self.rest().lines().next().unwrap_or_default()
    }

    fn here(&self, len: usize) -> Span {
        Span::new(self.at, self.at + len)
    }

    fn whitespace(&mut self) {
        let bytes = self.text.as_bytes();
        let mut end = self.at;
        // DOS ends a file with 0x1A.
        while end < bytes.len() && matches!(bytes[end], b' ' | b'\t'..=b'\r' | 0x1A) {
            end += 1;
        }
        if end > self.at {
            self.push(Kind::Whitespace, end - self.at);
        }
    }

    fn token(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        match rest.as_bytes() {
            [b'r', b'#', b'"', ..] => self.refuse(stray::raw_string(self.line(), self.at)),
            [b'.', b'.', b'=', b'\'' | b'"', ..] => self.refuse(stray::range(3, self.at)),
            [b'-', b'\'' | b'"', ..] if self.before().ends_with(['\'', '"']) => {
                self.refuse(stray::range(1, self.at))
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
                (Kind::Identifier, identifier_len(rest))
            }
            [b'0'..=b'9', ..] => (Kind::Number, identifier_len(rest)),
            [b'/', b'/', ..] => (Kind::Comment, self.line().len()),
            [b'/', b'*', ..] => match rest[2..].find("*/") {
                Some(len) => (Kind::Comment, len + "/**/".len()),
                None => self.unclosed("comment", self.here(2), None),
            },
            [b'#', ..] if rest.starts_with("#line ") => (Kind::Ignored, self.line().len()),
            // A byte-order mark.
            [0xEF, 0xBB, 0xBF, ..] => (Kind::Ignored, 3),
            [b':', b':', b'=', ..] => (Kind::Arrow, 3),
            [b':', b'=', ..] | [b'=', b'>', ..] => (Kind::Arrow, 2),
            [b':', ..] => (Kind::Colon, 1),
            [b'-', b'>', ..] => self.returns(),
            [b'\'', ..] => self.quoted(Kind::Character, b'\''),
            [b'"', ..] => self.quoted(Kind::String, b'"'),
            [b'{', ..] if std::mem::take(&mut self.awaits_mode_brace) => {
                (Kind::Punctuation(b'{'), 1)
            }
            [b'{', ..] => self.block(),
            [b'%', ..] => self.percent(),
            // Before POSIX, yacc wrote `\` for `%`.
            [b'\\', b'\\', ..] => self.marker(),
            [b'\\', b'{' | b'<' | b'>' | b'=' | b'0' | b'2', ..]
            | [b'\\', b'a'..=b'z', b'a'..=b'z', ..] => self.percent(),
            [b'(', ..] if self.dialect != Dialect::Rust => self.attributes(),
            [b'<', ..] if rest.starts_with(END_PATTERN) => (Kind::Regex, END_PATTERN.len()),
            [b'<', ..] => self.tag(),
            [b'[' | b'\\', ..] if self.awaits_pattern && self.before().ends_with([' ', '\t']) => {
                self.refuse(stray::bare_pattern(self.line(), self.at))
            }
            [b'[', ..] => self.label(),
            [b'/', ..] => self.regex(),
            [b'#', ..] if self.markers == 1 => self.node_label(),
            &[
                byte @ (b';' | b'|' | b',' | b'=' | b'(' | b')' | b'?' | b'*' | b'+' | b'}'),
                ..,
            ] => (Kind::Punctuation(byte), 1),
            _ if rest.starts_with(host_code::is_name_start) => {
                (Kind::Identifier, identifier_len(rest))
            }
            _ => self.stray(),
        }
    }

    /// A character that starts no token of this notation.
    fn stray(&mut self) -> (Kind, usize) {
        let arrows = ["→", "⟶", "⇒", "←"];
        if let Some(arrow) = arrows.iter().find(|it| self.rest().starts_with(*it)) {
            return (Kind::Arrow, arrow.len());
        }
        let (error, len) = stray::explain(self.line(), self.at);
        self.report.add(error);
        if self.rest().starts_with(stray::is_invisible) {
            return (Kind::Ignored, len);
        }
        (Kind::Invalid, len)
    }

    fn refuse(&mut self, (error, len): (Diagnostic, usize)) -> (Kind, usize) {
        self.report.add(error);
        (Kind::Invalid, len)
    }

    fn marker(&mut self) -> (Kind, usize) {
        self.markers += 1;
        (Kind::Marker, 2)
    }

    fn percent(&mut self) -> (Kind, usize) {
        let name = &self.rest()[1..];
        let len = match name.as_bytes() {
            [b'%', ..] => return self.marker(),
            [b'{', ..] => return self.prologue(),
            [b'<' | b'>' | b'=' | b'?' | b'}' | b'0' | b'2', ..] => 1,
            [b'a'..=b'z' | b'A'..=b'Z', ..] => identifier_len(name),
            _ => return self.stray(),
        };
        self.awaits_mode_brace = &name[..len] == "mode";
        self.awaits_pattern =
            self.markers == 0 && matches!(&name[..len], "token" | "skip" | "fragment");
        let directive = Directive::named(&self.rest()[..1 + len]);
        (Kind::Directive(directive), 1 + len)
    }

    fn quoted(&mut self, kind: Kind, quote: u8) -> (Kind, usize) {
        let bytes = self.rest().as_bytes();
        let mut len = 1;
        while len < bytes.len() && bytes[len] != b'\n' {
            len += match bytes[len] {
                byte if byte == quote => return (kind, len + 1),
                b'\\' if bytes[len + 1..].starts_with(b"\r\n") => 3,
                b'\\' => 2,
                _ => 1,
            };
        }
        let error = Code::Unclosed.error("this quote is not closed on its line");
        let mut error = error.label(self.here(1), "");
        if self.rest().starts_with(r"'\'") {
            error = error.suggest("escape the backslash", self.here(3), r"'\\'");
        }
        self.report.add(error);
        (Kind::Invalid, self.line().len())
    }

    fn label(&mut self) -> (Kind, usize) {
        let name = after_trivia(&self.rest()[1..]);
        let len = identifier_len(name);
        match after_trivia(&name[len..]).strip_prefix(']') {
            Some(after) if len > 0 => (Kind::Label, self.rest().len() - after.len()),
            _ => self.trial_action().unwrap_or_else(|| self.stray()),
        }
    }

    fn node_label(&mut self) -> (Kind, usize) {
        const PREPROCESSOR: &str =
            "define elif else endif error if ifdef ifndef include pragma undef";
        let name = host_code::leading_word(&self.rest()[1..]);
        let starts_line = || {
            let before = self.before().trim_end_matches([' ', '\t']);
            before.ends_with('\n')
        };
        if name.is_empty() || (PREPROCESSOR.split(' ').any(|it| it == name) && starts_line()) {
            return self.stray();
        }
        (Kind::NodeLabel, 1 + name.len())
    }

    fn regex(&mut self) -> (Kind, usize) {
        let pattern = &self.rest()[1..];
        let mut marks = Marks::new(pattern);
        while let Some(at) = marks.next() {
            match pattern.as_bytes()[at] {
                b'/' => return (Kind::Regex, at + 2),
                // Only a pattern with the flag `x` can go on over several lines.
                b'\n' if !marks.has_been_verbose => break,
                _ => {}
            }
        }
        if self.markers > 0 {
            return self.stray();
        }
        let error = Code::Unclosed.error("this pattern is not closed on its line");
        let error = error.label(self.here(1), "");
        self.report.add(match marks.open_classes {
            0 => error.help("end it with `/`"),
            _ => error.help(r"a `[` in it is never closed; write `\[` for the character itself"),
        });
        (Kind::Invalid, self.line().len())
    }
}

fn identifier_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut len = 0;
    while len < bytes.len() {
        len += match bytes[len] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.' => 1,
            // byacc allows `$` inside a name.
            b'$' if len > 0 => 1,
            b'-' if len > 0 && bytes.get(len + 1) != Some(&b'>') => 1,
            lead @ 0x80.. if text[len..].starts_with(host_code::is_name_part) => {
                lead.leading_ones() as usize
            }
            _ => break,
        };
    }
    len
}
