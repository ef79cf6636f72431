//! The tree's enums, structs and aliases, and the functions that make them.

use std::fmt::Write;

use lrgen_core::grammar::{Content, NodeId, TreeTypeId};
use lrgen_core::index::Id;

use super::printer::{Printer, block};
use crate::emit::bounds::generalise;
use crate::emit::line_comments::LineComments;
use crate::emit::output::{NO_LINTS, quoted};
use crate::semantics::scope::Scope;
use crate::semantics::typed_tree::names::Form;
use crate::semantics::typed_tree::shape::{Leaves, Shape};
use crate::semantics::types::{Builtin, TypeId};

impl Printer<'_, '_> {
    /// Whether a type is a scalar or `&str`. Those need no alias and no `where` clause.
    pub(super) fn is_plain(&self, leaf: TypeId) -> bool {
        matches!(
            self.types.all[leaf].builtin,
            Some(Builtin::Scalar | Builtin::Str)
        )
    }

    pub(super) fn types(&mut self) {
        let ast = self.ast;
        for (id, each) in ast.tree.types.entries() {
            let doc = format!("/// What {} makes.", quoted(&each.name));
            match ast.names.types[id].1 {
                Form::Alias => {
                    let target = self.spell(&ast.fields[each.nodes[0]][0].shape, Some(id));
                    let name = self.declared_tree_type(id);
                    _ = writeln!(self.text, "\n{doc}\npub type {name} = {target};");
                    continue;
                }
                Form::Enum => self.enumeration(id, &doc),
                Form::Struct => {}
            }
            each.nodes.iter().for_each(|&node| self.structure(node));
        }
    }

    fn enumeration(&mut self, id: TreeTypeId, doc: &str) {
        let (ast, name) = (self.ast, self.tree_type(id));
        let variant = |&node: &NodeId| {
            let doc = format!("/// {}", quoted(&ast.tree.nodes[node].text));
            [
                doc,
                format!("{}({}),", ast.variant(node), self.node_type(node)),
            ]
        };
        let variants: Vec<_> = ast.tree.types[id].nodes.iter().flat_map(variant).collect();
        self.block(
            &format!(
                "{doc}\n{}pub enum {}",
                self.derive_attributes(&ast.leaves[id]),
                self.declared_tree_type(id)
            ),
            variants,
        );
        let spans = self.match_on(id, "self", |variant, _| {
            format!("Self::{variant}(node) => node.span")
        });
        let head = "/// From its first token to its last.\npub fn span(&self) -> __rt::Span";
        let generics = self.declare(&ast.leaves[id]);
        self.block(&format!("impl{generics} {name}"), block(head, spans));
    }

    fn structure(&mut self, id: NodeId) {
        let (node, mut lines) = (&self.ast.tree.nodes[id], Vec::new());
        for (written, field) in node.fields.iter().zip(&self.ast.fields[id]) {
            let (doc, spelling) = match written.content {
                Content::Value(_) => ("The value of", self.spell(&field.shape, Some(node.owner))),
                Content::Presence(_) => ("Whether there is", "bool".to_owned()),
                Content::Count(_) => ("The length of", "usize".to_owned()),
                Content::Span => ("The span of", "__rt::Span".to_owned()),
            };
            lines.push(format!("/// {doc} {}.", quoted(&written.name)));
            if matches!(written.content, Content::Span) || self.is_span(&field.shape) {
                lines.extend(self.span_attribute());
            }
            lines.push(format!("pub {}: {spelling},", field.name));
        }
        lines.push("/// From its first token to its last.".to_owned());
        lines.extend(self.span_attribute());
        lines.push("pub span: __rt::Span,".to_owned());
        let head = format!(
            "/// {}\n{}pub struct {}{}",
            quoted(&node.text),
            self.derive_attributes(&self.ast.leaves_of(id)),
            self.ast.names.nodes[id].item,
            self.declare(&self.ast.leaves_of(id))
        );
        self.block(&head, lines);
    }

    fn is_span(&self, shape: &Shape) -> bool {
        let Shape::Leaf(leaf) = *shape else {
            return false;
        };
        let text = &self.types.all[leaf].text;
        (self.exports_span && text == "Span") || text.ends_with("lrgen_runtime::Span")
    }

    /// `__node0` and so on, which take each field's symbol and then the node's span.
    pub(super) fn constructors(&mut self) {
        let ast = self.ast;
        for (id, node) in ast.tree.nodes.entries() {
            let (mut parameters, mut values) = (String::new(), Vec::new());
            for (written, field) in node.fields.iter().zip(&ast.fields[id]) {
                let (name, shape) = (&field.name, &field.shape);
                let (spelling, value) = match written.content {
                    Content::Value(_) => {
                        (self.spell(shape, None), self.boxed(shape, node.owner, name))
                    }
                    Content::Presence(_) => (self.spell(shape, None), format!("{name}.is_some()")),
                    Content::Count(_) => (self.spell(shape, None), format!("{name}.len()")),
                    Content::Span => ("__rt::Span".to_owned(), name.clone()),
                };
                _ = write!(parameters, "{name}: {spelling}, ");
                values.push(value);
            }
            let head = format!(
                "#[inline]\npub(super) fn __node{}{}({parameters}span: __rt::Span) -> {}",
                id.index(),
                self.declare(&ast.leaves[node.owner]),
                self.tree_type(node.owner),
            );
            self.block(&head, [self.node_value(id, &values)]);
        }
    }

