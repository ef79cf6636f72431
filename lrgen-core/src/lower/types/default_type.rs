//! `%define api.value.type {T}`: the type of the symbols that declare none.
//!
//! Bison gives it to every symbol, and leaves most values unset. Rust cannot, so here a symbol has
//! it only if its value is needed: an action mentions it, or it is passed on to a needed value.
//! This is settled before any rule is lowered, since the types of sugar are made from it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Span;
use crate::diagnostic::report::Report;
use crate::ebnf::Symbol;
use crate::grammar::{ListKind, Target, TokenId};
use crate::lower::bind::{Binder, RuleSite, Site};
use crate::lower::budget::Budget;
use crate::lower::resolve::Resolved;
use crate::lower::symbols::Symbols;
use crate::syntax::ast::{Alternative, Declaration, Definition, Name, Term, TermKind, Word};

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

pub(super) fn assign(resolved: &mut Resolved, budget: &mut Budget, report: &mut Report) {
    let (file, Some(tag)) = (resolved.file, resolved.tags.default) else {
        return;
    };
    let (mut needs, mut in_tree) = (Needs::default(), FxHashSet::default());
    for definition in &file.definitions {
        let mut walk = Walk {
            resolved,
            binder: Binder::new(file, budget, report),
            definition,
            needs: &mut needs,
        };
        let has_labels = definition.alternatives.iter().any(|it| it.node.is_some());
        in_tree.extend(walk.definition().filter(|_| has_labels));
    }
    let mut pending = needs.remove(&Holder::Action).unwrap_or_default();
    let assigned = assigned_tokens(resolved, Binder::new(file, budget, report));
    pending.extend(assigned.into_iter().map(Holder::Symbol));
    while let Some(holder) = pending.pop() {
        // What a holder is made of is needed only if the holder takes the default type.
        let takes_it = match holder {
            _ if in_tree.contains(&holder) => false,
            Holder::Action | Holder::Parameter(..) => true,
            Holder::Template(name) => (resolved.names.templates.get_mut(name))
                .is_some_and(|template| *template.tag.get_or_insert(tag) == tag),
            Holder::Symbol(symbol) => {
                let takes_it = can_take_type(&resolved.symbols, symbol)
                    && budget.spend_copy(file.text, tag, report);
                if takes_it {
                    resolved
                        .symbols
                        .set_type(symbol, resolved.tags.written_type(tag));
                }
                takes_it
            }
        };
        if takes_it {
            pending.extend(needs.remove(&holder).unwrap_or_default());
        }
    }
}

/// The tokens whose patterns or `%insert` mention `$$`.
fn assigned_tokens(resolved: &Resolved, mut binder: Binder) -> Vec<Symbol> {
    let mut assigned = Vec::new();
    for declaration in &resolved.file.declarations {
        let (name, actions) = match declaration {
            Declaration::Token(token) => {
                let actions = token.patterns.iter().filter_map(|it| it.action);
                (&token.symbol.name, actions.collect())
            }
            Declaration::Insert(name, value) => (name, vec![*value]),
            _ => continue,
        };
        for code in actions {
            if binder
                .bind(code, Site::Pattern)
                .values()
                .any(|it| it == Target::Own)
            {
                assigned.extend(resolved.names.get(name));
            }
        }
    }
    assigned
}

/// Whether `symbol` has no type yet, and is not a character literal, `error` or the end of input.
fn can_take_type(symbols: &Symbols, symbol: Symbol) -> bool {
    let is_punctuation = |id| id <= TokenId::ERROR || symbols.name(symbol).starts_with('\'');
    symbols.value_type(symbol).is_none() && !symbol.token().is_some_and(is_punctuation)
}

/// Records what the values in one definition need.
struct Walk<'a, 'f> {
    resolved: &'a Resolved<'f>,
    binder: Binder<'a>,
    definition: &'f Definition<'f>,
    needs: &'a mut Needs<'f>,
}

impl<'f> Walk<'_, 'f> {
    /// Returns the left side, unless it is at fault.
    fn definition(&mut self) -> Option<Holder<'f>> {
        let (resolved, definition) = (self.resolved, self.definition);
        let name = definition.name.text;
        let (lhs, declared) = match resolved.names.identifier(name) {
            Some(symbol) => {
                let declared = resolved.symbols.value_type(symbol);
                (Holder::Symbol(symbol), declared.and_then(|it| it.span()))
            }
            None => (
                Holder::Template(name),
                resolved.names.templates.get(name)?.tag,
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

    /// A rule or group that declares a type other than `()` always needs the value that it passes on.
    fn receiver_of_type(&self, tag: Span) -> Option<Holder<'f>> {
        (&self.resolved.file.text[tag.range()] != "()").then_some(Holder::Action)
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
            for target in self.binder.bind(action.code, Site::Rule(site)).values() {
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
        let is_own = self.resolved.names.templates.contains_key(name);
        let is_list = !is_own && ListKind::named(name).is_some();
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
            None => self.resolved.names.get(name).map(Holder::Symbol),
        }
    }

    fn need(&mut self, receiver: Option<Holder<'f>>, holder: Holder<'f>) {
        if let Some(receiver) = receiver {
            self.needs.entry(receiver).or_default().push(holder);
        }
    }
}
