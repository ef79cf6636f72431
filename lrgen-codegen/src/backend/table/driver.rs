//! Connects the public functions to the runtime's machine.

use lrgen_core::grammar::StartId;
use lrgen_core::index::Id;
use lrgen_core::scanner::Dfa;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::packing::{Numbering, Packed};
use super::trees::Observer;
use super::values::stack_name;
use crate::emit::api::{self, Driver, InputKind};
use crate::emit::output::{Output, ident, number};
use crate::emit::parameters::{self, Among};
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;
use crate::semantics::entries::Entry;

pub(super) fn emit(
    semantics: &Semantics<'_>,
    dfa: Option<&Dfa>,
    packed: &Packed,
    output: &mut Output,
) {
    let arguments = parameters::list(&semantics.scope, Among::All, parameters::name);
    let arguments = tokens(&arguments);
    let pushed = api::outside_source(semantics, quote!(__source));
    let machine = Machine {
        semantics,
        numbering: &packed.numbering,
        run: quote!(|__machine, __source| __run(__machine, __source #arguments)),
        run_pushed: quote!(|__machine, __source| __run(__machine, #pushed #arguments)),
    };
    api::emit(semantics, dfa, &machine, output);
    output.items(run(semantics, packed.splits()));
}

/// `__run`: the machine's loop, with this grammar's actions inlined in it.
fn run(semantics: &Semantics<'_>, splits: bool) -> TokenStream {
    let scope = &semantics.scope;
    let (all, held) = (
        tokens(&scope.all_generics().declaration()),
        scope.parser_generics(),
    );
    let declarations = tokens(&parameters::list(
        scope,
        Among::All,
        parameters::internal_declaration,
    ));
    let arguments = tokens(&parameters::list(scope, Among::All, parameters::name));
    let mut reduce = quote!(__reduce(__step, __values, __context #arguments));
    if let Some(Observer { on_reduce, .. }) = Observer::of(semantics) {
        reduce = quote!({ #on_reduce #reduce });
    }
    let body = match splits {
        false => {
            quote!(__machine.run(__source, #[inline(always)] |__step, __values, __context| #reduce))
        }
        true => {
            let types = tokens(&scope.types.declared.turbofish());
            quote! {
                __machine.run_generalised(__source, #[inline(always)] |__step, __task| match __task {
                    __rt::glr::Task::Reduce(__values, __context) => #reduce,
                    __rt::glr::Task::Test => __rt::glr::verdict(__holds #types(__step #arguments)),
                })
            }
        }
    };
    quote! {
        #[inline(never)]
        fn __run #all(
            __machine: &mut __rt::Machine<__Values #held>,
            __source: &mut impl __rt::Source<__Values #held>
            #declarations
        ) -> __rt::Stop {
            #body
        }
    }
}

struct Machine<'a, 'g> {
    semantics: &'a Semantics<'g>,
    numbering: &'a Numbering,
    /// The closure by which the machine's methods call `__run`.
    run: TokenStream,
    /// The same for tokens that are pushed.
    run_pushed: TokenStream,
}

impl Machine<'_, '_> {
    /// The closure that takes the result out of `__Values` once the input is accepted.
    fn take_value(&self, entry: &Entry, input: InputKind<'_>) -> TokenStream {
        let stack = entry.value.map(|id| ident(&stack_name(id)));
        match (&self.semantics.kinds, input, stack) {
            (Some(_), InputKind::Text(text), _) if self.semantics.scope.defines().scans_bytes => {
                quote!(|__values| __values.observer.finish(::core::str::from_utf8(#text).ok()))
            }
            (Some(_), InputKind::Text(text), _) => {
                quote!(|__values| __values.observer.finish(__rt::Some(#text)))
            }
            (Some(_), InputKind::Tokens, _) => {
                quote!(|__values| __values.observer.finish(__rt::None))
            }
            (None, _, Some(stack)) => quote!(|__values| __rt::pop(&mut __values.#stack)),
            (None, _, None) => quote!(|_| ()),
        }
    }
}

impl Driver for Machine<'_, '_> {
    fn state_type(&self) -> TokenStream {
        let generics = self.semantics.scope.parser_generics();
        quote!(__rt::Machine<__Values #generics>)
    }

    fn initial_state(&self, start: StartId) -> TokenStream {
        let code = number(self.numbering.starts[start.index()].index());
        quote!(__rt::Machine::new(#code))
    }

    fn parse(&self, entry: &Entry, input: InputKind<'_>, source: &TokenStream) -> TokenStream {
        let (run, take_value) = (&self.run, self.take_value(entry, input));
        quote!(self.0.parse(#source, #run, #take_value))
    }

    fn parse_recovering(
        &self,
        entry: &Entry,
        input: InputKind<'_>,
        source: &TokenStream,
    ) -> TokenStream {
        let (run, take_value) = (&self.run, self.take_value(entry, input));
        if !self.semantics.scope.defines().repairs() {
            return quote!(self.0.parse_recovering(#source, #run, #take_value));
        }
        quote! {
            let __input = #source;
            let __so_far = self.0.parse_unrepaired(__input, #run);
            self.0.repair(__so_far, __input, #run, #take_value)
        }
    }

    fn push(&self, token: &Ident, span: &TokenStream) -> TokenStream {
        let run = &self.run_pushed;
        quote!(self.0.push(#token, #span, #run))
    }

    fn finish(&self, entry: &Entry) -> TokenStream {
        let (run, take_value) = (&self.run_pushed, self.take_value(entry, InputKind::Tokens));
        quote!(self.0.finish(#run, #take_value))
    }

    fn feeder(&self, entry: &Entry, stream: &TokenStream, serve: &TokenStream) -> [TokenStream; 2] {
        let run = &self.run;
        [
            quote!(#stream.feeder(&mut self.0, #serve, #run)),
            self.take_value(entry, InputKind::Tokens),
        ]
    }
}
