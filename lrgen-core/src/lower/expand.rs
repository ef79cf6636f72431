//! Expands [`Ebnf`] into plain rules. Every definition becomes one nonterminal, with these rules:
//!
//! ```text
//! x?                %empty | x
//! x*                %empty | x* x
//! x+                x | x+ x
//! separated1(x, s)  x | separated1(x, s) s x
//! separated(x, s)   %empty | separated1(x, s)
//! trailing(x, s)    %empty | separated1(x, s) | separated1(x, s) s
//! ```
//!
//! Lists recurse on the left, so that the parser's stack does not grow with their length.

use rustc_hash::FxHashMap;

use crate::diagnostic::Span;
use crate::ebnf::{self, Alternative, Definition, Ebnf, Form, RuleSource, Yield};
use crate::grammar::{
    Action, ActionId, Computation, DefinitionId, Grammar, Lexicon, ListKind, Nonterminal,
    NonterminalId, Origin, Rule, Settings, Start, Symbol, Token, TokenId, TypedTree, Value,
};
use crate::index::{Id, IndexVec};

/// The parts of a grammar that do not depend on how its rules are written. They move into the
/// [`Grammar`] as they are.
pub(super) struct Shared {
    pub tokens: IndexVec<TokenId, Token>,
    pub actions: IndexVec<ActionId, Action>,
    pub typed_tree: TypedTree,
    pub lexicon: Option<Lexicon>,
    pub settings: Settings,
}

pub(super) fn expand(ebnf: &Ebnf, shared: Shared) -> Grammar {
    let mut nonterminals = IndexVec::new();
    nonterminals.push(Nonterminal::new(
        "$accept".to_owned(),
        Origin::Accept,
        Span::default(),
    ));
    let descriptions = shared.settings.descriptions.iter();
    let descriptions = FxHashMap::from_iter(descriptions.map(|(name, text)| (name.as_str(), text)));
    for (id, definition) in ebnf.definitions.entries() {
        // Each instance of a rule with parameters has the rule's description.
        let instance = definition
            .name
            .split_once('(')
            .filter(|it| it.1.ends_with(')'));
        let rule = instance.map_or(definition.name.as_str(), |it| it.0);
        nonterminals.push(Nonterminal {
            description: descriptions.get(rule).map(|&text| text.clone()),
            value_type: definition.value_type.clone(),
            definition: Some(id),
            ..Nonterminal::new(definition.name.clone(), origin(definition), definition.span)
        });
    }
    let mut expander = Expander {
        ebnf,
        grammar: Grammar {
            tokens: shared.tokens,
            nonterminals,
            rules: IndexVec::new(),
            starts: IndexVec::new(),
            actions: shared.actions,
            typed_tree: shared.typed_tree,
            lexicon: shared.lexicon,
            settings: shared.settings,
        },
        non_empty_lists: FxHashMap::default(),
    };
    // Only the first start rule comes before the file's rules, so that these are numbered from 1.
    let (first, others) = ebnf.starts.split_at(ebnf.starts.len().min(1));
    first.iter().for_each(|&start| expander.start(start));
    for &source in &ebnf.rule_order {
        match source {
            RuleSource::Alternative(id) => expander.alternative(&ebnf.alternatives[id]),
            RuleSource::Operator(id) => expander.operator(id),
        }
    }
    others.iter().for_each(|&start| expander.start(start));
    expander.grammar
}

/// The nonterminal that a definition becomes: `$accept` is put before them all. Inlining renumbers
/// them later.
pub(super) fn nonterminal_of(id: DefinitionId) -> NonterminalId {
    NonterminalId::new(id.index() + 1)
}

fn symbol_of(symbol: ebnf::Symbol) -> Symbol {
    match symbol {
        ebnf::Symbol::Token(id) => Symbol::Token(id),
        ebnf::Symbol::Nonterminal(id) => Symbol::Nonterminal(nonterminal_of(id)),
    }
}

