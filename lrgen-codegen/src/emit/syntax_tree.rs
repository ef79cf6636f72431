//! `--actions tree`: the `Kind` enum, and the aliases for the runtime's tree of those kinds.

use std::fmt::Write;

use quote::quote;

use super::arrays::strings;
use super::output::{NO_LINTS, Output, quoted};
use crate::semantics::syntax_tree::Kinds;

pub(super) fn emit(kinds: &Kinds, output: &mut Output) {
    output.items(quote! {
        /// A concrete syntax tree. `Display` prints its text back, and `Debug` an outline.
        pub type Tree<'input> = __rt::tree::Tree<'input, Kind>;
        /// A node or a token of a [`Tree`].
        pub type Node<'tree> = __rt::tree::Node<'tree, Kind>;
        /// One step of a walk over a [`Tree`].
        pub type Event<'tree> = __rt::tree::Event<'tree, Kind>;
    });
    output.raw(&declaration(kinds));
    output.items(kind_impls());
    let (names, mut text) = (kinds.all.iter().map(|it| it.name.clone()), String::new());
    strings("__KIND_NAMES", names, &mut text);
    output.raw(&text);
}

/// The enum, and `__KINDS`, which lists its variants.
fn declaration(kinds: &Kinds) -> String {
    let (mut variants, mut list) = (String::new(), String::new());
    for kind in &kinds.all {
        let doc = (kind.description).map_or_else(|| quoted(&kind.name), str::to_owned);
        _ = writeln!(variants, "    /// {doc}\n    {},", kind.variant);
        _ = writeln!(list, "    Kind::{},", kind.variant);
    }
    let count = kinds.all.len();
    let width = if count <= 1 << 16 { "u16" } else { "u32" };
    format!(
        "\n/// What a node or a token of a [`Tree`] is. `kind as {width}` is its index in `Kind::all()`.\n\
         {NO_LINTS}\n#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]\n#[repr({width})]\n\
         pub enum Kind {{\n{variants}}}\n\n{NO_LINTS}\nstatic __KINDS: [Kind; {count}] = [\n{list}];\n"
    )
}

/// None of these calls a method as `Kind::name`, because a variant called `name` would hide it.
fn kind_impls() -> proc_macro2::TokenStream {
    quote! {
        impl Kind {
            /// Every kind, each at the index that is its number.
            #[inline]
            pub fn all() -> &'static [Self] { &__KINDS }

            /// The kind as the grammar spells it, such as `expr`, `NUM` or `'+'`.
            #[inline]
            pub fn name(self) -> &'static str { __KIND_NAMES[self as usize] }
        }

        impl __rt::tree::Kind for Kind {
            const ALL: &'static [Self] = &__KINDS;
            #[inline]
            fn name(self) -> &'static str { __KIND_NAMES[self as usize] }
        }

        impl ::core::fmt::Debug for Kind {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(__KIND_NAMES[*self as usize])
            }
        }
    }
}
