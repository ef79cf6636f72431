//! The typed tree: the module `ast`, with a type for each rule that has labels, and a visitor.
//!
//! `ast` imports nothing, and names the user's types only through aliases outside it. So a rule may
//! be called `string` or `token`, and neither side can take a name from the other.

mod depth;
mod graph;
mod items;
mod names;
mod shape;
mod traits;
mod visitor;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Construction, Content, Node, NodeId, TreeTypeId, TypedTree};
use lrgen_core::index::{Id, IndexVec};
use rustc_hash::FxHashSet;

pub(crate) use self::depth::observer;
use self::graph::{Graph, Leaves};
use self::names::{Form, Names};
use self::shape::{Shape, Shaper};
use crate::output::{Output, QUIET};
use crate::rust::lifetimes::Lifetimes;
use crate::rust::names::{Namespace, snake};
use crate::rust::types::Types;
use crate::scope::Scope;
use crate::tables::Numbering;

/// The name of the generated module.
pub(crate) const MODULE: &str = "ast";

struct Field {
    name: String,
    /// Of its symbol's value.
    shape: Shape,
}

pub(crate) struct Ast<'g> {
    tree: &'g TypedTree,
    names: Names,
    fields: IndexVec<NodeId, Vec<Field>>,
    leaves: IndexVec<TreeTypeId, Leaves>,
    boxes: FxHashSet<(TreeTypeId, TreeTypeId)>,
}

impl<'g> Ast<'g> {
    /// Tells `types` how the tree's types are spelled. `None` if there are none.
    pub(crate) fn new(
        tree: &'g TypedTree,
        types: &mut Types,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        tree.types.first()?;
        let names = Names::new(tree, diagnostics);
        let by_name = |(id, (name, _)): (_, &(names::Name, _))| (name.item.clone(), id);
        let mut shaper = Shaper {
            types,
            trees: names.types.entries().map(by_name).collect(),
            diagnostics,
        };
        let fields = (tree.nodes.iter().map(|node| fields(node, &mut shaper))).collect();
        let graph = Graph::new(tree, &fields);
        let ast = Self {
            tree,
            leaves: graph.leaves(),
            boxes: graph.boxes(&names),
            names,
            fields,
        };
        let spell = |id| {
            let lifetimes = lifetimes(types, &ast.leaves[id]);
            format!("self::{MODULE}::{}{lifetimes}", ast.names.types[id].0.item)
        };
        types.trees = tree.types.ids().map(spell).collect();
        Some(ast)
    }

    /// The call that makes a node, given the value and the span of each symbol, and its own span.
    pub(crate) fn make(
        &self,
        Construction { node, sources, .. }: &Construction,
        values: &[String],
        span_of: impl Fn(usize) -> String,
        span: &str,
    ) -> String {
        let fields = self.tree.nodes[*node].fields.iter().zip(sources);
        let arguments = fields.map(|(field, &source)| match field.content {
            Content::Span => span_of(source) + ", ",
            _ => format!("{}, ", values[source]),
        });
        let arguments: String = arguments.collect();
        format!("self::{MODULE}::__node{}({arguments}{span})", node.index())
    }

    pub(crate) fn emit(&self, scope: &Scope<'_>, numbering: &Numbering, output: &mut Output) {
        let mut printer = Printer {
            ast: self,
            types: &scope.types,
            text: String::new(),
        };
        printer.types();
        printer.visitor();
        printer.traits();
        printer.constructors();
        let mut text = format!(
            "\n/// The typed tree, and its [`Visitor`]({MODULE}::Visitor).\n{QUIET}\npub mod {MODULE} {{\n    use super::__rt;\n"
        );
        for line in printer.text.lines() {
            text.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
        }
        text.push_str("}\n");
        printer.leaf_aliases(scope, &mut text);
        depth::tables(scope.grammar, numbering, &mut text);
        output.raw(&text);
    }

    /// The leaves of one node's struct.
    fn leaves_of(&self, node: NodeId) -> Leaves {
        let mut leaves = Leaves::new();
        for field in &self.fields[node] {
            field
                .shape
                .for_each_part(false, &mut |part, _| match *part {
                    Shape::Leaf(leaf) => _ = leaves.insert(leaf),
                    Shape::Tree(tree) => leaves.extend(&self.leaves[tree]),
                    _ => {}
                });
        }
        leaves
    }

    fn form_of(&self, node: NodeId) -> Form {
        self.names.types[self.tree.nodes[node].owner].1
    }

    /// The variant of its enum that holds a node.
    fn variant(&self, node: NodeId) -> String {
        names::identifier(self.tree.nodes[node].label.as_deref().unwrap_or_default())
    }

    /// A `match` on `subject`, of an enum's type, with `arm(variant, node)` for each of its nodes.
    fn match_on(
        &self,
        tree: TreeTypeId,
        subject: &str,
        arm: impl Fn(&str, NodeId) -> String,
    ) -> Vec<String> {
        let arms = (self.tree.types[tree].nodes.iter())
            .map(|&node| format!("    {},", arm(&self.variant(node), node)));
        let lines = [format!("match {subject} {{")].into_iter().chain(arms);
        lines.chain(["}".to_owned()]).collect()
    }
}

fn fields(node: &Node, shaper: &mut Shaper<'_>) -> Vec<Field> {
    let mut namespace = Namespace::default();
    namespace.claim("span");
    let field = |field: &lrgen_core::grammar::Field| Field {
        name: namespace.claim(&snake(&field.name)),
        shape: match &field.content {
            Content::Value(it) | Content::Presence(it) | Content::Count(it) => shaper.shape(it),
            Content::Span => Shape::Tuple(Vec::new()),
        },
    };
    node.fields.iter().map(field).collect()
}

fn lifetimes(types: &Types, leaves: &Leaves) -> Lifetimes {
    Lifetimes::new(leaves.iter().flat_map(|&leaf| &types.all[leaf].lifetimes))
}

/// Writes the inside of the module. It is text, since it grows with the grammar.
struct Printer<'a, 'g> {
    ast: &'a Ast<'g>,
    types: &'a Types,
    text: String,
}

impl Printer<'_, '_> {
    /// Writes `head`, and then `lines` in braces.
    fn block(&mut self, head: &str, lines: impl IntoIterator<Item = String>) {
        self.text.push('\n');
        for line in block(head, lines) {
            self.text.extend([&line, "\n"]);
        }
    }
}

/// The lines of `head`, and then `lines` in braces.
fn block(head: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut all: Vec<String> = format!("{head} {{").lines().map(str::to_owned).collect();
    all.extend(lines.into_iter().map(|line| format!("    {line}")));
    all.push("}".to_owned());
    all
}
