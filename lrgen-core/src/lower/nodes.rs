//! Turns each alternative with a `#Label` or `#_` into the making of a node of the typed tree.

use rustc_hash::FxHashMap;

use super::Lowering;
use super::rules::{Fate, keep, symbol_value};
use super::types::same_type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::digraph::{Relation, for_each_component};
use crate::grammar::{
    Computation, Construction, Content, Field, Node, NodeId, NonterminalId, Symbol, TreeTypeId,
    ValueType, lower_case,
};
use crate::index::IndexVec;
use crate::syntax::ast::{Alternative, Element, NameKind, NodeLabel, Term, TermKind, Word};

/// The node of each label of each type. `#_` has no label.
pub(super) type KnownNodes<'f> = FxHashMap<(TreeTypeId, Option<&'f str>), NodeId>;

/// A field, and the position of its symbol.
type Source = (Field, usize);

impl<'f> Lowering<'f> {
    pub(super) fn tree_type(&self, id: NonterminalId) -> Option<TreeTypeId> {
        match self.grammar.nonterminals[id].value_type {
            Some(ValueType::Tree { tree, .. }) => Some(tree),
            _ => None,
        }
    }

    /// Adds the rules of an alternative that has no final action, and whose left side is in the tree.
    pub(super) fn tree_alternative(
        &mut self,
        (lhs, owner): (NonterminalId, TreeTypeId),
        alternative: &'f Alternative,
        own: Word,
    ) {
        let fate = |element: &Element| match self.may_have_value(&element.term) {
            true => Fate::Read,
            false => Fate::Dropped,
        };
        let fates: Vec<_> = alternative.elements.iter().map(fate).collect();
        let draft = self.draft(alternative, Some(own), &|position| fates[position]);
        let (body, count) = ((lhs, alternative, &draft.rhs[..]), draft.rhs.len());
        let value = match alternative.node {
            _ if alternative.is_damaged => None,
            Some(NodeLabel::Named(label)) => self.labelled(owner, body, label),
            Some(NodeLabel::PassThrough(span)) => self.passed_through(owner, body, span),
            None => self.unlabelled(body),
        };
        self.finish(lhs, draft, || value.unwrap_or_else(|| keep(None, count)));
    }

    fn unlabelled(&mut self, (lhs, alternative, rhs): Body) -> Option<Computation> {
        let name = &self.grammar.nonterminals[lhs].name;
        let message = format!("this alternative of `{name}` has no label, though another has");
        let error = Code::MissingLabel
            .error(message)
            .label(alternative.span, "")
            .help("end it with a `#Label`, or with an action that makes the value");
        let end = alternative.span.after();
        let valued = rhs.iter().filter(|&&symbol| self.has_value(symbol));
        self.report.add(match valued.count() {
            1 => error.suggest("or pass its one value on", end, " #_"),
            _ => error,
        });
        None
    }

