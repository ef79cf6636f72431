//! The repairs that an error suggests.

use core::fmt;

use super::heap::{String, ToString, Vec, format};
use super::span::Span;

/// How many repairs a message shows, and how many tokens of each run of edits.
const MOST_SHOWN: usize = 3;

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// Adds a token.
    Insert,
    /// Removes a token, or text that matches no pattern.
    Delete,
    /// Passes over a token on the way to a later edit.
    Keep,
}

/// One step of a [`Repair`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edit {
    /// What it does.
    pub kind: EditKind,
    /// The token's display name.
    pub token: &'static str,
    /// The token's place. For an insertion, the empty span at the start of the token that follows.
    pub span: Span,
}

/// Edits that let the parse go on. It prints as `insert ";"` or `replace "]" with ")"`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repair(pub(super) Vec<Edit>);

impl Repair {
    /// The edits, in the order of the input.
    pub fn edits(&self) -> &[Edit] {
        &self.0
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_kept = |edit: &Edit| edit.kind == EditKind::Keep;
        let mut separator = "";
        for run in self.0.chunk_by(|a, b| is_kept(a) == is_kept(b)) {
            f.write_str(core::mem::replace(&mut separator, " then "))?;
            match (names(run, EditKind::Delete), names(run, EditKind::Insert)) {
                (Some(old), Some(new)) => write!(f, "replace {old} with {new}"),
                (Some(old), None) => write!(f, "delete {old}"),
                (None, Some(new)) => write!(f, "insert {new}"),
                (None, None) => {
                    write!(f, "keep {}", names(run, EditKind::Keep).unwrap_or_default())
                }
            }?;
        }
        Ok(())
    }
}

/// The tokens that the edits of this kind name, as a message lists them. `None` if there are none.
fn names(edits: &[Edit], kind: EditKind) -> Option<String> {
    let of_kind = edits.iter().filter(|edit| edit.kind == kind);
    let names: Vec<_> = of_kind.map(|edit| edit.token).collect();
    match names.len() {
        0 => None,
        count if count <= MOST_SHOWN + 1 => Some(names.join(" ")),
        count => Some(format!(
            "{} and {} more tokens",
            names[..MOST_SHOWN].join(" "),
            count - MOST_SHOWN
        )),
    }
}

/// `message`, followed by the best of `repairs`.
pub(super) fn with_repairs(message: String, repairs: &[Repair]) -> String {
    if repairs.is_empty() {
        return message;
    }
    let shown = repairs.iter().take(MOST_SHOWN).map(ToString::to_string);
    format!("{message}; fix: {}", Vec::from_iter(shown).join(", or "))
}
