//! A grammar in plain BNF: sugar is expanded, and everything keeps its place in the file.
//!
//! ```
//! let grammar = lrgen_core::reader::read("%token N %% list : N+ ;").grammar.unwrap();
//! let rules: Vec<_> = grammar.rules.ids().map(|id| grammar.rule_text(id)).collect();
//! assert_eq!(rules[..2], ["$accept: list", "list: N+"]);
//!
//! let list = &grammar.nonterminals[grammar.nonterminal_named("list").unwrap()];
//! assert_eq!(grammar.rules[list.rules[0]].rhs.len(), 1);
//! ```

mod defines;
mod derive;
mod glr;
mod lexicon;
mod list_kind;
mod semantics;
mod settings;
mod typed_tree;

// Code, types and the scanner are for the generator alone, and so are the fields that hold them.
#[doc(hidden)]
pub use defines::{DefaultReduction, Defined, Defines, Stream};
pub(crate) use derive::Size;
#[doc(hidden)]
pub use glr::{Glr, Preference};
#[doc(hidden)]
pub use lexicon::{Lexicon, Matcher, Mode, ModeId, ModeSwitch, Pattern, PatternId};
#[doc(hidden)]
pub use list_kind::ListKind;
#[doc(hidden)]
pub use semantics::{
    Action, ActionId, Computation, Operand, Reference, ReferenceKind, Target, UserCode, Value,
    ValueType,
};
pub(crate) use settings::RuleExpectation;
#[doc(hidden)]
pub use settings::{Expectation, Expected, Hint, Language, Settings};
#[doc(hidden)]
pub use typed_tree::{
    Construction, Content, Field, Node, NodeId, TreeType, TreeTypeId, TypedTree, lower_case,
};

pub use crate::method::{Method, UnknownMethod};

use std::sync::Arc;

use crate::define_id;
use crate::diagnostic::Span;
use crate::index::IndexVec;

define_id! {
    /// A terminal symbol.
    pub TokenId
}
define_id! {
    /// A nonterminal symbol.
    pub NonterminalId
}
define_id! {
    /// A rule. Its number is the one that reports show.
    pub RuleId
}

define_id! {
    /// An entry point of the parser.
    pub StartId
}

define_id! {
    /// A nonterminal before sugar is expanded and inlined.
    #[doc(hidden)]
    pub DefinitionId
}

impl StartId {
    /// The first start symbol, which every grammar has.
    pub const FIRST: Self = Self(0);
}

impl TokenId {
    /// `$end`, the end of input.
    pub const END: Self = Self(0);
    /// `error`, which recovery shifts.
    pub const ERROR: Self = Self(1);
}

impl NonterminalId {
    /// `$accept`, the left side of each start rule.
    pub const ACCEPT: Self = Self(0);
}

/// A token or a nonterminal. Tokens sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The token, if it is one.
    #[inline]
    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if it is one.
    #[inline]
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Token(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

/// What settles a tie between a rule and a token of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `%left`: reduce.
    Left,
    /// `%right`: shift.
    Right,
    /// `%nonassoc`: a syntax error.
    Nonassoc,
    /// `%precedence`: the conflict stays.
    Unspecified,
}

/// A token's place among the precedence declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Precedence {
    /// Higher binds tighter.
    pub level: u32,
    /// What settles a tie.
    pub associativity: Associativity,
    /// The token's mention in the declaration.
    pub span: Span,
    /// The `%left` or other directive that starts the declaration.
    pub(crate) directive: Span,
}

/// A terminal symbol.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Token {
    /// As the grammar spells it: `NUM`, `'+'`, or `"let"` where there is no other name. The end of
    /// input is always `$end`.
    pub name: String,
    /// Its string alias, unescaped and without quotes.
    pub alias: Option<String>,
    /// The text it stands for, if it is a character literal or a string with no other name.
    pub literal: Option<String>,
    /// The type of its value.
    #[doc(hidden)]
    pub value_type: Option<ValueType>,
    /// Its precedence.
    pub precedence: Option<Precedence>,
    /// The token it counts as where it cannot come next itself.
    pub fallback: Option<TokenId>,
    /// Its declaration, or else its first use.
    pub span: Span,
}

