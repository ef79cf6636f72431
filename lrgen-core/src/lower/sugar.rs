//! Gives each `x?`, `x*`, `x+`, built-in list and instance of a parameterised rule a nonterminal.
//!
//! Equal uses share one. An instance's type is known from its arguments, so its rules can wait in
//! a queue, and a rule that instantiates itself needs no recursion.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::rules::{Fate, keep, symbol_value};
use crate::diagnostic::{Code, Span};
use crate::grammar::{Computation, NonterminalId, Origin, Rule, Symbol, TokenId, Value, ValueType};
use crate::syntax::ast::{Alternative, Name, Repetition, Term, TermKind, Word};
use crate::syntax::limits::{self, MAX_INSTANCES, MAX_TYPE_BYTES};

/// Takes the place of a symbol whose fault is reported.
const STAND_IN: Symbol = Symbol::Token(TokenId::ERROR);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum BuiltIn {
    Separated,
    Separated1,
    Trailing,
}

impl BuiltIn {
    pub const ALL: [Self; 3] = [Self::Separated, Self::Separated1, Self::Trailing];

    pub fn name(self) -> &'static str {
        match self {
            Self::Separated => "separated",
            Self::Separated1 => "separated1",
            Self::Trailing => "trailing",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }
}

/// What makes two uses equal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key<'f> {
    Repeat(Symbol, Repetition),
    BuiltIn(BuiltIn, Symbol, Symbol),
    Instance(&'f str, Vec<Symbol>),
    Group {
        /// `None` stands for a mid-rule action.
        alternatives: Vec<Vec<Option<Symbol>>>,
        /// Its text and the arguments in force, if it holds more than symbols.
        source: Option<(&'f str, Vec<Symbol>)>,
        value_type: Option<String>,
    },
}

/// Sugar that is ambiguous if all of `parts` can be empty.
struct Repeated {
    whole: NonterminalId,
    parts: Vec<Symbol>,
    span: Span,
}

#[derive(Default)]
pub(super) struct Sugar<'f> {
    pub known: FxHashMap<Key<'f>, NonterminalId>,
    /// How many nonterminals want each name.
    spellings: FxHashMap<String, usize>,
    pub rules: Vec<Rule>,
    /// The instances that have no rules yet.
    queue: VecDeque<(NonterminalId, &'f str, Vec<Symbol>)>,
    instances: usize,
    repeated: Vec<Repeated>,
    /// The options and groups that are better written out where they are used.
    pub inlinable: FxHashSet<NonterminalId>,
}

impl<'f> Lowering<'f> {
    fn argument(&self, name: &Name) -> Option<Symbol> {
        let name = name.identifier()?;
        self.arguments.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    pub(super) fn is_parameter(&self, name: &Name) -> bool {
        self.argument(name).is_some()
    }

    pub(super) fn resolve(&self, name: &Name) -> Option<Symbol> {
        self.argument(name).or_else(|| self.names.get(name))
    }

    pub(super) fn term(&mut self, term: &'f Term, fate: Fate) -> Symbol {
        let fate_of_part = match fate {
            Fate::Dropped => Fate::Dropped,
            Fate::Read | Fate::PassedOn => Fate::Read,
        };
        let id = match &term.kind {
            TermKind::Symbol(name) => return self.resolve(name).unwrap_or(STAND_IN),
            TermKind::MidRule(_) => self.add_mid_rule_symbol(term.span),
            _ if self.is_over_limit => return STAND_IN,
            TermKind::Group(None, alternatives) if let Some(only) = lone_term(alternatives) => {
                return self.term(only, fate);
            }
            TermKind::Group(tag, alternatives) => self.group(*tag, alternatives, term.span, fate),
            TermKind::Repeat(inner, repetition) => {
                let item = self.term(inner, fate_of_part);
                self.repeat(item, *repetition, term.span)
            }
            TermKind::Call(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|it| self.term(it, fate_of_part))
                    .collect();
                return self
                    .call(*name, arguments, term.span)
                    .map_or(STAND_IN, Symbol::Nonterminal);
            }
        };
        Symbol::Nonterminal(id)
    }

    pub(super) fn add_sugar(
        &mut self,
        key: Key<'f>,
        mut name: String,
        origin: Origin,
        value_type: Option<ValueType>,
        span: Span,
    ) -> NonterminalId {
        const LONGEST_NAME: usize = 120;
        if name.len() > LONGEST_NAME {
            let head = name.floor_char_boundary(LONGEST_NAME / 2);
            let tail = name.ceil_char_boundary(name.len() - LONGEST_NAME / 3);
            name.replace_range(head..tail, "…");
        }
        let uses = self.sugar.spellings.entry(name.clone()).or_default();
        *uses += 1;
        if *uses > 1 {
            name = format!("{name}#{uses}");
        }
        let id = self.add_nonterminal(name, origin, span);
        self.grammar.nonterminals[id].value_type =
            value_type.filter(|it| self.admits_type(it, span));
        self.sugar.known.insert(key, id);
        id
    }

    fn admits_type(&mut self, value_type: &ValueType, span: Span) -> bool {
        let text = value_type.to_string();
        if text.len() > MAX_TYPE_BYTES
            || limits::too_deep_in_type(&text, Span::new(0, text.len())).is_some()
        {
            self.exceed(limits::type_too_large(span));
        }
        !self.is_over_limit
    }

    /// The type of `symbol`'s value, which is the unit type if it has none.
    pub(super) fn item_type(&self, symbol: Symbol) -> ValueType {
        let value_type = self.grammar.value_type(symbol).cloned();
        value_type.unwrap_or(ValueType::Tuple(Vec::new()))
    }

    fn add_sugar_rule(&mut self, lhs: NonterminalId, rhs: &[Symbol], value: Computation) {
        let span = self.grammar.nonterminals[lhs].span;
        let rule = self.plain_rule(lhs, rhs.to_vec(), value, span);
        self.sugar.rules.push(rule);
    }

    fn repeat(&mut self, item: Symbol, repetition: Repetition, span: Span) -> NonterminalId {
        let key = Key::Repeat(item, repetition);
        if let Some(&known) = self.sugar.known.get(&key) {
            return known;
        }
        let item_type = Box::new(self.item_type(item));
        let (mark, origin, value_type) = match repetition {
            Repetition::Optional => ('?', Origin::Optional, ValueType::Option(item_type)),
            Repetition::Any => ('*', Origin::List, ValueType::List(item_type)),
            Repetition::Many => ('+', Origin::List, ValueType::List(item_type)),
        };
        let name = format!("{}{mark}", self.grammar.name(item));
        let id = self.add_sugar(key, name, origin, Some(value_type), span);
        let first = || Some(Box::new(symbol_value(0)));
        match repetition {
            Repetition::Optional => {
                self.add_sugar_rule(id, &[], Computation::Option(None));
                self.add_sugar_rule(id, &[item], Computation::Option(first()));
                self.sugar.inlinable.insert(id);
            }
            Repetition::Any => self.add_sugar_rule(id, &[], Computation::List(None)),
            Repetition::Many => self.add_sugar_rule(id, &[item], Computation::List(first())),
        }
        if origin == Origin::List {
            self.add_sugar_rule(
                id,
                &[Symbol::Nonterminal(id), item],
                append(symbol_value(1)),
            );
        }
        self.sugar.repeated.push(Repeated {
            whole: id,
            parts: vec![item],
            span,
        });
        id
    }

    /// `None` if the call is at fault, which [`check_uses`](Self::check_uses) has reported.
    fn call(
        &mut self,
        name: Word<'f>,
        arguments: Vec<Symbol>,
        span: Span,
    ) -> Option<NonterminalId> {
        let Some(template) = self.names.templates.get(name.text) else {
            let (built_in, &[item, separator]) = (BuiltIn::named(name.text)?, &arguments[..])
            else {
                return None;
            };
            return Some(self.built_in(built_in, item, separator, span));
        };
        let (first, tag, is_inline) = (template.definitions[0], template.tag, template.is_inline);
        if first.parameters.len() != arguments.len() {
            return None;
        }
        let typed = template.definitions.iter().find(|it| it.value_type == tag);
        let parameters = &typed.unwrap_or(&first).parameters;
        let key = Key::Instance(name.text, arguments.clone());
        if let Some(&known) = self.sugar.known.get(&key) {
            return Some(known);
        }
        self.sugar.instances += 1;
        if self.sugar.instances > MAX_INSTANCES {
            self.exceed(limits::too_many_instances(name.text, span));
        }

        let outer = std::mem::replace(&mut self.arguments, pair(parameters, &arguments));
        let value_type = tag.map(|tag| self.written_type(tag));
        self.arguments = outer;
        let spelling = self.call_spelling(name.text, &arguments);
        let id = self.add_sugar(key, spelling, Origin::Instance, value_type, span);
        self.names.inline.extend(is_inline.then_some(id));
        self.sugar.queue.push_back((id, name.text, arguments));
        Some(id)
    }

    fn call_spelling(&self, name: &str, arguments: &[Symbol]) -> String {
        let arguments: Vec<_> = arguments.iter().map(|&it| self.grammar.name(it)).collect();
        format!("{name}({})", arguments.join(", "))
    }

    fn built_in(
        &mut self,
        kind: BuiltIn,
        item: Symbol,
        separator: Symbol,
        span: Span,
    ) -> NonterminalId {
        let key = Key::BuiltIn(kind, item, separator);
        if let Some(&known) = self.sugar.known.get(&key) {
            return known;
        }
        let name = self.call_spelling(kind.name(), &[item, separator]);
        let value_type = ValueType::List(Box::new(self.item_type(item)));
        let id = self.add_sugar(key, name, Origin::List, Some(value_type), span);
        // It comes before the list that it is made of, so that an error names what the user wrote.
        let parts = match kind {
            BuiltIn::Separated1 => vec![item, separator],
            BuiltIn::Separated | BuiltIn::Trailing => vec![item],
        };
        self.sugar.repeated.push(Repeated {
            whole: id,
            parts,
            span,
        });
        if kind == BuiltIn::Separated1 {
            self.add_separated_rules(id, item, separator);
            return id;
        }
        let items = self.built_in(BuiltIn::Separated1, item, separator, span);
        if self.grammar.nonterminals[items].span == span {
            self.grammar.nonterminals[items].implied_by = Some(id);
        }
        let items = Symbol::Nonterminal(items);
        self.add_sugar_rule(id, &[], Computation::List(None));
        self.add_sugar_rule(id, &[items], keep(Some(0), 1));
        if kind == BuiltIn::Trailing {
            self.add_sugar_rule(id, &[items, separator], keep(Some(0), 2));
        }
        id
    }

    /// `list: item | list separator item`.
    fn add_separated_rules(&mut self, list: NonterminalId, item: Symbol, separator: Symbol) {
        let first = Some(Box::new(symbol_value(0)));
        self.add_sugar_rule(list, &[item], Computation::List(first));
        let separator_then_item = Value {
            computation: Computation::Keep(Some(1), vec![symbol_value(1), symbol_value(2)]),
            covers: 1..3,
        };
        let longer = [Symbol::Nonterminal(list), separator, item];
        self.add_sugar_rule(list, &longer, append(separator_then_item));
    }

    /// Gives every instance its rules, and puts the rules of all sugar after those of the file.
    pub(super) fn expand_instances(&mut self) {
        while let Some((id, name, arguments)) = self.sugar.queue.pop_front()
            && !self.is_over_limit
        {
            for definition in self.names.templates[name].definitions.clone() {
                self.arguments = pair(&definition.parameters, &arguments);
                self.definition(id, definition);
            }
        }
        self.arguments.clear();

        for rule in self.sugar.rules.drain(..) {
            self.grammar.rules.push(rule);
        }
    }

    pub(super) fn refuse_empty_repetitions(&mut self) {
        if self.sugar.repeated.is_empty() || self.is_over_limit {
            return;
        }
        let nullable = self.grammar.nullable();
        let is_nullable =
            |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(id) if nullable[id]);
        let mut refused = FxHashSet::default();
        for Repeated { whole, parts, span } in &self.sugar.repeated {
            if !parts.iter().all(is_nullable) {
                continue;
            }
            refused.insert(Symbol::Nonterminal(*whole));
            if refused.contains(&parts[0]) {
                continue;
            }
            let (whole, item) = (
                &self.grammar.nonterminals[*whole],
                self.grammar.name(parts[0]),
            );
            let verb = if whole.origin == Origin::Optional {
                "makes optional"
            } else {
                "repeats"
            };
            let message = format!("`{}` {verb} something that can be empty", whole.name);
            let error = Code::EmptyRepetition
                .error(message)
                .label(*span, format!("`{item}` can match no text"))
                .note("empty input would then have more than one parse")
                .help(format!("make `{item}` take at least one token"));
            self.report.add(error);
        }
    }
}

/// The `x` of `( x )`.
fn lone_term<'f>(alternatives: &'f [Alternative]) -> Option<&'f Term<'f>> {
    match alternatives {
        [
            Alternative {
                elements,
                action: None,
                precedence: None,
                ..
            },
        ] if elements.len() == 1 => Some(&elements[0].term),
        _ => None,
    }
}

fn pair<'f>(parameters: &[Word<'f>], arguments: &[Symbol]) -> Vec<(&'f str, Symbol)> {
    let names = parameters.iter().map(|it| it.text);
    names.zip(arguments.iter().copied()).collect()
}

/// The list at position 0, with `item` at its end.
fn append(item: Value) -> Computation {
    Computation::Append(Box::new(symbol_value(0)), Box::new(item))
}