    fn passed_through(&mut self, owner: TreeTypeId, body: Body, span: Span) -> Option<Computation> {
        let (_, alternative, rhs) = body;
        let valued: Vec<_> = (0..rhs.len())
            .filter(|&at| self.has_value(rhs[at]))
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
            self.report.add(error.help("give it a `#Label` instead"));
            return None;
        };
        let value_type = self.item_type(rhs[position]);
        if matches!(value_type, ValueType::Tree { tree, .. } if tree == owner) {
            return Some(keep(Some(position), rhs.len()));
        }
        let field = Field {
            name: "value".to_owned(),
            content: Content::Value(value_type),
            span: place(position),
        };
        self.construct(owner, body, (None, span), vec![(field, position)])
    }

    fn labelled(&mut self, owner: TreeTypeId, body: Body, label: Word<'f>) -> Option<Computation> {
        let (_, alternative, rhs) = body;
        let (mut sources, mut places, mut is_whole) = (Vec::new(), FxHashMap::default(), true);
        for (position, element) in alternative.elements.iter().enumerate() {
            let Some(content) = self.content(element, rhs[position]) else {
                continue;
            };
            let (name, span) = (self.field_name(element), element.term.span);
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
                    self.report.add(badly_named(element, name, earlier));
                    is_whole = false;
                }
            }
        }
        let label = (Some(label.text), label.span);
        is_whole.then(|| self.construct(owner, body, label, sources))?
    }

    /// What a node keeps of a symbol, unless it is punctuation.
    fn content(&self, element: &Element, symbol: Symbol) -> Option<Content> {
        let is_named = element.label.is_some();
        let is_mid_rule = matches!(element.term.kind, TermKind::MidRule(_));
        Some(match self.item_type(symbol) {
            value if self.has_value(symbol) && (is_named || !is_mid_rule) => Content::Value(value),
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
            TermKind::Call(name, _) if self.names.templates.contains_key(name.text) => {
                Some(lower_case(name.text))
            }
            TermKind::Call(_, arguments) => self.implied_name(arguments.first()?),
            TermKind::Group(_, alternatives) => {
                let elements = alternatives.iter().flat_map(|it| &it.elements);
                let mut valued = elements.filter(|it| self.may_have_value(&it.term));
                let only = valued.next().filter(|_| valued.next().is_none())?;
                self.field_name(only)
            }
            TermKind::MidRule(_) => None,
        }
    }

    fn construct(
        &mut self,
        owner: TreeTypeId,
        (lhs, _, rhs): Body,
        (label, span): (Option<&'f str>, Span),
        sources: Vec<Source>,
    ) -> Option<Computation> {
        let node = *self.nodes.entry((owner, label)).or_insert_with(|| {
            let symbols = crate::wording::symbols(&self.grammar, rhs);
            let text = format!("{}: {symbols}", self.grammar.nonterminals[lhs].name);
            let tree = &mut self.grammar.typed_tree;
            tree.types[owner].nodes.push(tree.nodes.next_id());
            tree.nodes.push(Node {
                owner,
                label: label.map(str::to_owned),
                span,
                text,
                fields: sources.iter().map(|(field, _)| field.clone()).collect(),
            })
        });
        let first = &self.grammar.typed_tree.nodes[node];
        let by_name: FxHashMap<_, _> = sources.iter().map(|it| (&it.0.name, it)).collect();
        let position = |field: &Field| {
            let (own, position) = by_name.get(&field.name)?;
            same_content(&own.content, &field.content).then_some(*position)
        };
        let positions: Option<Vec<_>> = first.fields.iter().map(position).collect();
        let Some(sources) = positions.filter(|it| it.len() == sources.len()) else {
            self.report.add(differing(first, span, &sources));
            return None;
        };
        let parts = (0..rhs.len()).map(symbol_value).collect();
        Some(Computation::Node(Construction { node, sources }, parts))
    }

    /// Makes the checks that need every alternative.
    pub(super) fn check_tree(&mut self) {
        let tree = &self.grammar.typed_tree;
        if tree.types.is_empty() || self.report.has_errors() {
            return;
        }
        let mut renames: Relation<TreeTypeId> = IndexVec::filled(Vec::new(), tree.types.len());
        for (id, each) in tree.types.entries() {
            let nodes = || each.nodes.iter().map(|&node| &tree.nodes[node]);
            let (alias, labelled) = (
                nodes().find(|node| node.label.is_none()),
                nodes().find(|node| node.label.is_some()),
            );
            match (alias, labelled) {
                (Some(alias), Some(labelled)) => {
                    self.report.add(mixed(&each.name, alias, labelled))
                }
                (Some(alias), None) => renames[id] = alias.fields[0].content.trees(),
                (None, Some(_)) => {}
                (None, None) => self.report.add(endless(&each.name, each.span)),
            }
        }
        for_each_component(&renames, |members| {
            if members.len() > 1 || renames[members[0]].contains(&members[0]) {
                let first = &tree.types[members[0]];
                self.report.add(endless(&first.name, first.span));
            }
        });
        self.warn_of_lost_nodes();
    }

    /// A rule that was left without labels would pass for punctuation.
    fn warn_of_lost_nodes(&mut self) {
        let grammar = &self.grammar;
        let mut is_done = IndexVec::filled(false, grammar.nonterminals.len());
        for rule in &grammar.rules {
            let lhs = &grammar.nonterminals[rule.lhs];
            let holds_nodes = |&symbol: &Symbol| {
                (grammar.value_type(symbol)).is_some_and(|it| !it.trees().is_empty())
            };
            if let Computation::Keep(None, _) = rule.value.computation
                && lhs.value_type.is_none()
                && rule.lhs != NonterminalId::ACCEPT
                && let Some(position) = rule.rhs.iter().position(holds_nodes)
                && !std::mem::replace(&mut is_done[rule.lhs], true)
            {
                let message = format!("`{}` has no labels, so the tree loses its parts", lhs.name);
                let warning = Code::LostNodes
                    .warning(message)
                    .label(rule.rhs_spans[position], "this is built and dropped")
                    .help("end the alternative with a `#Label` or `#_`, or with `{}` to drop it");
                self.report.add(warning);
            }
        }
    }
}

/// An alternative, with its left side and its symbols.
type Body<'a> = (NonterminalId, &'a Alternative<'a>, &'a [Symbol]);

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

fn mixed(name: &str, alias: &Node, labelled: &Node) -> Diagnostic {
    let Field { content, span, .. } = &alias.fields[0];
    let message = format!("`#_` cannot pass this on as a node of `{name}`");
    Code::PassThrough
        .error(message)
        .label(*span, format!("this is `{content}`"))
        .label(
            labelled.span,
            format!("`{name}` is made of nodes like this"),
        )
        .suggest("give it a label", alias.span, "#Label")
}

fn endless(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` has no type: `#_` only ever leads back to it");
    let error = Code::PassThrough.error(message).label(span, "");
    error.help("give one of the alternatives a `#Label`")
}
