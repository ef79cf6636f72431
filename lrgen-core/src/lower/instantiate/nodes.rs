//! Turns each alternative with a `#Label` or `#_` into the making of a node of the typed tree.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Usage};
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ebnf::{Symbol, Yield};
use crate::grammar::{
    Construction, Content, DefinitionId, Field, Node, NodeId, TreeType, TreeTypeId, TypedTree,
    ValueType, lower_case,
};
use crate::index::IndexVec;
use crate::lower::scope::Scope;
use crate::lower::symbols::Symbols;
use crate::lower::tags::same_type;
use crate::syntax::ast::{Alternative, Element, NameKind, NodeLabel, Term, TermKind, Word};

/// A field, and the position of its symbol.
type Source = (Field, usize);

/// What becomes of each value in an alternative that makes a node: all but punctuation is kept.
pub(super) fn usages(alternative: &Alternative, scope: Scope, symbols: &Symbols) -> Vec<Usage> {
    let usage = |element: &Element| match scope.may_have_value(&element.term, symbols) {
        true => Usage::Read,
        false => Usage::Dropped,
    };
    alternative.elements.iter().map(usage).collect()
}

/// The typed tree, which gains a node with each new label.
pub(super) struct TreeBuilder<'f> {
    tree: TypedTree,
    /// The node of each label of each type. `#_` has no label.
    known: FxHashMap<(TreeTypeId, Option<&'f str>), NodeId>,
}

impl<'f> TreeBuilder<'f> {
    pub fn new(types: IndexVec<TreeTypeId, TreeType>) -> Self {
        let nodes = IndexVec::new();
        Self {
            tree: TypedTree { types, nodes },
            known: FxHashMap::default(),
        }
    }

    pub fn finish(self) -> TypedTree {
        self.tree
    }

    /// The value of an alternative of `lhs`, whose type is `owner`, that has no final action.
    pub fn value(
        &mut self,
        owner: TreeTypeId,
        lhs: DefinitionId,
        draft: &Draft<'f>,
        scope: Scope,
        symbols: &Symbols,
        report: &mut Report,
    ) -> Yield {
        let (alternative, rhs) = (draft.syntax, &draft.rhs[..]);
        let site = NodeSite {
            owner,
            lhs,
            alternative,
            rhs,
            scope,
            symbols,
        };
        let value = match alternative.node {
            _ if alternative.is_damaged => None,
            Some(NodeLabel::Named(label)) => self.labelled(&site, label, report),
            Some(NodeLabel::PassThrough(span)) => self.passed_through(&site, span, report),
            None => {
                report.add(site.missing_label());
                None
            }
        };
        value.unwrap_or(Yield::Nothing)
    }

    fn passed_through(
        &mut self,
        site: &NodeSite,
        span: Span,
        report: &mut Report,
    ) -> Option<Yield> {
        let (alternative, rhs) = (site.alternative, site.rhs);
        let valued: Vec<_> = (0..rhs.len())
            .filter(|&at| site.symbols.has_value(rhs[at]))
            .collect();
        let place = |position: usize| alternative.elements[position].term.span;
        let &[position] = &valued[..] else {
            let message = match valued.len() {
                0 => "`#_` passes one value on, and this alternative has none".to_owned(),
                n => format!("`#_` passes one value on, and this alternative has {n}"),
            };
            let error = Code::PassThrough.error(message).label(span, "");
            let label = |error: Diagnostic, &at: &usize| error.label(place(at), "this has a value");
            let error = valued.iter().take(4).fold(error, label);
            report.add(error.help("give it a `#Label` instead"));
            return None;
        };
        let value_type = site.symbols.type_or_unit(rhs[position]);
        if matches!(value_type, ValueType::Tree { tree, .. } if tree == site.owner) {
            return Some(Yield::Element(position));
        }
        let field = Field {
            name: "value".to_owned(),
            content: Content::Value(value_type),
            span: place(position),
        };
        self.construct(site, (None, span), vec![(field, position)], report)
    }

    fn labelled(&mut self, site: &NodeSite, label: Word<'f>, report: &mut Report) -> Option<Yield> {
        let (alternative, rhs) = (site.alternative, site.rhs);
        let (mut sources, mut places, mut is_whole) = (Vec::new(), FxHashMap::default(), true);
        for (position, element) in alternative.elements.iter().enumerate() {
            let Some(content) = site.content(element, rhs[position]) else {
                continue;
            };
            let (name, span) = (site.field_name(element), element.term.span);
            let earlier = name.clone().and_then(|name| places.insert(name, span));
            match (name, earlier) {
                (Some(name), None) if name != "span" => sources.push((
                    Field {
                        name,
                        content,
                        span,
                    },
                    position,
                )),
                (name, earlier) => {
                    report.add(badly_named(element, name, earlier));
                    is_whole = false;
                }
            }
        }
        let label = (Some(label.text), label.span);
        is_whole.then(|| self.construct(site, label, sources, report))?
    }

