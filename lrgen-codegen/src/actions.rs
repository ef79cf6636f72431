//! `--actions`: the choice of what a generated parser computes.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// What a generated parser computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Actions {
    /// What the grammar's actions say.
    #[default]
    Rust,
    /// Nothing: it only accepts or refuses. Actions and types are ignored, in whatever language.
    None,
    /// A concrete syntax tree. Actions and types are ignored, in whatever language.
    Tree,
}

impl Actions {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Rust, Self::None, Self::Tree];

    /// The name that `--actions` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::None => "none",
            Self::Tree => "tree",
        }
    }
}

impl fmt::Display for Actions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Actions {
    type Err = Error;

    /// Takes the names of `--actions`.
    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|actions| actions.name() == name);
        known.copied().ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|actions| actions.name()));
            Error::rendered(&format!("`{name}` is not one of {}", names.join(", ")))
        })
    }
}
