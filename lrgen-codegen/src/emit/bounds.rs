//! `where` clauses by which a generated type has a trait exactly when the user's types in it have.
//!
//! rustc refuses `where Foo: Clone` if `Foo` is not `Clone`. With a binder before the type, as in
//! `where for<'__> Foo: Clone`, it only leaves the impl out.
//!
//! rustc cannot choose between bounds that differ only in lifetimes, such as those for `&'a str`
//! and `&'b str`. So if the types name more than one lifetime, each bound is written for all
//! lifetimes: `for<'__0> &'__0 str: Clone`.

use std::collections::BTreeSet;

use crate::rust::lifetimes::Lifetimes;
use crate::rust::names::is_word_part;
use crate::semantics::types::{RustType, TypeId, Types};

/// The left side of a bound.
pub(super) struct Bounded {
    /// The type. Others that differ from it only in lifetimes have no bound of their own.
    pub(super) id: TypeId,
    /// Whether `text` is the type as the user wrote it, and not with its lifetimes replaced.
    pub(super) is_as_written: bool,
    /// What follows `for`.
    pub(super) binder: Lifetimes,
    pub(super) text: String,
}

pub(super) fn bounded(types: &Types, ids: &BTreeSet<TypeId>) -> Vec<Bounded> {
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

/// Replaces each lifetime in a type by a new one, and returns the new lifetimes and the type. So
/// `&'a Cow<'a, str>` becomes `&'__0 Cow<'__1, str>`. `None` if the type has no lifetime, or
/// depends on `%generics`, whose bounds hold only for the lifetimes that they name.
pub(super) fn generalise(rust_type: &RustType) -> Option<(Lifetimes, String)> {
    let mut pieces = rust_type.text.split('\'');
    let (mut names, mut text) = (Vec::new(), pieces.next()?.to_owned());
    for piece in pieces {
        let rest = piece.trim_start_matches(is_word_part);
        let name = &piece[..piece.len() - rest.len()];
        if name == "static" || rust_type.lifetimes.iter().any(|free| free == name) {
            names.push(format!("__{}", names.len()));
            text.extend(["'", &names[names.len() - 1], rest]);
        } else {
            text.extend(["'", piece]);
        }
    }
    (!names.is_empty() && !rust_type.is_generic()).then(|| (Lifetimes::new(names), text))
}
