//! The module's public functions and its `Parser`, once for each start symbol.

use lrgen_core::index::Id;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Observer;
use super::entries::{Entry, entries};
use super::token::token_type;
use crate::output::{Output, ident, number, tokens};
use crate::rust::lifetimes::Lifetimes;
use crate::rust::parameters::Parameter;
use crate::scope::{Scope, stack_name};
use crate::tables::Numbering;

pub(super) fn emit(scope: &Scope<'_>, numbering: &Numbering, output: &mut Output) {
    for (entry, start) in entries(scope).iter().zip(&numbering.starts) {
        let parts = Parts::new(scope, entry, Input::Tokens);
        let functions = [
            Parts::new(scope, entry, Input::Text).functions(),
            parts.functions(),
        ];
        output.items(functions.into_iter().flatten().collect());
        output.items(parts.parser(start.index()));
    }
    output.items(scan(scope));
    output.items(run(scope));
}

/// The scanner alone, if there is one.
fn scan(scope: &Scope<'_>) -> TokenStream {
    if scope.grammar.lexicon.is_none() {
        return TokenStream::new();
    }
    let held = scope.parser_lifetimes();
    let (all, token, failure) = (
        held.with_input(),
        token_type(scope),
        tokens(scope.failure_text()),
    );
    quote! {
        /// The tokens of `input` with their spans, and an error for each character that starts none.
        /// No rule's action runs, so only patterns change the mode.
        #[inline]
        pub fn scan #all(input: &'input str)
            -> impl ::core::iter::Iterator<Item = ::core::result::Result<(#token, __rt::Span), __rt::Error<#failure>>> + use #all
        {
            __rt::scan::Scanner::<__Values #held>::new(input)
        }
    }
}

/// A comma and `spell(parameter)` for each `%parse-param`.
fn each_parameter(scope: &Scope<'_>, spell: impl Fn(&Parameter) -> String) -> TokenStream {
    tokens(
        &scope
            .parameters
            .iter()
            .map(|parameter| format!(", {}", spell(parameter)))
            .collect::<String>(),
    )
}

/// `__run`: the machine's loop with this grammar's actions in it.
fn run(scope: &Scope<'_>) -> TokenStream {
    let (all, held) = (scope.all_lifetimes(), scope.parser_lifetimes());
    let (declarations, arguments) = (
        each_parameter(scope, Parameter::lent),
        each_parameter(scope, |each| each.name.clone()),
    );
    let mut reduce = quote!(__reduce(__step, __values, __context #arguments));
    if let Some(Observer { on_reduce, .. }) = Observer::of(scope) {
        reduce = quote!({ #on_reduce #reduce });
    }
    quote! {
        #[inline(never)]
        fn __run #all(
            __machine: &mut __rt::Machine<__Values #held>,
            __source: &mut impl __rt::Source<__Values #held>
            #declarations
        ) -> __rt::Stop {
            __machine.run(__source, #[inline(always)] |__step, __values, __context| #reduce)
        }
    }
}

/// What a function parses.
#[derive(Clone, Copy)]
enum Input {
    Text,
    Tokens,
}

/// What sets the functions for one kind of input apart.
struct Route {
    /// The input, for their documentation.
    what: &'static str,
    /// Their names, without and with recovery.
    functions: [Ident; 2],
    methods: [Ident; 2],
    lifetimes: Lifetimes,
    argument: Ident,
    declaration: TokenStream,
    /// The machine's source of tokens.
    source: TokenStream,
}

/// The type of a parse's value, and the closure that takes it.
fn outcome(scope: &Scope<'_>, entry: &Entry, input: Input) -> (TokenStream, TokenStream) {
    let value = scope.types.tokens(entry.value);
    match (
        &scope.kinds,
        input,
        entry.value.map(|id| ident(&stack_name(id))),
    ) {
        (Some(_), Input::Text, _) => (
            quote!(Tree<'input>),
            quote!(|__values| __values.observer.finish(__rt::Some(input))),
        ),
        (Some(_), Input::Tokens, _) => (
            quote!(Tree<'static>),
            quote!(|__values| __values.observer.finish(__rt::None)),
        ),
        (None, _, Some(stack)) => (value, quote!(|__values| __rt::pop(&mut __values.#stack))),
        (None, _, None) => (value, quote!(|_| ())),
    }
}

/// The pieces that one start symbol's signatures and bodies are made of.
struct Parts<'a, 'g> {
    scope: &'a Scope<'g>,
    entry: &'a Entry,
    input: Input,
    /// The `%parse-param` declarations, each after a comma.
    declarations: TokenStream,
    /// The same as arguments.
    arguments: TokenStream,
    /// The return type without recovery.
    result: TokenStream,
    /// The return type with recovery.
    recovered: TokenStream,
    /// The closure that runs the machine.
    run: TokenStream,
    /// The closure that takes the start symbol's value.
    finish: TokenStream,
}

impl<'a, 'g> Parts<'a, 'g> {
    fn new(scope: &'a Scope<'g>, entry: &'a Entry, input: Input) -> Self {
        let (value, finish) = outcome(scope, entry, input);
        let failure = tokens(scope.failure_text());
        let lent = each_parameter(scope, Parameter::lend);
        Self {
            scope,
            entry,
            input,
            declarations: each_parameter(scope, Parameter::public),
            arguments: each_parameter(scope, |each| each.name.clone()),
            result: quote!(::core::result::Result<#value, __rt::Error<#failure>>),
            recovered: quote!((::core::option::Option<#value>, __rt::Vec<__rt::Error<#failure>>)),
            run: quote!(|__machine, __source| __run(__machine, __source #lent)),
            finish,
        }
    }

    /// `name` for an argument, unless a `%parse-param` has it.
    fn argument(&self, name: &str) -> Ident {
        let is_taken = self
            .scope
            .parameters
            .iter()
            .any(|parameter| parameter.name == name);
        ident(&format!("{}{name}", if is_taken { "__" } else { "" }))
    }

    /// The body of a method that parses `source` and goes on after errors.
    fn recovering(&self, source: &TokenStream) -> TokenStream {
        let Self { run, finish, .. } = self;
        if !self.scope.config.repairs {
            return quote!(self.0.parse_recovering(&mut #source, #run, #finish));
        }
        quote! {
            let __input = &mut #source;
            let __so_far = self.0.parse_unrepaired(__input, #run);
            self.0.repair(__so_far, __input, #run, #finish)
        }
    }

    /// `None` for text where there is no scanner.
    fn route(&self) -> Option<Route> {
        let (scope, entry) = (self.scope, self.entry);
        Some(match self.input {
            Input::Text => {
                scope.grammar.lexicon.as_ref()?;
                let argument = self.argument("input");
                Route {
                    what: "a text",
                    functions: [&entry.parse, &entry.parse_recovering].map(|name| ident(name)),
                    methods: ["parse", "parse_recovering"].map(ident),
                    lifetimes: scope.action_lifetimes(),
                    declaration: quote!(#argument: &'input str),
                    source: quote!(__rt::scan::Scanner::new(#argument)),
                    argument,
                }
            }
            Input::Tokens => {
                let (argument, token) = (self.argument("tokens"), token_type(scope));
                Route {
                    what: "the tokens of an outside scanner",
                    functions: [&entry.parse_tokens, &entry.parse_tokens_recovering]
                        .map(|name| ident(name)),
                    methods: ["parse_tokens", "parse_tokens_recovering"].map(ident),
                    lifetimes: scope.all_lifetimes(),
                    declaration: quote!(#argument: impl ::core::iter::IntoIterator<Item = impl __rt::TokenItem<#token>>),
                    source: quote!(__rt::Tokens::new(#argument)),
                    argument,
                }
            }
        })
    }

    /// The items that parse a whole input, with `bodies`: to its first error, and with recovery.
    fn whole_input(
        &self,
        route: &Route,
        names: &[Ident; 2],
        (lifetimes, receiver): (&Lifetimes, TokenStream),
        bodies: [TokenStream; 2],
    ) -> TokenStream {
        let Self {
            declarations,
            result,
            recovered,
            ..
        } = self;
        let ([plain, recovering], [plain_body, recovering_body]) = (names, bodies);
        let (input, what) = (&route.declaration, route.what);
        let (plain_doc, recovering_doc) = (
            format!(" Parses {what}."),
            format!(" Parses {what}, and goes on after errors where the grammar can."),
        );
        quote! {
            #[doc = #plain_doc]
            ///
            /// # Errors
            /// The first error, even where the grammar could recover from it.
            pub fn #plain #lifetimes(#receiver #input #declarations) -> #result { #plain_body }

            #[doc = #recovering_doc]
            /// Returns the value, if the parse reached its end, and every error.
            #[inline]
            pub fn #recovering #lifetimes(#receiver #input #declarations) -> #recovered { #recovering_body }
        }
    }

    fn functions(&self) -> Option<TokenStream> {
        let route = self.route()?;
        let (parser, input, arguments) =
            (ident(&self.entry.parser), &route.argument, &self.arguments);
        let bodies = (route.methods.each_ref())
            .map(|method| quote!(#parser::new().#method(#input #arguments)));
        let head = (&route.lifetimes, TokenStream::new());
        Some(self.whole_input(&route, &route.functions, head, bodies))
    }

    /// The same in a parser's own buffers.
    fn whole_input_methods(&self) -> Option<TokenStream> {
        let route = self.route()?;
        let (source, run, finish) = (&route.source, &self.run, &self.finish);
        let bodies = [
            quote!(self.0.parse(&mut #source, #run, #finish)),
            self.recovering(source),
        ];
        let own = route.lifetimes.without(&self.scope.parser_lifetimes());
        Some(self.whole_input(&route, &route.methods, (&own, quote!(&mut self,)), bodies))
    }

    fn parser(&self, start: usize) -> TokenStream {
        let (held, parser, start) = (
            self.scope.parser_lifetimes(),
            ident(&self.entry.parser),
            number(start),
        );
        let (push, whole) = (self.push_methods(), self.whole_input_methods());
        let text = Parts::new(self.scope, self.entry, Input::Text).whole_input_methods();
        let trace = self.scope.config.traces.then(|| {
            quote! {
                /// Tells `tracer` of each step from now on.
                pub fn trace(&mut self, tracer: impl ::core::ops::FnMut(__rt::Event) + ::core::marker::Send + ::core::marker::Sync + 'static) {
                    self.0.set_tracer(tracer);
                }
            }
        });
        quote! {
            /// A parser that takes one token at a time, and keeps its buffers from one input to the next.
            pub struct #parser #held(__rt::Machine<__Values #held>);

            impl #held #parser #held {
                /// A parser at the start of an input. It allocates nothing yet.
                #[inline]
                #[must_use]
                pub fn new() -> Self { Self(__rt::Machine::new(#start)) }

                #push
                #text
                #whole

                /// Drops what is left of the current input, error included, and starts a new one.
                #[inline]
                pub fn reset(&mut self) { self.0.reset(); }

                /// Sets how many entries the stack may hold. Deeper input is an error.
                #[inline]
                pub fn set_stack_limit(&mut self, entries: usize) { self.0.set_stack_limit(entries); }

                #trace
            }

            impl #held ::core::default::Default for #parser #held {
                #[inline]
                fn default() -> Self { Self::new() }
            }

            impl #held ::core::fmt::Debug for #parser #held {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct("Parser").finish_non_exhaustive()
                }
            }
        }
    }

    fn push_methods(&self) -> TokenStream {
        let Self {
            scope,
            declarations,
            result,
            run,
            finish,
            ..
        } = self;
        let own = scope.all_lifetimes().without(&scope.parser_lifetimes());
        let (token, span) = (self.argument("token"), self.argument("span"));
        let (token_type, failure) = (token_type(scope), tokens(scope.failure_text()));
        quote! {
            /// Takes the next token, and runs every action that needs no further one.
            ///
            /// # Errors
            /// If the token cannot come next, or an action fails. Later calls repeat the error, until
            /// `finish` or `reset`.
            pub fn push #own(&mut self, #token: #token_type, #span: impl ::core::convert::Into<__rt::Span> #declarations)
                -> ::core::result::Result<(), __rt::Error<#failure>>
            {
                self.0.push(#token, #span.into(), #run)
            }

            /// Ends the input and returns its value. The parser is then ready for a new input.
            ///
            /// # Errors
            /// If the input is unfinished, an action fails, or `push` has failed.
            #[inline]
            pub fn finish #own(&mut self #declarations) -> #result { self.0.finish(#run, #finish) }

            /// The display names of exactly the tokens that could come next.
            #[inline]
            pub fn expected(&self) -> impl ::core::iter::ExactSizeIterator<Item = &'static str> + ::core::clone::Clone + 'static {
                ::core::iter::IntoIterator::into_iter(self.0.expected())
            }

            /// Whether the input could end here.
            #[inline]
            pub fn is_complete(&self) -> bool { self.0.is_complete() }
        }
    }
}