fn origin(definition: &Definition) -> Origin {
    match definition.form {
        Form::Rule => Origin::Written,
        Form::Instance { .. } | Form::Undefined => Origin::Instance,
        Form::Group => Origin::Group,
        Form::Optional(_) => Origin::Optional,
        Form::ZeroOrMore(_) | Form::OneOrMore(_) | Form::Separated { .. } => Origin::List,
        Form::MidRule => Origin::MidRule,
    }
}

struct Expander<'a> {
    ebnf: &'a Ebnf,
    grammar: Grammar,
    /// The `separated1` of each item and separator. It is expanded before the lists that use it.
    non_empty_lists: FxHashMap<(Symbol, Symbol), NonterminalId>,
}

impl Expander<'_> {
    fn start(&mut self, (id, span): (DefinitionId, Span)) {
        let has_value = self.ebnf.definitions[id].value_type.is_some();
        let (symbol, value) = (nonterminal_of(id), keep(has_value.then_some(0), 1));
        let rhs = vec![Symbol::Nonterminal(symbol)];
        let rule = plain_rule(self.ebnf, NonterminalId::ACCEPT, rhs, value, span);
        let rule = self.grammar.rules.push(rule);
        self.grammar.starts.push(Start { symbol, rule });
    }

    fn alternative(&mut self, alternative: &Alternative) {
        let count = alternative.elements.len();
        let (mut rhs, mut spans) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for element in &alternative.elements {
            let symbol = symbol_of(element.symbol);
            if let (Some(action), Symbol::Nonterminal(lhs)) = (element.action, symbol) {
                let value = Computation::Action(action, symbol_values(rhs.len()));
                let mut rule = plain_rule(self.ebnf, lhs, Vec::new(), value, element.span);
                rule.context.clone_from(&rhs);
                self.grammar.rules.push(rule);
            }
            rhs.push(symbol);
            spans.push(element.span);
        }
        let value = match &alternative.value {
            Yield::Nothing => keep(None, count),
            Yield::Element(position) => keep(Some(*position), count),
            Yield::Tuple(positions) => tuple(positions, count),
            Yield::Action(action) => Computation::Action(*action, symbol_values(count)),
            Yield::Node(how) => Computation::Node(how.clone(), symbol_values(count)),
        };
        let lhs = nonterminal_of(alternative.owner);
        let mut rule = placed_rule(self.ebnf, lhs, (rhs, spans), value, alternative.span);
        if let Some((token, clause)) = alternative.precedence {
            (rule.precedence_token, rule.prec_span) = (Some(token), Some(clause));
        }
        self.grammar.rules.push(rule);
    }

    fn operator(&mut self, id: DefinitionId) {
        let lhs = nonterminal_of(id);
        let (list, first) = (Symbol::Nonterminal(lhs), || Some(Box::new(symbol_value(0))));
        match self.ebnf.definitions[id].form {
            Form::Optional(item) => {
                self.add(lhs, &[], Computation::Option(None));
                self.add(lhs, &[symbol_of(item)], Computation::Option(first()));
            }
            Form::ZeroOrMore(item) => {
                self.add(lhs, &[], Computation::List(None));
                self.add(lhs, &[list, symbol_of(item)], append(symbol_value(1)));
            }
            Form::OneOrMore(item) => {
                self.add(lhs, &[symbol_of(item)], Computation::List(first()));
                self.add(lhs, &[list, symbol_of(item)], append(symbol_value(1)));
            }
            Form::Separated {
                kind,
                item,
                separator,
            } => self.separated_list(lhs, kind, symbol_of(item), symbol_of(separator)),
            // These have no rules but those of their alternatives.
            Form::Rule | Form::Instance { .. } | Form::Group | Form::MidRule | Form::Undefined => {}
        }
    }

    fn separated_list(
        &mut self,
        lhs: NonterminalId,
        kind: ListKind,
        item: Symbol,
        separator: Symbol,
    ) {
        self.grammar.nonterminals[lhs].list_kind = Some(kind);
        if kind == ListKind::Separated1 {
            self.non_empty_lists.insert((item, separator), lhs);
            let first = Computation::List(Some(Box::new(symbol_value(0))));
            self.add(lhs, &[item], first);
            let separator_then_item = Value {
                computation: Computation::Keep(Some(1), vec![symbol_value(1), symbol_value(2)]),
                covers: 1..3,
            };
            let longer = [Symbol::Nonterminal(lhs), separator, item];
            return self.add(lhs, &longer, append(separator_then_item));
        }
        let items = self.non_empty_lists[&(item, separator)];
        let nonterminals = &mut self.grammar.nonterminals;
        // Its first use is this list, so the user has not written it before.
        if nonterminals[items].span == nonterminals[lhs].span {
            nonterminals[items].implied_by = Some(lhs);
        }
        let items = Symbol::Nonterminal(items);
        self.add(lhs, &[], Computation::List(None));
        self.add(lhs, &[items], keep(Some(0), 1));
        if kind == ListKind::Trailing {
            self.add(lhs, &[items, separator], keep(Some(0), 2));
        }
    }

    /// Adds a rule of an option or a list.
    fn add(&mut self, lhs: NonterminalId, rhs: &[Symbol], value: Computation) {
        let span = self.grammar.nonterminals[lhs].span;
        let rule = plain_rule(self.ebnf, lhs, rhs.to_vec(), value, span);
        self.grammar.rules.push(rule);
    }
}

