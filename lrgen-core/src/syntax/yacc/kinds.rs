//! The kinds of tokens and nodes in the tree of a `.y` file.

use super::Directive;
use crate::syntax::tree::Notation;

/// The notation of `.y` files.
#[derive(Clone, Copy, Debug)]
pub struct Yacc;

impl Notation for Yacc {
    type TokenKind = TokenKind;
    type NodeKind = NodeKind;

    const END: TokenKind = TokenKind::End;

    fn is_trivia(kind: TokenKind) -> bool {
        matches!(
            kind,
            TokenKind::Whitespace | TokenKind::Comment | TokenKind::Ignored
        )
    }
}

/// A block of code, a type and a pattern are one token each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Spaces and line ends.
    Whitespace,
    /// `/* text */`, or `// text` without its line end.
    Comment,
    /// Other trivia: `#line`, a byte-order mark, byacc's attributes and trial actions, and
    /// invisible characters, which are reported.
    Ignored,
    /// `name`.
    Identifier,
    /// `'c'`.
    Character,
    /// `"text"`.
    String,
    /// Any word that starts with a digit.
    Number,
    /// `<type>`.
    Tag,
    /// `-> type`, up to the colon of a rule.
    Returns,
    /// `[name]`.
    Label,
    /// `#Label` or `#_`.
    NodeLabel,
    /// `/regex/`.
    Regex,
    /// `{ code }`.
    Code,
    /// `%{ code %}`.
    Prologue,
    /// `%token`, `%<` and the like.
    Directive(Directive),
    /// `%%`.
    Marker,
    /// All that follows the second `%%`. It is the only token that can be empty.
    Epilogue,
    /// `:`.
    Colon,
    /// What other notations write for `:`, such as `::=`.
    Arrow,
    /// One of `; | , = ( ) ? * + }`, or the `{` of a `%mode`.
    Punctuation(u8),
    /// Text that is no token. The lexer has reported it.
    Invalid,
    /// Code or a comment that is never closed, up to where the grammar seems to go on. The lexer
    /// has reported it.
    Unclosed,
    /// The rest of a file that has too many errors, or all of one that is too large.
    Unread,
    /// What the parser sees after the last token.
    End,
}

/// Each kind is shown with what it holds. Capitalised words are nodes, and the rest are tokens.
/// Any node may also hold an [`Error`](Self::Error), and a broken one may stop early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// `Declarations %% Rules Epilogue?`. It is broken if it is blank, or if a limit stopped the
    /// parser; an `Error` then holds the rest.
    File,
    /// `(Code | Declaration | ; | ,)*`, where the code is a `%{ %}`.
    Declarations,
    /// `(Rule | Declaration | ;)*`. A `%{ %}` here is a bare token, as it has no effect.
    Rules,
    /// `%% Code`.
    Epilogue,

    /// A directive and its arguments, such as `%token Type DeclaredSymbol DeclaredSymbol`.
    Declaration,
    /// `Symbol Value? Alias? Pattern*`, where the value is the token's number.
    DeclaredSymbol,
    /// `Symbol`, or `_ ( Symbol )`.
    Alias,
    /// `(/regex/ | Symbol)? ModeSwitch? Code? ModeSwitch?`. Only `%skip` has the symbol, a literal.
    Pattern,
    /// `%push ( Name )`, `%switch ( Name )` or `%pop`.
    ModeSwitch,
    /// `Name Pattern`, after `%fragment`.
    Fragment,
    /// `{ Declaration* }`, after `%mode` and its names.
    ModeBlock,

    /// `%inline? Name Parameters? Label? Type? : Alternative (;* | Alternative)* ;*`.
    Rule,
    /// `( Name , ... )`.
    Parameters,
    /// Terms, `Clause`s and a `NodeLabel`. It may be empty. A term is a `Symbol`, `Action`, `Call`,
    /// `Group`, `Repetition` or `Labelled`.
    Alternative,
    /// A directive in an alternative, with its argument: `%empty`, `%prec Symbol`, `%expect Value`.
    Clause,
    /// `Type? Code`.
    Action,
    /// `Name ( term , ... )`.
    Call,
    /// `Type? ( Alternative | ... )`.
    Group,
    /// A term, and then `?`, `*` or `+`.
    Repetition,
    /// A term, and then a `Label`.
    Labelled,

    /// One identifier or literal that mentions a token or a nonterminal.
    Symbol,
    /// One token that names something else, or the rule being defined. Its parent tells what.
    Name,
    /// One `[name]`.
    Label,
    /// One `#Label` or `#_`.
    NodeLabel,
    /// One `<type>` or `-> type`.
    Type,
    /// One token of code in the host language.
    Code,
    /// One token that is the argument of a directive, such as a number or the value of a `%define`.
    Value,

    /// Tokens that the parser skipped. It is always broken.
    Error,
}
