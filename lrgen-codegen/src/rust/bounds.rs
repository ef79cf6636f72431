//! `where` clauses by which a generated type has a trait exactly when the user's types in it have.
//!
//! Under `for<'__>` a bound that does not hold is no error: it only switches the impl off. rustc picks
//! a bound without regard to lifetimes, so where several are in play, each bound is for all lifetimes.

use std::collections::BTreeSet;

use super::lifetimes::Lifetimes;
use super::types::{RustType, TypeId, Types};

/// The left side of a bound.
pub(crate) struct Bounded {
    /// The first type that it stands for.
    pub(crate) id: TypeId,
    /// Whether `text` is that type's own.
    pub(crate) is_as_written: bool,
    /// What follows `for`.
    pub(crate) binder: Lifetimes,
    pub(crate) text: String,
}

pub(crate) fn bounded(types: &Types, ids: &BTreeSet<TypeId>) -> Vec<Bounded> {
    let mut lifetimes = BTreeSet::new();
    for each in ids.iter().map(|&id| &types.all[id]) {
        lifetimes.extend(each.lifetimes.iter().map(String::as_str));
        lifetimes.extend(each.text.contains("'static").then_some("static"));
    }
    let subject = |&id: &TypeId| {
        let written = &types.all[id];
        let general = generalise(written).filter(|_| lifetimes.len() > 1);
        let is_as_written = general.is_none();
        let (binder, text) =
            general.unwrap_or_else(|| (Lifetimes::new(["__"]), written.text.clone()));
        Bounded {
            id,
            is_as_written,
            binder,
            text,
        }
    };
    let mut seen = BTreeSet::new();
    let is_new = |it: &Bounded| seen.insert(it.text.replace(' ', ""));
    ids.iter().map(subject).filter(is_new).collect()
}

/// New lifetimes, and the type with one of them for each that it mentions, if it mentions any.
pub(crate) fn generalise(rust_type: &RustType) -> Option<(Lifetimes, String)> {
    let mut pieces = rust_type.text.split('\'');
    let (mut names, mut text) = (Vec::new(), pieces.next()?.to_owned());
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let name = &piece[..piece.len() - rest.len()];
        if name == "static" || rust_type.lifetimes.iter().any(|free| free == name) {
            names.push(format!("__{}", names.len()));
            text.extend(["'", &names[names.len() - 1], rest]);
        } else {
            text.extend(["'", piece]);
        }
    }
    (!names.is_empty()).then(|| (Lifetimes::new(names), text))
}
