//! The module's public functions and its `Parser`, once for each start symbol.
//!
//! The signatures and their documentation are written here, so they are the same for every back
//! end. A back end supplies the bodies of `Parser`'s methods through [`Driver`].

use lrgen_core::grammar::StartId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::output::{Output, ident};
use super::parameters;
use super::token::token_type;
use crate::rust::generics::Generics;
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;
use crate::semantics::entries::{Entry, entries};
use crate::semantics::scope::Scope;

/// What a function parses.
#[derive(Clone, Copy)]
pub(crate) enum InputKind<'a> {
    /// A `&'input str` in the argument of this name, which the generated scanner reads.
    Text(&'a Ident),
    /// Tokens from the caller.
    Tokens,
}

/// A back end's part of `Parser`. In each body, `self.0` is the parser's state, and each
/// `%parse-param` is in scope as `parameters::public_declaration` declares it.
pub(crate) trait Driver {
    /// The type of `Parser`'s only field. It must have the methods `reset`, `set_stack_limit`,
    /// `expected`, `is_complete` and `set_tracer`, to which those of `Parser` delegate.
    fn state_type(&self) -> TokenStream;

    /// The state before any input.
    fn initial_state(&self, start: StartId) -> TokenStream;

    /// Parses the tokens of `source`, which is one of the runtime's `Source`s, to the first error.
    fn parse(&self, entry: &Entry, input: InputKind<'_>, source: &TokenStream) -> TokenStream;

    /// As `parse`, but goes on after errors.
    fn parse_recovering(
        &self,
        entry: &Entry,
        input: InputKind<'_>,
        source: &TokenStream,
    ) -> TokenStream;

    /// Takes one token and its `Span`.
    fn push(&self, token: &Ident, span: &TokenStream) -> TokenStream;

    /// Ends the input that `push` was given.
    fn finish(&self, entry: &Entry) -> TokenStream;
}

pub(crate) fn emit(semantics: &Semantics<'_>, driver: &dyn Driver, output: &mut Output) {
    let scope = &semantics.scope;
    for entry in &entries(scope) {
        let writer = Writer {
            semantics,
            scope,
            driver,
            entry,
            declarations: tokens(&parameters::list(scope, parameters::public_declaration)),
        };
        let pairs = Vec::from_iter(writer.text_pair().into_iter().chain([writer.token_pair()]));
        output.items(pairs.iter().map(|pair| writer.functions(pair)).collect());
        output.items(writer.parser(&pairs));
    }
    if scope.grammar.lexicon.is_some() {
        output.items(scan(scope));
    }
}

/// `scan`, which runs the scanner without the parser.
fn scan(scope: &Scope<'_>) -> TokenStream {
    let held = scope.parser_generics();
    let (all, token) = (held.with_input(), token_type(scope));
    let (declared, failure) = (tokens(&all.declaration()), tokens(scope.failure_text()));
    quote! {
        /// The tokens of `input` with their spans, and an error for each character that starts none.
        /// No rule's action runs, so only patterns change the mode.
        #[inline]
        pub fn scan #declared(input: &'input str)
            -> impl ::core::iter::Iterator<Item = ::core::result::Result<(#token, __rt::Span), __rt::Error<#failure>>> + use #all
        {
            __rt::scan::Scanner::<__Values #held>::new(input)
        }
    }
}

/// The two ways to parse a whole input of one kind. In each array, the first stops at the first
/// error and the second recovers. Both exist as free functions and as methods of `Parser`.
struct Pair {
    /// The input, in the words of the documentation.
    described: &'static str,
    functions: [Ident; 2],
    methods: [Ident; 2],
    method_bodies: [TokenStream; 2],
    generics: Generics,
    /// The name of the argument that holds the input, and its type.
    argument: (Ident, TokenStream),
    /// The type of the parse's value.
    value: TokenStream,
}

/// Writes the items of one start symbol.
struct Writer<'a, 'g> {
    semantics: &'a Semantics<'g>,
    scope: &'a Scope<'g>,
    driver: &'a dyn Driver,
    entry: &'a Entry,
    /// The declarations of the `%parse-param`s, each after a comma.
    declarations: TokenStream,
}

impl Writer<'_, '_> {
    /// `name` as the name of an argument, with a prefix if a `%parse-param` is called the same.
    fn argument(&self, name: &str) -> Ident {
        let is_taken = self.scope.parameters.iter().any(|it| it.name == name);
        ident(&format!("{}{name}", if is_taken { "__" } else { "" }))
    }

    fn value_type(&self, input: InputKind<'_>) -> TokenStream {
        match (&self.semantics.kinds, input) {
            (Some(_), InputKind::Text(_)) => quote!(Tree<'input>),
            (Some(_), InputKind::Tokens) => quote!(Tree<'static>),
            (None, _) => self.scope.types.tokens(self.entry.value),
        }
    }

    fn error_type(&self) -> TokenStream {
        let failure = tokens(self.scope.failure_text());
        quote!(__rt::Error<#failure>)
    }

    fn bodies(&self, input: InputKind<'_>, source: &TokenStream) -> [TokenStream; 2] {
        [
            self.driver.parse(self.entry, input, source),
            self.driver.parse_recovering(self.entry, input, source),
        ]
    }

    /// `None` if the grammar has no scanner.
    fn text_pair(&self) -> Option<Pair> {
        self.scope.grammar.lexicon.as_ref()?;
        let (entry, argument) = (self.entry, self.argument("input"));
        let input = InputKind::Text(&argument);
        Some(Pair {
            described: "a text",
            functions: [&entry.parse, &entry.parse_recovering].map(|name| ident(name)),
            methods: ["parse", "parse_recovering"].map(ident),
            method_bodies: self.bodies(input, &quote!(__rt::scan::Scanner::new(#argument))),
            generics: self.scope.action_generics(),
            value: self.value_type(input),
            argument: (argument, quote!(&'input str)),
        })
    }

    fn token_pair(&self) -> Pair {
        let (entry, argument) = (self.entry, self.argument("tokens"));
        let (input, token) = (InputKind::Tokens, token_type(self.scope));
        let tokens = quote!(impl ::core::iter::IntoIterator<Item = impl __rt::TokenItem<#token>>);
        Pair {
            described: "the tokens of an outside scanner",
            functions: [&entry.parse_tokens, &entry.parse_tokens_recovering].map(|it| ident(it)),
            methods: ["parse_tokens", "parse_tokens_recovering"].map(ident),
            method_bodies: self.bodies(input, &quote!(__rt::Tokens::new(#argument))),
            generics: self.scope.all_generics(),
            value: self.value_type(input),
            argument: (argument, tokens),
        }
    }

    /// The free functions of a pair. Each makes a new `Parser` and calls its method.
    fn functions(&self, pair: &Pair) -> TokenStream {
        let (parser, input) = (ident(&self.entry.parser), &pair.argument.0);
        let arguments = tokens(&parameters::list(self.scope, parameters::name));
        let types = tokens(&self.scope.parser_generics().turbofish());
        let bodies = (pair.methods.each_ref())
            .map(|it| quote!(#parser #types::new().#it(#input #arguments)));
        self.items(pair, &pair.functions, &pair.generics, None, &bodies)
    }

    fn methods(&self, pair: &Pair) -> TokenStream {
        let generics = pair.generics.without(&self.scope.parser_generics());
        let receiver = Some(quote!(&mut self,));
        self.items(
            pair,
            &pair.methods,
            &generics,
            receiver,
            &pair.method_bodies,
        )
    }

    fn items(
        &self,
        pair: &Pair,
        [plain, recovering]: &[Ident; 2],
        generics: &Generics,
        receiver: Option<TokenStream>,
        [plain_body, recovering_body]: &[TokenStream; 2],
    ) -> TokenStream {
        let ((input, input_type), value, what) = (&pair.argument, &pair.value, pair.described);
        let (declarations, error) = (&self.declarations, self.error_type());
        let generics = tokens(&generics.declaration());
        let plain_doc = format!(" Parses {what}.");
        let recovering_doc =
            format!(" Parses {what}, and goes on after errors where the grammar can.");
        quote! {
            #[doc = #plain_doc]
            ///
            /// # Errors
            /// The first error, even where the grammar could recover from it.
            pub fn #plain #generics(#receiver #input: #input_type #declarations)
                -> ::core::result::Result<#value, #error> { #plain_body }

            #[doc = #recovering_doc]
            /// Returns the value, if the parse reached its end, and every error.
            #[inline]
            pub fn #recovering #generics(#receiver #input: #input_type #declarations)
                -> (::core::option::Option<#value>, __rt::Vec<#error>) { #recovering_body }
        }
    }

    fn parser(&self, pairs: &[Pair]) -> TokenStream {
        let (held, parser) = (self.scope.parser_generics(), ident(&self.entry.parser));
        let (declared, state) = (tokens(&held.declaration()), self.driver.state_type());
        let initial = self.driver.initial_state(self.entry.start);
        let (push, whole) = (self.push_methods(), pairs.iter().map(|it| self.methods(it)));
        let trace = self.scope.defines().trace.then(|| {
            quote! {
                /// Tells `tracer` of each step from now on.
                pub fn trace(&mut self, tracer: impl ::core::ops::FnMut(__rt::Event) + ::core::marker::Send + ::core::marker::Sync + 'static) {
                    self.0.set_tracer(tracer);
                }
            }
        });
        quote! {
            /// A parser that takes one token at a time, and keeps its buffers from one input to the next.
            pub struct #parser #declared(#state);

            impl #declared #parser #held {
                /// A parser at the start of an input. It allocates nothing yet.
                #[inline]
                #[must_use]
                pub fn new() -> Self { Self(#initial) }

                #push
                #(#whole)*

                /// Drops what is left of the current input, error included, and starts a new one.
                #[inline]
                pub fn reset(&mut self) { self.0.reset(); }

                /// Sets how many entries the stack may hold. Deeper input is an error.
                #[inline]
                pub fn set_stack_limit(&mut self, entries: usize) { self.0.set_stack_limit(entries); }

                #trace
            }

            impl #declared ::core::default::Default for #parser #held {
                #[inline]
                fn default() -> Self { Self::new() }
            }

            impl #declared ::core::fmt::Debug for #parser #held {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct("Parser").finish_non_exhaustive()
                }
            }
        }
    }

    fn push_methods(&self) -> TokenStream {
        let (scope, declarations) = (self.scope, &self.declarations);
        let own = scope.all_generics().without(&scope.parser_generics());
        let (token, span) = (self.argument("token"), self.argument("span"));
        let (token_type, error) = (token_type(scope), self.error_type());
        let value = self.value_type(InputKind::Tokens);
        let push = self.driver.push(&token, &quote!(#span.into()));
        let finish = self.driver.finish(self.entry);
        quote! {
            /// Takes the next token, and runs every action that needs no further one.
            ///
            /// # Errors
            /// If the token cannot come next, or an action fails. Later calls repeat the error, until
            /// `finish` or `reset`.
            pub fn push #own(&mut self, #token: #token_type, #span: impl ::core::convert::Into<__rt::Span> #declarations)
                -> ::core::result::Result<(), #error> { #push }

            /// Ends the input and returns its value. The parser is then ready for a new input.
            ///
            /// # Errors
            /// If the input is unfinished, an action fails, or `push` has failed.
            #[inline]
            pub fn finish #own(&mut self #declarations) -> ::core::result::Result<#value, #error> { #finish }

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