    /// Makes the node of this label, or checks that the one made earlier has the same fields.
    fn construct(
        &mut self,
        site: &NodeSite,
        (label, span): (Option<&'f str>, Span),
        sources: Vec<Source>,
        report: &mut Report,
    ) -> Option<Yield> {
        let (tree, owner) = (&mut self.tree, site.owner);
        let node = *self.known.entry((owner, label)).or_insert_with(|| {
            let lhs = &site.symbols.definitions[site.lhs].name;
            let text = format!("{lhs}: {}", site.symbols.spell(site.rhs));
            tree.types[owner].nodes.push(tree.nodes.next_id());
            tree.nodes.push(Node {
                owner,
                label: label.map(str::to_owned),
                span,
                text,
                fields: sources.iter().map(|(field, _)| field.clone()).collect(),
            })
        });
        let first = &tree.nodes[node];
        let by_name: FxHashMap<_, _> = sources.iter().map(|it| (&it.0.name, it)).collect();
        let position = |field: &Field| {
            let (own, position) = by_name.get(&field.name)?;
            same_content(&own.content, &field.content).then_some(*position)
        };
        let positions: Option<Vec<_>> = first.fields.iter().map(position).collect();
        let Some(sources) = positions.filter(|it| it.len() == sources.len()) else {
            report.add(differing(first, span, &sources));
            return None;
        };
        Some(Yield::Node(Construction { node, sources }))
    }
}

/// An alternative that makes a node of the type `owner`.
struct NodeSite<'a> {
    owner: TreeTypeId,
    lhs: DefinitionId,
    alternative: &'a Alternative<'a>,
    rhs: &'a [Symbol],
    scope: Scope<'a, 'a>,
    symbols: &'a Symbols,
}

impl NodeSite<'_> {
    /// What a node keeps of a symbol, unless it is punctuation.
    fn content(&self, element: &Element, symbol: Symbol) -> Option<Content> {
        let is_named = element.label.is_some();
        let is_mid_rule = matches!(element.term.kind, TermKind::MidRule(_));
        Some(match self.symbols.type_or_unit(symbol) {
            value if self.symbols.has_value(symbol) && (is_named || !is_mid_rule) => {
                Content::Value(value)
            }
            _ if !is_named => return None,
            option @ ValueType::Option(_) => Content::Presence(option),
            list @ ValueType::List(_) => Content::Count(list),
            _ => Content::Span,
        })
    }

    fn field_name(&self, element: &Element) -> Option<String> {
        let given = element.label.map(|label| label.text.to_owned());
        given.or_else(|| self.implied_name(&element.term))
    }

    /// The name of the one symbol with a value that `term` is made of.
    fn implied_name(&self, term: &Term) -> Option<String> {
        match &term.kind {
            TermKind::Symbol(name) => {
                (name.kind == NameKind::Identifier).then(|| lower_case(&name.text))
            }
            TermKind::Repeat(inner, _) => self.implied_name(inner),
            TermKind::Call(name, _) if self.scope.names.templates.contains_key(name.text) => {
                Some(lower_case(name.text))
            }
            TermKind::Call(_, arguments) => self.implied_name(arguments.first()?),
            TermKind::Group(_, alternatives) => {
                let elements = alternatives.iter().flat_map(|it| &it.elements);
                let mut valued =
                    elements.filter(|it| self.scope.may_have_value(&it.term, self.symbols));
                let only = valued.next().filter(|_| valued.next().is_none())?;
                self.field_name(only)
            }
            TermKind::MidRule(_) => None,
        }
    }

    fn missing_label(&self) -> Diagnostic {
        let name = &self.symbols.definitions[self.lhs].name;
        let message = format!("this alternative of `{name}` has no label, though another has");
        let error = Code::MissingLabel
            .error(message)
            .label(self.alternative.span, "")
            .help("end it with a `#Label`, or with an action that makes the value");
        let end = self.alternative.span.after();
        let valued = self
            .rhs
            .iter()
            .filter(|&&symbol| self.symbols.has_value(symbol));
        match valued.count() {
            1 => error.suggest("or pass its one value on", end, " #_"),
            _ => error,
        }
    }
}

fn same_content(a: &Content, b: &Content) -> bool {
    match (a, b) {
        (Content::Value(a), Content::Value(b))
        | (Content::Presence(a), Content::Presence(b))
        | (Content::Count(a), Content::Count(b)) => same_type(a, b),
        (a, b) => matches!((a, b), (Content::Span, Content::Span)),
    }
}

fn badly_named(element: &Element, name: Option<String>, earlier: Option<Span>) -> Diagnostic {
    let message = match (name, earlier) {
        (None, _) => "this has a value, but no name for its field".to_owned(),
        (Some(name), Some(_)) => format!("two fields of this node are called `{name}`"),
        (Some(name), None) => format!("`{name}` is the field for the node's own span"),
    };
    let error = Code::FieldName.error(message).label(element.term.span, "");
    let error = (earlier.into_iter()).fold(error, |error, at| error.label(at, "the other one"));
    let end = element.term.span.after();
    match element.label {
        Some(_) => error.help("choose another name"),
        None => error.suggest("name it", end, "[name]"),
    }
}

fn differing(first: &Node, span: Span, sources: &[Source]) -> Diagnostic {
    let describe = |fields: &mut dyn Iterator<Item = &Field>| {
        let fields = fields.map(|field| match first.label {
            Some(_) => format!("{}: {}", field.name, field.content),
            None => field.content.to_string(),
        });
        match fields.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => "this has no fields".to_owned(),
            list => format!("this has `{list}`"),
        }
    };
    let message = match &first.label {
        Some(label) => format!("the alternatives labelled `#{label}` have different fields"),
        None => "`#_` passes on values of different types as one".to_owned(),
    };
    Code::LabelFields
        .error(message)
        .label(span, describe(&mut sources.iter().map(|it| &it.0)))
        .label(first.span, describe(&mut first.fields.iter()))
        .help("give each a label of its own")
}
