//! What a token holds, without the delimiters around it.

use super::{Token, TokenKind};
use crate::diagnostic::Span;
use crate::syntax::host_code;

/// The part of `token` that is not delimiters: for `< u8 >`, the `u8`. Types and labels also lose
/// their outer white space, whereas code keeps it.
pub(super) fn contents(text: &str, token: Token) -> Span {
    let Span { start, end } = token.span;
    match token.kind {
        TokenKind::Character | TokenKind::String | TokenKind::Regex | TokenKind::Code => {
            Span::new(start + 1, end - 1)
        }
        TokenKind::Prologue => Span::new(start + 2, end - 2),
        TokenKind::Tag => host_code::trim(text, Span::new(start + 1, end - 1)),
        TokenKind::Label => {
            let name = after_trivia(&text[start + 1..end]);
            let len = name.find(|c: char| c.is_whitespace() || "/]".contains(c));
            Span::new(end - name.len(), end - name.len() + len.unwrap_or(0))
        }
        TokenKind::Returns => host_code::trim(text, Span::new(start + 2, end)),
        _ => token.span,
    }
}

/// `text` without the white space and comments at its start. Those may stand around a label's name.
pub(super) fn after_trivia(text: &str) -> &str {
    let mut rest = text.trim_start();
    loop {
        let after = |(open, close)| Some(rest.strip_prefix(open)?.split_once(close)?.1);
        match [("/*", "*/"), ("//", "\n")].into_iter().find_map(after) {
            Some(after) => rest = after.trim_start(),
            None => return rest,
        }
    }
}
