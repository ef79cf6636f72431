//! Writes the DFA as code: each state is a place in one function, and each transition a jump.

use lrgen_core::grammar::{Lexicon, PatternId};
use lrgen_core::index::{Id, IndexVec};
use lrgen_core::scanner::{Condition, Dfa, StateId, Test};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::layout::{Jump, Layout};
use super::plan::{CharSet, NonAscii, Otherwise, StatePlan, plan_states};
use super::tables::number;
use crate::emit::output;
use crate::rust::lexed::tokens;

/// rustc and `syn` recurse on nested blocks, so states whose code would nest deeper are left to the
/// tables.
const NESTING_LIMIT: usize = 48;
/// A set with more ranges than this is tested by a look-up, which is then faster than comparing.
const COMPARED_RANGES: usize = 2;
/// A `match` with more arms than this is fastest as one jump table. rustc builds one only if each
/// pattern is a single byte, and not a range.
const COMPARED_ARMS: usize = 6;

struct Writer<'a> {
    lexicon: &'a Lexicon,
    plans: &'a IndexVec<StateId, Option<StatePlan>>,
    layout: Layout<'a>,
    sets: Vec<CharSet>,
    scans_bytes: bool,
}

/// The body of `fn(text: &str, at: usize, mode: usize) -> Option<(usize, usize)>`, which returns
/// the number and the end of the longest match, or leaves it to the tables.
pub(super) fn body(dfa: &Dfa, lexicon: &Lexicon, scans_bytes: bool) -> TokenStream {
    let plans = plan_states(dfa);
    let mut writer = Writer {
        lexicon,
        plans: &plans,
        layout: Layout::new(&plans, &dfa.starts),
        sets: Vec::new(),
        scans_bytes,
    };
    let code = writer.with_followers(None, 0, |writer, depth| {
        writer.choice_of_mode(&dfa.starts, depth)
    });
    let sets = writer.sets.iter().enumerate().map(|(index, set)| {
        let ranges = set.ranges().into_iter().map(|(first, last)| {
            let (first, last) = (byte(first), byte(last));
            quote!((#first, #last))
        });
        let (name, wide) = (set_name(index), set.wide);
        quote!(const #name: &scan::Set = &scan::Set::new(&[#(#ranges),*], #wide);)
    });
    let bytes = if scans_bytes {
        quote!(text)
    } else {
        quote!(text.as_bytes())
    };
    quote! {
        use self::__rt::{None, Some, scan};
        #(#sets)*
        let bytes = #bytes;
        #code
    }
}

impl Writer<'_> {
    fn choice_of_mode(&mut self, starts: &[StateId], depth: usize) -> TokenStream {
        if let [start] = *starts {
            return self.jump(None, start, depth);
        }
        let arms = starts.iter().enumerate().map(|(mode, &start)| {
            let mode = output::number(mode);
            let jump = self.jump(None, start, depth + 1);
            quote!(#mode => { #jump })
        });
        let use_tables = use_tables();
        quote!(match mode { #(#arms)* _ => { #use_tables } })
    }

    /// Puts `code` in a block for each state that follows `state`, with that state after it.
    fn with_followers(
        &mut self,
        state: Option<StateId>,
        depth: usize,
        code: impl FnOnce(&mut Self, usize) -> TokenStream,
    ) -> TokenStream {
        let followers = self.layout.followers(state).to_vec();
        let mut depth = depth + followers.len();
        if depth > NESTING_LIMIT {
            return use_tables();
        }
        let mut code = code(self, depth);
        for follower in followers {
            depth -= 1;
            let (label, after) = (label("to", follower), self.state(follower, depth));
            code = quote!(#label: { #code } #after);
        }
        code
    }

    fn jump(&mut self, from: Option<StateId>, to: StateId, depth: usize) -> TokenStream {
        match self.layout.jump(from, to) {
            Jump::Inline => self.state(to, depth),
            Jump::Break => {
                let label = label("to", to);
                quote!(break #label;)
            }
            Jump::Continue => {
                let label = label("in", to);
                quote!(continue #label;)
            }
            Jump::UseTables => use_tables(),
        }
    }

    fn state(&mut self, state: StateId, depth: usize) -> TokenStream {
        let Some(plan) = &self.plans[state] else {
            return use_tables();
        };
        let is_loop = self.layout.is_loop(state);
        let code = self.with_followers(
            Some(state),
            depth + usize::from(is_loop),
            |writer, depth| {
                let (run, fork) = (writer.run(plan), writer.fork(state, plan, depth + 1));
                quote!(#run #fork)
            },
        );
        let label = label("in", state);
        match is_loop {
            true => quote!(#label: loop { #code }),
            false => code,
        }
    }

    fn run(&mut self, plan: &StatePlan) -> Option<TokenStream> {
        let set = self.set(plan.run?);
        let is_skip = |pattern: PatternId| self.lexicon.patterns[pattern].token.is_none();
        Some(match plan.otherwise {
            Otherwise::Accept(pattern) if is_skip(pattern) => {
                quote!(at = #set.pass_if_any(bytes, at);)
            }
            _ => quote!(at = #set.pass(bytes, at);),
        })
    }

    fn fork(&mut self, state: StateId, plan: &StatePlan, depth: usize) -> TokenStream {
        let otherwise = match plan.otherwise {
            Otherwise::Accept(pattern) => accept(pattern),
            Otherwise::UseTables => use_tables(),
            Otherwise::ActLike(model) => self.jump(Some(state), model, depth),
            Otherwise::Test(test) => self.anchor(state, test, depth),
        };
        if let ([(ascii, target)], NonAscii::Unlisted) = (&plan.ascii[..], &plan.wide) {
            // `let ... else` does not nest, as a `match` would for each letter of a long keyword.
            let (test, jump) = (self.test(*ascii), self.jump(Some(state), *target, depth));
            return quote!(let #test else { #otherwise }; at += 1; #jump);
        }
        let is_jump_table = plan.ascii.len() > COMPARED_ARMS;
        let (mut arms, mut guarded_arms) = (Vec::new(), Vec::new());
        for &(ascii, target) in &plan.ascii {
            let set = CharSet { ascii, wide: false };
            let jump = self.jump(Some(state), target, depth);
            let action = quote!({ at += 1; #jump });
            if is_jump_table || set.ranges().len() <= COMPARED_RANGES {
                let pattern = byte_pattern(set, is_jump_table);
                arms.push(quote!(Some(#pattern) => #action));
            } else {
                let set = self.set(set);
                guarded_arms.push(quote!(Some(&byte) if #set.contains(byte) => #action));
            }
        }
        arms.append(&mut guarded_arms);
        arms.extend(self.wide_arm(state, plan, depth));
        match arms.is_empty() {
            true => otherwise,
            false => quote!(match bytes.get(at) { #(#arms)* _ => { #otherwise } }),
        }
    }

    fn anchor(&mut self, state: StateId, test: Test, depth: usize) -> TokenStream {
        let condition = match test.condition {
            Condition::TextStart => quote!(at == 0),
            Condition::LineStart => quote!(at == 0 || bytes[at - 1] == b'\n'),
            Condition::TextEnd => quote!(at == bytes.len()),
            Condition::LineEnd => quote!(at == bytes.len() || bytes[at] == b'\n'),
            Condition::Ahead(_) => unreachable!("a lookahead gets no plan"),
        };
        let holds = match test.condition {
            Condition::TextStart => use_tables(),
            _ => self.jump(Some(state), test.holds, depth + 1),
        };
        let fails = self.jump(Some(state), test.fails, depth);
        quote!(if #condition { #holds } #fails)
    }

    /// The `pattern = value` of a `let ... else` that tests whether the next character is in
    /// `ascii`.
    fn test(&mut self, ascii: u128) -> TokenStream {
        let set = CharSet { ascii, wide: false };
        if set.ranges().len() <= COMPARED_RANGES {
            let pattern = byte_pattern(set, false);
            return quote!(Some(#pattern) = bytes.get(at));
        }
        let set = self.set(set);
        quote!(Some(true) = bytes.get(at).map(|&byte| #set.contains(byte)))
    }

    fn wide_arm(&mut self, state: StateId, plan: &StatePlan, depth: usize) -> Option<TokenStream> {
        let action = match &plan.wide {
            NonAscii::Unlisted => return None,
            NonAscii::UseTables => use_tables(),
            NonAscii::All(target) => {
                let jump = self.jump(Some(state), *target, depth);
                match self.scans_bytes {
                    true => quote!(at += 1; #jump),
                    false => quote!(at = __rt::scan::after_character(text, at); #jump),
                }
            }
            NonAscii::ByClass(arms) => {
                let class = if self.scans_bytes {
                    quote!(wide_class_in)
                } else {
                    quote!(wide_class)
                };
                let otherwise = match plan.otherwise {
                    Otherwise::Accept(pattern) => accept(pattern),
                    _ => use_tables(),
                };
                let arms = arms.iter().map(|(classes, target)| {
                    let classes = classes.iter().map(|it| output::number(it.index()));
                    let jump = self.jump(Some(state), *target, depth + 1);
                    quote!((#(#classes)|*, next) => { at = next; #jump })
                });
                quote!(match __SCANNER.#class(text, at) { #(#arms)* _ => { #otherwise } })
            }
        };
        Some(quote!(Some(0x80..) => { #action }))
    }

    fn set(&mut self, set: CharSet) -> Ident {
        let known = self.sets.iter().position(|&known| known == set);
        set_name(known.unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        }))
    }
}

fn accept(pattern: PatternId) -> TokenStream {
    let pattern = output::number(number(pattern));
    quote!(return Some((#pattern, at));)
}

fn use_tables() -> TokenStream {
    quote!(return None;)
}

fn label(prefix: &str, state: StateId) -> TokenStream {
    tokens(&format!("'{prefix}_{state}"))
}

fn set_name(index: usize) -> Ident {
    format_ident!("SET_{index}")
}

fn byte(byte: u8) -> Literal {
    Literal::byte_character(byte)
}

fn byte_pattern(set: CharSet, singly: bool) -> TokenStream {
    let mut choices = Vec::new();
    for (first, last) in set.ranges() {
        if singly || first == last {
            choices.extend((first..=last).map(byte).map(|byte| quote!(#byte)));
        } else {
            let (first, last) = (byte(first), byte(last));
            choices.push(quote!(#first..=#last));
        }
    }
    quote!(#(#choices)|*)
}
