//! A grammar as its author wrote it, with names resolved but options, lists and groups not yet
//! expanded into plain rules.
//!
//! The tree is stored flat. Each piece of sugar is a [`Definition`] of its own, which equal uses
//! share, so an alternative is always a row of symbols. `call : NAME '(' (arg ';')* ')'` is:
//!
//! ```text
//! call        Rule                     NAME '(' (arg ';')* ')'
//! (arg ';')   Group                    arg ';'
//! (arg ';')*  ZeroOrMore((arg ';'))
//! ```
//!
//! Tokens, actions and the nodes of the typed tree are the same before and after the expansion, so
//! they are stored once, in the [`Grammar`](crate::grammar::Grammar), and referred to from here.

use crate::define_id;
use crate::diagnostic::Span;
use crate::grammar::{ActionId, Construction, DefinitionId, ListKind, TokenId, ValueType};
use crate::index::IndexVec;

define_id! {
    /// An alternative of a rule, an instance or a group.
    pub AlternativeId
}

/// The rules of a grammar, with their sugar.
#[derive(Clone, Debug)]
pub struct Ebnf {
    /// The file's rules in order of definition, and then the rest in order of first use.
    pub definitions: IndexVec<DefinitionId, Definition>,
    /// The alternatives of all definitions.
    pub alternatives: IndexVec<AlternativeId, Alternative>,
    /// The start symbols, each with the place that makes it one.
    pub starts: Vec<(DefinitionId, Span)>,
    /// Whether an alternative without `%prec` takes the precedence of its last token.
    pub has_default_precedence: bool,
    /// The order in which the expansion numbers its rules.
    pub(crate) rule_order: Vec<RuleSource>,
}

/// A token, or anything that has a definition. Tokens sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A rule, an instance, a piece of sugar or a mid-rule action.
    Nonterminal(DefinitionId),
}

impl Symbol {
    /// The token, if it is one.
    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Nonterminal(_) => None,
        }
    }
}

/// What a nonterminal stands for.
#[derive(Clone, Debug)]
pub struct Definition {
    /// In the user's spelling, and unique: `expr`, `arg*`, `separated(expr, ',')`, `$@1`.
    pub name: String,
    /// What kind of thing it is, and what it is made of.
    pub form: Form,
    /// In order. Only rules, instances and groups have any.
    pub alternatives: Vec<AlternativeId>,
    /// The type of its value.
    pub value_type: Option<ValueType>,
    /// Whether `%inline` marks it.
    pub is_inline: bool,
    /// The left side of its first rule, or the first use of the sugar.
    pub span: Span,
}

impl Definition {
    /// Whether the file defines it by a rule without parameters.
    pub fn is_rule(&self) -> bool {
        matches!(self.form, Form::Rule)
    }
}

/// The kinds of [`Definition`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A rule without parameters.
    Rule,
    /// A parameterised rule, whose alternatives have the arguments in place of the parameters.
    Instance {
        /// The name of the parameterised rule.
        template: String,
        /// One for each parameter.
        arguments: Vec<Symbol>,
    },
    /// `( a b | c )`.
    Group,
    /// `x?`, whose value is an `Option`.
    Optional(Symbol),
    /// `x*`, whose value is a `Vec`.
    ZeroOrMore(Symbol),
    /// `x+`, whose value is a `Vec`.
    OneOrMore(Symbol),
    /// A built-in list, whose value is a `Vec` of the items.
    Separated {
        /// Which one.
        kind: ListKind,
        /// What is repeated.
        item: Symbol,
        /// What stands between two items.
        separator: Symbol,
    },
    /// The place of a mid-rule action. The [`Element`] that uses it has the action.
    MidRule,
    /// A name that nothing defines. This is an error, so no `Ebnf` that is handed out has one.
    Undefined,
}

/// A row of symbols, and the value that is made of them.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The left side.
    pub owner: DefinitionId,
    /// The right side.
    pub elements: Vec<Element>,
    /// What it gives its left side.
    pub value: Yield,
    /// The token after `%prec`, and the whole clause.
    pub precedence: Option<(TokenId, Span)>,
    /// From its first symbol to its last, without the final action.
    pub span: Span,
}

/// One position of an alternative.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    /// What stands there.
    pub symbol: Symbol,
    /// The action, if that is a mid-rule action. Its operands are the elements before it.
    pub action: Option<ActionId>,
    /// Where it is written.
    pub span: Span,
}

/// How an alternative makes its value. Positions count its elements from 0.
#[derive(Clone, Debug)]
pub enum Yield {
    /// It has no value.
    Nothing,
    /// It passes on the value of the element at this position.
    Element(usize),
    /// The values at two or more positions, in ascending order, make a tuple.
    Tuple(Vec<usize>),
    /// It runs an action, whose operands are all the elements.
    Action(ActionId),
    /// It makes a node of the typed tree.
    Node(Construction),
}

/// Something that expands into plain rules.
#[derive(Clone, Copy, Debug)]
pub(crate) enum RuleSource {
    /// One rule, after one for each of its mid-rule actions.
    Alternative(AlternativeId),
    /// The two or three rules of an option or a list.
    Operator(DefinitionId),
}
