//! The user's own items: the prologue and the epilogue.
//!
//! They can be of any size, so they are only split into tokens, never parsed.

use lrgen_core::diagnostic::{Diagnostic, Span};
use lrgen_core::grammar::UserCode;
use proc_macro2::TokenTree;

use super::attributes::{InnerAttribute, Purpose};
use super::lexed::{Lexed, flatten, is_any_word, is_braces, is_punct, is_word};
use super::snippet::Snippet;

/// Goes before each item. Otherwise rustfmt would move the comments that name the grammar's lines,
/// and a checked-in file would no longer match its grammar.
const UNFORMATTED: &str = "#[rustfmt::skip] ";
/// The same for a `macro_rules!`. rustc refuses to export a macro that has a tool's attribute, so
/// this form is one that only rustfmt reads.
const UNFORMATTED_MACRO: &str = "#[cfg_attr(any(), rustfmt::skip)] ";

/// Goes before a macro that says `return`, since actions may call their own copies of it instead.
const MAYBE_UNUSED_MACRO: &str = "#[allow(unused_macros)] ";

/// A name that the user's code puts in the generated module.
pub(crate) struct Declared {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) kind: DeclaredAs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DeclaredAs {
    /// A `use` of something from `std`, `core` or `alloc`.
    StandardImport,
    Import,
    Function,
    /// A struct, a constant or a static. A pattern with its name refers to it, and binds nothing.
    Pattern,
    /// An alias for a type that has `Result` or `Option` in it.
    FallibleAlias,
    Other,
}

impl Declared {
    pub(crate) fn is_import(&self) -> bool {
        matches!(self.kind, DeclaredAs::Import | DeclaredAs::StandardImport)
    }
}

/// A `macro_rules!` among the user's items.
pub(crate) struct MacroDefinition {
    pub(crate) name: String,
    /// From `macro_rules` on.
    pub(crate) code: UserCode,
}

/// Blocks of the user's items, ready to emit.
#[derive(Default)]
pub(crate) struct UserItems {
    pub(crate) blocks: Vec<Snippet>,
    pub(crate) declared: Vec<Declared>,
    pub(crate) macros: Vec<MacroDefinition>,
    /// The module's lint levels as outer attributes, each followed by a space. A file that is
    /// `include!`d can have no inner attribute, so these go on each item instead.
    pub(crate) lints: String,
    /// Those of them that only allow.
    pub(crate) allowances: String,
    /// The module's other inner attributes, as they are written.
    pub(crate) module_attributes: Vec<(UserCode, Purpose)>,
}

impl UserItems {
    /// `lints` are those that earlier items have set.
    pub(crate) fn new<'a>(
        blocks: impl IntoIterator<Item = &'a UserCode>,
        lints: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let lints = lints.to_owned();
        let mut items = Self {
            lints,
            ..Self::default()
        };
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
        let inner = InnerAttribute::leading(&trees);
        let mut edits = Vec::from_iter(inner.iter().map(|it| it.removal(&code.text)));
        let mut rest = &trees[3 * inner.len()..];
        inner
            .into_iter()
            .for_each(|it| self.note_attribute(it, code));
        while !rest.is_empty() {
            let (attributes, after) = rest.split_at(attributes_length(rest));
            let item;
            (item, rest) = after.split_at(item_length(after));
            let Some(first) = item.first().filter(|first| !is_punct(first, ';')) else {
                continue;
            };
            self.note_names(item, code);
            // The item's own attributes come later, so that they win. rustc warns of lint levels on
            // a macro call.
            if keyword_index(item).is_some() {
                let start = attributes
                    .first()
                    .unwrap_or(first)
                    .span()
                    .byte_range()
                    .start;
                edits.push((start..start, self.lints.clone()));
            }
            let start = first.span().byte_range().start;
            edits.push((start..start, marks(attributes, item)));
        }
        self.blocks
            .push(Snippet::new(&code.text, code.span.start, lexed, edits));
    }

    fn note_attribute(&mut self, attribute: InnerAttribute, code: &UserCode) {
        let InnerAttribute {
            range,
            content,
            purpose,
        } = attribute;
        if purpose != Purpose::Lints {
            return self.module_attributes.push((part(code, range), purpose));
        }
        // What is expected of the whole module need not hold of each item.
        let content = match content.strip_prefix("expect") {
            Some(lints) => format!("allow{lints}"),
            None => content,
        };
        if content.starts_with("allow") {
            self.allowances.extend(["#[", &content, "] "]);
        }
        self.lints.extend(["#[", &content, "] "]);
    }

    fn note_names(&mut self, item: &[TokenTree], code: &UserCode) {
        let Some(at) = keyword_index(item) else {
            return;
        };
        let (keyword, rest) = (item[at].to_string(), &item[at + 1..]);
        let name = || {
            rest.iter()
                .find(|it| !is_word(it, "mut") && !is_punct(it, '!'))
                .cloned()
        };
        let is_standard = |it: &TokenTree| is_any_word(it, &["alloc", "core", "std"]);
        let is_fallible = |it: &TokenTree| is_any_word(it, &["Option", "Result"]);
        let kind = match keyword.as_str() {
            "impl" | "extern" => return,
            "macro_rules" => {
                let range = item[at].span().byte_range().start
                    ..item[item.len() - 1].span().byte_range().end;
                let (name, code) = (name().map(|it| it.to_string()), part(code, range));
                return self
                    .macros
                    .extend(name.map(|name| MacroDefinition { name, code }));
            }
            "use" if rest.iter().take(3).any(is_standard) => DeclaredAs::StandardImport,
            "use" => DeclaredAs::Import,
            "fn" => DeclaredAs::Function,
            "struct" | "const" | "static" => DeclaredAs::Pattern,
            "type" if rest.iter().any(is_fallible) => DeclaredAs::FallibleAlias,
            _ => DeclaredAs::Other,
        };
        let names = match keyword == "use" {
            true => imported_names(rest),
            false => name().into_iter().collect(),
        };
        self.declared.extend(names.iter().map(|name| Declared {
            name: name.to_string(),
            span: part(code, name.span().byte_range()).span,
            kind,
        }));
    }
}

