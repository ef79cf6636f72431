//! The bounds on what a grammar file may ask of the reader.

use super::code::{Dialect, Marks};
use crate::diagnostic::{Diagnostic, Span};

/// The size of the largest grammar file, in bytes.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// How deep groups, types and the brackets of code may nest. `syn` recurses over the last two.
pub(super) const MAX_NESTING: usize = 128;

/// How many symbols the rules may hold once sugar is expanded, counting again those that an action
/// can see and those that inlining copies.
pub(super) const MAX_SYMBOLS: usize = 2_000_000;

/// How many different lists of arguments the parameterised rules may get.
pub(super) const MAX_INSTANCES: usize = 10_000;

/// How long the type of a piece of sugar may be, written out.
pub(super) const MAX_TYPE_BYTES: usize = 8192;

const ENDLESS: &str = "a rule that passes itself a larger argument than it got expands for ever";

pub(super) fn too_many_symbols(span: Span) -> Diagnostic {
    let message = format!("the rules pass the expansion limit of {MAX_SYMBOLS} symbols");
    Diagnostic::error("expansion-limit", message)
        .label(span, "the limit is reached here")
        .note("each `%inline` symbol multiplies the alternative that uses it")
        .help("the limit is fixed: inline less, or split the rule")
}

pub(super) fn too_many_instances(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` passes the expansion limit of {MAX_INSTANCES} instances");
    Diagnostic::error("expansion-limit", message)
        .label(span, "this keeps making new ones")
        .note(ENDLESS)
}

pub(super) fn type_too_large(span: Span) -> Diagnostic {
    let message = format!(
        "the type of this passes the expansion limit of {MAX_TYPE_BYTES} bytes or {MAX_NESTING} levels"
    );
    Diagnostic::error("expansion-limit", message)
        .label(span, "")
        .note(ENDLESS)
}

pub(super) fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let mebibytes = MAX_FILE_BYTES >> 20;
    let message = format!("the file is larger than the size limit of {mebibytes} MiB");
    Err(Diagnostic::error("size-limit", message))
}

pub(super) fn too_deep(what: &str, span: Span) -> Diagnostic {
    let message = format!("{what} passes the nesting limit of {MAX_NESTING} levels");
    Diagnostic::error("nesting-limit", message)
        .label(span, "the limit is reached here")
        .help("the limit is fixed: give the inner part a name of its own")
}

/// The bracket of `code` that passes the limit.
pub(super) fn too_deep_in_code(text: &str, code: Span, dialect: Dialect) -> Option<Span> {
    too_deep_among(text, code, dialect, b"([{", b")]}")
}

/// The bracket or prefix of a type that passes the limit.
pub(super) fn too_deep_in_type(text: &str, code: Span) -> Option<Span> {
    too_deep_among(text, code, Dialect::Rust, b"([{<&*", b")]}>")
}

fn too_deep_among(
    text: &str,
    code: Span,
    dialect: Dialect,
    openers: &[u8],
    closers: &[u8],
) -> Option<Span> {
    if code.range().len() <= MAX_NESTING {
        return None;
    }
    let mut depth = 0_usize;
    let (at, _) = Marks::new(text, code, dialect).find(|(_, mark)| {
        depth += usize::from(openers.contains(mark));
        depth = depth.saturating_sub(usize::from(closers.contains(mark)));
        depth > MAX_NESTING
    })?;
    Some(Span::new(at, at + 1))
}
