//! Gives `( a b | c )` a nonterminal, and works out its type.

use super::Lowering;
use super::rules::{BoundAction, Draft, Fate, keep, symbol_value};
use super::sugar::Key;
use super::types::same_type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::grammar::{
    Computation, NonterminalId, Origin, ReferenceKind, Symbol, Target, Value, ValueType,
};
use crate::syntax::ast::{Alternative, TermKind};
use crate::wording;

/// What an alternative of a group gives.
enum Yield {
    Nothing,
    Value(ValueType),
    /// An action computes a value, of whatever type the group has.
    Unknown,
}

impl<'f> Lowering<'f> {
    pub(super) fn group(
        &mut self,
        tag: Option<Span>,
        alternatives: &'f [Alternative],
        span: Span,
        fate: Fate,
    ) -> NonterminalId {
        let fate_of_parts = match (fate, tag) {
            (Fate::Dropped, None) => Fate::Dropped,
            _ => Fate::Read,
        };
        let drafts: Vec<_> = alternatives
            .iter()
            .map(|it| self.draft(it, None, &|_| fate_of_parts))
            .collect();
        let value_type = self.group_type(tag, &drafts, fate);
        let has_code = alternatives.iter().any(holds_code);
        let is_plain = !has_code && alternatives.iter().all(|it| it.precedence.is_none());
        let arguments = || self.arguments.iter().map(|it| it.1).collect();
        let key = Key::Group {
            alternatives: drafts
                .iter()
                .map(|it| self.without_mid_rules(&it.rhs))
                .collect(),
            source: (!is_plain).then(|| (&self.file.text[span.range()], arguments())),
            value_type: value_type.as_ref().map(ValueType::to_string),
        };
        if let Some(&known) = self.sugar.known.get(&key) {
            return known;
        }
        let spellings: Vec<_> = drafts
            .iter()
            .map(|it| wording::alternative(&self.grammar, &it.rhs))
            .collect();
        let name = format!("({})", spellings.join(" | "));
        let has_value = value_type.is_some();
        let id = self.add_sugar(key, name, Origin::Group, value_type, span);
        // Written out, its actions would run later than where they stand.
        self.sugar.inlinable.extend((!has_code).then_some(id));
        for draft in drafts {
            let valued = self
                .valued_positions(&draft.rhs)
                .filter(|_| has_value)
                .collect();
            let count = draft.rhs.len();
            self.finish(id, draft, || gather(valued, count));
        }
        id
    }

