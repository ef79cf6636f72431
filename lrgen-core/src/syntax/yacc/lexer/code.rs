//! The tokens that hold text in the host language: actions, prologues and types.

use super::{Kind, Lexer};
use crate::diagnostic::{Code, Span};
use crate::source::floor_boundary;
use crate::syntax::host_code::{self, Dialect, Marks, TypeDepth};

impl<'t> Lexer<'t, '_> {
    /// The punctuation of the rest of the file, after the `skipped` bytes of an opener.
    fn marks(&self, skipped: usize) -> Marks<'t> {
        let rest = Span::new(self.at + skipped, self.text.len());
        Marks::new(self.text, rest, self.dialect)
    }

    /// `{ code }`. C may also write the inner braces as the digraphs `<%` and `%>`.
    pub(super) fn block(&mut self) -> (Kind, usize) {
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

    /// `%{ code %}`, or the older `\{ code \}`.
    pub(super) fn prologue(&mut self) -> (Kind, usize) {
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

    pub(super) fn tag(&mut self) -> (Kind, usize) {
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

    /// At `->`: the type in `sum -> i64 :` if a colon ends it, or else the arrow of `E -> E + T`.
    pub(super) fn returns(&mut self) -> (Kind, usize) {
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
                b'%' if depth.ends_at_percent(self.text, at) => break,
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

    /// What the bracket here encloses, with the brackets.
    fn bracketed(&self, open: u8, close: u8) -> Option<&'t str> {
        const LONGEST: usize = 2000;
        let end = floor_boundary(self.text, self.at + LONGEST);
        let mut depth = 0;
        let (last, _) =
            Marks::new(self.text, Span::new(self.at, end), self.dialect).find(|&(_, mark)| {
                depth += i32::from(mark == open) - i32::from(mark == close);
                depth == 0
            })?;
        Some(&self.text[self.at..=last])
    }

    /// `[ code; ]`, which byacc runs while it backtracks. With a `{ }` after it, the two are one action.
    pub(super) fn trial_action(&self) -> Option<(Kind, usize)> {
        let code = self.bracketed(b'[', b']').filter(|it| it.contains(';'));
        let len = code.filter(|_| self.dialect != Dialect::Rust)?.len();
        let has_final = self.rest()[len..].trim_start().starts_with('{');
        Some((if has_final { Kind::Ignored } else { Kind::Code }, len))
    }

    /// Passes over byacc's inherited attributes, which `%type name(<tag>)` announces.
    pub(super) fn attributes(&mut self) -> (Kind, usize) {
        self.has_attributes |= self.markers == 0 && self.rest()[1..].trim_start().starts_with('<');
        let list = self
            .has_attributes
            .then(|| self.bracketed(b'(', b')'))
            .flatten();
        // After one that is not closed, looking again at each `(` would take quadratic time.
        self.has_attributes = list.is_some();
        list.map_or((Kind::Punctuation(b'('), 1), |list| {
            (Kind::Ignored, list.len())
        })
    }
}