impl Token {
    /// A token of which nothing but its name is known yet.
    pub(crate) fn new(name: String) -> Self {
        Self {
            name,
            alias: None,
            literal: None,
            value_type: None,
            precedence: None,
            fallback: None,
            span: Span::default(),
        }
    }
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The file defines it.
    Written,
    /// `$accept`.
    Accept,
    /// It runs a mid-rule action.
    MidRule,
    /// `x?`.
    Optional,
    /// `x*`, `x+`, or a built-in list.
    List,
    /// `( a b | c )`.
    Group,
    /// A parameterised rule with its arguments.
    Instance,
}

/// A nonterminal symbol.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonterminal {
    /// In the user's spelling, and unique: `expr`, `arg*`, `separated(expr, ',')`, `$@1`.
    pub name: String,
    /// What an end user calls it: the string after it in a `%nterm`.
    #[doc(hidden)]
    pub description: Option<String>,
    /// Why it exists.
    pub origin: Origin,
    /// The type of its value.
    #[doc(hidden)]
    pub value_type: Option<ValueType>,
    /// Its useful rules, in order. Empty if the nonterminal is useless.
    pub rules: Vec<RuleId>,
    /// The left side of its first rule, or the first use of the sugar.
    pub span: Span,
    /// For a `separated1` that the user did not write, the `separated` or `trailing` that needs it.
    pub(crate) implied_by: Option<NonterminalId>,
    /// Which built-in list it is, if it is one.
    pub(crate) list_kind: Option<ListKind>,
    /// What it is expanded from in the `Ebnf`. Only `$accept` has nothing.
    #[doc(hidden)]
    pub definition: Option<DefinitionId>,
}

impl Nonterminal {
    /// A nonterminal with no type and no rules yet.
    pub(crate) fn new(name: String, origin: Origin, span: Span) -> Self {
        Self {
            name,
            description: None,
            origin,
            value_type: None,
            rules: Vec::new(),
            span,
            implied_by: None,
            list_kind: None,
            definition: None,
        }
    }
}

/// A production.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The left side.
    pub lhs: NonterminalId,
    /// The right side.
    pub rhs: Vec<Symbol>,
    /// Where each symbol of the right side is written.
    #[doc(hidden)]
    pub rhs_spans: Vec<Span>,
    /// The token whose precedence the rule takes: that of `%prec`, or else the last one.
    pub precedence_token: Option<TokenId>,
    /// Its `%prec` clause, if it has one.
    #[doc(hidden)]
    pub prec_span: Option<Span>,
    /// For a mid-rule action's rule, the symbols before the action, which are on the stack.
    #[doc(hidden)]
    pub context: Vec<Symbol>,
    /// How reducing computes the value.
    #[doc(hidden)]
    pub value: Value,
    /// The right side as messages spell it, if options, groups or `%inline` rules were written out.
    pub(crate) as_written: Option<Arc<str>>,
    /// Whether no sentence uses the rule. Tables leave such rules out.
    pub useless: bool,
    /// The alternative, from its first symbol to its last, without the final action.
    pub span: Span,
}

impl Rule {
    /// The nonterminals of the right side.
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.rhs.iter().filter_map(|symbol| symbol.nonterminal())
    }

    /// The tokens of the right side.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = TokenId> {
        self.rhs.iter().filter_map(|symbol| symbol.token())
    }
}

/// A start symbol with its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Start {
    /// What it parses.
    pub symbol: NonterminalId,
    /// `$accept: symbol`. The first is rule 0; the others follow all the file's rules.
    pub rule: RuleId,
}

/// A grammar that [`read`](crate::reader::read) found no error in.
///
/// Its fields are there to be read. Everything that takes a grammar counts on their agreeing with
/// each other, as they do when it is read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grammar {
    /// `$end`, `error`, and then the tokens in order of first mention.
    pub tokens: IndexVec<TokenId, Token>,
    /// `$accept`, and then the nonterminals in order of definition.
    pub nonterminals: IndexVec<NonterminalId, Nonterminal>,
    /// The rules in the file's order, a mid-rule action's rule before the rule that holds it.
    pub rules: IndexVec<RuleId, Rule>,
    /// The entry points; never empty.
    pub starts: IndexVec<StartId, Start>,
    /// The code that rules run.
    #[doc(hidden)]
    pub actions: IndexVec<ActionId, Action>,
    /// The types that labelled alternatives make.
    #[doc(hidden)]
    pub typed_tree: TypedTree,
    /// The scanner's description, if the file has one.
    #[doc(hidden)]
    pub lexicon: Option<Lexicon>,
    /// The declarations that are not about symbols.
    #[doc(hidden)]
    pub settings: Settings,
}

