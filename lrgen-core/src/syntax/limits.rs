//! The bounds on what a grammar file may ask of the reader.

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::syntax::host_code::{Dialect, Marks};

/// How deep groups, types and the brackets of code may nest. `syn` recurses over the last two.
pub(crate) const MAX_NESTING: usize = 128;

/// How many symbols the rules may hold once sugar is expanded, counting again those that an action
/// can see and those that inlining copies.
pub(crate) const MAX_SYMBOLS: usize = 2_000_000;

/// How many different lists of arguments the parameterised rules may get.
pub(crate) const MAX_INSTANCES: usize = 10_000;

/// How long the type of a piece of sugar may be, written out.
pub(crate) const MAX_TYPE_BYTES: usize = 8192;

/// How many parameters a rule may have.
pub(crate) const MAX_PARAMETERS: usize = 64;

pub(crate) fn too_many_parameters(span: Span) -> Diagnostic {
    let message = format!("this rule passes the limit of {MAX_PARAMETERS} parameters");
    Code::SizeLimit.error(message).label(span, "one too many")
}

const ENDLESS: &str = "a rule that passes itself a larger argument than it got expands for ever";

pub(crate) fn too_many_symbols(span: Span) -> Diagnostic {
    let message = format!("the rules pass the expansion limit of {MAX_SYMBOLS} symbols");
    Code::ExpansionLimit
        .error(message)
        .label(span, "the limit is reached here")
        .note("each `%inline` symbol multiplies the alternative that uses it")
        .help("the limit is fixed: inline less, or split the rule")
}

pub(crate) fn too_many_instances(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` passes the expansion limit of {MAX_INSTANCES} instances");
    Code::ExpansionLimit
        .error(message)
        .label(span, "this keeps making new ones")
        .note(ENDLESS)
}

pub(crate) fn type_too_large(span: Span) -> Diagnostic {
    let message = format!(
        "the type of this passes the expansion limit of {MAX_TYPE_BYTES} bytes or {MAX_NESTING} levels"
    );
    Code::ExpansionLimit
        .error(message)
        .label(span, "")
        .note(ENDLESS)
}

pub(crate) fn too_deep(what: &str, span: Span) -> Diagnostic {
    let message = format!("{what} passes the nesting limit of {MAX_NESTING} levels");
    Code::NestingLimit
        .error(message)
        .label(span, "the limit is reached here")
        .help("the limit is fixed: give the inner part a name of its own")
}

/// The mark of `code` that passes the limit.
pub(crate) fn too_deep_in_code(text: &str, code: Span, dialect: Dialect) -> Option<Span> {
    let is_worth_counting = code.range().len() > MAX_NESTING;
    let marks = is_worth_counting.then(|| Marks::new(text, code, dialect))?;
    let mut depth = 0_usize;
    first_mark(marks, |_, mark| {
        match mark {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

/// The mark of a type that passes the limit. `&`, `*` and `->` nest what follows them, up to the
/// next comma or closing bracket.
pub(crate) fn too_deep_in_type(text: &str, code: Span) -> Option<Span> {
    // The depth just inside each open bracket.
    let (mut depth, mut open) = (0, Vec::new());
    first_mark(Marks::new(text, code, Dialect::Rust), |at, mark| {
        match mark {
            b'&' | b'*' => depth += 1,
            b'>' if text[..at].ends_with('-') => depth += 1,
            b'(' | b'[' | b'{' | b'<' => {
                depth += 1;
                open.push(depth);
            }
            b')' | b']' | b'}' | b'>' => depth = open.pop().map_or(0, |inside| inside - 1),
            b',' | b';' => depth = open.last().copied().unwrap_or(0),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

fn first_mark(mut marks: Marks, mut is_it: impl FnMut(usize, u8) -> bool) -> Option<Span> {
    let (at, _) = marks.find(|&(at, mark)| is_it(at, mark))?;
    Some(Span::new(at, at + 1))
}
