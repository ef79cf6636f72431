//! The built-in lists: `separated(x, s)`, `separated1(x, s)` and `trailing(x, s)`.

/// The built-in lists with a separator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ListKind {
    /// Zero or more items.
    Separated,
    /// One or more items. Each list of another kind has one of these with the same symbols.
    Separated1,
    /// Zero or more items, and a separator may follow the last.
    Trailing,
}

impl ListKind {
    pub(crate) const ALL: [Self; 3] = [Self::Separated, Self::Separated1, Self::Trailing];

    /// The name by which a grammar calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Separated => "separated",
            Self::Separated1 => "separated1",
            Self::Trailing => "trailing",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }
}
