//! What all parts of one generated module share: its types, lifetimes, parameters and names.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Grammar, NonterminalId, Symbol, TokenId, ValueType};
use lrgen_core::index::{Id, IndexVec, distinct};

use crate::ast::Ast;
use crate::config::Config;
use crate::rust::lifetimes::Lifetimes;
use crate::rust::names;
use crate::rust::origin::Origin;
use crate::rust::parameters::{self, Parameter};
use crate::rust::types::{TypeId, Types};
use crate::tree::Kinds;

pub(crate) struct Scope<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) config: Config,
    pub(crate) origin: Origin,
    pub(crate) types: Types,
    pub(crate) parameters: Vec<Parameter>,
    /// The variant of `Token` for each token; none for `$end` and `error`.
    pub(crate) variants: IndexVec<TokenId, Option<String>>,
    /// The kinds of the syntax tree, under `--actions tree`.
    pub(crate) kinds: Option<Kinds>,
    /// The typed tree, if any alternative has a label.
    pub(crate) ast: Option<Ast<'g>>,
    /// `api.error.type`.
    failure: Option<TypeId>,
    /// `api.token.type`.
    pub(crate) outside_token: Option<TypeId>,
    token_types: IndexVec<TokenId, Option<TypeId>>,
    nonterminal_types: IndexVec<NonterminalId, Option<TypeId>>,
}

impl<'g> Scope<'g> {
    pub(crate) fn new(
        grammar: &'g Grammar,
        origin: Origin,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let config = Config::new(&grammar.settings);
        diagnostics.extend(grammar.settings.foreign_member.map(foreign_member));
        let mut types = Types::default();
        let ast = Ast::new(&grammar.typed_tree, &mut types, diagnostics);
        let [failure, outside_token] = [&config.error_type, &config.token_type]
            .map(|code| Some(types.written(code.as_ref()?, diagnostics)));
        let mut resolve = |value_type: &Option<ValueType>, is_used: bool| {
            Some(types.resolve(value_type.as_ref().filter(|_| is_used)?, diagnostics))
        };
        // The parser itself makes `$end` and `error`, and has no value to give them.
        let token_types = grammar
            .tokens
            .entries()
            .map(|(id, token)| resolve(&token.value_type, id > TokenId::ERROR))
            .collect();
        let nonterminal_types = (grammar.nonterminals.iter())
            .map(|nonterminal| resolve(&nonterminal.value_type, !nonterminal.rules.is_empty()))
            .collect();
        let parameters = parameters::read(&grammar.settings.parameters, diagnostics);
        let variants = names::variants(grammar);
        Self {
            grammar,
            config,
            origin,
            types,
            parameters,
            variants,
            kinds: None,
            ast,
            failure,
            outside_token,
            token_types,
            nonterminal_types,
        }
    }

    /// The type of a symbol's value, which also names the stack that holds it.
    pub(crate) fn type_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Token(token) => self.token_types[token],
            Symbol::Nonterminal(nonterminal) => self.nonterminal_types[nonterminal],
        }
    }

    /// The types that have a stack.
    pub(crate) fn stacked_types(&self) -> Vec<TypeId> {
        let types = self.token_types.iter().chain(&self.nonterminal_types);
        distinct(types.flatten().copied())
    }

    /// The type that actions fail with.
    pub(crate) fn failure_text(&self) -> &str {
        if self.failure.is_some() {
            self.types.text(self.failure)
        } else {
            "__rt::BoxError"
        }
    }

    pub(crate) fn failure_lifetimes(&self) -> Lifetimes {
        self.lifetimes_of(self.failure)
    }

    pub(crate) fn token_lifetimes(&self) -> Lifetimes {
        match self.outside_token {
            Some(outside) => self.lifetimes_of([outside]),
            None => self.lifetimes_of(self.token_types.iter().flatten().copied()),
        }
    }

    /// The lifetimes of all that a parser holds.
    pub(crate) fn parser_lifetimes(&self) -> Lifetimes {
        self.lifetimes_of(
            self.stacked_types()
                .into_iter()
                .chain(self.failure)
                .chain(self.outside_token),
        )
    }

    /// Every lifetime that the grammar's types and parameters name.
    pub(crate) fn all_lifetimes(&self) -> Lifetimes {
        let of_parameters = self
            .parameters
            .iter()
            .flat_map(|parameter| &parameter.lifetimes);
        Lifetimes::new(
            self.types
                .all
                .iter()
                .flat_map(|each| &each.lifetimes)
                .chain(of_parameters),
        )
    }

    /// Every lifetime that an action's function may name. `$text` borrows for `'input`.
    pub(crate) fn action_lifetimes(&self) -> Lifetimes {
        match self.grammar.lexicon {
            Some(_) => self.all_lifetimes().with_input(),
            None => self.all_lifetimes(),
        }
    }

    /// The path that the name of a token's variant follows.
    pub(crate) fn token_path(&self) -> &'static str {
        match self.outside_token {
            Some(_) => "__Token",
            None => "Token",
        }
    }

    fn lifetimes_of(&self, types: impl IntoIterator<Item = TypeId>) -> Lifetimes {
        Lifetimes::new(
            types
                .into_iter()
                .flat_map(|id| &self.types.all[id].lifetimes),
        )
    }
}

fn foreign_member(span: Span) -> Diagnostic {
    Code::RustSyntax
        .error("this member of `%union` is not Rust")
        .label(span, "expected `name: Type`")
        .help("write the members as in `%union { n: i32, s: String }`")
}

/// The field of `__Values` that is the stack for a type.
pub(crate) fn stack_name(id: TypeId) -> String {
    format!("stack{}", id.index())
}