    /// The expression for a node whose fields have these values.
    fn node_value(&self, id: NodeId, values: &[String]) -> String {
        let ast = self.ast;
        let fields = ast.fields[id].iter().zip(values);
        let fields: String = fields
            .map(|(field, value)| format!("{}: {value}, ", field.name))
            .collect();
        let structure = format!("{} {{ {fields}span }}", ast.names.nodes[id].item);
        match &ast.names.types[ast.tree.nodes[id].owner] {
            (name, Form::Enum) => format!("{}::{}({structure})", name.item, ast.variant(id)),
            (_, Form::Struct) => structure,
            (_, Form::Alias) => values[0].clone(),
        }
    }

    /// `value`, with a `Box` around each node that `holder` needs in one.
    fn boxed(&self, shape: &Shape, holder: TreeTypeId, value: &str) -> String {
        let needs_box =
            |tree, is_listed: bool| !is_listed && self.ast.boxes.contains(&(holder, tree));
        match shape {
            _ if !shape.any_tree(needs_box) => value.to_owned(),
            Shape::Option(inner) => {
                format!("{value}.map(|it| {})", self.boxed(inner, holder, "it"))
            }
            Shape::Tuple(parts) => {
                let part =
                    |(index, part)| self.boxed(part, holder, &format!("{value}.{index}")) + ", ";
                format!(
                    "({})",
                    parts.iter().enumerate().map(part).collect::<String>()
                )
            }
            _ => format!("__rt::Box::new({value})"),
        }
    }

    /// The type of a shape as a field of `holder`. With no holder it has no boxes, as when it is
    /// the value of a symbol.
    fn spell(&self, shape: &Shape, holder: Option<TreeTypeId>) -> String {
        match shape {
            Shape::Leaf(leaf) => self.leaf_type(*leaf),
            Shape::Tree(tree) if holder.is_some_and(|it| self.ast.boxes.contains(&(it, *tree))) => {
                format!("__rt::Box<{}>", self.tree_type(*tree))
            }
            Shape::Tree(tree) => self.tree_type(*tree),
            Shape::Option(inner) => format!("__rt::Option<{}>", self.spell(inner, holder)),
            Shape::List(inner) => format!("__rt::Vec<{}>", self.spell(inner, None)),
            Shape::Tuple(parts) => {
                let parts: String = parts
                    .iter()
                    .map(|it| self.spell(it, holder) + ", ")
                    .collect();
                format!("({})", parts.trim_end())
            }
        }
    }

    fn declared_tree_type(&self, id: TreeTypeId) -> String {
        let generics = self.declare(&self.ast.leaves[id]);
        format!("{}{generics}", self.ast.names.types[id].0.item)
    }

    pub(super) fn tree_type(&self, id: TreeTypeId) -> String {
        let generics = self.types.generics(&self.ast.leaves[id]);
        format!("{}{generics}", self.ast.names.types[id].0.item)
    }

    pub(super) fn node_type(&self, id: NodeId) -> String {
        let generics = self.types.generics(&self.ast.leaves_of(id));
        format!("{}{generics}", self.ast.names.nodes[id].item)
    }

    pub(super) fn leaf_type(&self, leaf: TypeId) -> String {
        match self.is_plain(leaf) {
            true => self.types.all[leaf].text.clone(),
            false => format!("super::__Field{leaf}{}", self.types.generics([&leaf])),
        }
    }

    /// Writes the aliases by which `ast` names the user's types. They stand outside it, where the
    /// prologue's names are in scope. A type with lifetimes gets a second alias, for `where`
    /// clauses, in which each lifetime is a parameter of its own.
    pub(super) fn leaf_aliases(&self, scope: &Scope<'_>, text: &mut String) {
        let leaves: Leaves = self.ast.leaves.iter().flatten().copied().collect();
        let mut comments = LineComments::new(scope.sources);
        for leaf in leaves {
            let written = &self.types.all[leaf];
            if !self.is_plain(leaf) {
                _ = write!(
                    text,
                    "\n{NO_LINTS}\ntype __Field{leaf}{} = {};",
                    self.types.generics([&leaf]).declaration(),
                    written.text
                );
                comments.end_line(written.span.start, text);
                if let Some((lifetimes, general)) = generalise(written) {
                    _ = writeln!(text, "{NO_LINTS}\ntype __Any{leaf}{lifetimes} = {general};");
                }
            }
        }
    }
}
