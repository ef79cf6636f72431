//! Tuples of more than twelve values, for which the standard library has no `Debug`, comparisons
//! or `Hash`.
//!
//! A field that holds one is printed, compared and hashed through a *view*: the same structure made
//! of references, with a struct such as `__Tuple13` in place of each wide tuple.

use std::collections::BTreeSet;

use lrgen_core::grammar::TreeTypeId;

use super::printer::{Printer, block};
use crate::semantics::typed_tree::AstTypes;
use crate::semantics::typed_tree::names::Form;
use crate::semantics::typed_tree::shape::Shape;

const WIDEST_STANDARD_TUPLE: usize = 12;

fn has_wide_tuple(shape: &Shape, wide_aliases: &BTreeSet<TreeTypeId>) -> bool {
    shape
        .tuple_widths()
        .iter()
        .any(|&it| it > WIDEST_STANDARD_TUPLE)
        || shape.any_tree(|tree, _| wide_aliases.contains(&tree))
}

fn target<'a>(ast: &'a AstTypes<'_>, alias: TreeTypeId) -> &'a Shape {
    &ast.fields[ast.tree.types[alias].nodes[0]][0].shape
}

/// The tree's aliases that stand for a type with a wide tuple in it.
pub(super) fn aliases(ast: &AstTypes<'_>) -> BTreeSet<TreeTypeId> {
    let mut wide = BTreeSet::new();
    loop {
        let known = wide.len();
        for id in (ast.tree.types.ids()).filter(|&id| ast.names.types[id].1 == Form::Alias) {
            if has_wide_tuple(target(ast, id), &wide) {
                wide.insert(id);
            }
        }
        if wide.len() == known {
            return wide;
        }
    }
}

impl Printer<'_, '_> {
    /// A reference to the view of the value at `place`, or to the value if it has no wide tuple.
    pub(super) fn comparable(&self, shape: &Shape, place: &str) -> String {
        match has_wide_tuple(shape, &self.wide_aliases) {
            true => format!("&{}", self.view(shape, place)),
            false => format!("&{place}"),
        }
    }

    fn view(&self, shape: &Shape, place: &str) -> String {
        if !has_wide_tuple(shape, &self.wide_aliases) {
            return format!("&{place}");
        }
        let each = |inner| format!("{place}.iter().map(|it| {})", self.view(inner, "(*it)"));
        match shape {
            Shape::Leaf(_) => unreachable!("a leaf has no parts"),
            Shape::Tree(alias) => self.view(target(self.ast, *alias), place),
            Shape::Option(inner) => each(inner) + ".next()",
            Shape::List(inner) => each(inner) + ".collect::<__rt::Vec<_>>()",
            Shape::Tuple(parts) => {
                let part = |(index, part)| self.view(part, &format!("{place}.{index}")) + ", ";
                let views = String::from_iter(parts.iter().enumerate().map(part));
                match parts.len() {
                    width if width > WIDEST_STANDARD_TUPLE => format!("__Tuple{width}({views})"),
                    _ => format!("({views})"),
                }
            }
        }
    }

    /// Declares the struct for each width of tuple that needs one.
    pub(super) fn wide_tuples(&mut self) {
        let fields = self.ast.fields.iter().flatten();
        let widths = BTreeSet::from_iter(fields.flat_map(|it| it.shape.tuple_widths()));
        for width in widths.into_iter().filter(|&it| it > WIDEST_STANDARD_TUPLE) {
            let list = |bound: &str| {
                Vec::from_iter((0..width).map(|at| format!("T{at}{bound}"))).join(", ")
            };
            let (types, printable) = (list(""), list(": ::core::fmt::Debug"));
            self.text += &format!(
                "\n#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]\nstruct __Tuple{width}<{types}>({types});\n"
            );
            let fields = String::from_iter((0..width).map(|at| format!(".field(&self.{at})")));
            let method = "fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result";
            self.block(
                &format!("impl<{printable}> ::core::fmt::Debug for __Tuple{width}<{types}>"),
                block(method, [format!("f.debug_tuple(\"\"){fields}.finish()")]),
            );
        }
    }
}
