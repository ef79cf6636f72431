//! Turns an action's `$` and `@` into Rust names, and finds the ones that can have none.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Action, Operand, Reference, ReferenceKind, Target};
use lrgen_core::sort::sort;

pub(super) const OWN_VALUE: &str = "__value";
pub(super) const OWN_SPAN: &str = "__span";
pub(super) const TEXT: &str = "__text";

const TYPE_MID_RULE: &str = "give the mid-rule action a type: `<Type>{ ... }`";

/// An action's code with its references replaced.
#[derive(Default)]
pub(super) struct Substituted {
    pub(super) text: String,
    /// Whether it mentions `$$`.
    pub(super) assigns: bool,
    pub(super) reads_text: bool,
    pub(super) reads_own_span: bool,
    /// The operands whose values it reads, sorted.
    pub(super) values: Vec<usize>,
    /// The operands whose spans it reads, sorted.
    pub(super) spans: Vec<usize>,
    /// Offsets in `text` and in the grammar from which the two run alike.
    anchors: Vec<(usize, usize)>,
}

impl Substituted {
    /// `None` if a reference is at fault.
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
            if result.text.ends_with(char::is_alphanumeric) && reference.target != Target::Unknown {
                result.text.push(' ');
            }
            result
                .anchors
                .push((result.text.len(), reference.span.start));
            result.replace(action, reference);
            result.anchors.push((result.text.len(), reference.span.end));
            diagnostics.extend(fault(action, reference));
        }
        diagnostics.extend(unassigned_value(action));
        result.text.push_str(&code[copied..]);
        for list in [&mut result.values, &mut result.spans] {
            sort(list);
            list.dedup();
        }
        (diagnostics.len() == known).then_some(result)
    }

    fn replace(&mut self, action: &Action, reference: &Reference) {
        let (flag, name) = match (reference.kind, reference.target) {
            (ReferenceKind::Value, Target::Own) => (&mut self.assigns, OWN_VALUE),
            (ReferenceKind::Value, Target::Text) => (&mut self.reads_text, TEXT),
            (ReferenceKind::Span, Target::Own | Target::Text) => {
                (&mut self.reads_own_span, OWN_SPAN)
            }
            (kind, Target::Operand(index)) => {
                match kind {
                    ReferenceKind::Value => self.values.push(index),
                    ReferenceKind::Span => self.spans.push(index),
                }
                return self.text.push_str(&operand_name(kind, index));
            }
            _ => return self.text.push_str(spelling(action, reference)),
        };
        *flag = true;
        self.text.push_str(name);
    }

    /// Where a range of `text` stands in the grammar.
    pub(super) fn origin_of(&self, range: &std::ops::Range<usize>) -> Span {
        let origin = |offset: usize| {
            let (at, origin) =
                self.anchors[self.anchors.partition_point(|&(at, _)| at <= offset) - 1];
            origin + offset - at
        };
        Span::new(
            origin(range.start),
            origin(range.end).max(origin(range.start)),
        )
    }
}

/// The Rust name of `$n` or `@n`. The underscores keep rustc from calling it needlessly `mut`.
pub(super) fn operand_name(kind: ReferenceKind, index: usize) -> String {
    match kind {
        ReferenceKind::Value => format!("__v{}", index + 1),
        ReferenceKind::Span => format!("__span{}", index + 1),
    }
}

/// Whether an operand is the `error` token, whose value is the error.
pub(super) fn is_error(operand: &Operand) -> bool {
    operand.name == "error"
}

pub(super) fn spelling<'a>(action: &'a Action, reference: &Reference) -> &'a str {
    &action.code.text
        [reference.span.start - action.code.span.start..reference.span.end - action.code.span.start]
}

fn fault(action: &Action, reference: &Reference) -> Option<Diagnostic> {
    let written = spelling(action, reference);
    let is_value = reference.kind == ReferenceKind::Value;
    match reference.target {
        Target::Own if is_value && action.value_type.is_none() => {
            let message = format!("`{written}` has no type");
            let error = Code::MissingType.error(message).label(reference.span, "");
            Some(match action.is_mid_rule {
                true => error.help(TYPE_MID_RULE),
                false => error.help(declare(&action.owner)),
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
                    .help(declare(&operand.name)),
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
        _ => None,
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

/// How to give `symbol` a type. `%type` takes only names and literals.
pub(super) fn declare(symbol: &str) -> String {
    match symbol.split_once('(') {
        _ if is_mid_rule(symbol) => TYPE_MID_RULE.to_owned(),
        Some(("", _)) => "give the group a type: `<Type>( ... )`".to_owned(),
        Some((rule, _)) if !rule.starts_with(['\'', '"']) => {
            format!("give the rule a type: `{rule}(...) -> Type`")
        }
        _ => format!("declare its type with `%type <Type> {symbol}`"),
    }
}
