//! Works out the type of `( a b | c )`: its tag, or else the type that its alternatives agree on.
//! An alternative without an action gives the value of its one typed symbol, or a tuple of several.

use super::draft::{BoundAction, Draft, Usage};
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::ebnf::Symbol;
use crate::grammar::{DefinitionId, ReferenceKind, Target, UserCode, ValueType};
use crate::lower::scope::Scope;
use crate::lower::symbols::Symbols;
use crate::lower::tags::same_type;

/// What an alternative of a group gives.
enum Given {
    Nothing,
    Value(ValueType),
    /// An action computes a value, of whatever type the group has.
    Unknown,
}

pub(super) struct Inference<'a> {
    pub scope: Scope<'a, 'a>,
    pub symbols: &'a Symbols,
    /// The rule in which the group is written.
    pub enclosing: DefinitionId,
}

impl Inference<'_> {
    /// `None` if the group has no value.
    pub fn group_type(
        &self,
        tag: Option<Span>,
        drafts: &[Draft],
        usage: Usage,
        report: &mut Report,
    ) -> Option<ValueType> {
        let declared = tag.map(|tag| self.written_type(tag));
        if declared.as_ref().is_some_and(|it| it.to_string() == "()") {
            return None;
        }
        let given: Vec<_> = drafts.iter().map(|it| self.given_by(it)).collect();
        let places = drafts.iter().map(|it| it.syntax.span);
        let mut claims: Vec<_> = tag.zip(declared.as_ref().map(Some)).into_iter().collect();
        claims.extend(places.zip(&given).filter_map(|(place, it)| match it {
            Given::Nothing => Some((place, None)),
            Given::Value(value_type) => Some((place, Some(value_type))),
            Given::Unknown => None,
        }));
        let Some(&first) = claims.first() else {
            return self.presumed_type(drafts, usage);
        };
        if disagreement(&claims).is_none() {
            return first.1.cloned();
        }
        // Where nothing reads the value, an alternative may lack one.
        if usage == Usage::Dropped && tag.is_none() {
            claims.retain(|(_, value_type)| value_type.and_then(ValueType::span).is_some());
        }
        if let Some(pair) = disagreement(&claims) {
            report.add(different_types(pair));
        }
        None
    }

    fn written_type(&self, tag: Span) -> ValueType {
        self.scope.written_type(tag, self.symbols)
    }

    fn given_by(&self, draft: &Draft) -> Given {
        let Some(action) = &draft.action else {
            let valued = self.symbols.typed_positions(&draft.rhs).into_iter();
            let mut types: Vec<_> = valued
                .map(|it| self.symbols.type_or_unit(draft.rhs[it]))
                .collect();
            return match types.len() {
                0 => Given::Nothing,
                1 => Given::Value(types.remove(0)),
                _ => Given::Value(ValueType::Tuple(types)),
            };
        };
        let bindings = &action.bindings;
        if let Some(&(_, tag)) = bindings.tags.iter().find(|it| it.0 == Target::Own) {
            return Given::Value(self.written_type(tag));
        }
        let code = self.scope.file.text[action.code.range()].trim();
        let mut values = bindings
            .references
            .iter()
            .filter(|it| it.kind == ReferenceKind::Value);
        let is_one_reference = values.clone().any(|it| it.span.range().len() == code.len());
        let assigns = values.any(|it| it.target == Target::Own);
        match self.first_read_type(action, &draft.rhs) {
            Some(value_type) if is_one_reference => Given::Value(value_type),
            _ if !assigns && (code.is_empty() || code.ends_with(';')) => Given::Nothing,
            _ => Given::Unknown,
        }
    }

    fn first_read_type(&self, action: &BoundAction, rhs: &[Symbol]) -> Option<ValueType> {
        action
            .bindings
            .references
            .iter()
            .find_map(|it| match (it.kind, it.target) {
                (ReferenceKind::Value, Target::Operand(index)) => {
                    self.symbols.value_type(rhs[index]).cloned()
                }
                _ => None,
            })
    }

    /// The type of a group whose alternatives are all actions. If it is wrong, rustc says so.
    fn presumed_type(&self, drafts: &[Draft], usage: Usage) -> Option<ValueType> {
        let enclosing = || self.symbols.definitions[self.enclosing].value_type.clone();
        let first_read = |draft: &Draft| self.first_read_type(draft.action.as_ref()?, &draft.rhs);
        let guess = || {
            (drafts.iter().find_map(first_read))
                .or_else(enclosing)
                .or_else(|| Some(self.written_type(self.scope.tags.default?)))
        };
        match usage {
            Usage::Dropped => None,
            Usage::Read => guess(),
            Usage::PassedOn { wrappers } => {
                let item = (0..wrappers).try_fold(enclosing()?, |outer, _| item_type(outer));
                item.or_else(guess)
            }
        }
    }
}

/// The `T` of `Vec<T>` or `Option<T>`.
fn item_type(outer: ValueType) -> Option<ValueType> {
    let (code, parameters) = match outer {
        ValueType::Written { code, parameters } => (code, parameters),
        ValueType::Option(inner) | ValueType::List(inner) => return Some(*inner),
        ValueType::Tuple(_) | ValueType::Tree { .. } => return None,
    };
    let (path, rest) = code.text.split_once('<')?;
    let inner = rest.trim_end().strip_suffix('>')?;
    let start = code.span.start + path.len() + 1;
    let item = UserCode {
        text: inner.trim().to_owned(),
        span: Span::new(start, start + inner.len()),
    };
    let is_wrapper = matches!(path.rsplit(':').next()?.trim(), "Vec" | "Option");
    is_wrapper.then_some(ValueType::Written {
        code: item,
        parameters,
    })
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
