//! Finds which parts of a function's body belong to the function itself, and which to a closure, an
//! `async` block or a function inside it.
//!
//! This goes by tokens and not by a syntax tree, so it serves for code of any length, and for the
//! arguments and definitions of macros, which `syn` does not parse. The one hard case is `|`, which
//! may open a closure, join two operands, or join or lead patterns. What comes before it decides.

use std::ops::Range;

use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};

use super::items::item_length;
use super::lexed::{is_any_word, is_braces, is_punct, is_word};
use super::names::{is_after_path_separator, is_keyword};

/// A part of the code that may leave a function.
pub(super) enum Part {
    /// `wraps` says whether it is `return Ok(..)` or `return Err(..)`.
    Return { keyword: Range<usize>, wraps: bool },
    /// The operator `?`.
    Try,
    /// `$name`, in a macro's definition.
    Variable(String),
    /// A word in capitals, such as `YYERROR`.
    Constant(Ident),
    /// A macro call. `is_path` says whether it is written as in `log::info!`.
    Call {
        name: Ident,
        is_path: bool,
        arguments: Group,
    },
    /// `macro_rules! name { rules }`.
    Definition { name: Ident, rules: Group },
}

/// The parts of `code` in order, each with whether it is in a closure, an `async` block or a nested
/// function. It does not look inside macro calls and definitions.
pub(super) fn parts(code: TokenStream) -> Vec<(Part, bool)> {
    let mut parts = Vec::new();
    add_parts(&Vec::from_iter(code), false, &mut parts);
    parts
}

/// The reader's limit on brackets bounds the recursion.
fn add_parts(trees: &[TokenTree], is_nested: bool, parts: &mut Vec<(Part, bool)>) {
    // Tokens before `nested_until` are in a closure, an `async` block or a function that starts here.
    let (mut at, mut nested_until, mut statement) = (0, 0, Statement::at(0));
    while at < trees.len() {
        if at >= nested_until {
            nested_until = nested_end(trees, at, &statement).unwrap_or(0);
        }
        let is_nested = is_nested || at < nested_until;
        statement.pass(trees, at);
        let (part, length) = part_at(trees, at);
        match (part, &trees[at]) {
            (Some(part), _) => parts.push((part, is_nested)),
            (None, TokenTree::Group(group)) => {
                add_parts(&Vec::from_iter(group.stream()), is_nested, parts);
            }
            (None, _) => {}
        }
        at += length;
    }
}

/// The part that starts at `at`, if one does, and how many tokens to pass over.
fn part_at(trees: &[TokenTree], at: usize) -> (Option<Part>, usize) {
    use TokenTree::{Group, Ident};
    let (part, length) = match &trees[at..] {
        [word, bang, Ident(name), Group(rules), ..]
            if is_word(word, "macro_rules") && is_punct(bang, '!') =>
        {
            let (name, rules) = (name.clone(), rules.clone());
            (Part::Definition { name, rules }, 4)
        }
        [word, rest @ ..] if is_word(word, "return") => {
            let wraps = rest
                .first()
                .is_some_and(|it| is_any_word(it, &["Ok", "Err"]));
            let keyword = word.span().byte_range();
            (Part::Return { keyword, wraps }, 1)
        }
        [dollar, Ident(name), ..] if is_punct(dollar, '$') => (Part::Variable(name.to_string()), 2),
        // The name of a label, as in `break 'outer !(done)`.
        [quote, Ident(_), ..] if is_punct(quote, '\'') => return (None, 2),
        [Ident(name), bang, Group(arguments), ..]
            if is_punct(bang, '!') && !is_keyword(&name.to_string()) =>
        {
            let (name, arguments) = (name.clone(), arguments.clone());
            let is_path = is_after_path_separator(trees, at);
            (
                Part::Call {
                    name,
                    is_path,
                    arguments,
                },
                3,
            )
        }
        [Ident(word), ..] if word.to_string().bytes().all(|it| it.is_ascii_uppercase()) => {
            (Part::Constant(word.clone()), 1)
        }
        [mark, ..] if is_punct(mark, '?') && is_try(&trees[..at]) => (Part::Try, 1),
        _ => return (None, 1),
    };
    (Some(part), length)
}

/// Whether a `?` after these tokens is the operator, unlike those of `T: ?Sized` and `$(x)?`.
fn is_try(before: &[TokenTree]) -> bool {
    match before {
        [.., dollar, TokenTree::Group(_)] => !is_punct(dollar, '$'),
        [.., TokenTree::Punct(mark)] => matches!(mark.as_char(), '?' | '>' | '*'),
        other => !other.is_empty(),
    }
}

/// What is known of the statement in which a token stands.
struct Statement {
    start: usize,
    /// Whether the token is between `let` and `=`, or between `for` and `in`.
    is_in_pattern: bool,
}

impl Statement {
    fn at(start: usize) -> Self {
        let is_in_pattern = false;
        Self {
            start,
            is_in_pattern,
        }
    }

