//! Explains a character that has no place in a grammar, by guessing where it came from.

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::literal;

pub(crate) fn is_invisible(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}')
}

/// The error for the start of `line`, which stands at `at`, and how many bytes it covers.
pub(crate) fn explain(line: &str, at: usize) -> (Diagnostic, usize) {
    if line.starts_with("#[") || line.starts_with("#![") {
        return attribute(line, at);
    }
    let first = line.chars().next().unwrap_or_default();
    let (len, message, remedy) = match first {
        '‘' | '’' | '‚' | '´' | '`' => curly_quotes(line, first, '\''),
        '“' | '”' | '„' | '«' => curly_quotes(line, first, '"'),
        _ if is_invisible(first) => {
            let name = match first {
                '\u{A0}' | '\u{202F}' => "a no-break space",
                _ => "an invisible character",
            };
            let len = line.len() - line.trim_start_matches(is_invisible).len();
            let message = format!("{name} (U+{:04X}) stands here", u32::from(first));
            (len, message, Some(("use a plain space", " ".to_owned())))
        }
        '#' if line[1..].starts_with(char::is_alphabetic) => {
            let message = "a preprocessor line must stand between `%{` and `%}`";
            (line.len(), message.to_owned(), None)
        }
        '#' if line[1..].starts_with([' ', '#']) => {
            let remedy = ("start it with `//`", format!("//{}", &line[1..]));
            let message = "`#` does not start a comment";
            (line.len(), message.to_owned(), Some(remedy))
        }
        '\0' => {
            let len = line.len() - line.trim_start_matches('\0').len();
            (
                len,
                "a NUL byte stands here, as in a binary or damaged file".to_owned(),
                None,
            )
        }
        '[' => {
            let len = line.find(']').map_or(1, |close| close + 1);
            let message = "brackets hold one name, as in `expr[left]`; an option is `( ... )?`";
            (len, message.to_owned(), None)
        }
        _ => unexpected(first),
    };
    let span = Span::new(at, at + len);
    let error = Code::StrayCharacter.error(message).label(span, "");
    match remedy {
        Some((advice, replacement)) => (error.suggest(advice, span, replacement), len),
        None => (error, len),
    }
}

/// As [`explain`], for a Rust attribute such as `#[derive(Hash)]`.
fn attribute(line: &str, at: usize) -> (Diagnostic, usize) {
    let mut depth = 0;
    let is_last = |character| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        character == ']' && depth == 0
    };
    let len = line.find(is_last).map_or(line.len(), |last| last + 1);
    let span = Span::new(at, at + len);
    let error = Code::StrayCharacter.error("a Rust attribute cannot stand outside Rust code");
    let derives = (line[..len].strip_prefix("#[derive(")).and_then(|it| it.strip_suffix(")]"));
    let help = match derives {
        Some(derives) => format!(
            "for the types of a typed tree, write `%define api.ast.derive {{{derives}}}` before the `%%`; \
             a type of your own takes the attribute where you declare it"
        ),
        None => {
            "put it on an item between `%{` and `%}`, or on a statement in an action".to_owned()
        }
    };
    let error = error.label(span, "").help(help);
    (error.suggest("remove it here", span, ""), len)
}

pub(crate) const SLASHES: &str = "a pattern stands between slashes";
pub(crate) const DECLARE_PATTERN: &str =
    "declare a pattern before the `%%`: `%token NAME /pattern/`";
pub(crate) const NO_RANGES: &str =
    "a rule has no ranges; declare a token with a pattern, as in `%token LETTER /[a-z]/`";

/// As [`explain`], for the `len` bytes that join two literals into a range.
pub(crate) fn range(len: usize, at: usize) -> (Diagnostic, usize) {
    let error = Code::Syntax.error("this makes a range of two tokens");
    (
        error.label(Span::new(at, at + len), "").help(NO_RANGES),
        len,
    )
}

/// As [`explain`], for `r#"text"#`.
pub(crate) fn raw_string(line: &str, at: usize) -> (Diagnostic, usize) {
    const OPENER: usize = "r#\"".len();
    let len = (line[OPENER..].find("\"#")).map_or(line.len(), |end| OPENER + end + 2);
    let error = Code::Syntax.error("there are no raw strings");
    (
        error
            .label(Span::new(at, at + len), "")
            .help(DECLARE_PATTERN),
        len,
    )
}

pub(crate) fn between_slashes(pattern: &str) -> String {
    format!("/{}/", pattern.replace(r"\/", "/").replace('/', r"\/"))
}

/// As [`explain`], for a pattern written as in flex: it ends at a space outside its classes.
pub(crate) fn bare_pattern(line: &str, at: usize) -> (Diagnostic, usize) {
    let (mut in_class, mut is_escaped) = (false, false);
    let is_end = |character: char| {
        match character {
            _ if std::mem::take(&mut is_escaped) => return false,
            '\\' => is_escaped = true,
            '[' | ']' => in_class = character == '[',
            _ => {}
        }
        character.is_whitespace() && !in_class
    };
    let len = line.find(is_end).unwrap_or(line.len());
    let span = Span::new(at, at + len);
    let error = Code::Syntax
        .error("this pattern has no slashes")
        .label(span, "");
    (
        error.suggest(SLASHES, span, between_slashes(&line[..len])),
        len,
    )
}

/// A length in bytes, a message, and advice with the text that follows it.
type Explanation = (usize, String, Option<(&'static str, String)>);

fn curly_quotes(line: &str, opener: char, straight: char) -> Explanation {
    const CLOSERS: [char; 9] = ['‘', '’', '´', '`', '“', '”', '»', '\'', '"'];
    let rest = &line[opener.len_utf8()..];
    let (len, replacement) = match rest.match_indices(CLOSERS).next() {
        Some((end, closer)) => (end + closer.len(), literal::quoted(&rest[..end], straight)),
        None => (0, straight.to_string()),
    };
    let kind = if opener == '`' { "back" } else { "curly " };
    let message = format!("{kind}quotes cannot enclose a token");
    let remedy = ("use straight quotes", replacement);
    (opener.len_utf8() + len, message, Some(remedy))
}

fn unexpected(character: char) -> Explanation {
    let len = character.len_utf8();
    if character.is_control() {
        let message = format!(
            "unexpected control character U+{:04X}",
            u32::from(character)
        );
        return (len, message, None);
    }
    let remedy = match character {
        '∣' | '│' | '¦' | '｜' => ("separate alternatives with `|`", "|".to_owned()),
        '：' => ("use a plain colon", ":".to_owned()),
        '；' => ("use a plain semicolon", ";".to_owned()),
        '∅' => (
            "write an empty alternative as `%empty`",
            "%empty".to_owned(),
        ),
        _ => {
            let token = literal::quoted(&character.to_string(), '\'');
            ("for the token, add quotes", token)
        }
    };
    (len, format!("unexpected `{character}`"), Some(remedy))
}
