//! Scans code in the host language without parsing it. That is enough to find where a block or a
//! type ends, and which `$` and `@` stand outside strings and comments.

use crate::diagnostic::Span;

/// The rules for strings and comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Nested comments, lifetimes and `r#"raw"#` strings.
    Rust,
    /// C and C++, where a backslash joins lines, even inside `/*`.
    C,
    /// Go and Java: as C, but nothing joins lines.
    Go,
    /// As Go, with `/+ nested +/` comments and `r"raw"` strings.
    D,
}

/// A string or a comment that the file never closes.
#[derive(Clone, Copy)]
pub(crate) struct Unclosed {
    pub what: &'static str,
    pub opener: Span,
}

/// Yields the punctuation marks of some code, each with its position. It passes over words, and
/// over strings and comments, which are called opaque here. For `f("}") }` it yields `(`, `)`, `}`.
pub(crate) struct Marks<'t> {
    bytes: &'t [u8],
    dialect: Dialect,
    /// The next byte to look at.
    pub at: usize,
    /// The end of the last string or comment passed.
    pub after_opaque: usize,
    /// The string or comment that ran to the end of the code, if one did.
    pub unclosed: Option<Unclosed>,
}

impl<'t> Marks<'t> {
    pub fn new(text: &'t str, span: Span, dialect: Dialect) -> Self {
        Self {
            bytes: &text.as_bytes()[..span.end],
            dialect,
            at: span.start,
            after_opaque: span.start,
            unclosed: None,
        }
    }

    /// The next word, mark, string or comment.
    pub fn next_piece(&mut self) -> Option<Span> {
        while *self.bytes.get(self.at)? <= b' ' {
            self.at += 1;
        }
        let start = self.at;
        while self.at < self.bytes.len() && is_word_byte(self.bytes[self.at]) {
            self.at += 1;
        }
        if self.at == start {
            self.at += 1;
            if let Some(end) = self.opaque_end(start) {
                self.at = end.unwrap_or(self.bytes.len());
                self.after_opaque = self.at;
            }
        }
        Some(Span::new(start, self.at))
    }

    /// The end of the string or comment that opens at `at`, if one does.
    fn opaque_end(&self, at: usize) -> Option<Result<usize, Unclosed>> {
        let unclosed = |what, len| Unclosed {
            what,
            opener: Span::new(at, at + len),
        };
        let comment = |end: Option<usize>| Some(end.ok_or(unclosed("comment", 2)));
        let is_rust = self.dialect == Dialect::Rust;
        match &self.bytes[at..] {
            [b'/', ..] if self.dialect == Dialect::C => match self.joined(at + 1).next()? {
                (slash, b'/') => Some(Ok(self
                    .joined_end(slash + 1, b"\n")
                    .unwrap_or(self.bytes.len()))),
                (star, b'*') => comment(self.joined_end(star + 1, b"*/")),
                _ => None,
            },
            [b'/', b'/', ..] => Some(Ok(self.line_end(at))),
            [b'/', b'*', ..] if is_rust => comment(self.nested_end(at, b'*')),
            [b'/', b'*', ..] => comment(self.after(at + 2, b"*/")),
            [b'/', b'+', ..] if self.dialect == Dialect::D => comment(self.nested_end(at, b'+')),
            [b'"', ..] if is_rust => Some(self.rust_string_end(at).ok_or(unclosed("string", 1))),
            [b'"', ..] => Some(self.foreign_string_end(at).ok_or(unclosed("string", 1))),
            [b'`', ..] if !is_rust => self.after(at + 1, b"`").map(Ok),
            [b'\'', ..] if is_rust => self.rust_character_end(at).map(Ok),
            [b'\'', ..] => Some(Ok(self.foreign_character_end(at))),
            _ => None,
        }
    }

    /// The position after the next `closer`.
    fn after(&self, from: usize, closer: &[u8]) -> Option<usize> {
        let mut at = from;
        while at < self.bytes.len() {
            if self.bytes[at] == closer[0] && self.bytes[at..].starts_with(closer) {
                return Some(at + closer.len());
            }
            at += 1;
        }
        None
    }

    /// The bytes from `at` on, with their positions. In C, a backslash and a line end vanish.
    fn joined(&self, mut at: usize) -> impl Iterator<Item = (usize, u8)> + Clone {
        std::iter::from_fn(move || {
            while self.dialect == Dialect::C && *self.bytes.get(at)? == b'\\' {
                match self.bytes[at + 1..]
                    .iter()
                    .position(|byte| !b" \t\r".contains(byte))
                {
                    Some(blanks) if self.bytes[at + 1 + blanks] == b'\n' => at += blanks + 2,
                    _ => break,
                }
            }
            at += 1;
            Some((at - 1, *self.bytes.get(at - 1)?))
        })
    }