    fn pass(&mut self, trees: &[TokenTree], at: usize) {
        let tree = &trees[at];
        let next_continues = || {
            trees
                .get(at + 1)
                .is_some_and(|it| !matches!(it, TokenTree::Ident(_)) || is_word(it, "else"))
        };
        if is_punct(tree, ';')
            || (is_braces(tree) && self.ends_at_braces(trees) && !next_continues())
        {
            *self = Self::at(at + 1);
        } else if is_any_word(tree, &["let", "for"]) {
            self.is_in_pattern = !trees.get(at + 1).is_some_and(|it| is_punct(it, '<'));
        } else if is_word(tree, "in")
            || (is_punct(tree, '=') && !is_punct(&trees[at.saturating_sub(1)], '.'))
        {
            self.is_in_pattern = false;
        }
    }

    /// Whether it needs no `;` after its braces, as is so of `if`, a loop or an item.
    fn ends_at_braces(&self, trees: &[TokenTree]) -> bool {
        const STARTERS: &[&str] = &[
            "enum",
            "fn",
            "for",
            "if",
            "impl",
            "loop",
            "macro_rules",
            "match",
            "mod",
            "pub",
            "struct",
            "trait",
            "union",
            "unsafe",
            "while",
        ];
        let first = &trees[self.start];
        let is_marked = is_punct(first, '\'') || is_punct(first, '#');
        !self.is_in_pattern && (is_any_word(first, STARTERS) || is_braces(first) || is_marked)
    }
}

/// The end of the closure, `async` block or function that starts at `at`, if one does.
fn nested_end(trees: &[TokenTree], at: usize, statement: &Statement) -> Option<usize> {
    match &trees[at..] {
        // `fn(u8)` is a type.
        [word, name, ..] if is_word(word, "fn") && !matches!(name, TokenTree::Group(_)) => {
            Some(at + item_length(&trees[at..]))
        }
        [word, block, ..] if is_word(word, "async") && is_braces(block) => Some(at + 2),
        [word, _move, block, ..] if is_word(word, "async") && is_braces(block) => Some(at + 3),
        [pipe, ..] if is_punct(pipe, '|') && may_open_closure(trees, at, statement) => {
            closure_end(trees, at)
        }
        _ => None,
    }
}

/// Whether an expression can start at `at`.
fn may_open_closure(trees: &[TokenTree], at: usize, statement: &Statement) -> bool {
    match &trees[..at] {
        _ if statement.is_in_pattern => false,
        [] => true,
        [.., quote, _label] if is_punct(quote, '\'') => true,
        [.., hash, TokenTree::Group(_)] if is_punct(hash, '#') => true,
        [.., arrow, head] if is_punct(head, '>') => is_punct(arrow, '='),
        [.., TokenTree::Punct(mark)] => matches!(mark.as_char(), ',' | ';' | '=' | ':' | '&'),
        [.., last] if is_braces(last) => statement.ends_at_braces(trees),
        [.., last] => is_any_word(last, &["async", "break", "move", "mut", "return"]),
    }
}

/// The end of the closure whose first `|` is at `start`. `None` if that `|` turns out to lead the
/// pattern of a `match` arm.
fn closure_end(trees: &[TokenTree], start: usize) -> Option<usize> {
    let (mut at, mut angles, mut is_in_cast) = (after_parameters(trees, start)?, 0_usize, false);
    if is_pair(trees, at, '-', '>') {
        return Some(at + trees[at..].iter().position(is_braces)? + 1);
    }
    // The body runs to a `;`, or to a `,` that is not in a list of types or of parameters.
    let body = at;
    while let Some(tree) = trees.get(at) {
        let TokenTree::Punct(mark) = tree else {
            is_in_cast |= is_word(tree, "as");
            at += 1;
            continue;
        };
        let before = &trees[at - 1];
        let follows_operator = at == body
            || matches!(before, TokenTree::Punct(it) if !matches!(it.as_char(), '<' | '>' | '?' | '|' | '.'));
        match mark.as_char() {
            ';' => break,
            ',' if angles == 0 => break,
            '=' if is_pair(trees, at, '=', '>') => return None,
            '|' if follows_operator || is_word(before, "move") => {
                at = after_parameters(trees, at)?;
                continue;
            }
            '<' if angles > 0
                || follows_operator
                || (is_in_cast && !is_pair(trees, at, '<', '=')) =>
            {
                angles += 1
            }
            '>' if is_punct(before, '-') => is_in_cast = true,
            '>' => angles = angles.saturating_sub(1),
            ':' | '-' => {}
            _ => is_in_cast = false,
        }
        at += 1;
    }
    Some(at)
}

/// The position after the `|` that closes the one at `start`.
fn after_parameters(trees: &[TokenTree], start: usize) -> Option<usize> {
    let is_stop = |&at: &usize| {
        is_punct(&trees[at], '|') || is_punct(&trees[at], ';') || is_pair(trees, at, '=', '>')
    };
    let stop = (start + 1..trees.len()).find(is_stop)?;
    is_punct(&trees[stop], '|').then_some(stop + 1)
}

/// Whether an operator of two characters is at `at`.
fn is_pair(trees: &[TokenTree], at: usize, first: char, second: char) -> bool {
    matches!(&trees[at..], [TokenTree::Punct(mark), next, ..]
        if mark.as_char() == first && mark.spacing() == Spacing::Joint && is_punct(next, second))
}
