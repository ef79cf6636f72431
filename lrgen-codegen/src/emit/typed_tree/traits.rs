//! `Debug`, `Clone`, `PartialEq`, and the standard traits that `api.ast.derive` asks for. A type of
//! the tree has each of them if the user's types in it do. `derive` would not serve, since it fails
//! to compile if they do not.

use lrgen_core::grammar::{NodeId, TreeTypeId};

use super::printer::{Printer, block};
use crate::emit::bounds::bounded;
use crate::semantics::typed_tree::derives::Standard;
use crate::semantics::typed_tree::names::Form;
use crate::semantics::typed_tree::shape::Leaves;

/// A trait's path, and the signature of its method if it has one.
fn declaration(of: Standard) -> (&'static str, Option<&'static str>) {
    let (path, signature) = match of {
        Standard::Debug => (
            "::core::fmt::Debug",
            "fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result",
        ),
        Standard::Clone => ("::core::clone::Clone", "fn clone(&self) -> Self"),
        Standard::PartialEq => (
            "::core::cmp::PartialEq",
            "fn eq(&self, other: &Self) -> bool",
        ),
        Standard::Eq => return ("::core::cmp::Eq", None),
        Standard::Hash => (
            "::core::hash::Hash",
            "fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H)",
        ),
        Standard::PartialOrd => (
            "::core::cmp::PartialOrd",
            "fn partial_cmp(&self, other: &Self) -> __rt::Option<::core::cmp::Ordering>",
        ),
        Standard::Ord => (
            "::core::cmp::Ord",
            "fn cmp(&self, other: &Self) -> ::core::cmp::Ordering",
        ),
    };
    (path, Some(signature))
}

/// The function that orders two values, and its result if they are equal.
fn comparison(of: Standard) -> (&'static str, &'static str) {
    match of {
        Standard::Ord => ("::core::cmp::Ord::cmp", "::core::cmp::Ordering::Equal"),
        _ => (
            "::core::cmp::PartialOrd::partial_cmp",
            "__rt::Some(::core::cmp::Ordering::Equal)",
        ),
    }
}

impl Printer<'_, '_> {
    pub(super) fn traits(&mut self) {
        let ast = self.ast;
        for id in (ast.tree.types.ids()).filter(|&id| ast.names.types[id].1 == Form::Enum) {
            self.implement(&self.tree_type(id), &ast.leaves[id], |this, of| {
                this.for_enum(id, of)
            });
        }
        for id in (ast.tree.nodes.ids()).filter(|&id| ast.form_of(id) != Form::Alias) {
            self.implement(&self.node_type(id), &ast.leaves_of(id), |this, of| {
                this.for_struct(id, of)
            });
        }
    }

    /// `body` gives the lines of a trait's method.
    fn implement(
        &mut self,
        name: &str,
        leaves: &Leaves,
        body: impl Fn(&Self, Standard) -> Vec<String>,
    ) {
        let generics = self.declare(leaves);
        let subjects: Vec<String> = (bounded(self.types, leaves).into_iter())
            .filter(|it| !self.is_plain(it.id))
            .map(|it| match it.is_as_written {
                true => format!("for{} {}", it.binder, self.leaf_type(it.id)),
                false => format!("for{0} super::__Any{1}{0}", it.binder, it.id),
            })
            .collect();
        for standard in self.ast.derives.standard() {
            let (path, signature) = declaration(standard);
            let bounds = String::from_iter(subjects.iter().map(|it| format!(" {it}: {path},")));
            let keyword = if bounds.is_empty() { "" } else { " where" };
            let head = format!("impl{generics} {path} for {name}{keyword}{bounds}");
            let method =
                signature.map(|it| block(&format!("#[inline]\n{it}"), body(self, standard)));
            self.block(&head, method.unwrap_or_default());
        }
    }

    fn for_enum(&self, id: TreeTypeId, of: Standard) -> Vec<String> {
        let arms = |arm: &dyn Fn(&str) -> String| {
            self.match_on(id, "self", |variant, _| {
                format!("Self::{variant}(node) => {}", arm(variant))
            })
        };
        let against_other = |same: &str, otherwise: &str| {
            arms(&|variant| {
                format!("if let Self::{variant}(other) = other {{ {same} }} else {{ {otherwise} }}")
            })
        };
        match of {
            Standard::Debug => arms(&|_| "::core::fmt::Debug::fmt(node, f)".to_owned()),
            Standard::Clone => {
                arms(&|variant| format!("Self::{variant}(::core::clone::Clone::clone(node))"))
            }
            Standard::PartialEq => against_other("node == other", "false"),
            Standard::Eq => Vec::new(),
            Standard::Hash => [
                vec![
                    "::core::hash::Hash::hash(&::core::mem::discriminant(self), state);".to_owned(),
                ],
                arms(&|_| "::core::hash::Hash::hash(node, state)".to_owned()),
            ]
            .concat(),
            Standard::PartialOrd | Standard::Ord => {
                let (compare, _) = comparison(of);
                let variants = self.ast.tree.types[id]
                    .nodes
                    .iter()
                    .map(|&it| self.ast.variant(it));
                let ranks = String::from_iter(
                    variants
                        .enumerate()
                        .map(|(rank, it)| format!("Self::{it}(_) => {rank}, ")),
                );
                let by_rank = format!("{compare}(&rank(self), &rank(other))");
                [
                    vec![format!("let rank = |it: &Self| match it {{ {ranks}}};")],
                    against_other(&format!("{compare}(node, other)"), &by_rank),
                ]
                .concat()
            }
        }
    }

    fn for_struct(&self, id: NodeId, of: Standard) -> Vec<String> {
        // `line(name, own, other)` gets a field's name, and references to it in `self` and in `other`.
        let each = |line: &dyn Fn(&str, &str, &str) -> String| {
            let fields = self.ast.fields[id].iter().map(|field| {
                let [own, other] = ["self", "other"]
                    .map(|it| self.comparable(&field.shape, &format!("{it}.{}", field.name)));
                line(&field.name, &own, &other)
            });
            Vec::from_iter(fields.chain([line("span", "&self.span", "&other.span")]))
        };
        let then = |lines: Vec<String>, last: &str| [lines, vec![last.to_owned()]].concat();
        match of {
            Standard::Debug => {
                let start = format!(
                    "let mut fields = f.debug_struct({:?});",
                    self.ast.names.nodes[id].item
                );
                let shown = each(&|name, own, _| {
                    format!("fields.field({:?}, {own});", name.trim_start_matches("r#"))
                });
                then([vec![start], shown].concat(), "fields.finish()")
            }
            Standard::Clone => block(
                "Self",
                each(&|name, _, _| format!("{name}: ::core::clone::Clone::clone(&self.{name}),")),
            ),
            Standard::PartialEq => then(
                each(&|_, own, other| format!("if {own} != {other} {{ return false; }}")),
                "true",
            ),
            Standard::Eq => Vec::new(),
            Standard::Hash => each(&|_, own, _| format!("::core::hash::Hash::hash({own}, state);")),
            Standard::PartialOrd | Standard::Ord => {
                let (compare, equal) = comparison(of);
                then(
                    each(&|_, own, other| {
                        format!(
                            "match {compare}({own}, {other}) {{ {equal} => {{}} order => return order }}"
                        )
                    }),
                    equal,
                )
            }
        }
    }
}
