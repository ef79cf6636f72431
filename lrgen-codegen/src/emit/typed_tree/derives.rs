//! The attributes for the macros of `api.ast.derive`.
//!
//! The runtime does not depend on serde, so `Span` has none of its traits. The module declares a
//! twin of it instead, for which serde derives the code, and points each span field at that.

use super::printer::Printer;
use crate::semantics::typed_tree::derives::Derive;
use crate::semantics::typed_tree::shape::Leaves;
use crate::semantics::types::{Builtin, TypeId};

impl Printer<'_, '_> {
    /// The attributes of a struct or an enum that holds these types, each on a line.
    pub(super) fn derive_attributes(&self, leaves: &Leaves) -> String {
        let derives = &self.ast.derives;
        let mut text = self.derive(derives.macros());
        // Left to itself, serde would ask for `B: Serialize` where a field is a `B::Node`.
        let bounds = |bound: &dyn Fn(TypeId) -> Option<String>| {
            Vec::from_iter(leaves.iter().filter_map(|&leaf| bound(leaf))).join(", ")
        };
        for (derive, key, bounds) in [
            (
                Derive::Serialize,
                "serialize",
                bounds(&|it| self.serialize_bound(it)),
            ),
            (
                Derive::Deserialize,
                "deserialize",
                bounds(&|it| self.deserialize_bound(it)),
            ),
        ] {
            if derives.has(&derive) && !bounds.is_empty() {
                text += &format!("#[serde(bound({key} = {bounds:?}))]\n");
            }
        }
        text
    }

    fn serialize_bound(&self, leaf: TypeId) -> Option<String> {
        (self.types.all[leaf].is_generic())
            .then(|| format!("{}: ::serde::Serialize", self.leaf_type(leaf)))
    }

    /// A value with a lifetime may borrow from the text that is deserialised.
    fn deserialize_bound(&self, leaf: TypeId) -> Option<String> {
        let written = &self.types.all[leaf];
        let first = written.generics.first()?;
        Some(match written.builtin {
            Some(Builtin::Str) => format!("'de: {first}"),
            _ => format!("{}: ::serde::Deserialize<'de>", self.leaf_type(leaf)),
        })
    }

    fn derive<'a>(&self, paths: impl Iterator<Item = &'a str>) -> String {
        match Vec::from_iter(paths).join(", ") {
            list if list.is_empty() => list,
            list => format!("#[derive({})]\n", self.moved_inside(&list)),
        }
    }

    /// The attribute that a field of type `Span` needs.
    pub(super) fn span_attribute(&self) -> Option<String> {
        let serde = self.ast.derives.serde_macros().next();
        serde.map(|_| "#[serde(with = \"__Span\")]".to_owned())
    }

    pub(super) fn span_twin(&mut self) {
        let derive = self.derive(self.ast.derives.serde_macros());
        if !derive.is_empty() {
            let head =
                derive + "#[serde(remote = \"__rt::Span\", rename = \"Span\")]\nstruct __Span";
            self.block(
                &head,
                ["start", "end"].map(|it| format!("{it}: ::core::primitive::usize,")),
            );
        }
    }
}
