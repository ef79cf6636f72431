//! Inner attributes, such as `#![allow(unused)]` and `//! text`. Rust allows them only at the very
//! start of a module or a block, where lrgen's own code may stand, so they have to be moved.

use std::ops::Range;

use proc_macro2::TokenTree;

use super::lexed::{flatten, is_any_word, is_punct, is_word};
use super::snippet::Edit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// `//! text`, `#![doc = ..]`, or an instruction to rustfmt. The compiler can do without these.
    Note,
    /// It sets the level of lints, perhaps under `cfg_attr`.
    Lints,
    Other,
}

pub(crate) struct InnerAttribute {
    pub(crate) range: Range<usize>,
    /// What stands between its brackets, on one line.
    pub(crate) content: String,
    pub(crate) purpose: Purpose,
}

impl InnerAttribute {
    /// The inner attributes at the start of `trees`. Each takes three of them.
    pub(crate) fn leading(trees: &[TokenTree]) -> Vec<Self> {
        let attribute = |trees: &[TokenTree]| {
            let [hash, bang, TokenTree::Group(content)] = trees else {
                return None;
            };
            (is_punct(hash, '#') && is_punct(bang, '!')).then(|| Self {
                range: hash.span().byte_range().start..content.span().byte_range().end,
                content: content.stream().to_string().replace(['\r', '\n'], " "),
                purpose: purpose(&flatten(content.stream())),
            })
        };
        trees.chunks(3).map_while(attribute).collect()
    }

    /// The edit that takes it out of `code` and keeps the lines.
    pub(crate) fn removal(&self, code: &str) -> Edit {
        let breaks = code[self.range.clone()].matches('\n').collect();
        (self.range.clone(), breaks)
    }
}

fn purpose(content: &[TokenTree]) -> Purpose {
    const LEVELS: &[&str] = &["allow", "deny", "expect", "forbid", "warn"];
    let is_conditional = content.first().is_some_and(|it| is_word(it, "cfg_attr"));
    let names = if is_conditional {
        content
    } else {
        &content[..content.len().min(1)]
    };
    match names {
        _ if names.iter().any(|it| is_any_word(it, LEVELS)) => Purpose::Lints,
        _ if names.iter().any(|it| is_any_word(it, &["doc", "rustfmt"])) => Purpose::Note,
        _ => Purpose::Other,
    }
}