    fn without_mid_rules(&self, rhs: &[Symbol]) -> Vec<Option<Symbol>> {
        let is_mid_rule = |id| self.grammar.nonterminals[id].origin == Origin::MidRule;
        let kept = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(id) if is_mid_rule(id) => None,
            _ => Some(symbol),
        };
        rhs.iter().map(kept).collect()
    }

    fn valued_positions(&self, rhs: &[Symbol]) -> impl Iterator<Item = usize> {
        (0..rhs.len()).filter(|&position| self.grammar.value_type(rhs[position]).is_some())
    }

    fn group_type(&mut self, tag: Option<Span>, drafts: &[Draft], fate: Fate) -> Option<ValueType> {
        let declared = tag.map(|tag| self.written_type(tag));
        if declared.as_ref().is_some_and(|it| it.to_string() == "()") {
            return None;
        }
        let yields: Vec<_> = drafts.iter().map(|it| self.yield_of(it)).collect();
        let places = drafts.iter().map(|it| it.syntax.span);
        let mut claims: Vec<_> = tag.zip(declared.as_ref().map(Some)).into_iter().collect();
        claims.extend(places.zip(&yields).filter_map(|(place, it)| match it {
            Yield::Nothing => Some((place, None)),
            Yield::Value(value_type) => Some((place, Some(value_type))),
            Yield::Unknown => None,
        }));
        let Some(&first) = claims.first() else {
            return self.presumed_type(drafts, fate);
        };
        if disagreement(&claims).is_none() {
            return first.1.cloned();
        }
        // Where nothing reads the value, an alternative may lack one.
        if fate == Fate::Dropped && tag.is_none() {
            claims.retain(|(_, value_type)| value_type.and_then(ValueType::span).is_some());
        }
        if let Some(pair) = disagreement(&claims) {
            self.report.add(different_types(pair));
        }
        None
    }

    fn yield_of(&self, draft: &Draft) -> Yield {
        let Some(action) = &draft.action else {
            let valued = self.valued_positions(&draft.rhs);
            let mut types: Vec<_> = valued.map(|it| self.item_type(draft.rhs[it])).collect();
            return match types.len() {
                0 => Yield::Nothing,
                1 => Yield::Value(types.remove(0)),
                _ => Yield::Value(ValueType::Tuple(types)),
            };
        };
        let bindings = &action.bindings;
        if let Some(&(_, tag)) = bindings.tags.iter().find(|it| it.0 == Target::Own) {
            return Yield::Value(self.written_type(tag));
        }
        let code = self.file.text[action.code.range()].trim();
        let mut values = bindings
            .references
            .iter()
            .filter(|it| it.kind == ReferenceKind::Value);
        let is_one_reference = values.clone().any(|it| it.span.range().len() == code.len());
        let assigns = values.any(|it| it.target == Target::Own);
        match self.first_read_type(action, &draft.rhs) {
            Some(value_type) if is_one_reference => Yield::Value(value_type),
            _ if !assigns && (code.is_empty() || code.ends_with(';')) => Yield::Nothing,
            _ => Yield::Unknown,
        }
    }

    fn first_read_type(&self, action: &BoundAction, rhs: &[Symbol]) -> Option<ValueType> {
        action
            .bindings
            .references
            .iter()
            .find_map(|it| match (it.kind, it.target) {
                (ReferenceKind::Value, Target::Operand(index)) => {
                    self.grammar.value_type(rhs[index]).cloned()
                }
                _ => None,
            })
    }

    /// The type of a group whose alternatives are all actions. If it is wrong, rustc says so.
    fn presumed_type(&self, drafts: &[Draft], fate: Fate) -> Option<ValueType> {
        let enclosing = || self.grammar.nonterminals[self.enclosing].value_type.clone();
        let first_read = |draft: &Draft| self.first_read_type(draft.action.as_ref()?, &draft.rhs);
        match fate {
            Fate::Dropped => None,
            Fate::Read => (drafts.iter().find_map(first_read))
                .or_else(enclosing)
                .or_else(|| Some(self.written_type(self.default_type?))),
            Fate::PassedOn => enclosing(),
        }
    }
}

fn holds_code(alternative: &Alternative) -> bool {
    let mut terms = alternative.elements.iter().map(|it| &it.term.kind);
    alternative.action.is_some() || terms.any(|it| matches!(it, TermKind::MidRule(_)))
}

/// The values at `valued`: nothing, the only one, or a tuple.
fn gather(valued: Vec<usize>, count: usize) -> Computation {
    if valued.len() < 2 {
        return keep(valued.first().copied(), count);
    }
    let tuple = Computation::Tuple(valued.iter().copied().map(symbol_value).collect());
    // A symbol with no value is still computed, since inlining may put an action in its place.
    let others = (0..count).filter(|position| valued.binary_search(position).is_err());
    let mut values: Vec<_> = others.map(symbol_value).collect();
    values.push(Value {
        computation: tuple,
        covers: 0..count,
    });
    Computation::Keep(Some(values.len() - 1), values)
}

/// A place that gives the group a type, or none.
type Claim<'a> = (Span, Option<&'a ValueType>);

fn disagreement<'a>(claims: &[Claim<'a>]) -> Option<[Claim<'a>; 2]> {
    let (&first, others) = claims.split_first()?;
    let differs = |other: &&Claim| match (first.1, other.1) {
        (Some(a), Some(b)) => !same_type(a, b),
        (a, b) => a.is_some() != b.is_some(),
    };
    others.iter().find(differs).map(|&other| [first, other])
}

fn different_types([first, other]: [Claim; 2]) -> Diagnostic {
    let describe = |value_type: Option<&ValueType>| match value_type {
        Some(value_type) => format!("this is `{value_type}`"),
        None => "this has no value".to_owned(),
    };
    Code::GroupTypes
        .error("the alternatives of this group have different types")
        .label(other.0, describe(other.1))
        .label(first.0, describe(first.1))
        .help("give them actions that make one type, and name it: `<T>( a { … } | b { … } )`")
        .help("if no value is wanted, write `<()>( a | b )`")
}
