//! Cuts a grammar file into lexemes. A block of code, a type and a pattern are one lexeme each.

use super::stray;
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::host_code::{self, Dialect, Marks, TypeDepth, Unclosed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Identifier,
    Character,
    String,
    Number,
    /// `<type>`.
    Tag,
    /// `-> type`, up to the colon of a rule.
    Returns,
    /// `[name]`.
    Label,
    /// `#Label` or `#_`.
    NodeLabel,
    /// `/regex/`.
    Regex,
    /// `{ code }`.
    Code,
    /// `%{ code %}`.
    Prologue,
    /// `%token`, `%<`.
    Directive,
    /// `%%`.
    Marker,
    /// All that follows the second marker.
    Epilogue,
    /// `:`.
    Colon,
    /// What other notations write for `:`, such as `::=`.
    Arrow,
    /// One of `; | , = ( ) ? * +`, or a brace of `%mode`.
    Mark(u8),
    /// Text that the parser never sees, such as an unusual space that is already reported.
    Blank,
    /// Text whose fault is already reported.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub kind: Kind,
    pub span: Span,
}

/// The lexemes of `text`, the last being [`Kind::End`], and whether they are all there: what is
/// never closed swallows the rest of the file.
pub(super) fn lex(text: &str, dialect: Dialect, report: &mut Report) -> (Vec<Lexeme>, bool) {
    let mut lexer = Lexer {
        text,
        dialect,
        report,
        at: 0,
        markers: 0,
        awaits_mode_brace: false,
        awaits_pattern: false,
        has_attributes: false,
        typeless_until: 0,
        is_whole: true,
    };
    let mut lexemes = Vec::new();
    loop {
        let lexeme = lexer.next();
        if lexeme.kind != Kind::Blank {
            lexemes.push(lexeme);
        }
        if lexeme.kind == Kind::End {
            return (lexemes, lexer.is_whole);
        }
    }
}

struct Lexer<'t, 'r> {
    text: &'t str,
    dialect: Dialect,
    report: &'r mut Report,
    at: usize,
    markers: usize,
    /// The brace after `%mode` holds declarations, not code.
    awaits_mode_brace: bool,
    /// The last directive takes patterns, and no rule has started since.
    awaits_pattern: bool,
    has_attributes: bool,
    /// Where the last failed search for a type ended. Searching there again would take quadratic time.
    typeless_until: usize,
    is_whole: bool,
}

