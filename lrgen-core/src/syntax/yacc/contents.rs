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
        TokenKind::Tag | TokenKind::Label => host_code::trim(text, Span::new(start + 1, end - 1)),
        TokenKind::Returns => host_code::trim(text, Span::new(start + 2, end)),
        _ => token.span,
    }
}
