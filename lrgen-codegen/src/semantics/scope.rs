//! What the user's code can name: types, parameters, tokens and the typed tree.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Defines, Grammar, NonterminalId, Symbol, TokenId, ValueType};
use lrgen_core::index::{IndexVec, distinct};
use lrgen_core::source::Sources;

use super::typed_tree::AstTypes;
use super::types::{TypeId, Types};
use super::variables::{self, Variable};
use crate::rust::generics::Generics;
use crate::rust::items::{Declared, UserItems};
use crate::rust::names;
use crate::rust::parameters::{self, Parameter, ParameterId};
use crate::rust::shadows::Shadows;

/// A grammar's declarations as Rust.
///
/// Take types and code from here, and not from `grammar`: `--actions` may have chosen to ignore
/// those of the grammar.
pub(crate) struct Scope<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) sources: &'g Sources,
    pub(crate) prologue: UserItems,
    pub(crate) epilogue: UserItems,
    pub(crate) types: Types,
    /// The `%parse-param`s, and then the `%var`s.
    pub(crate) parameters: IndexVec<ParameterId, Parameter>,
    pub(crate) variables: Vec<Variable>,
    /// The variant of `Token` for each token; none for `$end` and `error`.
    pub(crate) variants: IndexVec<TokenId, Option<String>>,
    /// The typed tree, if any alternative has a label.
    pub(crate) ast: Option<AstTypes<'g>>,
    /// `api.error.type`.
    failure: Option<TypeId>,
    /// `api.token.type`: the user's own enum, in place of a generated one.
    pub(crate) outside_token: Option<TypeId>,
    token_types: IndexVec<TokenId, Option<TypeId>>,
    nonterminal_types: IndexVec<NonterminalId, Option<TypeId>>,
}

/// The symbols whose types count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Typed {
    AllSymbols,
    Tokens,
}

impl<'g> Scope<'g> {
    /// The scope of a parser that ignores the grammar's Rust. It has no types and no parameters.
    pub(super) fn untyped(grammar: &'g Grammar, sources: &'g Sources) -> Self {
        Self {
            grammar,
            sources,
            prologue: UserItems::default(),
            epilogue: UserItems::default(),
            types: Types::default(),
            parameters: IndexVec::new(),
            variables: Vec::new(),
            variants: names::variants(grammar),
            ast: None,
            failure: None,
            outside_token: None,
            token_types: IndexVec::filled(None, grammar.tokens.len()),
            nonterminal_types: IndexVec::filled(None, grammar.nonterminals.len()),
        }
    }

    /// Checks the grammar's items, types and parameters.
    pub(super) fn typed(
        grammar: &'g Grammar,
        sources: &'g Sources,
        typed: Typed,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let settings = &grammar.settings;
        let prologue = UserItems::new(&settings.prologue, "", diagnostics);
        let epilogue = UserItems::new(&settings.epilogue, &prologue.lints, diagnostics);
        let shadows = Shadows::new(prologue.declared.iter().chain(&epilogue.declared));
        diagnostics.extend(settings.foreign_member.map(foreign_member));
        let mut types = Types::new(Generics::read(&settings.generics, diagnostics), shadows);
        let has_rules = typed == Typed::AllSymbols;
        let ast = has_rules.then(|| AstTypes::new(grammar, &mut types, diagnostics));
        let [failure, outside_token] = [&settings.defines.error_type, &settings.defines.token_type]
            .map(|code| Some(types.written(code.as_ref()?, diagnostics)));
        let mut resolve = |value_type: &Option<ValueType>, is_used: bool| {
            Some(types.resolve(value_type.as_ref().filter(|_| is_used)?, diagnostics))
        };
        // The parser itself makes `$end` and `error`, and has no value to give them.
        let token_types = (grammar.tokens.entries())
            .map(|(id, token)| resolve(&token.value_type, id > TokenId::ERROR))
            .collect();
        let nonterminal_types = (grammar.nonterminals.iter())
            .map(|it| resolve(&it.value_type, has_rules && !it.rules.is_empty()))
            .collect();
        let mut parameters = parameters::read(&settings.parameters, &types.shadows, diagnostics);
        let variables = variables::read(
            &settings.variables,
            &mut types,
            &mut parameters,
            diagnostics,
        );
        Self {
            grammar,
            sources,
            prologue,
            epilogue,
            parameters,
            variables,
            types,
            variants: names::variants(grammar),
            ast: ast.flatten(),
            failure,
            outside_token,
            token_types,
            nonterminal_types,
        }
    }

    /// What the prologue and the epilogue define or import.
    pub(crate) fn declared(&self) -> impl Iterator<Item = &Declared> {
        self.prologue.declared.iter().chain(&self.epilogue.declared)
    }

    pub(crate) fn user_declares(&self, name: &str) -> bool {
        self.declared().any(|it| it.name == name)
    }

    pub(crate) fn defines(&self) -> &'g Defines {
        &self.grammar.settings.defines
    }

    /// The type that the scanner reads.
    pub(crate) fn text_type(&self) -> &'static str {
        if self.defines().scans_bytes {
            "[u8]"
        } else {
            "str"
        }
    }

    /// A token as the parser's error messages name it.
    pub(crate) fn display_name(&self, token: TokenId) -> String {
        self.grammar
            .display_name_given(token, self.token_types[token].is_some())
    }

    /// The type of a symbol's value.
    pub(crate) fn type_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Token(token) => self.token_types[token],
            Symbol::Nonterminal(nonterminal) => self.nonterminal_types[nonterminal],
        }
    }

    /// The different types that symbols have.
    pub(crate) fn symbol_types(&self) -> Vec<TypeId> {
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

    pub(crate) fn failure_generics(&self) -> Generics {
        self.types.generics(&self.failure)
    }

    pub(crate) fn token_generics(&self) -> Generics {
        match self.outside_token {
            Some(outside) => self.types.generics([&outside]),
            None => self.types.generics(self.token_types.iter().flatten()),
        }
    }

    /// All of `%generics`, and the lifetimes of the values that a parser holds between tokens.
    pub(crate) fn parser_generics(&self) -> Generics {
        let held = self.symbol_types();
        let held = held.iter().chain(&self.failure).chain(&self.outside_token);
        let held = held.chain(self.variables.iter().map(|it| &it.of_type));
        let names = held.flat_map(|&id| self.types.all[id].generics.clone());
        self.types.declared.clone().with(names)
    }

    /// All of `%generics`, and every lifetime that the grammar's types and parameters name.
    pub(crate) fn all_generics(&self) -> Generics {
        let of_parameters = self.parameters.iter().flat_map(|it| &it.lifetimes);
        let of_types = self.types.all.iter().flat_map(|it| &it.lifetimes);
        let lifetimes = of_types.chain(of_parameters).map(|it| format!("'{it}"));
        self.types.declared.clone().with(lifetimes)
    }

    /// Every generic parameter that an action's function may name. `$text` borrows for `'input`.
    pub(crate) fn action_generics(&self) -> Generics {
        match self.grammar.lexicon {
            Some(_) => self.all_generics().with_input(),
            None => self.all_generics(),
        }
    }
}

fn foreign_member(span: Span) -> Diagnostic {
    Code::RustSyntax
        .error("this member of `%union` is not Rust")
        .label(span, "expected `name: Type`")
        .help("write the members as in `%union { n: i32, s: String }`")
}