pub(crate) fn part(code: &UserCode, range: std::ops::Range<usize>) -> UserCode {
    UserCode {
        span: Span::new(code.span.start + range.start, code.span.start + range.end),
        text: code.text[range].to_owned(),
    }
}

/// The attributes that lrgen puts between an item's own and the item.
fn marks(attributes: &[TokenTree], item: &[TokenTree]) -> String {
    let is_marked = attributes
        .iter()
        .any(|it| it.to_string().contains("rustfmt"));
    let is_macro = is_word(&item[0], "macro_rules");
    let unformatted = match (is_marked, is_macro) {
        (true, _) => "",
        (false, true) => UNFORMATTED_MACRO,
        (false, false) => UNFORMATTED,
    };
    let returns = is_macro
        && flatten(item.iter().cloned().collect())
            .iter()
            .any(|it| is_word(it, "return"));
    [unformatted, if returns { MAYBE_UNUSED_MACRO } else { "" }].concat()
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

/// Where the word that says what the first item is stands, such as `fn` in `pub const fn`. `None` if
/// the item is a macro call.
fn keyword_index(trees: &[TokenTree]) -> Option<usize> {
    const KEYWORDS: &[&str] = &[
        "const",
        "enum",
        "extern",
        "fn",
        "impl",
        "macro_rules",
        "mod",
        "static",
        "struct",
        "trait",
        "type",
        "union",
        "use",
    ];
    const QUALIFIERS: &[&str] = &["async", "const", "extern", "pub", "safe", "unsafe"];
    let is_qualifier = |tree: &TokenTree| match tree {
        TokenTree::Ident(_) => is_any_word(tree, QUALIFIERS),
        other => !is_braces(other) && !matches!(other, TokenTree::Punct(_)),
    };
    let qualifiers = trees.iter().take_while(|it| is_qualifier(it)).count();
    let candidates = &trees[..trees.len().min(qualifiers + 1)];
    candidates.iter().rposition(|it| is_any_word(it, KEYWORDS))
}

/// How many tokens the first item takes. It ends at `;`, or at braces unless those are part of a
/// value, a type or an import.
pub(super) fn item_length(trees: &[TokenTree]) -> usize {
    let needs_semicolon = keyword_index(trees)
        .is_some_and(|at| is_any_word(&trees[at], &["const", "static", "type", "use"]));
    let mut angles = 0_usize;
    for (index, tree) in trees.iter().enumerate() {
        let is_arrow = index > 0 && is_punct(&trees[index - 1], '-');
        angles = (angles + usize::from(is_punct(tree, '<')))
            .saturating_sub(usize::from(is_punct(tree, '>') && !is_arrow));
        if is_punct(tree, ';') || (is_braces(tree) && !needs_semicolon && angles == 0) {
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