    /// The position after the next `closer`, which may be broken across joined lines.
    fn joined_end(&self, from: usize, closer: &[u8]) -> Option<usize> {
        let mut bytes = self.joined(from);
        loop {
            let (at, _) = bytes.find(|&(_, byte)| byte == closer[0])?;
            match (closer.get(1), bytes.clone().next()) {
                (None, _) => return Some(at + 1),
                (Some(&second), Some((at, byte))) if byte == second => return Some(at + 1),
                _ => {}
            }
        }
    }

    fn line_end(&self, from: usize) -> usize {
        self.after(from, b"\n").unwrap_or(self.bytes.len())
    }

    fn nested_end(&self, mut at: usize, inner: u8) -> Option<usize> {
        let mut depth = 0_usize;
        loop {
            match *self.bytes.get(at..at + 2)? {
                [b'/', second] if second == inner => (depth, at) = (depth + 1, at + 2),
                [first, b'/'] if first == inner => (depth, at) = (depth - 1, at + 2),
                _ => at += 1,
            }
            if depth == 0 {
                return Some(at);
            }
        }
    }

    /// The position after `closer`, where a backslash hides the byte that follows it.
    fn escaped_end(&self, from: usize, closer: &[u8], spans_lines: bool) -> Option<usize> {
        let mut bytes = self.joined(from);
        loop {
            match bytes.next()? {
                (_, b'\n') if !spans_lines => return None,
                (at, b'\\') if self.bytes[at + 1..].starts_with(b"\r\n") => _ = bytes.nth(1),
                (_, b'\\') => _ = bytes.next(),
                (at, byte) if byte == closer[0] && self.bytes[at..].starts_with(closer) => {
                    return Some(at + closer.len());
                }
                _ => {}
            }
        }
    }

    fn word_before(&self, end: usize) -> &'t [u8] {
        word_before(&self.bytes[self.after_opaque.min(end)..end])
    }

    fn rust_string_end(&self, at: usize) -> Option<usize> {
        let before = self.bytes[self.after_opaque..at].iter().rev();
        let hashes = before.take_while(|&&byte| byte == b'#').count();
        if !matches!(self.word_before(at - hashes), b"r" | b"br" | b"cr") {
            return self.escaped_end(at + 1, b"\"", true);
        }
        self.after(at + 1, &[b"\"", &self.bytes[at - hashes..at]].concat())
    }

    fn foreign_string_end(&self, at: usize) -> Option<usize> {
        const LONGEST_DELIMITER: usize = 16;
        let rest = &self.bytes[at + 1..];
        let mut delimiter = rest.iter().take(LONGEST_DELIMITER + 1);
        let parenthesis = delimiter.position(|&byte| byte == b'(');
        match (self.word_before(at), parenthesis) {
            (b"R" | b"LR" | b"uR" | b"UR" | b"u8R", Some(len)) => {
                self.after(at + len + 2, &[b")", &rest[..len], b"\""].concat())
            }
            (b"r", _) if self.dialect == Dialect::D => self.after(at + 1, b"\""),
            // A text block of Java.
            _ if rest.starts_with(b"\"\"\n") || rest.starts_with(b"\"\"\r") => {
                self.escaped_end(at + 3, b"\"\"\"", true)
            }
            _ => self.escaped_end(at + 1, b"\"", true),
        }
    }

    /// The end of the character literal at `at`, or `None` if that quote starts a lifetime or a label.
    fn rust_character_end(&self, at: usize) -> Option<usize> {
        const LONGEST_ESCAPE: usize = r"\u{10ffff}".len();
        let len = match *self.bytes.get(at + 1)? {
            b'\\' => {
                let mut rest = self.bytes.get(at + 3..)?.iter().take(LONGEST_ESCAPE);
                2 + rest.position(|&byte| byte == b'\'')?
            }
            b'\r' if self.bytes.get(at + 2) == Some(&b'\n') => 2,
            first => first.leading_ones().max(1) as usize,
        };
        (self.bytes.get(at + 1 + len) == Some(&b'\'')).then_some(at + len + 2)
    }

    fn foreign_character_end(&self, at: usize) -> usize {
        const LONGEST_CONSTANT: usize = 64;
        // C++ separates digits with quotes.
        if self.word_before(at).first().is_some_and(u8::is_ascii_digit) {
            let is_digit = |&&byte: &&u8| byte == b'\'' || is_word_byte(byte);
            return at + self.bytes[at..].iter().take_while(is_digit).count();
        }
        // A lone apostrophe is prose, as in `#error don't`.
        let nearby = Self {
            bytes: &self.bytes[..self.bytes.len().min(at + LONGEST_CONSTANT)],
            ..*self
        };
        nearby.escaped_end(at + 1, b"'", false).unwrap_or(at + 1)
    }
}

