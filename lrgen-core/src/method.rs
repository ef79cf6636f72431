//! The ways to build an automaton, and their names.

use std::fmt;
use std::str::FromStr;

/// A way to build the automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): reduce whatever comes next.
    Lr0,
    /// SLR(1): reduce on FOLLOW sets.
    Slr,
    /// LALR(1): canonical LR(1) with same-core states merged.
    #[default]
    Lalr,
    /// IELR(1): acts as canonical LR(1), at about LALR's size.
    Ielr,
    /// Canonical LR(1).
    Canonical,
}

impl Method {
    /// Every method, from the weakest to the strongest.
    pub const ALL: &[Self] = &[
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Ielr,
        Self::Canonical,
    ];

    /// Its short name, which [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Canonical => "canonical",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = UnknownMethod;

    /// Takes each method's [`name`](Self::name), and Bison's `canonical-lr`.
    fn from_str(name: &str) -> Result<Self, UnknownMethod> {
        let known = Self::ALL
            .iter()
            .copied()
            .find(|method| method.name() == name);
        let bisons = (name == "canonical-lr").then_some(Self::Canonical);
        known
            .or(bisons)
            .ok_or_else(|| UnknownMethod(name.to_owned()))
    }
}

/// A name that no [`Method`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownMethod(String);

impl fmt::Display for UnknownMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` is not one of ", self.0)?;
        for (index, method) in Method::ALL.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == Method::ALL.len() => " and ",
                _ => ", ",
            };
            write!(f, "{separator}{method}")?;
        }
        Ok(())
    }
}

impl std::error::Error for UnknownMethod {}