impl Grammar {
    /// A symbol as the grammar spells it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// The token of this [`name`](Token::name), such as `NUM` or `'+'`. It looks at each in turn.
    pub fn token_named(&self, name: &str) -> Option<TokenId> {
        self.tokens.ids().find(|&id| self.tokens[id].name == name)
    }

    /// The nonterminal of this [`name`](Nonterminal::name). It looks at each in turn.
    pub fn nonterminal_named(&self, name: &str) -> Option<NonterminalId> {
        self.nonterminals
            .ids()
            .find(|&id| self.nonterminals[id].name == name)
    }

    /// The type of a symbol's value.
    #[doc(hidden)]
    pub fn value_type(&self, symbol: Symbol) -> Option<&ValueType> {
        match symbol {
            Symbol::Token(token) => self.tokens[token].value_type.as_ref(),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].value_type.as_ref(),
        }
    }

    /// A token as the end user of a parser reads it: `number`, `"("`, `end of input`.
    ///
    /// Text that is typed as it stands is quoted; a description is not.
    pub fn display_name(&self, id: TokenId) -> String {
        self.display_name_given(id, self.tokens[id].value_type.is_some())
    }

    /// As [`display_name`](Self::display_name), for a parser that may ignore the declared types.
    #[doc(hidden)]
    pub fn display_name_given(&self, id: TokenId, has_value: bool) -> String {
        let token = &self.tokens[id];
        let quoted = |text: &str| match text {
            "\"" => "'\"'".to_owned(),
            _ => format!("{text:?}"),
        };
        match (&token.alias, &token.literal) {
            (Some(alias), _) if id != TokenId::END && self.alias_is_text(id, alias, has_value) => {
                quoted(alias)
            }
            (Some(alias), _) => alias.clone(),
            (None, Some(literal)) => quoted(literal),
            (None, None) if id == TokenId::END => "end of input".to_owned(),
            (None, None) => token.name.clone(),
        }
    }

    /// The text that a token always has, if the grammar shows it.
    pub(crate) fn fixed_text(&self, id: TokenId) -> Option<&str> {
        let token = &self.tokens[id];
        let is_text = |alias: &&str| self.alias_is_text(id, alias, token.value_type.is_some());
        let text = token
            .literal
            .as_deref()
            .or(token.alias.as_deref().filter(is_text));
        text.filter(|_| id > TokenId::ERROR)
    }

    fn alias_is_text(&self, id: TokenId, alias: &str, has_value: bool) -> bool {
        if !alias.contains(char::is_alphabetic) {
            return true;
        }
        let Some(lexicon) = &self.lexicon else {
            return !has_value && !alias.contains(' ');
        };
        lexicon.patterns.iter().any(|pattern| {
            pattern.token == Some(id)
                && matches!(&pattern.matcher, Matcher::Literal { text, .. } if text == alias)
        })
    }

    /// The precedence that a rule brings to a shift/reduce conflict.
    pub fn rule_precedence(&self, rule: RuleId) -> Option<Precedence> {
        self.tokens[self.rules[rule].precedence_token?].precedence
    }

    /// The rules that some sentence uses, start rules included.
    pub fn useful_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> + Clone {
        self.rules.entries().filter(|(_, rule)| !rule.useless)
    }

    /// A rule in yacc's notation, such as `expr: expr '+' term`.
    pub fn rule_text(&self, rule: RuleId) -> String {
        let rule = &self.rules[rule];
        let mut text = format!("{}:", self.nonterminals[rule.lhs].name);
        for &symbol in &rule.rhs {
            text.push(' ');
            text.push_str(self.name(symbol));
        }
        if rule.rhs.is_empty() {
            text.push_str(" %empty");
        }
        text
    }
}
