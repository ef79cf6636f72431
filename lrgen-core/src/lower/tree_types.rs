//! Gives each nonterminal with a `#Label` or `#_` its type, before any rule is lowered, since the
//! types of sugar and of actions' operands are made from it.
//!
//! `a : b #_` makes `a` and `b` one type, which is named after the earlier. So the types are the
//! connected components of that relation.

use rustc_hash::FxHashMap;

use super::Lowering;
use super::sugar::BuiltIn;
use crate::diagnostic::Code;
use crate::digraph::{Relation, for_each_component};
use crate::grammar::{NonterminalId, Symbol, TokenId, TreeType, ValueType};
use crate::index::IndexVec;
use crate::syntax::ast::{Alternative, Definition, NodeLabel, Term, TermKind};

impl<'f> Lowering<'f> {
    pub(super) fn declare_tree_types(&mut self) {
        let labelled = self.labelled_nonterminals();
        if labelled.is_empty() {
            return;
        }
        let count = self.grammar.nonterminals.len();
        let mut namesakes: IndexVec<_, _> = self.grammar.nonterminals.ids().collect();
        // Each gets a type of its own first, so that it is known to have a value.
        self.assign_tree_types(&labelled, &namesakes);

        let mut linked: Relation<NonterminalId> = IndexVec::filled(Vec::new(), count);
        for &(id, definition) in &labelled {
            for child in (definition.alternatives.iter()).filter_map(|it| self.passed_tree(it)) {
                linked[id].push(child);
                linked[child].push(id);
            }
        }
        for_each_component(&linked, |members| {
            let by_place = |id: &&NonterminalId| self.grammar.nonterminals[**id].span;
            let first = members.iter().min_by_key(by_place);
            for &member in members {
                namesakes[member] = *first.unwrap_or(&member);
            }
        });
        self.assign_tree_types(&labelled, &namesakes);
    }

    /// The definitions that have a label, and may.
    fn labelled_nonterminals(&mut self) -> Vec<(NonterminalId, &'f Definition<'f>)> {
        let mut labelled = Vec::new();
        for definition in &self.file.definitions {
            let Some(label) = definition.alternatives.iter().find_map(|it| it.node) else {
                continue;
            };
            let name = definition.name.text;
            let Some(Symbol::Nonterminal(id)) = self.names.identifier(name) else {
                if !definition.parameters.is_empty() {
                    let message = "a rule with parameters cannot have labels";
                    let error = Code::MisplacedLabel.error(message);
                    let help =
                        "label the alternative that uses it, and give this rule a type and actions";
                    self.report.add(error.label(label.span(), "").help(help));
                }
                continue;
            };
            match &self.grammar.nonterminals[id].value_type {
                None => labelled.push((id, definition)),
                Some(declared) => {
                    let message = format!("`{name}` has both a declared type and labels");
                    let error = Code::LabelAndType
                        .error(message)
                        .label(label.span(), "this asks for a generated type")
                        .label(declared.span().unwrap_or_default(), "declared here");
                    self.report.add(error.help("remove the declared type"));
                }
            }
        }
        labelled
    }

    fn assign_tree_types(
        &mut self,
        labelled: &[(NonterminalId, &Definition)],
        namesakes: &IndexVec<NonterminalId, NonterminalId>,
    ) {
        let (mut types, mut known) = (IndexVec::new(), FxHashMap::default());
        for &(id, _) in labelled {
            let namesake = &self.grammar.nonterminals[namesakes[id]];
            let (name, span) = (namesake.name.clone(), namesake.span);
            let tree = *known.entry(namesakes[id]).or_insert_with(|| {
                let (name, nodes) = (name.clone(), Vec::new());
                types.push(TreeType { name, span, nodes })
            });
            let value_type = ValueType::Tree { tree, name, span };
            self.grammar.nonterminals[id].value_type = Some(value_type);
        }
        self.grammar.typed_tree.types = types;
    }

    /// The nonterminal of the tree that `alternative` passes on as it is, if it does.
    fn passed_tree(&self, alternative: &Alternative) -> Option<NonterminalId> {
        let NodeLabel::PassThrough(_) = alternative.node? else {
            return None;
        };
        let mut valued = self.valued_terms(alternative);
        let (TermKind::Symbol(name), None) = (&valued.next()?.kind, valued.next()) else {
            return None;
        };
        let Symbol::Nonterminal(id) = self.resolve(name)? else {
            return None;
        };
        self.tree_type(id).map(|_| id)
    }

    fn valued_terms<'a>(
        &self,
        alternative: &'a Alternative<'a>,
    ) -> impl Iterator<Item = &'a Term<'a>> {
        let terms = alternative.elements.iter().map(|it| &it.term);
        terms.filter(|term| self.may_have_value(term))
    }

    /// Whether `term` is more than punctuation, as far as shows before it is lowered.
    pub(super) fn may_have_value(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Symbol(name) => self.resolve(name).is_some_and(|it| self.has_value(it)),
            TermKind::MidRule(_) => false,
            TermKind::Repeat(inner, _) => self.may_have_value(inner),
            TermKind::Group(Some(tag), _) => self.file.text[tag.range()].trim() != "()",
            TermKind::Group(None, alternatives) => {
                (alternatives.iter()).any(|it| self.valued_terms(it).next().is_some())
            }
            TermKind::Call(name, arguments) => match self.names.templates.get(name.text) {
                Some(template) => template.tag.is_some(),
                None => {
                    let item = BuiltIn::named(name.text).and(arguments.first());
                    item.is_some_and(|item| self.may_have_value(item))
                }
            },
        }
    }

    /// Whether `symbol` has a type, and one that is not just sugar around nothing.
    pub(super) fn has_value(&self, symbol: Symbol) -> bool {
        let value_type = self.grammar.value_type(symbol);
        symbol > Symbol::Token(TokenId::ERROR) && value_type.and_then(ValueType::span).is_some()
    }
}