impl<'t> Lexer<'t, '_> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn here(&self, len: usize) -> Span {
        Span::new(self.at, self.at + len)
    }

    fn next(&mut self) -> Lexeme {
        if self.report.is_full() {
            self.give_up();
        }
        let (kind, len) = if self.markers == 2 {
            self.markers += 1;
            (Kind::Epilogue, self.rest().len())
        } else {
            self.skip_trivia();
            self.classify()
        };
        self.awaits_pattern &= !matches!(
            kind,
            Kind::Colon | Kind::Arrow | Kind::Returns | Kind::Marker
        );
        let span = self.here(len);
        self.at = span.end;
        Lexeme { kind, span }
    }

    fn give_up(&mut self) -> (Kind, usize) {
        (self.at, self.is_whole) = (self.text.len(), false);
        (Kind::End, 0)
    }

    fn skip_trivia(&mut self) {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() {
            match bytes[self.at] {
                // DOS ends a file with 0x1A.
                b' ' | b'\t'..=b'\r' | 0x1A => self.at += 1,
                b'/' | b'#' | 0xEF => match self.trivia_len() {
                    0 => return,
                    len => self.at += len,
                },
                _ => return,
            }
        }
    }

    fn trivia_len(&mut self) -> usize {
        const BYTE_ORDER_MARK: char = '\u{FEFF}';
        let rest = self.rest();
        if rest.starts_with("//") || rest.starts_with("#line ") {
            self.line().len()
        } else if rest.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len_utf8()
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let len = comment.find("*/").map(|len| len + 4);
            len.unwrap_or_else(|| self.unclosed("comment", self.here(2), None).1)
        } else {
            0
        }
    }

    fn line(&self) -> &'t str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn classify(&mut self) -> (Kind, usize) {
        match self.rest().as_bytes() {
            [] => (Kind::End, 0),
            [b'r', b'#', b'"', ..] => self.refuse(stray::raw_string(self.line(), self.at)),
            [b'.', b'.', b'=', b'\'' | b'"', ..] => self.refuse(stray::range(3, self.at)),
            [b'-', b'\'' | b'"', ..] if self.text[..self.at].ends_with(['\'', '"']) => {
                self.refuse(stray::range(1, self.at))
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
                (Kind::Identifier, identifier_len(self.rest()))
            }
            [b'0'..=b'9', ..] => (Kind::Number, identifier_len(self.rest())),
            [b':', b':', b'=', ..] => (Kind::Arrow, 3),
            [b':', b'=', ..] | [b'=', b'>', ..] => (Kind::Arrow, 2),
            [b':', ..] => (Kind::Colon, 1),
            [b'-', b'>', ..] => self.returns(),
            [b'\'', ..] => self.quoted(Kind::Character, b'\''),
            [b'"', ..] => self.quoted(Kind::String, b'"'),
            [b'{', ..] if std::mem::take(&mut self.awaits_mode_brace) => (Kind::Mark(b'{'), 1),
            [b'{', ..] => self.block(),
            [b'%', ..] => self.percent(),
            // What `%` was before POSIX.
            [b'\\', b'\\', ..] => self.marker(),
            [b'\\', b'{' | b'<' | b'>' | b'=' | b'0' | b'2', ..]
            | [b'\\', b'a'..=b'z', b'a'..=b'z', ..] => self.percent(),
            [b'(', ..] if self.dialect != Dialect::Rust => self.attributes(),
            [b'<', ..] => self.tag(),
            [b'[' | b'\\', ..] if self.awaits_pattern && self.follows_space() => {
                self.refuse(stray::bare_pattern(self.line(), self.at))
            }
            [b'[', ..] => self.label(),
            [b'/', ..] => self.regex(),
            [b'#', ..] if self.markers == 1 => self.node_label(),
            [mark, ..] if b";|,=()?*+}".contains(mark) => (Kind::Mark(*mark), 1),
            _ if self.rest().starts_with(char::is_alphabetic) => {
                (Kind::Identifier, identifier_len(self.rest()))
            }
            _ => self.stray(),
        }
    }

    fn stray(&mut self) -> (Kind, usize) {
        if let Some(arrow) = ["→", "⟶", "⇒", "←"]
            .iter()
            .find(|it| self.rest().starts_with(*it))
        {
            return (Kind::Arrow, arrow.len());
        }
        let (error, len) = stray::explain(self.line(), self.at);
        self.report.add(error);
        if self.rest().starts_with(stray::is_invisible) {
            return (Kind::Blank, len);
        }
        (Kind::Invalid, len)
    }

    fn follows_space(&self) -> bool {
        self.text[..self.at].ends_with([' ', '\t'])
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
        (Kind::Directive, 1 + len)
    }

    fn quoted(&mut self, kind: Kind, quote: u8) -> (Kind, usize) {
        let bytes = self.rest().as_bytes();
        let mut len = 1;
        while len < bytes.len() && bytes[len] != b'\n' {
            if bytes[len] == quote {
                return (kind, len + 1);
            }
            len += 1 + usize::from(bytes[len] == b'\\');
        }
        let error = Code::Unclosed.error("this quote is not closed on its line");
        let mut error = error.label(self.here(1), "");
        if self.rest().starts_with(r"'\'") {
            error = error.suggest("escape the backslash", self.here(3), r"'\\'");
        }
        self.report.add(error);
        (Kind::Invalid, self.line().len())
    }

    fn marks(&self, skipped: usize) -> Marks<'t> {
        let rest = Span::new(self.at + skipped, self.text.len());
        Marks::new(self.text, rest, self.dialect)
    }

    fn block(&mut self) -> (Kind, usize) {
        let mut marks = self.marks(0);
        let has_digraphs = self.dialect == Dialect::C;
        let mut depth = 0_usize;
        for (at, mark) in &mut marks {
            match mark {
                b'{' => depth += 1,
                b'}' if depth == 1 => return (Kind::Code, at + 1 - self.at),
                b'}' => depth -= 1,
                b'%' if has_digraphs && self.text[..at].ends_with('<') => depth += 1,
                b'>' if has_digraphs && depth > 1 && self.text[..at].ends_with('%') => depth -= 1,
                _ => {}
            }
        }
        self.unclosed("`{`", self.here(1), marks.unclosed)
    }

    fn prologue(&mut self) -> (Kind, usize) {
        let mut marks = self.marks(2);
        let opener = self.rest().as_bytes()[0];
        let is_closer = |&(at, mark): &(usize, u8)| {
            (mark == b'%' || mark == opener) && self.text[at + 1..].starts_with('}')
        };
        match marks.find(is_closer) {
            Some((at, _)) => (Kind::Prologue, at + 2 - self.at),
            None => self.unclosed("`%{`", self.here(2), marks.unclosed),
        }
    }

    fn unclosed(&mut self, what: &str, opener: Span, cause: Option<Unclosed>) -> (Kind, usize) {
        let never_closed = |what: &str, opener| {
            Code::Unclosed
                .error(format!("this {what} is never closed"))
                .label(opener, "it runs to the end of the file")
        };
        self.report.add(match cause {
            None => never_closed(what, opener),
            Some(cause) => {
                let error = never_closed(cause.what, cause.opener).label(opener, "in this code");
                match (cause.what, self.dialect) {
                    ("comment", Dialect::Rust) => error.note("comments nest in Rust"),
                    _ => error,
                }
            }
        });
        self.give_up()
    }

    fn tag(&mut self) -> (Kind, usize) {
        if let Some(end) = host_code::tag_end(self.text, self.at) {
            return (Kind::Tag, end - self.at);
        }
        let error = Code::Unclosed.error("this `<` starts a type that is never closed");
        let error = error.label(self.here(1), "");
        self.report.add(match self.markers {
            0 => error,
            _ => error.suggest("for the token, add quotes", self.here(1), "'<'"),
        });
        (Kind::Invalid, 1)
    }

    /// A type that ends at a colon, or else an arrow that stands for one.
    fn returns(&mut self) -> (Kind, usize) {
        if self.at < self.typeless_until {
            return (Kind::Arrow, 2);
        }
        let mut depth = TypeDepth::default();
        let mut marks = self.marks(2);
        let mut since = self.at + 2;
        while let Some((at, mark)) = marks.next() {
            let skipped = &self.text[since.max(marks.after_opaque).min(at)..at];
            let is_outermost = depth.is_outermost();
            match mark {
                _ if is_outermost && skipped.trim().contains('\n') => break,
                b':' if self.text[at..].starts_with("::") => marks.at += 1,
                b':' if is_outermost => return (Kind::Returns, at - self.at),
                b';' | b'|' | b'{' if is_outermost => break,
                b'%' => break,
                _ => depth.pass(self.text, at),
            }
            since = marks.at;
        }
        self.typeless_until = if marks.unclosed.is_some() {
            marks.at
        } else {
            since
        };
        (Kind::Arrow, 2)
    }

    fn label(&mut self) -> (Kind, usize) {
        let name = self.rest()[1..].trim_start();
        let len = identifier_len(name);
        match name[len..].trim_start().strip_prefix(']') {
            Some(after) if len > 0 => (Kind::Label, self.rest().len() - after.len()),
            _ => self.trial_action().unwrap_or_else(|| self.stray()),
        }
    }

    /// What the bracket here encloses, with the brackets.
    fn bracketed(&self, open: u8, close: u8) -> Option<&'t str> {
        const LONGEST: usize = 2000;
        let end = self.text.floor_char_boundary(self.at + LONGEST);
        let mut depth = 0;
        let (last, _) =
            Marks::new(self.text, Span::new(self.at, end), self.dialect).find(|&(_, mark)| {
                depth += i32::from(mark == open) - i32::from(mark == close);
                depth == 0
            })?;
        Some(&self.text[self.at..=last])
    }

    /// `[ code; ]`, which byacc runs while it backtracks. With a `{ }` after it, the two are one action.
    fn trial_action(&self) -> Option<(Kind, usize)> {
        let code = self.bracketed(b'[', b']').filter(|it| it.contains(';'));
        let len = code.filter(|_| self.dialect != Dialect::Rust)?.len();
        let has_final = self.rest()[len..].trim_start().starts_with('{');
        Some((if has_final { Kind::Blank } else { Kind::Code }, len))
    }

    /// Passes over byacc's inherited attributes, which `%type name(<tag>)` announces.
    fn attributes(&mut self) -> (Kind, usize) {
        self.has_attributes |= self.markers == 0 && self.rest()[1..].trim_start().starts_with('<');
        let list = self
            .has_attributes
            .then(|| self.bracketed(b'(', b')'))
            .flatten();
        // After one that is not closed, looking again at each `(` would take quadratic time.
        self.has_attributes = list.is_some();
        list.map_or((Kind::Mark(b'('), 1), |list| (Kind::Blank, list.len()))
    }

    fn node_label(&mut self) -> (Kind, usize) {
        const PREPROCESSOR: &str =
            "define elif else endif error if ifdef ifndef include pragma undef";
        let name = host_code::leading_word(&self.rest()[1..]);
        let starts_line = || {
            let before = self.text[..self.at].trim_end_matches([' ', '\t']);
            before.ends_with('\n')
        };
        if name.is_empty() || (PREPROCESSOR.split(' ').any(|it| it == name) && starts_line()) {
            return self.stray();
        }
        (Kind::NodeLabel, 1 + name.len())
    }

    fn regex(&mut self) -> (Kind, usize) {
        let bytes = self.rest().as_bytes();
        let spans_lines = self.rest().starts_with("/(?x");
        let (mut at, mut classes) = (1, 0_usize);
        loop {
            match &bytes[at..] {
                [b'\\', b'\n', ..] | [b'\n', ..] if !spans_lines => break,
                [] | [b'\\'] => break,
                [b'\\', ..] => at += 1,
                [b'/', ..] if classes == 0 => return (Kind::Regex, at + 1),
                // A class cannot be empty, so this `]` is a member.
                [b'[', b'^', b']', ..] => (at, classes) = (at + 2, classes + 1),
                [b'[', b']', ..] => (at, classes) = (at + 1, classes + 1),
                [b'[', ..] => classes += 1,
                [b']', ..] => classes = classes.saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        if self.markers > 0 {
            return self.stray();
        }
        let error = Code::Unclosed.error("this pattern is not closed on its line");
        let error = error.label(self.here(1), "");
        self.report.add(match classes {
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
            lead @ 0x80.. if text[len..].starts_with(char::is_alphanumeric) => {
                lead.leading_ones() as usize
            }
            _ => break,
        };
    }
    len
}
