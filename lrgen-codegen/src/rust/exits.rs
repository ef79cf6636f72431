//! Finds the `return`s and `?`s that leave a function, through the macros that it calls.
//!
//! A macro that the function or the prologue defines is read. Any other is taken to evaluate its
//! arguments in place, as `vec!` and `println!` do, unless it is known to quote them.

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use super::items::MacroDefinition;
use super::lexed::{Lexed, flatten, is_any_word, is_punct, is_word};
use super::nesting::{Part, parts};

/// Macros that keep their arguments as text or as tokens.
const QUOTING: &[&str] = &[
    "parse_quote",
    "parse_quote_spanned",
    "quote",
    "quote_spanned",
    "stringify",
];

/// How long a chain of macros that call one another is followed.
const MAX_EXPANSION_DEPTH: usize = 32;

/// Which function a piece of code runs in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Place {
    /// The function itself.
    #[default]
    Own,
    /// A closure, an `async` block or a function inside it. Quoted code counts as this too.
    Nested,
    /// A macro puts it in places of both kinds, or may do so.
    Both,
}

impl Place {
    /// The place of code that has the place `inner` within code at this place.
    fn then(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Nested, _) | (_, Self::Nested) => Self::Nested,
            (Self::Own, Self::Own) => Self::Own,
            _ => Self::Both,
        }
    }

    fn or(self, other: Self) -> Self {
        if self == other { self } else { Self::Both }
    }
}

pub(crate) struct Return {
    /// The index of the prologue's macro in which it is written; `None` for the function's own text.
    pub(crate) in_prologue: Option<usize>,
    /// Its range in that text.
    pub(crate) keyword: Range<usize>,
    /// The name of the function's macro call through which it is reached, if any.
    pub(crate) call: Option<Ident>,
    pub(crate) place: Place,
    /// Whether it is `return Ok(..)` or `return Err(..)`.
    pub(crate) wraps: bool,
}

/// The ways out of a function's body.
#[derive(Default)]
pub(crate) struct Exits {
    /// Each `return` that may leave it, in order.
    pub(crate) returns: Vec<Return>,
    /// Whether a `?` in its own text may leave it.
    pub(crate) has_try: bool,
    /// Whether a `?` in a macro of the prologue may leave it.
    pub(crate) has_try_in_prologue: bool,
    /// The macros that it calls, and the words in capitals that it has, in nested places.
    pub(crate) nested_names: Vec<Ident>,
}

impl Exits {
    pub(crate) fn of(body: &Lexed, prologue: &[MacroDefinition]) -> Self {
        let mut finder = Finder {
            prologue,
            macros: Vec::new(),
            returns: BTreeMap::new(),
            exits: Self::default(),
        };
        finder.visit(body.stream.clone(), &Context::default());
        let returns = finder.returns.into_values();
        Self {
            returns: returns.filter(|it| it.place != Place::Nested).collect(),
            ..finder.exits
        }
    }
}

/// A `macro_rules!` that the function defines or calls.
struct Macro {
    name: String,
    in_prologue: Option<usize>,
    /// The tokens of the left sides of its rules, at any depth.
    matchers: Vec<TokenTree>,
    /// The right side of each rule.
    expansions: Vec<TokenStream>,
    /// The places at which it has been expanded. Each is visited once, which ends any recursion.
    expanded_at: Vec<Place>,
    /// Where it puts the arguments that can hold code, once that is known.
    arguments: Option<Place>,
}

/// Where the code that is being visited stands.
#[derive(Clone, Default)]
struct Context {
    place: Place,
    /// The index of the macro in whose definition it is written, and its place in that.
    definition: Option<(usize, Place)>,
    call: Option<Ident>,
    /// How many expansions it is in.
    depth: usize,
}

impl Context {
    fn within(&self, inner: Place) -> Self {
        Self {
            place: self.place.then(inner),
            definition: (self.definition).map(|(id, place)| (id, place.then(inner))),
            ..self.clone()
        }
    }
}

struct Finder<'a> {
    prologue: &'a [MacroDefinition],
    macros: Vec<Macro>,
    /// By the text in which each is written, and its offset there.
    returns: BTreeMap<(Option<usize>, usize), Return>,
    exits: Exits,
}

