//! Writes packed tables as Rust: `static` arrays, and the runtime's `Tables` trait over them.

use lrgen_core::grammar::{Grammar, Symbol, TokenId};
use lrgen_core::index::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::packing::{ActionTable, Packed, Pairs};
use crate::emit::arrays::{array, strings};
use crate::emit::output::{Output, ident, number};
use crate::semantics::Semantics;
use crate::semantics::scope::Scope;

/// The parts of the machine that a grammar switches on. The rest is compiled away.
pub(super) struct Features {
    spans: bool,
    /// Whether a rule has the `error` token.
    pub(super) recovers: bool,
    /// `parse.lac`: whether a token is checked before any reduction is made on it.
    checks_ahead: bool,
    traces: bool,
    stack_limit: Option<usize>,
}

impl Features {
    pub(super) fn of(semantics: &Semantics<'_>, packed: &Packed) -> Self {
        let (defines, error) = (semantics.scope.defines(), Symbol::Token(TokenId::ERROR));
        let mut rules = semantics.scope.grammar.useful_rules();
        Self {
            // An ambiguity may cover any symbols of the stack.
            spans: semantics.needs_spans() || packed.splits(),
            recovers: rules.any(|(_, rule)| rule.rhs.contains(&error)),
            checks_ahead: defines.lac,
            traces: defines.trace,
            stack_limit: defines.stack_limit,
        }
    }
}

/// `explain` holds the trait's items that explain an error.
pub(super) fn emit(
    scope: &Scope<'_>,
    packed: &Packed,
    features: &Features,
    explain: Option<TokenStream>,
    output: &mut Output,
) {
    let grammar = scope.grammar;
    let mut arrays = String::new();
    let action = action_lookup(&packed.actions, &mut arrays);
    array("__STEPS", &packed.steps.words, &mut arrays);
    array("__GOTOS", &packed.gotos, &mut arrays);
    strings(
        "__TOKEN_NAMES",
        grammar.tokens.ids().map(|token| scope.display_name(token)),
        &mut arrays,
    );
    let (lookahead_codes, steps) = (
        number(packed.numbering.lookahead_codes),
        number(packed.numbering.steps.len()),
    );
    let (offset, length) = unpack(&packed.steps, &quote!(__STEPS[step]));
    let first = number(packed.first_with_goto);
    let switches = switches(features);
    let fallbacks = fallbacks(grammar);
    let tracing = features.traces.then(|| tracing(packed, &mut arrays));
    let rules = (features.traces || packed.splits()).then(|| rules(grammar, packed, &mut arrays));
    let splitting = packed.splits().then(|| {
        quote! {
            fn admits_by_splitting(stacked: &dyn ::core::ops::Fn(usize) -> usize, depth: usize, token: usize) -> bool {
                Self::action(stacked(depth), token) > #lookahead_codes + 2 * #steps + 1 && __rt::glr::admits::<Self>(stacked, depth, token)
            }
        }
    });
    output.items(quote! {
        struct __Tables;

        impl __rt::Tables for __Tables {
            const TOKEN_NAMES: &'static [&'static str] = &__TOKEN_NAMES;
            const LOOKING: usize = #lookahead_codes;
            const STEPS: usize = #steps;
            #switches
            #[inline]
            fn action(state: usize, token: usize) -> usize { #action }
            #[inline]
            fn length(step: usize) -> usize { #length }
            #[inline]
            fn column(step: usize) -> usize { #offset }
            #[inline]
            fn goto_by_column(state: usize, column: usize) -> usize { __GOTOS[column + state - #first] as usize }
            #fallbacks
            #explain
            #tracing
            #rules
            #splitting
        }
    });
    output.raw(&arrays);
}

fn action_lookup(actions: &ActionTable, arrays: &mut String) -> TokenStream {
    match actions {
        ActionTable::Dense { width, cells } => {
            array("__ACTIONS", cells, arrays);
            let width = number(*width);
            quote!(__ACTIONS[state * #width + token] as usize)
        }
        ActionTable::Sparse { rows, entries } => {
            array("__ROWS", &rows.words, arrays);
            array("__ACTIONS", &entries.words, arrays);
            let (offset, default) = unpack(rows, &quote!(row));
            let (action, owner) = unpack(entries, &quote!(entry));
            quote! {
                let row = __ROWS[state];
                let entry = __ACTIONS[#offset + token];
                if #owner == token { #action } else { #default }
            }
        }
    }
}

/// The high and the low number of `word`.
fn unpack(pairs: &Pairs, word: &TokenStream) -> (TokenStream, TokenStream) {
    let (bits, mask) = (
        Literal::u32_unsuffixed(pairs.low_bits),
        Literal::u64_unsuffixed((1 << pairs.low_bits) - 1),
    );
    (
        quote!((#word as u64 >> #bits) as usize),
        quote!((#word & #mask) as usize),
    )
}

fn switches(features: &Features) -> TokenStream {
    let switches = [
        ("SPANS", features.spans),
        ("RECOVERS", features.recovers),
        ("CHECKS_AHEAD", features.checks_ahead),
    ];
    let on = switches.into_iter().filter(|&(_, is_on)| is_on);
    let names = on.map(|(name, _)| ident(name));
    let limit = features.stack_limit.into_iter().map(number);
    quote!(#(const #names: bool = true;)* #(const STACK_LIMIT: usize = #limit;)*)
}

fn fallbacks(grammar: &Grammar) -> Option<TokenStream> {
    let arms: Vec<TokenStream> = (grammar.tokens.entries())
        .filter_map(|(id, token)| Some((number(id.index()), number(token.fallback?.index()))))
        .map(|(token, fallback)| quote!(#token => __rt::Some(#fallback),))
        .collect();
    (!arms.is_empty()).then(|| {
        quote! {
            const FALLS_BACK: bool = true;
            #[inline]
            fn fallback(token: usize) -> __rt::Option<usize> { match token { #(#arms)* _ => __rt::None } }
        }
    })
}

fn tracing(packed: &Packed, arrays: &mut String) -> TokenStream {
    let states = packed.numbering.states.iter().map(|it| it.index() as u64);
    array("__STATE_NUMBERS", &Vec::from_iter(states), arrays);
    quote! {
        const TRACES: bool = true;
        fn state_number(code: usize) -> usize { __STATE_NUMBERS[code] as usize }
    }
}

fn rules(grammar: &Grammar, packed: &Packed, arrays: &mut String) -> TokenStream {
    let numbering = &packed.numbering;
    let rules = numbering.steps.iter().map(|rule| rule.index() as u64);
    array("__RULE_NUMBERS", &Vec::from_iter(rules), arrays);
    strings(
        "__RULES",
        grammar.rules.ids().map(|rule| grammar.rule_text(rule)),
        arrays,
    );
    quote! {
        fn rule(step: usize) -> (usize, &'static str) {
            let rule = __RULE_NUMBERS[step] as usize;
            (rule, __RULES[rule])
        }
    }
}
