//! `Debug`, `Clone` and `PartialEq`. A type of the tree has each of them if the user's types in it
//! do. `derive` would not serve, since it fails to compile if they do not.

use lrgen_core::grammar::{NodeId, TreeTypeId};

use super::printer::{Printer, block};
use crate::emit::bounds::bounded;
use crate::semantics::typed_tree::names::Form;
use crate::semantics::typed_tree::shape::Leaves;

/// Each trait with the signature of its method.
const TRAITS: [(&str, &str); 3] = [
    (
        "::core::fmt::Debug",
        "fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result",
    ),
    ("::core::clone::Clone", "fn clone(&self) -> Self"),
    (
        "::core::cmp::PartialEq",
        "fn eq(&self, other: &Self) -> bool",
    ),
];

/// The body of the method of each of [`TRAITS`].
type Bodies = [Vec<String>; 3];

impl Printer<'_, '_> {
    pub(super) fn traits(&mut self) {
        let ast = self.ast;
        for id in (ast.tree.types.ids()).filter(|&id| ast.names.types[id].1 == Form::Enum) {
            self.implement(&self.tree_type(id), &ast.leaves[id], self.for_enum(id));
        }
        for id in (ast.tree.nodes.ids()).filter(|&id| ast.form_of(id) != Form::Alias) {
            self.implement(&self.node_type(id), &ast.leaves_of(id), self.for_struct(id));
        }
    }

    fn implement(&mut self, name: &str, leaves: &Leaves, bodies: Bodies) {
        let generics = self.declare(leaves);
        let subjects: Vec<String> = (bounded(self.types, leaves).into_iter())
            .filter(|it| !self.is_plain(it.id))
            .map(|it| match it.is_as_written {
                true => format!("for{} {}", it.binder, self.leaf_type(it.id)),
                false => format!("for{0} super::__Any{1}{0}", it.binder, it.id),
            })
            .collect();
        for ((path, signature), body) in TRAITS.into_iter().zip(bodies) {
            let bounds: String = subjects
                .iter()
                .map(|it| format!(" {it}: {path},"))
                .collect();
            let keyword = if bounds.is_empty() { "" } else { " where" };
            let head = format!("impl{generics} {path} for {name}{keyword}{bounds}");
            self.block(&head, block(&format!("#[inline]\n{signature}"), body));
        }
    }

    fn for_enum(&self, id: TreeTypeId) -> Bodies {
        let arms = |arm: fn(&str) -> String| {
            self.match_on(id, "self", |variant, _| {
                format!("Self::{variant}(node) => {}", arm(variant))
            })
        };
        [
            arms(|_| "::core::fmt::Debug::fmt(node, f)".to_owned()),
            arms(|variant| format!("Self::{variant}(::core::clone::Clone::clone(node))")),
            arms(|variant| {
                format!(
                    "if let Self::{variant}(other) = other {{ node == other }} else {{ false }}"
                )
            }),
        ]
    }

    fn for_struct(&self, id: NodeId) -> Bodies {
        let fields = self.ast.fields[id].iter().map(|field| field.name.as_str());
        let each = |line: fn(&str) -> String| fields.clone().chain(["span"]).map(line);
        let shown = each(|name| {
            format!(
                "fields.field({:?}, &self.{name});",
                name.trim_start_matches("r#")
            )
        });
        let start = format!(
            "let mut fields = f.debug_struct({:?});",
            self.ast.names.nodes[id].item
        );
        let compared = each(|name| format!("if &self.{name} != &other.{name} {{ return false; }}"));
        [
            ([start]
                .into_iter()
                .chain(shown)
                .chain(["fields.finish()".to_owned()]))
            .collect(),
            block(
                "Self",
                each(|name| format!("{name}: ::core::clone::Clone::clone(&self.{name}),")),
            ),
            compared.chain(["true".to_owned()]).collect(),
        ]
    }
}
