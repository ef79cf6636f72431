//! `%define api.value.type {T}`: the type of the symbols that declare none.
//!
//! Bison gives it to every symbol, and leaves most values unset. Rust cannot, so here a symbol has
//! it only if its value is needed: an action mentions it, or it is passed on to a needed value.
//! This is settled before any rule is lowered, since the types of sugar are made from it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::actions::{Bindings, RuleSite, Site};
use super::sugar::BuiltIn;
use crate::diagnostic::Span;
use crate::grammar::{Defines, Language, Origin, ReferenceKind, Symbol, Target, TokenId};
use crate::syntax::ast::{Alternative, Declaration, Definition, File, Name, Term, TermKind, Word};

/// The `T`, unless the grammar's code is in another language.
pub(super) fn default_type(file: &File, defines: &Defines) -> Option<Span> {
    let is_foreign = matches!(file.settings.language, Language::Foreign(..));
    Some(defines.value_type.as_ref().filter(|_| !is_foreign)?.span)
}

/// What may need a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder<'f> {
    /// Any action. What it mentions is needed, whatever else is.
    Action,
    Symbol(Symbol),
    Template(&'f str),
    /// A parameter of a template, by position. It stands for all its arguments.
    Parameter(&'f str, usize),
}

/// The values that each holder needs if it is needed itself.
type Needs<'f> = FxHashMap<Holder<'f>, Vec<Holder<'f>>>;

/// The walk through one definition.
struct Walk<'a, 'f> {
    lowering: &'a mut Lowering<'f>,
    definition: &'f Definition<'f>,
    needs: &'a mut Needs<'f>,
}

impl<'f> Lowering<'f> {
    pub(super) fn declare_default_types(&mut self) {
        let Some(tag) = self.default_type else {
            return;
        };
        let (mut needs, mut in_tree) = (Needs::default(), FxHashSet::default());
        for definition in &self.file.definitions {
            let mut walk = Walk {
                lowering: self,
                definition,
                needs: &mut needs,
            };
            let has_labels = definition.alternatives.iter().any(|it| it.node.is_some());
            in_tree.extend(walk.definition().filter(|_| has_labels));
        }
        let mut pending = needs.remove(&Holder::Action).unwrap_or_default();
        pending.extend(self.assigned_tokens().into_iter().map(Holder::Symbol));
        while let Some(holder) = pending.pop() {
            if !in_tree.contains(&holder) && self.give_default(holder, tag) {
                pending.extend(needs.remove(&holder).unwrap_or_default());
            }
        }
    }

    /// The tokens whose patterns or `%insert` mention `$$`.
    fn assigned_tokens(&mut self) -> Vec<Symbol> {
        let mut assigned = Vec::new();
        for declaration in &self.file.declarations {
            let (name, actions) = match declaration {
                Declaration::Token(token) => {
                    let actions = token.patterns.iter().filter_map(|it| it.action);
                    (&token.symbol.name, actions.collect())
                }
                Declaration::Insert(name, value) => (name, vec![*value]),
                _ => continue,
            };
            for code in actions {
                if values(&self.bind(code, Site::Pattern)).any(|it| it == Target::Own) {
                    assigned.extend(self.names.get(name));
                }
            }
        }
        assigned
    }

    /// Returns whether what `holder` is made of is needed through it.
    fn give_default(&mut self, holder: Holder<'f>, tag: Span) -> bool {
        match holder {
            Holder::Action | Holder::Parameter(..) => true,
            Holder::Template(name) => (self.names.templates.get_mut(name))
                .is_some_and(|template| *template.tag.get_or_insert(tag) == tag),
            Holder::Symbol(symbol) => {
                let takes_it = self.grammar.value_type(symbol).is_none()
                    && !self.is_punctuation(symbol)
                    && self.spend_text(tag.range().len(), tag);
                let value_type = takes_it.then(|| self.written_type(tag));
                match symbol {
                    _ if !takes_it => {}
                    Symbol::Token(id) => self.grammar.tokens[id].value_type = value_type,
                    Symbol::Nonterminal(id) => {
                        self.grammar.nonterminals[id].value_type = value_type
                    }
                }
                takes_it
            }
        }
    }

    /// Whether `symbol` is a character literal, `error` or the end of input.
    fn is_punctuation(&self, symbol: Symbol) -> bool {
        let token = symbol.token();
        token.is_some_and(|id| id <= TokenId::ERROR || self.grammar.name(symbol).starts_with('\''))
    }

    /// Types the mid-rule actions among `rhs` whose values the action at `position` mentions.
    pub(super) fn default_mid_rules(
        &mut self,
        bindings: &Bindings,
        position: usize,
        rhs: &[Symbol],
    ) {
        let Some(tag) = self.default_type else {
            return;
        };
        for target in values(bindings) {
            let position = match target {
                Target::Own => position,
                Target::Operand(index) => index,
                _ => continue,
            };
            if let Some(&symbol @ Symbol::Nonterminal(id)) = rhs.get(position)
                && self.grammar.nonterminals[id].origin == Origin::MidRule
            {
                self.give_default(Holder::Symbol(symbol), tag);
            }
        }
    }
}

/// The values that an action mentions.
fn values(bindings: &Bindings) -> impl Iterator<Item = Target> {
    let references = bindings.references.iter();
    references.filter_map(|it| (it.kind == ReferenceKind::Value).then_some(it.target))
}

impl<'f> Walk<'_, 'f> {
    /// Returns the left side, unless it is at fault.
    fn definition(&mut self) -> Option<Holder<'f>> {
        let (lowering, definition) = (&*self.lowering, self.definition);
        let name = definition.name.text;
        let (lhs, declared) = match lowering.names.identifier(name) {
            Some(symbol) => {
                let declared = lowering.grammar.value_type(symbol);
                (Holder::Symbol(symbol), declared.and_then(|it| it.span()))
            }
            None => (
                Holder::Template(name),
                lowering.names.templates.get(name)?.tag,
            ),
        };
        let receiver = match declared {
            None => Some(lhs),
            Some(tag) => self.receiver_of_type(tag),
        };
        let own = definition.label.unwrap_or(definition.name);
        for alternative in &definition.alternatives {
            let is_passed = |position| position == 0 && alternative.node.is_none();
            let passed = |position| receiver.filter(|_| is_passed(position));
            if self.alternative(alternative, Some(own), &passed) {
                self.need(Some(Holder::Action), lhs);
            }
        }
        Some(lhs)
    }

    /// A declared type needs its value as an action does.
    fn receiver_of_type(&self, tag: Span) -> Option<Holder<'f>> {
        (&self.lowering.file.text[tag.range()] != "()").then_some(Holder::Action)
    }

    /// `passed` tells who gets each position's value if there is no final action. Returns whether
    /// that action mentions its own value.
    fn alternative(
        &mut self,
        alternative: &'f Alternative,
        own: Option<Word>,
        passed: &dyn Fn(usize) -> Option<Holder<'f>>,
    ) -> bool {
        let elements = &alternative.elements;
        let mut receivers: Vec<_> = (0..elements.len())
            .map(|position| passed(position).filter(|_| alternative.action.is_none()))
            .collect();
        let mid_rules = (elements.iter().enumerate()).filter_map(|(at, it)| match it.term.kind {
            TermKind::MidRule(action) => Some((action, it.label, at)),
            _ => None,
        });
        let last = alternative.action.map(|it| (it, own, elements.len()));
        let mut assigns = false;
        for (action, own, visible) in mid_rules.chain(last).filter(|_| !alternative.is_damaged) {
            let site = RuleSite {
                own,
                elements,
                visible,
            };
            for target in values(&self.lowering.bind(action.code, Site::Rule(site))) {
                match target {
                    Target::Operand(index) => receivers[index] = Some(Holder::Action),
                    Target::Own => assigns |= visible == elements.len(),
                    _ => {}
                }
            }
        }
        for (element, receiver) in elements.iter().zip(receivers) {
            self.term(&element.term, receiver);
        }
        assigns
    }

    fn term(&mut self, term: &'f Term, receiver: Option<Holder<'f>>) {
        match &term.kind {
            TermKind::Symbol(name) => {
                if let Some(holder) = self.holder(name) {
                    self.need(receiver, holder);
                }
            }
            TermKind::MidRule(_) => {}
            TermKind::Repeat(inner, _) => self.term(inner, receiver),
            TermKind::Group(tag, alternatives) => {
                let receiver = tag.map_or(receiver, |tag| self.receiver_of_type(tag));
                for alternative in alternatives {
                    self.alternative(alternative, None, &|_| receiver);
                }
            }
            TermKind::Call(name, arguments) => self.call(name.text, arguments, receiver),
        }
    }

    fn call(&mut self, name: &'f str, arguments: &'f [Term], receiver: Option<Holder<'f>>) {
        let is_own = self.lowering.names.templates.contains_key(name);
        let is_list = !is_own && BuiltIn::named(name).is_some();
        self.need(receiver, Holder::Template(name));
        for (position, argument) in arguments.iter().enumerate() {
            let receiver = match is_list {
                true => receiver.filter(|_| position == 0),
                false => Some(Holder::Parameter(name, position)),
            };
            self.term(argument, receiver);
        }
    }

    fn holder(&self, name: &Name) -> Option<Holder<'f>> {
        let mut parameters = self.definition.parameters.iter();
        match parameters.position(|it| Some(it.text) == name.identifier()) {
            Some(position) => Some(Holder::Parameter(self.definition.name.text, position)),
            None => self.lowering.names.get(name).map(Holder::Symbol),
        }
    }

    fn need(&mut self, receiver: Option<Holder<'f>>, holder: Holder<'f>) {
        if let Some(receiver) = receiver {
            self.needs.entry(receiver).or_default().push(holder);
        }
    }
}
