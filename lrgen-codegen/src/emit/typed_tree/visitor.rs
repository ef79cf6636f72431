//! The `Visitor` trait, and the `walk_` function that each of its methods calls by default.

use lrgen_core::grammar::{NodeId, TreeTypeId};

use super::printer::{Printer, block};
use crate::rust::generics::Generics;
use crate::semantics::typed_tree::names::{Form, Name};
use crate::semantics::typed_tree::shape::{Field, Leaves, Shape};

const TRAIT_DOC: &str = "\
/// Visits a tree in the order of its text. Each method by default calls the `walk_` function of the
/// same name, which visits the parts. One that is overridden decides itself whether and when to.";

/// A type that has a method.
struct Visited<'a> {
    name: &'a Name,
    /// The declaration of the method's argument.
    argument: String,
    /// The body of its `walk_` function.
    walk: Vec<String>,
}

impl<'a> Printer<'a, '_> {
    pub(super) fn visitor(&mut self) {
        let (ast, shared, mut all) = (self.ast, self.visitor_generics(), Vec::new());
        for (id, each) in ast.tree.types.entries() {
            if let (name, Form::Enum) = &ast.names.types[id] {
                all.push(self.visited(name, &shared, &ast.leaves[id], self.walk_variants(id)));
            }
            all.extend(each.nodes.iter().map(|&node| {
                self.visited(
                    &ast.names.nodes[node],
                    &shared,
                    &ast.leaves_of(node),
                    self.walk_fields(node),
                )
            }));
        }
        let method = |Visited { name, argument, .. }: &Visited<'_>| {
            let Name { item, method } = name;
            [
                format!("/// Visits each [`{item}`]."),
                format!("fn visit_{method}(&mut self, {argument}) {{ walk_{method}(self, node) }}"),
            ]
        };
        let declared = after_tree(&self.moved_inside(&shared.declaration()));
        let arguments = after_tree(&shared.to_string());
        self.block(
            &format!("{TRAIT_DOC}\npub trait Visitor{declared}"),
            all.iter().flat_map(method),
        );
        for Visited {
            name,
            argument,
            walk,
        } in all
        {
            let Name { item, method } = name;
            let head = format!(
                "/// Visits the parts of one [`{item}`].\n\
                 pub fn walk_{method}{declared}(visitor: &mut (impl Visitor{arguments} + ?::core::marker::Sized), {argument})"
            );
            self.block(&head, walk);
        }
    }

    /// The trait's parameters after `'tree`: all that the tree's types take from `%generics`.
    fn visitor_generics(&self) -> Generics {
        let leaves = self.ast.leaves.iter().flatten();
        let generic = leaves.filter(|&&leaf| self.types.all[leaf].is_generic());
        self.types.generics(generic)
    }

    /// Each lifetime that is not in `shared` is shortened to `'tree`, so that a visitor has only
    /// that one to name.
    fn visited(
        &self,
        name: &'a Name,
        shared: &Generics,
        leaves: &Leaves,
        walk: Vec<String>,
    ) -> Visited<'a> {
        let own = self.types.generics(leaves);
        let shortened = |name| match shared.names().any(|it| it == name) {
            true => name,
            false => "'tree",
        };
        let generics = match own.is_empty() {
            true => String::new(),
            false => format!(
                "<{}>",
                Vec::from_iter(own.names().map(shortened)).join(", ")
            ),
        };
        Visited {
            name,
            argument: format!("node: &'tree {}{generics}", name.item),
            walk,
        }
    }

    fn walk_variants(&self, id: TreeTypeId) -> Vec<String> {
        let names = &self.ast.names;
        self.match_on(id, "node", |variant, node| {
            let (owner, method) = (&names.types[id].0.item, &names.nodes[node].method);
            format!("{owner}::{variant}(node) => visitor.visit_{method}(node)")
        })
    }

    fn walk_fields(&self, id: NodeId) -> Vec<String> {
        let walk = |field: &Field| match self.ast.form_of(id) {
            Form::Alias => self.walk(&field.shape, "(*node)"),
            _ => self.walk(&field.shape, &format!("node.{}", field.name)),
        };
        self.ast.fields[id].iter().flat_map(walk).collect()
    }

    /// The statements that visit each node in `place`.
    fn walk(&self, shape: &Shape, place: &str) -> Vec<String> {
        match shape {
            Shape::Tree(tree) => {
                let method = &self.ast.names.types[*tree].0.method;
                vec![format!("visitor.visit_{method}(&{place});")]
            }
            Shape::Option(inner) | Shape::List(inner) if inner.any_tree(|_, _| true) => block(
                &format!("for it in {place}.iter()"),
                self.walk(inner, "(*it)"),
            ),
            Shape::Tuple(parts) => (parts.iter().enumerate())
                .flat_map(|(index, part)| self.walk(part, &format!("{place}.{index}")))
                .collect(),
            _ => Vec::new(),
        }
    }
}

/// `<'tree, B>` for the list `<B>`, and `<'tree>` for an empty one.
fn after_tree(list: &str) -> String {
    let rest = list.strip_prefix('<');
    rest.map_or("<'tree>".to_owned(), |rest| format!("<'tree, {rest}"))
}
