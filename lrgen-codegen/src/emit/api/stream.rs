//! What `%define scanner.stream` adds: `feed` and `parse_reader`.

use proc_macro2::TokenStream;
use quote::quote;

use super::{InputKind, Part, Writer, argument, scan};
use crate::emit::output::{ident, number};
use crate::emit::parameters::{self, Among};
use crate::rust::generics::Generics;
use crate::rust::lexed::tokens;

impl Writer<'_, '_> {
    /// The field of `Parser` that holds the runtime's `Stream`.
    pub(super) fn stream_field(&self) -> Option<TokenStream> {
        let index = number(self.other_fields().len());
        self.scope.defines().stream.map(|_| quote!(self.#index))
    }

    fn feeder(&self) -> Option<[TokenStream; 2]> {
        Some((self.driver).feeder(self.entry, &self.stream_field()?, &scan::serve(self.scope)))
    }

    /// The statement by which `finish` ends an input that was fed.
    pub(super) fn finish_stream(&self) -> Option<TokenStream> {
        let (field, [feeder, take_value]) = (self.stream_field()?, self.feeder()?);
        Some(quote!(if #field.is_the_input_of(&self.0) { return #feeder.finish(#take_value); }))
    }

    pub(super) fn stream_methods(&self) -> Option<TokenStream> {
        let (scope, [feeder, take_value]) = (self.scope, self.feeder()?);
        let own = scope.all_generics().without(&scope.parser_generics());
        let (piece, reader) = (argument(scope, "piece"), argument(scope, "reader"));
        let (text, declarations, error) = (
            tokens(scope.text_type()),
            &self.declarations,
            self.error_type(),
        );
        let feed = self.lending(Part::Piece, &quote!(#feeder.feed(#piece)));
        let read = quote! {
            self.0.reset();
            let mut __reader = #reader;
            let __read = |__buffer: &mut [u8]| loop {
                match ::std::io::Read::read(&mut __reader, __buffer) {
                    __rt::Err(__error) if __error.kind() == ::std::io::ErrorKind::Interrupted => {}
                    __result => break __result.map_err(__rt::BoxError::from),
                }
            };
            #feeder.parse(__read, #take_value)
        };
        let parse_reader = self.reader_item(
            "parse_reader",
            &own,
            Some(quote!(&mut self,)),
            &self.lending(Part::Whole, &read),
        );
        Some(quote! {
            /// Takes the next piece of the input, and runs every action that more text cannot affect.
            /// Call `finish` after the last piece.
            ///
            /// # Errors
            /// The first error in the input. Later calls repeat it, until `finish` or `reset`.
            pub fn feed #own(&mut self, #piece: &#text #declarations) -> ::core::result::Result<(), #error> { #feed }

            #parse_reader
        })
    }

    /// The free function `parse_reader`.
    pub(super) fn reader_function(&self) -> Option<TokenStream> {
        let (scope, parser) = (self.scope, ident(&self.entry.parser));
        let (types, reader) = (
            tokens(&scope.parser_generics().turbofish()),
            argument(scope, "reader"),
        );
        let arguments = tokens(&parameters::list(scope, Among::Public, parameters::name));
        let body = quote!(#parser #types::new().parse_reader(#reader #arguments));
        self.reader_item(
            self.entry.parse_reader.as_ref()?,
            &scope.all_generics(),
            None,
            &body,
        )
    }

    fn reader_item(
        &self,
        name: &str,
        generics: &Generics,
        receiver: Option<TokenStream>,
        body: &TokenStream,
    ) -> Option<TokenStream> {
        self.entry.parse_reader.as_ref()?;
        let (name, generics) = (ident(name), tokens(&generics.declaration()));
        let (reader, declarations) = (argument(self.scope, "reader"), &self.declarations);
        let (value, error) = (self.value_type(InputKind::Tokens), self.error_type());
        Some(quote! {
            /// Parses all that `reader` gives, and keeps only a little of it in memory at a time.
            ///
            /// # Errors
            /// The first error in the input, or one of kind `Io` if reading fails.
            pub fn #name #generics(#receiver #reader: impl ::std::io::Read #declarations)
                -> ::core::result::Result<#value, #error> { #body }
        })
    }
}
