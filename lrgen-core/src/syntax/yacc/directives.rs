//! The directives of lrgen, Bison, byacc, goyacc and the yaccs before them.

use crate::grammar::Associativity;

/// What a directive means, however it is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "most variants are a directive's own name")]
pub enum Directive {
    Token,
    Keywords,
    Skip,
    Fragment,
    Mode,
    /// `%push`, `%pop` or `%switch`, which follow a pattern.
    ModeSwitch,
    Fallback,
    Insert,
    /// `%left`, `%right`, `%nonassoc` or `%precedence`.
    Precedence(Associativity),
    Type,
    Nonterminal,
    Start,
    Inline,
    Include,
    Union,
    Code,
    Define,
    Expect,
    ExpectReduceReduce,
    Parameters,
    Generics,
    /// `%var`.
    Variables,
    Hint,
    Language,
    Skeleton,
    /// `%default-prec` if true, and `%no-default-prec` if not.
    DefaultPrecedence(bool),
    Prec,
    Empty,
    /// `%glr-parser`.
    Glr,
    /// `%dprec`.
    DynamicPrecedence,
    Merge,
    /// `%?`.
    Predicate,
    /// It means nothing for Rust.
    Ignored(Arguments),
    /// It asks for what a generated parser cannot do.
    Unsupported(Arguments),
    Unknown,
}

/// What follows a directive that has no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    /// Nothing.
    None,
    /// A string or a number, perhaps after `=`, perhaps absent.
    Value,
    /// One or more blocks of code.
    Code,
    /// Code, and the symbols and tags it is for.
    CodeAndSymbols,
    /// goyacc's tokens, a colon and a message.
    ErrorExample,
}

const FLAG: Directive = Directive::Ignored(Arguments::None);
const OPTION: Directive = Directive::Ignored(Arguments::Value);

/// The usual spellings come first, since a suggestion takes the first of the nearest.
const DIRECTIVES: &[(&str, Directive)] = &[
    ("%token", Directive::Token),
    ("%type", Directive::Type),
    ("%left", Directive::Precedence(Associativity::Left)),
    ("%right", Directive::Precedence(Associativity::Right)),
    ("%nonassoc", Directive::Precedence(Associativity::Nonassoc)),
    (
        "%precedence",
        Directive::Precedence(Associativity::Unspecified),
    ),
    ("%prec", Directive::Prec),
    ("%empty", Directive::Empty),
    ("%nterm", Directive::Nonterminal),
    ("%start", Directive::Start),
    ("%inline", Directive::Inline),
    ("%include", Directive::Include),
    ("%union", Directive::Union),
    ("%code", Directive::Code),
    ("%define", Directive::Define),
    ("%expect", Directive::Expect),
    ("%expect-rr", Directive::ExpectReduceReduce),
    ("%parse-param", Directive::Parameters),
    ("%param", Directive::Parameters),
    ("%generics", Directive::Generics),
    ("%var", Directive::Variables),
    ("%hint", Directive::Hint),
    ("%keywords", Directive::Keywords),
    ("%skip", Directive::Skip),
    ("%fragment", Directive::Fragment),
    ("%mode", Directive::Mode),
    ("%push", Directive::ModeSwitch),
    ("%pop", Directive::ModeSwitch),
    ("%switch", Directive::ModeSwitch),
    ("%fallback", Directive::Fallback),
    ("%insert", Directive::Insert),
    // Bison.
    ("%language", Directive::Language),
    ("%skeleton", Directive::Skeleton),
    ("%default-prec", Directive::DefaultPrecedence(true)),
    ("%no-default-prec", Directive::DefaultPrecedence(false)),
    ("%dprec", Directive::DynamicPrecedence),
    ("%merge", Directive::Merge),
    ("%?", Directive::Predicate),
    ("%glr-parser", Directive::Glr),
    ("%nondeterministic-parser", Directive::Glr),
    ("%initial-action", Directive::Unsupported(Arguments::Code)),
    ("%destructor", Directive::Ignored(Arguments::CodeAndSymbols)),
    ("%printer", Directive::Ignored(Arguments::CodeAndSymbols)),
    ("%lex-param", Directive::Ignored(Arguments::Code)),
    ("%debug", FLAG),
    ("%error-verbose", FLAG),
    ("%fixed-output-files", FLAG),
    ("%locations", FLAG),
    ("%no-lines", FLAG),
    ("%pure-parser", FLAG),
    ("%token-table", FLAG),
    ("%verbose", FLAG),
    ("%yacc", FLAG),
    ("%defines", OPTION),
    ("%file-prefix", OPTION),
    ("%header", OPTION),
    ("%name-prefix", OPTION),
    ("%output", OPTION),
    ("%require", OPTION),
    // goyacc.
    ("%error", Directive::Ignored(Arguments::ErrorExample)),
    ("%struct", Directive::Union),
    // Older yaccs, and byacc.
    ("%term", Directive::Token),
    ("%0", Directive::Token),
    ("%<", Directive::Precedence(Associativity::Left)),
    ("%>", Directive::Precedence(Associativity::Right)),
    ("%binary", Directive::Precedence(Associativity::Nonassoc)),
    ("%2", Directive::Precedence(Associativity::Nonassoc)),
    ("%=", Directive::Prec),
    ("%ident", OPTION),
];

impl Directive {
    /// The directive that `spelling` names. That starts with its `%`.
    pub(super) fn named(spelling: &str) -> Self {
        let name = current_spelling(spelling);
        let known = DIRECTIVES.iter().find(|(known, _)| *known == name);
        known.map_or(Self::Unknown, |&(_, directive)| directive)
    }

    /// Whether it can stand in an alternative, and nowhere else.
    pub(super) fn is_only_for_rules(self) -> bool {
        matches!(
            self,
            Self::Prec | Self::Empty | Self::DynamicPrecedence | Self::Merge | Self::Predicate
        )
    }

    /// Whether an alternative goes on past it. Any other directive starts a declaration.
    pub(super) fn continues_alternative(self) -> bool {
        self.is_only_for_rules()
            || matches!(
                self,
                Self::Expect | Self::ExpectReduceReduce | Self::Unknown
            )
    }
}

/// The spellings worth suggesting for a misspelt directive. Those such as `%<` are not.
pub(super) fn suggestions() -> impl Iterator<Item = &'static str> {
    let names = DIRECTIVES.iter().map(|&(name, _)| name);
    names.filter(|name| name.len() > 2)
}

/// Old files write `\` for `%` and `_` for `-`, and byacc ignores case.
pub(super) fn current_spelling(directive: &str) -> String {
    format!("%{}", directive[1..].to_ascii_lowercase().replace('_', "-"))
}
