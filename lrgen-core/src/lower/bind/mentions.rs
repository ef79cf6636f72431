//! Finds the `$` and `@` references of an action, without yet knowing what they name.

use crate::diagnostic::Span;
use crate::grammar::ReferenceKind;
use crate::syntax::ast::File;
use crate::syntax::host_code::{self, Dialect, Marks};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject<'t> {
    /// `$$`.
    Own,
    /// `$1`.
    Position(usize),
    /// `$0` or `$-1`.
    Outside,
    /// `$name` or `$[name]`.
    Name(&'t str),
}

#[derive(Clone, Copy)]
pub(super) struct Mention<'t> {
    pub kind: ReferenceKind,
    pub subject: Subject<'t>,
    /// The inside of the tag in `$<tag>1`.
    pub tag: Option<Span>,
    pub span: Span,
}

pub(super) fn mentions<'t>(file: &File<'t>, code: Span) -> Vec<Mention<'t>> {
    let text = &file.text[..code.end];
    let mut marks = Marks::new(text, code, file.dialect);
    let mut mentions = Vec::new();
    while let Some((at, mark)) = marks.next() {
        let kind = match mark {
            b'$' => ReferenceKind::Value,
            b'@' if file.dialect == Dialect::Rust && binds(&text[marks.after_opaque..at]) => {
                continue;
            }
            b'@' => ReferenceKind::Span,
            _ => continue,
        };
        if let Some(mention) = mention(text, at, kind) {
            (marks.at, marks.after_opaque) = (mention.span.end, mention.span.end);
            mentions.push(mention);
        }
    }
    mentions
}

/// Whether an `@` after this code is that of a pattern, as in `digit @ 0..=9`.
fn binds(before: &str) -> bool {
    const BEFORE_EXPRESSION: &str = "break else if in match mut return while yield";
    let before = before.trim_end().as_bytes();
    let word = host_code::word_before(before);
    let is_label = before[..before.len() - word.len()].ends_with(b"'");
    !word.is_empty() && !is_label && !BEFORE_EXPRESSION.split(' ').any(|it| it.as_bytes() == word)
}

fn mention(text: &str, start: usize, kind: ReferenceKind) -> Option<Mention<'_>> {
    let (mut at, mut tag) = (start + 1, None);
    if kind == ReferenceKind::Value && text[at..].starts_with('<') {
        let end = host_code::tag_end(text, at)?;
        tag =
            Some(host_code::trim(text, Span::new(at + 1, end - 1))).filter(|it| it.start < it.end);
        at = end;
    }
    let rest = &text[at..];
    let digits = |from: usize| rest[from..].bytes().take_while(u8::is_ascii_digit).count();
    let (subject, len) = match rest.as_bytes() {
        [b'$', ..] => (Subject::Own, 1),
        [b'-', b'0'..=b'9', ..] => (Subject::Outside, 1 + digits(1)),
        [b'0'..=b'9', ..] => match rest[..digits(0)].parse().unwrap_or(usize::MAX) {
            0 => (Subject::Outside, digits(0)),
            position => (Subject::Position(position), digits(0)),
        },
        [b'[', name @ ..] => {
            let is_part = |&&byte: &&u8| host_code::is_word_byte(byte) || b".-".contains(&byte);
            let len = name.iter().take_while(is_part).count();
            let is_closed = len > 0 && name.get(len) == Some(&b']');
            is_closed.then(|| (Subject::Name(&rest[1..=len]), len + 2))?
        }
        _ => match host_code::leading_word(rest) {
            "" => return None,
            name => (Subject::Name(name), name.len()),
        },
    };
    Some(Mention {
        kind,
        subject,
        tag,
        span: Span::new(start, at + len),
    })
}
