//! Writes packed tables as Rust: `static` arrays, and the runtime's `Tables` trait over them.

use std::fmt::Write;

use lrgen_core::grammar::Grammar;
use lrgen_core::index::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::pack::{ActionTable, Packed, Pairs};
use crate::output::{Output, number};

const LINE_WIDTH: usize = 100;

/// The parts of the machine that a grammar switches on.
pub(crate) struct Features {
    pub(crate) spans: bool,
    pub(crate) recovers: bool,
    pub(crate) checks_ahead: bool,
    pub(crate) traces: bool,
    pub(crate) stack_limit: Option<usize>,
}

pub(crate) fn emit(grammar: &Grammar, packed: &Packed, features: &Features, output: &mut Output) {
    let mut arrays = String::new();
    let action = action_lookup(&packed.actions, &mut arrays);
    array("__STEPS", &packed.steps.words, &mut arrays);
    array("__GOTOS", &packed.gotos, &mut arrays);
    strings(
        "__TOKEN_NAMES",
        grammar
            .tokens
            .ids()
            .map(|token| grammar.display_name(token)),
        &mut arrays,
    );
    let (looking, steps) = (
        number(packed.numbering.looking),
        number(packed.numbering.steps.len()),
    );
    let (offset, length) = unpack(&packed.steps, &quote!(__STEPS[step]));
    let first = number(packed.first_with_goto);
    let switches = switches(features);
    let fallbacks = fallbacks(grammar);
    let tracing = features
        .traces
        .then(|| tracing(grammar, packed, &mut arrays));
    output.items(quote! {
        struct __Tables;

        impl __rt::Tables for __Tables {
            const TOKEN_NAMES: &'static [&'static str] = &__TOKEN_NAMES;
            const LOOKING: usize = #looking;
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
            #tracing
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
    let spans = features.spans.then(|| {
        quote!(
            const SPANS: bool = true;
        )
    });
    let recovers = features.recovers.then(|| {
        quote!(
            const RECOVERS: bool = true;
        )
    });
    let checks_ahead = features.checks_ahead.then(|| {
        quote!(
            const CHECKS_AHEAD: bool = true;
        )
    });
    let limit = features
        .stack_limit
        .map(number)
        .map(|limit| quote!(const STACK_LIMIT: usize = #limit;));
    quote!(#spans #recovers #checks_ahead #limit)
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

fn tracing(grammar: &Grammar, packed: &Packed, arrays: &mut String) -> TokenStream {
    let numbering = &packed.numbering;
    array(
        "__STATE_NUMBERS",
        &numbering
            .states
            .iter()
            .map(|state| state.index() as u64)
            .collect::<Vec<_>>(),
        arrays,
    );
    array(
        "__RULE_NUMBERS",
        &numbering
            .steps
            .iter()
            .map(|rule| rule.index() as u64)
            .collect::<Vec<_>>(),
        arrays,
    );
    strings(
        "__RULES",
        grammar.rules.ids().map(|rule| grammar.rule_text(rule)),
        arrays,
    );
    quote! {
        const TRACES: bool = true;
        fn state_number(code: usize) -> usize { __STATE_NUMBERS[code] as usize }
        fn rule(step: usize) -> (usize, &'static str) {
            let rule = __RULE_NUMBERS[step] as usize;
            (rule, __RULES[rule])
        }
    }
}

/// Writes a `static` array of the narrowest type that holds `values`. It is plain text, since `syn`
/// and `prettyplease` would take longer over it than all the rest of generation.
pub(crate) fn array(name: &str, values: &[u64], text: &mut String) {
    let element = narrowest(values.iter().copied().max().unwrap_or(0));
    array_of(name, element, values, text);
}

/// The narrowest type that holds `largest`.
pub(crate) fn narrowest(largest: u64) -> &'static str {
    match largest {
        0..=0xff => "u8",
        0x100..=0xffff => "u16",
        0x1_0000..=0xffff_ffff => "u32",
        _ => "u64",
    }
}

/// As [`array()`], with a given type of element.
pub(crate) fn array_of(name: &str, element: &str, values: &[u64], text: &mut String) {
    let allowance = "#[allow(clippy::unreadable_literal, clippy::large_stack_arrays)]";
    _ = write!(
        text,
        "\n#[rustfmt::skip] {allowance}\nstatic {name}: [{element}; {}] = [",
        values.len()
    );
    let (mut bytes, mut line_end) = (Vec::new(), 0);
    for &value in values {
        if bytes.len() >= line_end {
            bytes.extend_from_slice(b"\n    ");
            line_end = bytes.len() + LINE_WIDTH - 12;
        }
        push_element(value, &mut bytes);
    }
    text.extend([str::from_utf8(&bytes).expect("digits are ASCII"), "\n];\n"]);
}

/// Appends `value` and a comma, in a fraction of the time that `write!` takes.
fn push_element(mut value: u64, bytes: &mut Vec<u8>) {
    let (mut digits, mut start) = ([b','; 21], 20);
    while value > 0 || start == 20 {
        start -= 1;
        digits[start] = b'0' + (value % 10) as u8;
        value /= 10;
    }
    bytes.extend_from_slice(&digits[start..]);
}

pub(crate) fn strings(
    name: &str,
    values: impl ExactSizeIterator<Item = String>,
    text: &mut String,
) {
    _ = writeln!(
        text,
        "\n#[rustfmt::skip] #[allow(unused)]\nstatic {name}: [&str; {}] = [",
        values.len()
    );
    for value in values {
        _ = writeln!(text, "    {value:?},");
    }
    text.push_str("];\n");
}
