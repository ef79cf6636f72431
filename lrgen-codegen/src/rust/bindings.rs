//! Tells whether code uses a variable from outside, or only one of the same name that it binds itself.
//!
//! It works on tokens, because the arguments of a macro have no syntax tree. It knows the bindings of
//! `let`, `if let`, `while let`, `for`, closures, `match`, `matches!` and items.

use proc_macro2::{Spacing, TokenStream, TokenTree};

use super::lexed::{flatten, is_any_word, is_braces, is_punct, is_word};
use super::names::{is_after_path_separator, is_word_part};

/// Whether `code`, the inside of a block, uses a variable `name` that it does not bind.
pub(crate) fn uses_free(code: &TokenStream, name: &str) -> bool {
    Search { name }.block(&Vec::from_iter(code.clone()))
}

struct Search<'a> {
    name: &'a str,
}

impl Search<'_> {
    fn block(&self, trees: &[TokenTree]) -> bool {
        if self.declares_item(trees) {
            return false;
        }
        match find(trees, 0, |at| is_arrow(trees, at)) < trees.len() {
            true => self.arms(trees),
            false => self.sequence(trees),
        }
    }

    /// An item is in scope in all of its block.
    fn declares_item(&self, trees: &[TokenTree]) -> bool {
        (0..trees.len()).any(|at| match &trees[at..] {
            [first, rest @ ..] if is_word(first, "use") => self.is_in(&rest[..next(rest, 0, ';')]),
            [first, second, ..] => {
                is_any_word(first, &["const", "fn", "static"]) && is_word(second, self.name)
            }
            _ => false,
        })
    }

    fn arms(&self, mut trees: &[TokenTree]) -> bool {
        while !trees.is_empty() {
            let arrow = find(trees, 0, |at| is_arrow(trees, at));
            let end = match trees.get(arrow + 2).is_some_and(is_braces) {
                true => arrow + 3,
                false => next(trees, arrow, ','),
            };
            if self.arm(&trees[..end], arrow) {
                return true;
            }
            trees = &trees[end..];
        }
        false
    }

    /// The guard, if there is one, ends at `arrow`.
    fn arm(&self, trees: &[TokenTree], arrow: usize) -> bool {
        let pattern_end = find(&trees[..arrow], 0, |at| is_word(&trees[at], "if"));
        !self.binds(&trees[..pattern_end]) && self.sequence(&trees[pattern_end..])
    }

    fn sequence(&self, trees: &[TokenTree]) -> bool {
        let mut at = 0;
        while at < trees.len() {
            if let Some(binding) = Binding::at(trees, at) {
                if !self.binds(&trees[at + 1..binding.pattern_end]) {
                    at = binding.pattern_end + 1;
                    continue;
                }
                if self.sequence(&trees[binding.pattern_end..binding.scope_start]) {
                    return true;
                }
                at = binding.scope_end;
            } else if self.is_used_at(trees, at) {
                return true;
            } else {
                at += 1;
            }
        }
        false
    }

    fn is_used_at(&self, trees: &[TokenTree], at: usize) -> bool {
        let is_before = |back: usize, mark| at >= back && is_punct(&trees[at - back], mark);
        match &trees[at] {
            TokenTree::Group(group) => {
                let inner = Vec::from_iter(group.stream());
                if !(is_before(1, '!') && at >= 2 && is_word(&trees[at - 2], "matches")) {
                    return self.block(&inner);
                }
                let (value, arm) = inner.split_at(next(&inner, 0, ','));
                self.sequence(value) || self.arm(arm, arm.len())
            }
            TokenTree::Ident(word) if word == self.name => {
                let is_member = (is_before(1, '.') && !is_before(2, '.'))
                    || is_before(1, '\'')
                    || is_after_path_separator(trees, at);
                let is_macro = matches!(&trees[at + 1..], [bang, TokenTree::Group(_), ..] if is_punct(bang, '!'));
                !is_member && !is_macro && !is_label(trees, at)
            }
            TokenTree::Literal(literal) => self.is_formatted(&literal.to_string()),
            TokenTree::Ident(_) | TokenTree::Punct(_) => false,
        }
    }

    /// Whether a format string shows the variable, as `"{name}"` does, or takes its width from it.
    fn is_formatted(&self, literal: &str) -> bool {
        let (text, word) = (
            literal.replace("{{", ""),
            self.name.trim_start_matches("r#"),
        );
        text.match_indices(word).any(|(at, _)| {
            let (before, after) = (&text[..at], &text[at + word.len()..]);
            (before.ends_with('{') && after.starts_with(['}', ':']))
                || (after.starts_with('$')
                    && before.contains('{')
                    && !before.ends_with(is_word_part))
        })
    }

    fn binds(&self, pattern: &[TokenTree]) -> bool {
        pattern.iter().any(|tree| match tree {
            // In the braces of a struct, a word before a colon names a field.
            TokenTree::Group(group) if is_braces(tree) => {
                let fields = Vec::from_iter(group.stream());
                (0..fields.len()).any(|at| !is_label(&fields, at) && self.binds(&fields[at..=at]))
            }
            TokenTree::Group(group) => self.binds(&Vec::from_iter(group.stream())),
            _ => is_word(tree, self.name),
        })
    }

    fn is_in(&self, trees: &[TokenTree]) -> bool {
        let all = flatten(trees.iter().cloned().collect());
        all.iter().any(|it| is_word(it, self.name))
    }
}

