//! The user's own items: the prologue and the epilogue.
//!
//! They can be of any size, so they are only split into tokens, never parsed.

use lrgen_core::diagnostic::{Diagnostic, Span};
use lrgen_core::grammar::UserCode;
use proc_macro2::{Delimiter, TokenTree};

use super::lexed::{Lexed, is_punct, is_word};
use super::snippet::Snippet;

/// Goes before each item. Otherwise rustfmt would move the comments that name the grammar's lines,
/// and a checked-in file would no longer match its grammar.
const UNFORMATTED: &str = "#[rustfmt::skip] ";
/// The same for a `macro_rules!`. rustc refuses to export a macro that has a tool's attribute, so
/// this form is one that only rustfmt reads.
const UNFORMATTED_MACRO: &str = "#[cfg_attr(any(), rustfmt::skip)] ";

/// A name that the user's code puts in the generated module.
pub(crate) struct Declared {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) is_import: bool,
}

/// Blocks of the user's items, ready to emit.
#[derive(Default)]
pub(crate) struct UserItems {
    pub(crate) blocks: Vec<Snippet>,
    pub(crate) declared: Vec<Declared>,
}

impl UserItems {
    pub(crate) fn new<'a>(
        blocks: impl IntoIterator<Item = &'a UserCode>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut items = Self::default();
        for code in blocks
            .into_iter()
            .filter(|code| !code.text.trim().is_empty())
        {
            match Lexed::new(&code.text) {
                Ok(lexed) => items.add(code, &lexed),
                Err(error) => diagnostics.push(error.diagnostic("this code", code.span.start)),
            }
        }
        items
    }

    fn add(&mut self, code: &UserCode, lexed: &Lexed) {
        let trees: Vec<TokenTree> = lexed.stream.clone().into_iter().collect();
        let (mut edits, mut rest) = (Vec::new(), trees.as_slice());
        while !rest.is_empty() {
            let (attributes, after) = rest.split_at(attributes_length(rest));
            let item;
            (item, rest) = after.split_at(item_length(after));
            self.note_names(item, code.span.start);
            let is_marked = attributes
                .iter()
                .any(|tree| tree.to_string().contains("rustfmt"));
            if let Some(first) = item
                .first()
                .filter(|first| !is_punct(first, ';') && !is_marked)
            {
                let start = first.span().byte_range().start;
                let mark = match is_word(first, "macro_rules") {
                    true => UNFORMATTED_MACRO,
                    false => UNFORMATTED,
                };
                edits.push((start..start, mark));
            }
        }
        self.blocks
            .push(Snippet::new(&code.text, code.span.start, lexed, edits));
    }

    fn note_names(&mut self, item: &[TokenTree], offset: usize) {
        const DECLARERS: &[&str] = &[
            "struct", "enum", "union", "type", "trait", "mod", "fn", "use", "impl",
        ];
        let Some(keyword) = item
            .iter()
            .position(|tree| DECLARERS.iter().any(|word| is_word(tree, word)))
        else {
            return;
        };
        let is_import = is_word(&item[keyword], "use");
        let names = match is_import {
            true => imported_names(&item[keyword + 1..]),
            false if is_word(&item[keyword], "impl") => Vec::new(),
            false => item.get(keyword + 1).cloned().into_iter().collect(),
        };
        self.declared.extend(names.iter().map(|name| {
            let range = name.span().byte_range();
            Declared {
                name: name.to_string(),
                span: Span::new(offset + range.start, offset + range.end),
                is_import,
            }
        }));
    }
}

/// How many tokens the attributes and doc comments at the start of `trees` take.
fn attributes_length(trees: &[TokenTree]) -> usize {
    let mut length = 0;
    loop {
        length += match &trees[length..] {
            [hash, bang, _, ..] if is_punct(hash, '#') && is_punct(bang, '!') => 3,
            [hash, _, ..] if is_punct(hash, '#') => 2,
            _ => return length,
        };
    }
}

/// How many tokens the first item takes. It ends at `;`, or at braces unless those are part of a
/// value or an import.
fn item_length(trees: &[TokenTree]) -> usize {
    let (mut is_block_item, mut needs_semicolon, mut angles) = (false, false, 0_usize);
    for (index, tree) in trees.iter().enumerate() {
        is_block_item |= ["fn", "impl", "struct", "enum", "trait"]
            .iter()
            .any(|word| is_word(tree, word));
        needs_semicolon |=
            !is_block_item && (is_word(tree, "use") || is_punct(tree, ':') || is_punct(tree, '='));
        let is_arrow = index > 0 && is_punct(&trees[index - 1], '-');
        angles = (angles + usize::from(is_punct(tree, '<')))
            .saturating_sub(usize::from(is_punct(tree, '>') && !is_arrow));
        let is_body =
            matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        if is_punct(tree, ';') || (is_body && !needs_semicolon && angles == 0) {
            return index + 1;
        }
    }
    trees.len()
}

/// The last word of each path in a `use` tree.
fn imported_names(tree: &[TokenTree]) -> Vec<TokenTree> {
    let (mut names, mut lists) = (Vec::new(), vec![tree.to_vec()]);
    while let Some(list) = lists.pop() {
        for path in list.split(|tree| is_punct(tree, ',') || is_punct(tree, ';')) {
            match path.last() {
                Some(TokenTree::Group(group)) => lists.push(group.stream().into_iter().collect()),
                Some(name @ TokenTree::Ident(_)) => names.push(name.clone()),
                _ => {}
            }
        }
    }
    names
}
