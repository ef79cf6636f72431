//! Replaces each `$` and `@` reference of an action by a Rust variable, and reports those that
//! refer to nothing.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Action, Operand, Reference, ReferenceKind, Target};
use lrgen_core::sort::sort;

use crate::rust::names::is_word_part;

pub(crate) const OWN_VALUE: &str = "__value";
pub(crate) const OWN_SPAN: &str = "__span";
pub(crate) const TEXT: &str = "__text";
pub(crate) const REST: &str = "__rest";

const TYPE_MID_RULE: &str = "give the mid-rule action a type: `<Type>{ ... }`";

/// What an action's references name.
#[derive(Default)]
pub(crate) struct Uses {
    /// `$$`.
    pub(crate) own_value: bool,
    /// `@$`.
    pub(crate) own_span: bool,
    /// `$text`.
    pub(crate) text: bool,
    /// `$rest`.
    pub(crate) rest: bool,
    /// The operands whose values it reads, sorted.
    pub(crate) values: Vec<usize>,
    /// The operands whose spans it reads, sorted.
    pub(crate) spans: Vec<usize>,
}

/// An action's code with its references replaced.
#[derive(Default)]
pub(super) struct Substituted {
    pub(super) text: String,
    pub(super) uses: Uses,
    /// The start and the end of each replacement, as an offset in `text` and one in the grammar.
    anchors: Vec<(usize, usize)>,
}

impl Substituted {
    /// `None` if a reference has an error.
    pub(super) fn new(action: &Action, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let (code, start) = (action.code.text.as_str(), action.code.span.start);
        let mut result = Self {
            anchors: vec![(0, start)],
            ..Self::default()
        };
        let (mut copied, known) = (0, diagnostics.len());
        for reference in &action.references {
            result
                .text
                .push_str(&code[copied..reference.span.start - start]);
            copied = reference.span.end - start;
            // `return$1` must not become one word.
            if result.text.ends_with(is_word_part) && reference.target != Target::Unknown {
                result.text.push(' ');
            }
            result
                .anchors
                .push((result.text.len(), reference.span.start));
            result.replace(action, reference);
            result.anchors.push((result.text.len(), reference.span.end));
            diagnostics.extend(bad_reference(action, reference));
        }
        diagnostics.extend(unassigned_value(action));
        result.text.push_str(&code[copied..]);
        for list in [&mut result.uses.values, &mut result.uses.spans] {
            sort(list);
            list.dedup();
        }
        (diagnostics.len() == known).then_some(result)
    }

    fn replace(&mut self, action: &Action, reference: &Reference) {
        let (flag, name) = match (reference.kind, reference.target) {
            (ReferenceKind::Value, Target::Own) => (&mut self.uses.own_value, OWN_VALUE),
            (ReferenceKind::Value, Target::Text) => (&mut self.uses.text, TEXT),
            (_, Target::Rest) => (&mut self.uses.rest, REST),
            (ReferenceKind::Span, Target::Own | Target::Text) => {
                (&mut self.uses.own_span, OWN_SPAN)
            }
            (kind, Target::Operand(index)) => {
                match kind {
                    ReferenceKind::Value => self.uses.values.push(index),
                    ReferenceKind::Span => self.uses.spans.push(index),
                }
                return self.text.push_str(&operand_name(kind, index));
            }
            (_, Target::Outside | Target::Unknown) => {
                return self.text.push_str(spelling(action, reference));
            }
        };
        *flag = true;
        self.text.push_str(name);
    }

    /// Where a range of `text` stands in the grammar.
    pub(super) fn span_of(&self, range: &Range<usize>) -> Span {
        let in_grammar = |offset: usize| {
            let (at, in_grammar) =
                self.anchors[self.anchors.partition_point(|&(at, _)| at <= offset) - 1];
            in_grammar + offset - at
        };
        Span::new(
            in_grammar(range.start),
            in_grammar(range.end).max(in_grammar(range.start)),
        )
    }
}

/// The variable for `$n` or `@n`. It is always declared `mut`, and the leading underscores keep
/// rustc from warning where that is not needed.
pub(crate) fn operand_name(kind: ReferenceKind, index: usize) -> String {
    match kind {
        ReferenceKind::Value => format!("__v{}", index + 1),
        ReferenceKind::Span => format!("__span{}", index + 1),
    }
}

/// Whether an operand is the `error` token, whose value is the error.
pub(crate) fn is_error(operand: &Operand) -> bool {
    operand.name == "error"
}

