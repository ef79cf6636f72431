//! The module's public functions and its `Parser`, once for each start symbol.
//!
//! The signatures and their documentation are written here, so they are the same for every back
//! end. A back end supplies the bodies of `Parser`'s methods through [`Driver`].

mod scan;
mod stream;

use lrgen_core::grammar::StartId;
use lrgen_core::scanner::Dfa;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub(crate) use self::scan::outside_source;
use super::output::{Output, ident, number};
use super::parameters::{self, Among};
use super::scanner;
use super::token::token_type;
use crate::rust::generics::Generics;
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;
use crate::semantics::entries::{Entry, entries};
use crate::semantics::scope::Scope;

/// What a function parses.
#[derive(Clone, Copy)]
pub(crate) enum InputKind<'a> {
    /// A text in the argument of this name, which the generated scanner reads.
    Text(&'a Ident),
    /// Tokens from the caller.
    Tokens,
}

/// A back end's part of `Parser`. In each body, `self.0` is the parser's state, and each
/// parameter is in scope as `parameters::internal_declaration` declares it.
pub(crate) trait Driver {
    /// The type of `Parser`'s first field. It must have the methods `reset`, `set_stack_limit`,
    /// `expected`, `is_complete` and `set_tracer`, to which those of `Parser` delegate.
    fn state_type(&self) -> TokenStream;

    /// The state before any input.
    fn initial_state(&self, start: StartId) -> TokenStream;

    /// Parses the tokens of `source`, a `&mut` of one of the runtime's `Source`s, to the first error.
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

    /// The runtime's `Feeder` for `stream`, whose scanner calls `serve`, and the closure by which it
    /// takes the parse's value.
    fn feeder(&self, entry: &Entry, stream: &TokenStream, serve: &TokenStream) -> [TokenStream; 2];
}

pub(crate) fn emit(
    semantics: &Semantics<'_>,
    dfa: Option<&Dfa>,
    driver: &dyn Driver,
    output: &mut Output,
) {
    let scope = &semantics.scope;
    let is_extended = dfa.is_some_and(|dfa| scanner::is_extended(semantics, dfa));
    for entry in &entries(scope) {
        let writer = Writer {
            semantics,
            scope,
            driver,
            entry,
            declarations: tokens(&parameters::list(
                scope,
                Among::Public,
                parameters::public_declaration,
            )),
        };
        let pairs = Vec::from_iter(
            writer
                .text_pair(is_extended)
                .into_iter()
                .chain([writer.token_pair()]),
        );
        output.items(pairs.iter().map(|pair| writer.functions(pair)).collect());
        output.items(writer.reader_function().unwrap_or_default());
        output.items(writer.parser(&pairs));
    }
    if scope.grammar.lexicon.is_some() {
        output.items(scan::function(scope, is_extended));
    }
}

/// `name` as the name of an argument, with a prefix if a parameter is called the same.
fn argument(scope: &Scope<'_>, name: &str) -> Ident {
    let is_taken = scope.parameters.iter().any(|it| it.name == name);
    ident(&format!("{}{name}", if is_taken { "__" } else { "" }))
}

