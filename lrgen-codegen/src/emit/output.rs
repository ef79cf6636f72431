//! The generated file as it grows.
//!
//! lrgen's own items, the scaffolding, are built with `quote`, checked by `syn` and printed by
//! `prettyplease`. That is slow, so whatever grows with the grammar is added as text. So is the
//! user's code, whose lines must stay as they are.

use proc_macro2::{Ident, Literal, Span, TokenStream};

use crate::rust::shadows::Shadows;

/// Keeps lints and rustfmt off an item of the scaffolding. Each item needs its own, since a file
/// that is `include!`d can have no inner attribute.
pub(crate) const NO_LINTS: &str =
    "#[rustfmt::skip] #[allow(warnings, unused, nonstandard_style, clippy::all, clippy::pedantic)]";

pub(crate) struct Output {
    text: String,
    shadows: Shadows,
}

impl Output {
    pub(super) fn new(shadows: Shadows) -> Self {
        let text = String::new();
        Self { text, shadows }
    }

    /// Adds items of the scaffolding.
    pub(crate) fn items(&mut self, tokens: TokenStream) {
        let mut file: syn::File =
            syn::parse2(tokens).expect("the scaffolding is made of checked parts");
        for item in std::mem::take(&mut file.items) {
            file.items = vec![item];
            let printed = self.shadows.avoid(&prettyplease::unparse(&file));
            let docs: usize = printed
                .split_inclusive('\n')
                .take_while(|line| line.starts_with("///"))
                .map(str::len)
                .sum();
            self.text
                .extend(["\n", &printed[..docs], NO_LINTS, "\n", &printed[docs..]]);
        }
    }

    /// Adds an item of the scaffolding that is text already.
    pub(crate) fn item(&mut self, text: &str) {
        self.text.extend(["\n", NO_LINTS, "\n"]);
        self.raw(text);
    }

    /// Adds scaffolding that has its attributes already.
    pub(crate) fn raw(&mut self, text: &str) {
        self.text.push_str(&self.shadows.avoid(text));
    }

    /// Adds text in which no word may be respelled: the user's code, or a module of its own.
    pub(crate) fn verbatim(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub(crate) fn into_text(self) -> String {
        self.text
    }
}

/// Text of the grammar as a doc comment shows it.
pub(crate) fn quoted(text: &str) -> String {
    format!(
        "`` {} ``",
        crate::render::printable(text).replace('\n', " ")
    )
}

pub(crate) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The identifier `name`, which may be raw.
pub(crate) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}