/// A construct that starts with one token and a pattern. The pattern's names are in scope from
/// `scope_start` to `scope_end`.
struct Binding {
    pattern_end: usize,
    scope_start: usize,
    scope_end: usize,
}

impl Binding {
    fn at(trees: &[TokenTree], at: usize) -> Option<Self> {
        let (first, before) = (&trees[at], trees[..at].last());
        let block_from = |from| find(trees, from, |at| is_braces(&trees[at]));
        let after_block = |from| trees.len().min(block_from(from) + 1);
        let (pattern_end, scope_start, scope_end);
        if is_word(first, "let") {
            pattern_end = next(trees, at, '=').min(next(trees, at, ';'));
            let is_condition =
                before.is_some_and(|it| is_any_word(it, &["if", "while"]) || is_punct(it, '&'));
            (scope_start, scope_end) = match is_condition {
                true => (block_from(pattern_end), after_block(pattern_end)),
                false => (next(trees, pattern_end, ';'), trees.len()),
            };
        } else if is_word(first, "for") {
            pattern_end = (at..trees.len()).find(|&at| is_word(&trees[at], "in"))?;
            (scope_start, scope_end) = (block_from(pattern_end), after_block(pattern_end));
        } else if is_word(first, "fn") && matches!(trees.get(at + 1), Some(TokenTree::Ident(_))) {
            // A function cannot see the variables around it, so a name in it is never one of them.
            pattern_end = after_block(at) - 1;
            (scope_start, scope_end) = (pattern_end, pattern_end + 1);
        } else if is_punct(first, '|') && starts_expression(before) {
            pattern_end = (at + 1..trees.len()).find(|&at| is_punct(&trees[at], '|'))?;
            scope_start = pattern_end;
            scope_end = next(trees, pattern_end, ',').min(next(trees, pattern_end, ';'));
        } else {
            return None;
        }
        Some(Self {
            pattern_end,
            scope_start,
            scope_end,
        })
    }
}

/// Whether a `|` after `before` opens a closure, and is no operator.
fn starts_expression(before: Option<&TokenTree>) -> bool {
    match before {
        Some(TokenTree::Punct(mark)) => !matches!(mark.as_char(), '|' | '?'),
        Some(other) => is_any_word(other, &["move", "return"]),
        None => true,
    }
}

/// Whether the word at `at` names a field or starts a path, as in `name: value` or `name::item`.
fn is_label(trees: &[TokenTree], at: usize) -> bool {
    trees.get(at + 1).is_some_and(|it| is_punct(it, ':'))
}

fn is_arrow(trees: &[TokenTree], at: usize) -> bool {
    matches!(&trees[at..], [TokenTree::Punct(first), second, ..]
        if first.as_char() == '=' && first.spacing() == Spacing::Joint && is_punct(second, '>'))
}

/// The first index from `from` on that passes `test`, or else the end.
fn find(trees: &[TokenTree], from: usize, test: impl Fn(usize) -> bool) -> usize {
    (from..trees.len())
        .find(|&at| test(at))
        .unwrap_or(trees.len())
}

fn next(trees: &[TokenTree], from: usize, mark: char) -> usize {
    find(trees, from, |at| is_punct(&trees[at], mark))
}

#[cfg(test)]
mod tests {
    use super::uses_free;
    use crate::rust::lexed::tokens;

    #[test]
    fn a_variable_from_outside_is_found() {
        for code in [
            "*n += 1",
            "n != 0",
            "0..n",
            "let n = n + 1; n",
            "{ let n = 1; } n",
            "if let Some(n) = f() { n } else { n }",
            "for n in 0..n { }",
            "f(|n| n, n)",
            "a || n || b",
            "a | n | b",
            "match x { Some(n) => n, None => n }",
            "match x { Some(n) => { n } None if n > 0 => 1 }",
            "let S { n: m } = s; n",
            "S { n }",
            "format!(\"{n:?}\")",
            "format!(\"{:n$}\", 1)",
            "matches!(n, 1)",
            "fn f(n: u8) { } n",
        ] {
            assert!(uses_free(&tokens(code), "n"), "{code}");
        }
    }

    #[test]
    fn a_name_that_the_code_binds_or_only_spells_is_not() {
        for code in [
            "let n = 1; n",
            "let n: u8 = 1; n",
            "let (a, mut n); n = 1",
            "let S { n, .. } = s; n",
            "while let Some(n) = f() { n; }",
            "for (_, n) in all { n; }",
            "f(|a, n: u8| n + 1)",
            "match x { 0 => 1, Some(n) if n > 0 => n }",
            "matches!(x, Some(n) if n > 0)",
            "fn f(n: u8) -> u8 { n } f(1)",
            "let x = n(); fn n() { }",
            "use a::{b, n}; n()",
            "s.n + a::n + n::b + n!() + S { n: 1 }",
            "\"n {{n}}\"",
        ] {
            assert!(!uses_free(&tokens(code), "n"), "{code}");
        }
    }
}
