//! `%define api.ast.derive`: the traits that the tree's types have besides the usual three.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::UserCode;
use syn::parse::ParseStream;

use super::AstTypes;
use crate::rust::lexed::{Lexed, text_between};
use crate::semantics::types::Types;

/// The widest tuple for which serde implements its traits.
const WIDEST_SERDE_TUPLE: usize = 16;

/// The traits that lrgen implements itself. A `derive` would demand each of every type parameter,
/// and would fail on a tuple of more than twelve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standard {
    Debug,
    Clone,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
}

/// What a path in the list names.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Derive {
    Standard(Standard),
    Serialize,
    Deserialize,
    /// Another macro, by its path without spaces.
    Other(String),
}

/// The traits of the tree's types, each once.
pub(crate) struct Derives {
    /// Each with its path as it is written. A trait that is only implied has none.
    all: Vec<(Derive, String)>,
    span: Span,
}

impl Derives {
    pub(super) fn read(list: Option<&UserCode>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let span = list.map(|it| it.span).unwrap_or_default();
        let mut derives = Self {
            all: Vec::new(),
            span,
        };
        derives.imply(&[Standard::Debug, Standard::Clone, Standard::PartialEq]);
        match list.map(|code| Lexed::parse_short(&code.text, paths)) {
            Some(Ok(paths)) => paths
                .into_iter()
                .for_each(|path| derives.add(Derive::named(&path), path)),
            Some(Err(error)) => diagnostics.push(
                error
                    .diagnostic("this list of derives", span.start)
                    .help("write it as in `%define api.ast.derive {serde::Serialize, Hash}`"),
            ),
            None => {}
        }
        if derives.has(&Derive::Standard(Standard::Ord)) {
            derives.imply(&[Standard::Eq, Standard::PartialOrd]);
        }
        derives
    }

    fn add(&mut self, derive: Derive, path: String) {
        if !self.has(&derive) {
            self.all.push((derive, path));
        }
    }

    fn imply(&mut self, traits: &[Standard]) {
        (traits.iter()).for_each(|&it| self.add(Derive::Standard(it), String::new()));
    }

    pub(crate) fn has(&self, derive: &Derive) -> bool {
        self.all.iter().any(|it| it.0 == *derive)
    }

    pub(crate) fn standard(&self) -> impl Iterator<Item = Standard> {
        self.all.iter().filter_map(|it| match it.0 {
            Derive::Standard(standard) => Some(standard),
            _ => None,
        })
    }

    /// The paths that go in a `#[derive]`.
    pub(crate) fn macros(&self) -> impl Iterator<Item = &str> {
        let others = self
            .all
            .iter()
            .filter(|it| !matches!(it.0, Derive::Standard(_)));
        others.map(|it| it.1.as_str())
    }

    /// Those of them that are serde's.
    pub(crate) fn serde_macros(&self) -> impl Iterator<Item = &str> {
        let serde = self
            .all
            .iter()
            .filter(|it| matches!(it.0, Derive::Serialize | Derive::Deserialize));
        serde.map(|it| it.1.as_str())
    }
}

impl Derive {
    fn named(path: &str) -> Self {
        use Standard::{Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd};
        let segments = Vec::from_iter(path.trim_start_matches("::").split("::"));
        let is_from = |crates: [&str; 2]| {
            segments.len() == 1 || segments.iter().any(|it| crates.contains(it))
        };
        let name = segments[segments.len() - 1];
        let mut standard = [Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord].into_iter();
        match (standard.find(|it| format!("{it:?}") == name), name) {
            (Some(standard), _) if is_from(["core", "std"]) => Self::Standard(standard),
            (_, "Serialize") if is_from(["serde", "serde_derive"]) => Self::Serialize,
            (_, "Deserialize") if is_from(["serde", "serde_derive"]) => Self::Deserialize,
            _ => Self::Other(path.to_owned()),
        }
    }
}

fn paths(input: ParseStream<'_>) -> syn::Result<Vec<String>> {
    let mut paths = Vec::new();
    while !input.is_empty() {
        let start = input.fork();
        syn::Path::parse_mod_style(input)?;
        paths.push(text_between(&start, input).replace(' ', ""));
        if !input.is_empty() {
            input.parse::<syn::Token![,]>()?;
        }
    }
    Ok(paths)
}

/// The error for a field that is sure to lack a trait of the list.
pub(super) fn impossible(ast: &AstTypes<'_>, types: &Types) -> Option<Diagnostic> {
    let error = |message: String| {
        Code::InvalidDefine
            .error(message)
            .label(ast.derives.span, "")
    };
    let is_exact = |it: &Standard| matches!(it, Standard::Eq | Standard::Hash | Standard::Ord);
    let mut leaves = ast.leaves.iter().flatten().map(|&leaf| &types.all[leaf]);
    let float = leaves.find(|it| it.text == "f32" || it.text == "f64");
    if let Some((exact, float)) = ast.derives.standard().find(is_exact).zip(float) {
        let error = error(format!(
            "the tree cannot be `{exact:?}`, since `{}` is not",
            float.text
        ));
        let help =
            "keep the number's text in the tree, or wrap the number in a type that has the trait";
        return Some(error.label(float.span, "a node holds this").help(help));
    }
    ast.derives.serde_macros().next()?;
    let is_too_wide = |width: usize| width > WIDEST_SERDE_TUPLE;
    let (node, _) = (ast.fields.entries()).find(|(_, fields)| {
        fields
            .iter()
            .any(|it| it.shape.tuple_widths().into_iter().any(is_too_wide))
    })?;
    let error = error(format!(
        "serde cannot handle a tuple of more than {WIDEST_SERDE_TUPLE} values"
    ));
    Some(
        error
            .label(ast.tree.nodes[node].span, "this node holds one")
            .help("make the group a rule with a label"),
    )
}