/// How much of its input a method of `Parser` is given.
#[derive(Clone, Copy)]
enum Part {
    Whole,
    Piece,
    End,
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
    /// `body`, after the statements that lend it the parameters. `Parser` keeps the `%var`s of an
    /// unfinished input in its field 1.
    fn lending(&self, part: Part, body: &TokenStream) -> TokenStream {
        let fresh = parameters::fresh_variables(self.scope);
        let variables = match part {
            Part::Whole => format!("&mut {{ self.1 = __rt::None; {fresh}() }}"),
            Part::Piece => format!("self.1.get_or_insert_with({fresh})"),
            Part::End => format!("&mut self.1.take().unwrap_or_else({fresh})"),
        };
        let lend = tokens(&parameters::lend(self.scope, Among::All, &variables));
        let drop_stream = self.stream_field().filter(|_| matches!(part, Part::Whole));
        let drop_stream =
            drop_stream.map(|field| quote!(#field = ::core::default::Default::default();));
        quote!(#drop_stream #lend #body)
    }

    /// The types of `Parser`'s fields after the first. Each starts as its default.
    fn other_fields(&self) -> Vec<TokenStream> {
        let scope = self.scope;
        let (held, variables) = (
            scope.parser_generics(),
            tokens(&parameters::variables_type(scope)),
        );
        let variables = (!scope.variables.is_empty()).then(|| quote!(__rt::Option<#variables>));
        let stream = (scope.defines().stream)
            .map(|_| quote!(__rt::scan::extended::stream::Stream<__Values #held>));
        variables.into_iter().chain(stream).collect()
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
        .map(|body| self.lending(Part::Whole, &body))
    }

    /// `None` if the grammar has no scanner.
    fn text_pair(&self, is_extended: bool) -> Option<Pair> {
        self.scope.grammar.lexicon.as_ref()?;
        let (entry, argument) = (self.entry, argument(self.scope, "input"));
        let (input, text) = (InputKind::Text(&argument), tokens(self.scope.text_type()));
        let source = scan::text_source(self.scope, is_extended, &argument);
        Some(Pair {
            described: "a text",
            functions: [&entry.parse, &entry.parse_recovering].map(|name| ident(name)),
            methods: ["parse", "parse_recovering"].map(ident),
            method_bodies: self.bodies(input, &quote!(&mut #source)),
            generics: self.scope.action_generics(),
            value: self.value_type(input),
            argument: (argument, quote!(&'input #text)),
        })
    }

    fn token_pair(&self) -> Pair {
        let (entry, argument) = (self.entry, argument(self.scope, "tokens"));
        let (input, token) = (InputKind::Tokens, token_type(self.scope));
        let tokens = quote!(impl ::core::iter::IntoIterator<Item = impl __rt::TokenItem<#token>>);
        Pair {
            described: "the tokens of an outside scanner",
            functions: [&entry.parse_tokens, &entry.parse_tokens_recovering].map(|it| ident(it)),
            methods: ["parse_tokens", "parse_tokens_recovering"].map(ident),
            method_bodies: self.bodies(
                input,
                &outside_source(self.semantics, quote!(&mut __rt::Tokens::new(#argument))),
            ),
            generics: self.scope.all_generics(),
            value: self.value_type(input),
            argument: (argument, tokens),
        }
    }

    /// The free functions of a pair. Each makes a new `Parser` and calls its method.
    fn functions(&self, pair: &Pair) -> TokenStream {
        let (parser, input) = (ident(&self.entry.parser), &pair.argument.0);
        let arguments = tokens(&parameters::list(
            self.scope,
            Among::Public,
            parameters::name,
        ));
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
        let (fields, stream) = (self.other_fields(), self.stream_methods());
        let defaults = Vec::from_iter(
            fields
                .iter()
                .map(|_| quote!(::core::default::Default::default())),
        );
        let indices = (1..=fields.len()).map(number);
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
            pub struct #parser #declared(#state #(, #fields)*);

            impl #declared #parser #held {
                /// A parser at the start of an input. It allocates nothing yet.
                #[inline]
                #[must_use]
                pub fn new() -> Self { Self(#initial #(, #defaults)*) }

                #push
                #stream
                #(#whole)*

                /// Drops what is left of the current input, error included, and starts a new one.
                #[inline]
                pub fn reset(&mut self) { self.0.reset(); #(self.#indices = #defaults;)* }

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
        let (token, span) = (argument(self.scope, "token"), argument(self.scope, "span"));
        let (token_type, error) = (token_type(scope), self.error_type());
        let value = self.value_type(InputKind::Tokens);
        let push = self.lending(
            Part::Piece,
            &self.driver.push(&token, &quote!(#span.into())),
        );
        let (finish_stream, finish) = (self.finish_stream(), self.driver.finish(self.entry));
        let finish = self.lending(Part::End, &quote!(#finish_stream #finish));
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
