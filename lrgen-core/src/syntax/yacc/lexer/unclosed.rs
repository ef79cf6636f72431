//! Goes on after code or a comment that is never closed.
//!
//! Brackets cannot tell where such text was meant to end, so the layout does. It ends before the
//! next line that looks like grammar: a `%%`, a declaration, the head of a rule, or an alternative.
//! Code has lines that look like the last two, such as `x: 1,` and `| Pattern =>`, so those count
//! only if they are indented no further than the rule or alternative that holds the code.
//!
//! To skip too much only hides errors, whereas to stop too early invents them. So a line in doubt
//! is taken for code.

use super::{Directive, Kind, Lexer, identifier_len};
use crate::diagnostic::{Code, Span};
use crate::syntax::host_code::{Dialect, Unclosed};
use crate::syntax::tree::Notation;
use crate::syntax::yacc::Yacc;

/// After this many the lexer stops. Each has cost a search to the end of the file, so with no limit
/// the time would be quadratic.
pub(super) const MAX_UNCLOSED: usize = 10;

/// How far a line may be indented, in bytes, and still be taken for grammar.
struct Margins {
    /// `None` where no rule can follow.
    rule: Option<usize>,
    /// `None` where no alternative can follow.
    alternative: Option<usize>,
}

impl Lexer<'_, '_> {
    /// Reports that `what` is never closed, and makes a token of it. `cause` is a string or a
    /// comment inside it that hides its end.
    pub(super) fn unclosed(
        &mut self,
        what: &str,
        opener: Span,
        cause: Option<Unclosed>,
    ) -> (Kind, usize) {
        let never_closed = |what: &str, opener| {
            let error = Code::Unclosed.error(format!("this {what} is never closed"));
            error.label(opener, "it runs to the end of the file")
        };
        let error = match cause {
            None => never_closed(what, opener),
            Some(cause) => {
                let error = never_closed(cause.what, cause.opener).label(opener, "in this code");
                match (cause.what, self.dialect) {
                    ("comment", Dialect::Rust) => error.note("comments nest in Rust"),
                    _ => error,
                }
            }
        };
        self.unclosed += 1;
        self.report.add(match self.unclosed {
            MAX_UNCLOSED => error.note(format!(
                "reading stops here, at the limit of {MAX_UNCLOSED} unclosed blocks and comments"
            )),
            _ => error,
        });
        (Kind::Unclosed, self.unclosed_len())
    }

    fn unclosed_len(&self) -> usize {
        let (rest, margins) = (self.rest(), self.margins());
        for (line_end, _) in rest.match_indices('\n') {
            let line = &rest[line_end + 1..];
            let text = line.trim_start_matches([' ', '\t']);
            let indent = line.len() - text.len();
            let is_within = |margin: Option<usize>| margin.is_some_and(|it| indent <= it);
            if text.starts_with("%}") {
                return rest.len() - text.len() + "%}".len();
            }
            if starts_declaration(text)
                || (is_within(margins.rule) && starts_rule(text))
                || (is_within(margins.alternative) && starts_alternative(text))
            {
                return rest[..line_end].trim_end().len();
            }
        }
        rest.len()
    }

    fn margins(&self) -> Margins {
        if self.markers == 0 {
            return Margins {
                rule: None,
                alternative: None,
            };
        }
        let latest_first = self.tokens.iter().rev();
        let in_rules = latest_first
            .filter(|it| !Yacc::is_trivia(it.kind))
            .take_while(|it| it.kind != Kind::Marker);
        let mut from_colon = in_rules.clone().skip_while(|it| it.kind != Kind::Colon);
        let head = from_colon.nth(1).map(|it| self.line_before(it.span));
        let mut in_rule = in_rules.take_while(|it| it.kind != Kind::Punctuation(b';'));
        let opener = in_rule.find(|it| matches!(it.kind, Kind::Colon | Kind::Punctuation(b'|')));
        Margins {
            rule: Some(head.map_or(0, |line| line.len() - line.trim_start().len())),
            alternative: opener.map(|it| self.line_before(it.span).len()),
        }
    }

    /// The text between the start of a line and `span`.
    fn line_before(&self, span: Span) -> &str {
        let before = &self.text[self.start..span.start];
        before.rsplit('\n').next().unwrap_or_default()
    }
}

fn starts_declaration(text: &str) -> bool {
    let Some(name) = text.strip_prefix('%') else {
        return false;
    };
    let directive = Directive::named(&text[..1 + identifier_len(name)]);
    let is_word = name.starts_with(char::is_alphabetic);
    name.starts_with(['%', '{'])
        || (is_word && directive != Directive::ModeSwitch && !directive.continues_alternative())
}

/// Whether `text` starts as `name :`, `name(A, B)[label] :` or `name -> type`.
fn starts_rule(text: &str) -> bool {
    let (name, mut rest) = text.split_at(identifier_len(text));
    for (open, close) in [('(', ')'), ('[', ']')] {
        if let Some(inside) = rest.strip_prefix(open) {
            let is_listed = |it: char| it.is_alphanumeric() || "_, ".contains(it);
            let after = inside.trim_start_matches(is_listed).strip_prefix(close);
            rest = after.unwrap_or(rest);
        }
    }
    // `default:` is C's, and so is `node->next`.
    if !name.starts_with(|it: char| it.is_alphabetic() || it == '_') || name == "default" {
        return false;
    }
    match rest.trim_start().as_bytes() {
        [b':', b':' | b'=', ..] => false,
        [b':', ..] | [b'-', b'>', b' ', ..] => true,
        _ => false,
    }
}

fn starts_alternative(text: &str) -> bool {
    text.starts_with('|') && !text.starts_with("||")
}
