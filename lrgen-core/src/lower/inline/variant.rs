//! The rules that one alternative becomes, built from left to right, each with its values.

use std::ops::Range;

use crate::diagnostic::Span;
use crate::grammar::{Computation, Rule, Symbol, TokenId, Value};
use crate::lower::expand::symbol_value;

/// The rules of an inlinable nonterminal, with its own parts written out.
#[derive(Clone, Default)]
pub(super) struct Expansion {
    pub rules: Vec<Rule>,
    pub depth: usize,
}

impl Expansion {
    /// Each of `prefixes` followed by each of these rules, which are written out at `span`.
    pub fn after(&self, prefixes: &[Variant], span: Span) -> Vec<Variant> {
        let longer = |prefix| {
            self.rules
                .iter()
                .map(move |it| Variant::with_rule(prefix, it, span))
        };
        prefixes.iter().flat_map(longer).collect()
    }

    /// How many symbols [`after`](Self::after) would copy.
    pub fn cost_after(&self, prefixes: &[Variant]) -> usize {
        let length = |prefix: &Variant| 1 + prefix.values.len().max(prefix.rhs.len());
        let before: usize = prefixes.iter().map(length).sum();
        let added: usize = self.rules.iter().map(|it| 1 + size(&it.value)).sum();
        let copies = before.saturating_mul(self.rules.len());
        copies.saturating_add(added.saturating_mul(prefixes.len()))
    }
}

/// One choice of an alternative for each inlined symbol of a prefix of a rule.
#[derive(Clone, Default)]
pub(super) struct Variant {
    pub rhs: Vec<Symbol>,
    pub spans: Vec<Span>,
    /// The value of each position of the original.
    pub values: Vec<Value>,
    /// The last `%prec` of the chosen alternatives.
    pub precedence: Option<(Option<TokenId>, Span)>,
}

impl Variant {
    pub fn push_symbol(&mut self, symbol: Symbol, span: Span) {
        self.values.push(symbol_value(self.rhs.len()));
        self.rhs.push(symbol);
        self.spans.push(span);
    }

    fn with_rule(&self, rule: &Rule, span: Span) -> Self {
        let (mut variant, offset) = (self.clone(), self.rhs.len());
        let moved = |at| symbol_value(at + offset);
        variant
            .values
            .push(rewrite(&rule.value, &moved, &|at| at + offset));
        variant.rhs.extend(&rule.rhs);
        variant.spans.resize(variant.rhs.len(), span);
        let own = rule.prec_span.map(|span| (rule.precedence_token, span));
        variant.precedence = own.or(self.precedence);
        variant
    }

    /// `value`, which reads the original's positions, in terms of this variant's.
    pub fn translate(&self, value: &Value) -> Value {
        let start = |at| {
            self.values
                .get(at)
                .map_or(self.rhs.len(), |it: &Value| it.covers.start)
        };
        rewrite(value, &|at| self.values[at].clone(), &start)
    }
}

/// Replaces each symbol of `value`, and moves each boundary between positions.
fn rewrite(
    value: &Value,
    symbol: &dyn Fn(usize) -> Value,
    boundary: &dyn Fn(usize) -> usize,
) -> Value {
    let one = |value: &Value| rewrite(value, symbol, boundary);
    let boxed = |value: &Value| Box::new(one(value));
    let all = |values: &[Value]| values.iter().map(one).collect();
    let computation = match &value.computation {
        Computation::Symbol(position) => return symbol(*position),
        Computation::Action(action, values) => Computation::Action(*action, all(values)),
        Computation::Keep(kept, values) => Computation::Keep(*kept, all(values)),
        Computation::Tuple(values) => Computation::Tuple(all(values)),
        Computation::Node(how, values) => Computation::Node(how.clone(), all(values)),
        Computation::Option(value) => Computation::Option(value.as_deref().map(boxed)),
        Computation::List(value) => Computation::List(value.as_deref().map(boxed)),
        Computation::Append(list, item) => Computation::Append(boxed(list), boxed(item)),
    };
    let Range { start, end } = value.covers;
    Value {
        computation,
        covers: boundary(start)..boundary(end),
    }
}

/// How many steps a value has.
fn size(value: &Value) -> usize {
    1 + match &value.computation {
        Computation::Symbol(_) => 0,
        Computation::Action(_, values)
        | Computation::Keep(_, values)
        | Computation::Node(_, values)
        | Computation::Tuple(values) => values.iter().map(size).sum(),
        Computation::Option(value) | Computation::List(value) => value.as_deref().map_or(0, size),
        Computation::Append(list, item) => size(list) + size(item),
    }
}