impl Iterator for Marks<'_> {
    type Item = (usize, u8);

    fn next(&mut self) -> Option<(usize, u8)> {
        while self.at < self.bytes.len() {
            let (at, byte) = (self.at, self.bytes[self.at]);
            self.at += 1;
            match byte {
                0..=b' ' | b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80.. => {}
                b'/' | b'"' | b'\'' | b'`' => match self.opaque_end(at) {
                    None => return Some((at, byte)),
                    Some(Ok(end)) => (self.at, self.after_opaque) = (end, end),
                    Some(Err(unclosed)) => {
                        (self.at, self.unclosed) = (self.bytes.len(), Some(unclosed));
                    }
                },
                _ => return Some((at, byte)),
            }
        }
        None
    }
}

#[inline(always)]
pub(crate) fn is_word_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

/// The word with which `bytes` ends.
pub(crate) fn word_before(bytes: &[u8]) -> &[u8] {
    let len = bytes.iter().rev().take_while(|&&byte| is_word_byte(byte));
    &bytes[bytes.len() - len.count()..]
}

/// The word with which `text` starts.
pub(crate) fn leading_word(text: &str) -> &str {
    &text[..text.bytes().take_while(|&byte| is_word_byte(byte)).count()]
}

/// The words of `text`, and perhaps some empty ones.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_name_part(it))
}

/// Whether a name can start with this character. Any that can start an identifier of Rust's can.
pub(crate) fn is_name_start(character: char) -> bool {
    character == '_' || character.is_alphabetic() || unicode_ident::is_xid_start(character)
}

/// Whether a name can have this character after its first. Besides letters and digits, Rust allows
/// the marks that many scripts combine with them.
pub(crate) fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || unicode_ident::is_xid_continue(character)
}

/// Whether the Rust at `code` has the keyword `static`, other than as a lifetime.
pub(crate) fn defines_static(text: &str, code: Span) -> bool {
    let mut marks = Marks::new(text, code, Dialect::Rust);
    let mut pieces = std::iter::from_fn(|| marks.next_piece());
    pieces.any(|it| &text.as_bytes()[it.range()] == b"static" && !text[..it.start].ends_with('\''))
}

/// `span` without the white space at its ends.
pub(crate) fn trim(text: &str, span: Span) -> Span {
    let start = span.end - text[span.range()].trim_start().len();
    Span::new(start, start + text[span.range()].trim().len())
}

/// Counts the brackets that are open in a type. Angle brackets count only outside the others,
/// where they cannot be operators.
#[derive(Default)]
pub(crate) struct TypeDepth {
    angles: usize,
    others: usize,
}

impl TypeDepth {
    pub fn is_outermost(&self) -> bool {
        self.angles + self.others == 0
    }

    /// Whether the mark at `at` is a `%` that no type can hold. An array's length can, as in
    /// `[u8; N % 4]`, but a `%` that starts a line or a `%%` is the grammar's.
    pub fn ends_at_percent(&self, text: &str, at: usize) -> bool {
        let starts_line = || text[..at].trim_end_matches([' ', '\t']).ends_with('\n');
        text[at..].starts_with('%')
            && (self.others == 0 || text[at..].starts_with("%%") || starts_line())
    }

    /// Takes account of the punctuation mark at `at`.
    pub fn pass(&mut self, text: &str, at: usize) {
        match text.as_bytes()[at] {
            b'(' | b'[' | b'{' => self.others += 1,
            b')' | b']' | b'}' => self.others = self.others.saturating_sub(1),
            b'<' if self.others == 0 => self.angles += 1,
            b'>' if self.others == 0 && !text[..at].ends_with('-') => {
                self.angles = self.angles.saturating_sub(1);
            }
            _ => {}
        }
    }
}

/// The position after the `>` that closes the `<` at `open`.
pub(crate) fn tag_end(text: &str, open: usize) -> Option<usize> {
    let mut depth = TypeDepth::default();
    for (at, byte) in Marks::new(text, Span::new(open, text.len()), Dialect::Rust) {
        depth.pass(text, at);
        if depth.is_outermost() {
            return Some(at + 1);
        }
        if byte == b'$'
            || depth.ends_at_percent(text, at)
            || (matches!(byte, b';' | b'|') && depth.others == 0)
        {
            break;
        }
    }
    None
}
