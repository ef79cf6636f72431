//! Gives each option, list, group and instance of a parameterised rule a definition.
//!
//! Equal uses share one. An instance's type is known from its arguments, so its alternatives can
//! wait in a queue, and a rule that instantiates itself needs no recursion.

use super::builder::{Builder, Key};
use super::draft::{Draft, Usage};
use super::group_type::Inference;
use crate::diagnostic::Span;
use crate::ebnf::{Form, RuleSource, Symbol, Yield};
use crate::grammar::{DefinitionId, ListKind, TokenId, ValueType};
use crate::lower::scope::{Scope, pair};
use crate::syntax::ast::{Alternative, Repetition, Term, TermKind};
use crate::syntax::host_code::defines_static;
use crate::syntax::limits::{self, MAX_INSTANCES};

/// Takes the place of a symbol whose fault is reported.
const STAND_IN: Symbol = Symbol::Token(TokenId::ERROR);

impl<'f> Builder<'_, 'f> {
    /// The symbol for a term that is written somewhere in the rule of `enclosing`.
    pub(super) fn term(
        &mut self,
        scope: Scope<'_, 'f>,
        enclosing: DefinitionId,
        term: &'f Term,
        usage: Usage,
    ) -> Symbol {
        let usage_of_part = match usage {
            Usage::Dropped => Usage::Dropped,
            Usage::Read | Usage::PassedOn { .. } => Usage::Read,
        };
        let usage_of_item = match usage {
            Usage::PassedOn { wrappers } => Usage::PassedOn {
                wrappers: wrappers + 1,
            },
            other => other,
        };
        let id = match &term.kind {
            TermKind::Symbol(name) => return scope.symbol(name).unwrap_or(STAND_IN),
            TermKind::MidRule(_) => self.define_mid_rule(term.span),
            _ if self.budget.is_exceeded() => return STAND_IN,
            TermKind::Group(tag, alternatives) => match (tag, lone_term(alternatives)) {
                (None, Some(only)) => return self.term(scope, enclosing, only, usage),
                _ => self.group(scope, enclosing, *tag, alternatives, term.span, usage),
            },
            TermKind::Repeat(inner, repetition) => {
                let item = self.term(scope, enclosing, inner, usage_of_item);
                self.repetition(item, *repetition, term.span)
            }
            TermKind::Call(name, arguments) => {
                let is_list = !scope.names.templates.contains_key(name.text);
                let symbol = |(position, argument)| match position {
                    0 if is_list => self.term(scope, enclosing, argument, usage_of_item),
                    _ => self.term(scope, enclosing, argument, usage_of_part),
                };
                let arguments = arguments.iter().enumerate().map(symbol).collect();
                let id = self.call(scope, name.text, arguments, term.span);
                return id.map_or(STAND_IN, Symbol::Nonterminal);
            }
        };
        Symbol::Nonterminal(id)
    }

    fn repetition(&mut self, item: Symbol, repetition: Repetition, span: Span) -> DefinitionId {
        let (mark, form, wrap): (_, _, fn(_) -> _) = match repetition {
            Repetition::Optional => ('?', Form::Optional(item), ValueType::Option),
            Repetition::Any => ('*', Form::ZeroOrMore(item), ValueType::List),
            Repetition::Many => ('+', Form::OneOrMore(item), ValueType::List),
        };
        let key = Key::Form(form);
        if let Some(&known) = self.unnamed.by_key.get(&key) {
            return known;
        }
        let spelling = format!("{}{mark}", self.symbols.name(item));
        let value_type = wrap(Box::new(self.symbols.type_or_unit(item)));
        let id = self.define_sugar(key, spelling, Some(value_type), span);
        self.rules.implied.push(RuleSource::Operator(id));
        id
    }

    /// `None` if the call is at fault, which resolving has reported.
    fn call(
        &mut self,
        scope: Scope<'_, 'f>,
        name: &'f str,
        arguments: Vec<Symbol>,
        span: Span,
    ) -> Option<DefinitionId> {
        let Some(template) = scope.names.templates.get(name) else {
            let (kind, &[item, separator]) = (ListKind::named(name)?, &arguments[..]) else {
                return None;
            };
            return Some(self.separated_list(kind, item, separator, span));
        };
        let (first, tag) = (template.definitions[0], template.tag);
        if first.parameters.len() != arguments.len() {
            return None;
        }
        let key = Key::Form(Form::Instance {
            template: name.to_owned(),
            arguments: arguments.clone(),
        });
        if let Some(&known) = self.unnamed.by_key.get(&key) {
            return Some(known);
        }
        self.unnamed.instance_count += 1;
        if self.unnamed.instance_count > MAX_INSTANCES {
            let error = limits::too_many_instances(name, span);
            self.budget.exceed(error, self.report);
        }

        // The type uses the parameter names of the definition that declares it.
        let typed = template.definitions.iter().find(|it| it.value_type == tag);
        let paired = pair(&typed.unwrap_or(&first).parameters, &arguments);
        let value_type = tag.map(|tag| scope.tags.instance_type(tag, &paired, self.symbols));
        let spelling = self.call_spelling(name, &arguments);
        let id = self.define_sugar(key, spelling, value_type, span);
        self.symbols.definitions[id].is_inline = template.is_inline;
        self.unnamed.unfilled.push_back((id, name, arguments));
        Some(id)
    }

    fn call_spelling(&self, name: &str, arguments: &[Symbol]) -> String {
        let arguments: Vec<_> = arguments.iter().map(|&it| self.symbols.name(it)).collect();
        format!("{name}({})", arguments.join(", "))
    }

    fn separated_list(
        &mut self,
        kind: ListKind,
        item: Symbol,
        separator: Symbol,
        span: Span,
    ) -> DefinitionId {
        let key = Key::Form(Form::Separated {
            kind,
            item,
            separator,
        });
        if let Some(&known) = self.unnamed.by_key.get(&key) {
            return known;
        }
        let spelling = self.call_spelling(kind.name(), &[item, separator]);
        let value_type = ValueType::List(Box::new(self.symbols.type_or_unit(item)));
        let id = self.define_sugar(key, spelling, Some(value_type), span);
        if kind != ListKind::Separated1 {
            self.separated_list(ListKind::Separated1, item, separator, span);
        }
        self.rules.implied.push(RuleSource::Operator(id));
        id
    }

    fn group(
        &mut self,
        scope: Scope<'_, 'f>,
        enclosing: DefinitionId,
        tag: Option<Span>,
        alternatives: &'f [Alternative],
        span: Span,
        usage: Usage,
    ) -> DefinitionId {
        let usage_of_parts = match (usage, tag) {
            (Usage::Dropped, None) => Usage::Dropped,
            _ => Usage::Read,
        };
        let draft = |it| self.draft(scope, enclosing, it, None, &|_| usage_of_parts);
        let drafts: Vec<_> = alternatives.iter().map(draft).collect();
        let inference = Inference {
            scope,
            symbols: self.symbols,
            enclosing,
        };
        let value_type = inference.group_type(tag, &drafts, usage, self.report);
        let key = self.group_key(scope, &drafts, value_type.as_ref(), span);
        if let Some(&known) = self.unnamed.by_key.get(&key) {
            return known;
        }
        let spell = |draft: &Draft| match draft.rhs.is_empty() {
            true => "%empty".to_owned(),
            false => self.symbols.spell(&draft.rhs),
        };
        let spelling = format!("({})", Vec::from_iter(drafts.iter().map(spell)).join(" | "));
        let has_value = value_type.is_some();
        let id = self.define_sugar(key, spelling, value_type, span);
        for draft in drafts {
            let typed = self.symbols.typed_positions(&draft.rhs);
            let value = match typed[..] {
                [only] if has_value => Yield::Element(only),
                [_, _, ..] if has_value => Yield::Tuple(typed),
                _ => Yield::Nothing,
            };
            self.finish(scope, id, draft, value);
        }
        id
    }

    fn group_key(
        &self,
        scope: Scope<'_, 'f>,
        drafts: &[Draft],
        value_type: Option<&ValueType>,
        span: Span,
    ) -> Key<'f> {
        // Each mid-rule action has a symbol of its own, which would make equal groups differ.
        let shared = |&symbol: &Symbol| (!self.symbols.is_mid_rule(symbol)).then_some(symbol);
        let row = |draft: &Draft| draft.rhs.iter().map(shared).collect();
        let is_plain = |it: &Draft| {
            it.action.is_none() && it.mid_rules.is_empty() && it.syntax.precedence.is_none()
        };
        let has_static = |it: &Draft| {
            (it.mid_rules.iter().chain(&it.action))
                .any(|it| defines_static(scope.file.text, it.code))
        };
        let source = || {
            let lines = scope.file.text[span.range()].lines().collect();
            (lines, scope.arguments.iter().map(|it| it.1).collect())
        };
        Key::Group {
            alternatives: drafts.iter().map(row).collect(),
            source: (!drafts.iter().all(is_plain)).then(source),
            value_type: value_type.map(ValueType::to_string),
            place: drafts.iter().any(has_static).then_some(span.start),
        }
    }
}

/// The `x` of `( x )`.
fn lone_term<'f>(alternatives: &'f [Alternative]) -> Option<&'f Term<'f>> {
    let [only] = alternatives else {
        return None;
    };
    match (&only.elements[..], only.action, &only.precedence) {
        ([element], None, None) => Some(&element.term),
        _ => None,
    }
}