/// A rule with no `%prec`, all of which is written at `span`.
fn plain_rule(
    ebnf: &Ebnf,
    lhs: NonterminalId,
    rhs: Vec<Symbol>,
    computation: Computation,
    span: Span,
) -> Rule {
    let spans = vec![span; rhs.len()];
    placed_rule(ebnf, lhs, (rhs, spans), computation, span)
}

/// A rule with no `%prec`, whose symbols each have a place of their own.
pub(super) fn placed_rule(
    ebnf: &Ebnf,
    lhs: NonterminalId,
    (rhs, rhs_spans): (Vec<Symbol>, Vec<Span>),
    computation: Computation,
    span: Span,
) -> Rule {
    let last_token = rhs.iter().rev().find_map(|symbol| symbol.token());
    Rule {
        lhs,
        rhs_spans,
        precedence_token: last_token.filter(|_| ebnf.has_default_precedence),
        prec_span: None,
        context: Vec::new(),
        value: Value {
            computation,
            covers: 0..rhs.len(),
        },
        rhs,
        as_written: None,
        useless: false,
        span,
    }
}

/// The value of the symbol at `position`.
pub(super) fn symbol_value(position: usize) -> Value {
    Value {
        computation: Computation::Symbol(position),
        covers: position..position + 1,
    }
}

/// The values of the first `count` symbols.
fn symbol_values(count: usize) -> Vec<Value> {
    (0..count).map(symbol_value).collect()
}

/// Computes all `count` symbols and keeps one, or none.
fn keep(kept: Option<usize>, count: usize) -> Computation {
    Computation::Keep(kept, symbol_values(count))
}

/// Computes all `count` symbols, and makes a tuple of those at `positions`.
fn tuple(positions: &[usize], count: usize) -> Computation {
    // A symbol with no value is still computed, since inlining may put an action in its place.
    let others = (0..count).filter(|position| positions.binary_search(position).is_err());
    let mut values: Vec<_> = others.map(symbol_value).collect();
    values.push(Value {
        computation: Computation::Tuple(positions.iter().copied().map(symbol_value).collect()),
        covers: 0..count,
    });
    Computation::Keep(Some(values.len() - 1), values)
}

/// The list at position 0, with `item` at its end.
fn append(item: Value) -> Computation {
    Computation::Append(Box::new(symbol_value(0)), Box::new(item))
}