pub(super) fn spelling<'a>(action: &'a Action, reference: &Reference) -> &'a str {
    &action.code.text
        [reference.span.start - action.code.span.start..reference.span.end - action.code.span.start]
}

fn bad_reference(action: &Action, reference: &Reference) -> Option<Diagnostic> {
    let written = spelling(action, reference);
    let is_value = reference.kind == ReferenceKind::Value;
    match reference.target {
        Target::Own if is_value && action.value_type.is_none() => {
            let message = format!("`{written}` has no type");
            let error = Code::MissingType.error(message).label(reference.span, "");
            Some(match action.is_mid_rule {
                true => error.help(TYPE_MID_RULE),
                false => error.help(how_to_declare_type(&action.owner)),
            })
        }
        Target::Operand(index) if is_value => {
            let operand = Some(&action.operands[index])
                .filter(|operand| operand.value_type.is_none() && !is_error(operand))?;
            let symbol = match is_mid_rule(&operand.name) {
                true => "the mid-rule action".to_owned(),
                false => format!("`{}`", operand.name),
            };
            let message = format!("`{written}` has no value, since {symbol} has no type");
            let error = Code::MissingType.error(message);
            Some(
                error
                    .label(reference.span, "")
                    .label(operand.span, "this has no type")
                    .help(how_to_declare_type(&operand.name)),
            )
        }
        Target::Outside => {
            let error =
                Code::OutsideReference.error(format!("`{written}` reaches outside its rule"));
            let help = "pass the value through `%parse-param`, or let the enclosing rule use it";
            Some(
                error
                    .label(reference.span, "what lies there has no known type")
                    .help(help),
            )
        }
        Target::Own | Target::Operand(_) | Target::Text | Target::Rest | Target::Unknown => None,
    }
}

/// The error for an action that counts on `$$` starting as `$1`, as it does in yacc.
fn unassigned_value(action: &Action) -> Option<Diagnostic> {
    const USES: &[&str] = &[
        ".", "[", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>=",
    ];
    action.value_type.as_ref()?;
    let first = (action.references.iter())
        .find(|each| each.kind == ReferenceKind::Value && each.target == Target::Own)?;
    let start = action.code.span.start;
    let rest = action.code.text[first.span.end - start..].trim_start();
    USES.iter().find(|mark| rest.starts_with(**mark))?;
    let written = spelling(action, first);
    let message = format!("`{written}` is used before it has a value");
    let error = Code::MissingValue.error(message).label(first.span, "");
    let has_first = action
        .operands
        .first()
        .is_some_and(|it| it.value_type.is_some());
    Some(match has_first && !action.is_mid_rule {
        true => error.suggest(
            "yacc starts it as `$1`, but here values are moved; assign it first",
            Span::new(start, start),
            format!(" {written} = $1;"),
        ),
        false => error.help(format!("assign it first: `{written} = ...;`")),
    })
}

/// Whether `symbol` is the name that stands for a mid-rule action.
fn is_mid_rule(symbol: &str) -> bool {
    symbol.starts_with("$@")
}

/// Advice on how to give `symbol` a type. `%type` is no use for a group, an instance of a
/// parameterised rule or a mid-rule action.
pub(crate) fn how_to_declare_type(symbol: &str) -> String {
    match symbol.split_once('(') {
        _ if is_mid_rule(symbol) => TYPE_MID_RULE.to_owned(),
        Some(("", _)) => "give the group a type: `<Type>( ... )`".to_owned(),
        Some((rule, _)) if !rule.starts_with(['\'', '"']) => {
            format!("give the rule a type: `{rule}(...) -> Type`")
        }
        _ => format!("declare its type with `%type <Type> {symbol}`"),
    }
}

/// The operand that an action passes on, if it is just `$n` or `$$ = $n;`.
pub(crate) fn lone_operand(action: &Action) -> Option<usize> {
    let (last, earlier) = action.references.split_last()?;
    let Target::Operand(index) = last.target else {
        return None;
    };
    let text = |range: Range<usize>| {
        action.code.text[range.start - action.code.span.start..range.end - action.code.span.start]
            .trim()
    };
    let (before, after) = (
        text(action.code.span.start..last.span.start),
        text(last.span.end..action.code.span.end),
    );
    let is_lone = match earlier {
        [] => before.is_empty() && after.is_empty(),
        [_] => {
            before
                .strip_prefix("$$")
                .is_some_and(|rest| rest.trim() == "=")
                && matches!(after, "" | ";")
        }
        _ => false,
    };
    (is_lone && last.kind == ReferenceKind::Value && !action.is_mid_rule).then_some(index)
}