impl Finder<'_> {
    fn visit(&mut self, code: TokenStream, outer: &Context) {
        let in_prologue = (outer.definition).and_then(|(id, _)| self.macros[id].in_prologue);
        for (part, is_nested) in parts(code) {
            let context = outer.within(if is_nested { Place::Nested } else { Place::Own });
            let place = context.place;
            match part {
                Part::Return { keyword, wraps } => {
                    let known = self.returns.entry((in_prologue, keyword.start));
                    let call = context.call;
                    let found = known.or_insert(Return {
                        in_prologue,
                        keyword,
                        call,
                        place,
                        wraps,
                    });
                    found.place = found.place.or(place);
                }
                Part::Try if place == Place::Nested => {}
                Part::Try if in_prologue.is_some() => self.exits.has_try_in_prologue = true,
                Part::Try => self.exits.has_try = true,
                Part::Variable(name) => self.note_variable(&name, &context),
                Part::Constant(name) => self.note_name(name, &context),
                Part::Call {
                    name,
                    is_path,
                    arguments,
                } => {
                    self.note_name(name.clone(), &context);
                    self.visit_call(name, is_path, &arguments, context);
                }
                Part::Definition { name, rules } => {
                    self.define(name.to_string(), &rules, in_prologue)
                }
            }
        }
    }

    fn define(&mut self, name: String, rules: &Group, in_prologue: Option<usize>) {
        let sides = Vec::from_iter(rules.stream().into_iter().filter_map(|it| match it {
            TokenTree::Group(side) => Some(side.stream()),
            _ => None,
        }));
        self.macros.push(Macro {
            name,
            in_prologue,
            matchers: flatten(sides.iter().step_by(2).cloned().collect()),
            expansions: sides.into_iter().skip(1).step_by(2).collect(),
            expanded_at: Vec::new(),
            arguments: None,
        });
    }

    fn note_name(&mut self, name: Ident, context: &Context) {
        if context.place == Place::Nested && context.call.is_none() {
            self.exits.nested_names.push(name);
        }
    }

    fn note_variable(&mut self, name: &str, context: &Context) {
        let Some((id, place)) = context.definition else {
            return;
        };
        let owner = &mut self.macros[id];
        let holds_code = |tokens: &[TokenTree]| {
            is_word(&tokens[0], name)
                && is_punct(&tokens[1], ':')
                && is_any_word(&tokens[2], &["block", "expr", "expr_2021", "stmt", "tt"])
        };
        if owner.matchers.windows(3).any(holds_code) {
            owner.arguments = Some(owner.arguments.map_or(place, |known| known.or(place)));
        }
    }

    fn visit_call(&mut self, name: Ident, is_path: bool, arguments: &Group, mut context: Context) {
        let text = name.to_string();
        context.call.get_or_insert(name);
        let is_followed = !is_path && context.depth < MAX_EXPANSION_DEPTH;
        let place = match is_followed.then(|| self.find(&text)).flatten() {
            Some(id) => self.expand(id, &context),
            None if QUOTING.contains(&text.as_str()) => Place::Nested,
            None => Place::Own,
        };
        self.visit(arguments.stream(), &context.within(place));
    }

    /// The latest macro of this name.
    fn find(&mut self, name: &str) -> Option<usize> {
        if let Some(known) = self.macros.iter().rposition(|it| it.name == name) {
            return Some(known);
        }
        let index = self.prologue.iter().rposition(|it| it.name == name)?;
        let lexed = Lexed::new(&self.prologue[index].code.text).ok()?;
        let TokenTree::Group(rules) = lexed.stream.into_iter().nth(3)? else {
            return None;
        };
        self.define(name.to_owned(), &rules, Some(index));
        Some(self.macros.len() - 1)
    }

    /// Visits what a macro expands to, and returns where it puts its arguments.
    fn expand(&mut self, id: usize, call: &Context) -> Place {
        if !self.macros[id].expanded_at.contains(&call.place) {
            self.macros[id].expanded_at.push(call.place);
            let context = Context {
                definition: Some((id, Place::Own)),
                depth: call.depth + 1,
                ..call.clone()
            };
            for expansion in self.macros[id].expansions.clone() {
                self.visit(expansion, &context);
            }
        }
        // A rule that matches the word `return` needs to find it unchanged.
        match self.macros[id]
            .matchers
            .iter()
            .any(|it| is_word(it, "return"))
        {
            true => Place::Nested,
            false => self.macros[id].arguments.unwrap_or(Place::Own),
        }
    }
}
