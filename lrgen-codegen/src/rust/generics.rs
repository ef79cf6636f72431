//! The generic parameters of generated items: those of `%generics`, and the lifetimes that the
//! user's types name.

use std::fmt;

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::UserCode;
use lrgen_core::sort::sort_by_key;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;

use super::lexed::{Lexed, is_punct, is_word, text_between, tokens};
use super::names::is_after_path_separator;

/// A list of parameters. `'input` is first, then come the other lifetimes in alphabetical order,
/// and then types and constants in the order of `%generics`.
///
/// It prints as a list of arguments, such as `<'input, B>`, or as nothing if it is empty.
#[derive(Clone, Default)]
pub(crate) struct Generics(Vec<Generic>);

#[derive(Clone)]
pub(crate) struct Generic {
    /// A lifetime's name has its quote.
    pub(crate) name: String,
    /// Where `%generics` declares it.
    pub(crate) span: Span,
    kind: Kind,
    bounds: Vec<Bound>,
}

#[derive(Clone, PartialEq, Eq)]
enum Kind {
    Lifetime,
    Type,
    /// A constant of this type.
    Const(String),
}

/// One of the parts that `+` joins.
#[derive(Clone)]
struct Bound {
    text: String,
    /// The parameters that it names.
    names: Vec<String>,
}

impl Generics {
    /// Reads the `%generics` declarations. A lifetime that only a bound names counts as declared.
    pub(crate) fn read(declarations: &[UserCode], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut all = Self::default();
        for code in declarations {
            let parser = |input: ParseStream<'_>| list(input, code.span.start);
            match Lexed::parse_short(&code.text, parser) {
                Ok(declared) => (declared.into_iter()).for_each(|it| all.declare(it, diagnostics)),
                Err(error) => diagnostics.push(
                    (error.diagnostic("this list of generics", code.span.start))
                        .help("write it as a function would, in braces: `%generics {B: Builder}`"),
                ),
            }
        }
        let (declared, mut in_bounds) = (all.clone(), Vec::new());
        for bound in all.0.iter_mut().flat_map(|it| &mut it.bounds) {
            let lexed = Lexed::new(&bound.text).ok().expect("the bound was checked");
            bound.names = declared.named_in(&lexed);
            in_bounds.extend(bound.names.clone());
        }
        all.with(in_bounds)
    }

    fn declare(&mut self, generic: Generic, diagnostics: &mut Vec<Diagnostic>) {
        let Some(first) = self.get(&generic.name) else {
            return self.0.push(generic);
        };
        let message = format!("the parameter `{}` is declared twice", generic.name);
        let error = Code::DuplicateParameter.error(message);
        diagnostics.push((error.label(generic.span, "")).label(first.span, "first declared here"));
    }

    fn get(&self, name: &str) -> Option<&Generic> {
        self.0.iter().find(|it| it.name == name)
    }

    /// The lifetimes, and the other parameters of this list, that some Rust names.
    fn named_in(&self, lexed: &Lexed) -> Vec<String> {
        let lifetimes = lexed.free_lifetimes().into_iter();
        let is_named = |generic: &&Generic| uses(lexed, &generic.name).next().is_some();
        let others = self.types_and_constants().filter(is_named);
        (lifetimes.map(|it| format!("'{it}")))
            .chain(others.map(|it| it.name.clone()))
            .collect()
    }

    /// The parameters that an item needs in order to hold a type. With `B: Builder<'a>`, the type
    /// `B::Node` needs `'a` too, since it is short for `<B as Builder<'a>>::Node`.
    pub(crate) fn needed_by(&self, rust_type: &Lexed) -> Vec<String> {
        let mut names = self.named_in(rust_type);
        for generic in self.types_and_constants() {
            let mut next =
                uses(rust_type, &generic.name).filter_map(|at| rust_type.flat.get(at + 1));
            if next.any(|it| is_punct(it, ':')) {
                let traits = (generic.bounds.iter()).filter(|it| !it.text.starts_with('\''));
                names.extend(traits.flat_map(|it| it.names.clone()));
            }
        }
        names
    }

    /// The parameters with these names. Lifetimes need not be in this list.
    pub(crate) fn select<S: AsRef<str>>(&self, names: impl IntoIterator<Item = S>) -> Self {
        let names = Vec::from_iter(names.into_iter().map(|it| it.as_ref().to_owned()));
        let selected = self.0.iter().filter(|it| names.contains(&it.name));
        Self(selected.cloned().collect()).with(names)
    }

    /// This list, with each lifetime among `names` that it lacks.
    pub(crate) fn with(mut self, names: impl IntoIterator<Item = String>) -> Self {
        for name in names {
            if name.starts_with('\'') && self.get(&name).is_none() {
                self.0.push(Generic {
                    name,
                    span: Span::default(),
                    kind: Kind::Lifetime,
                    bounds: Vec::new(),
                });
            }
        }
        sort_by_key(&mut self.0, |it| match it.kind {
            Kind::Lifetime => (false, it.name != "'input", it.name.clone()),
            Kind::Type | Kind::Const(_) => (true, true, String::new()),
        });
        self
    }

    pub(crate) fn with_input(&self) -> Self {
        self.clone().with(["'input".to_owned()])
    }

    pub(crate) fn without(&self, others: &Self) -> Self {
        let rest = self.0.iter().filter(|it| others.get(&it.name).is_none());
        Self(rest.cloned().collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|it| it.name.as_str())
    }

    pub(crate) fn types_and_constants(&self) -> impl Iterator<Item = &Generic> {
        self.0.iter().filter(|it| it.kind != Kind::Lifetime)
    }

    /// The bounds of a `where` clause by which each lifetime and type outlives `lifetime`.
    pub(crate) fn outliving(&self, lifetime: &str) -> String {
        let bounded = self
            .0
            .iter()
            .filter(|it| !matches!(it.kind, Kind::Const(_)));
        bounded
            .map(|it| format!("{}: {lifetime}, ", it.name))
            .collect()
    }

    /// The list as it follows `fn name` or `impl`, such as `<'input, B: Builder>`. A bound is left
    /// out if it names a parameter that is not in the list.
    pub(crate) fn declaration(&self) -> String {
        let is_in_scope = |bound: &&Bound| bound.names.iter().all(|it| self.get(it).is_some());
        let declare = |generic: &Generic| {
            let bounds = generic.bounds.iter().filter(is_in_scope);
            let bounds = Vec::from_iter(bounds.map(|it| it.text.as_str())).join(" + ");
            match (&generic.kind, &generic.name) {
                (Kind::Const(of_type), name) => format!("const {name}: {of_type}"),
                (_, name) if bounds.is_empty() => name.clone(),
                (_, name) => format!("{name}: {bounds}"),
            }
        };
        in_angles("<", self.0.iter().map(declare))
    }

    /// The arguments as they follow a path in an expression, such as `::<B>`. Lifetimes are left to
    /// inference.
    pub(crate) fn turbofish(&self) -> String {
        in_angles("::<", self.types_and_constants().map(|it| it.name.clone()))
    }

    /// Types that use each parameter, each followed by a comma, for a tuple in a `PhantomData`.
    pub(crate) fn phantom(&self) -> String {
        let user = |Generic { name, kind, .. }: &Generic| match kind {
            Kind::Lifetime => format!("&{name} (), "),
            Kind::Type => format!("*const {name}, "),
            Kind::Const(_) => String::new(),
        };
        self.0.iter().map(user).collect()
    }
}

impl fmt::Display for Generics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&in_angles("<", self.names().map(str::to_owned)))
    }
}

impl quote::ToTokens for Generics {
    fn to_tokens(&self, stream: &mut TokenStream) {
        stream.extend(tokens(&self.to_string()));
    }
}

fn in_angles(opener: &str, parts: impl Iterator<Item = String>) -> String {
    match Vec::from_iter(parts).join(", ") {
        list if list.is_empty() => list,
        list => format!("{opener}{list}>"),
    }
}

/// The places in `lexed.flat` at which a type names the parameter `name`.
fn uses<'a>(lexed: &'a Lexed, name: &'a str) -> impl Iterator<Item = usize> + 'a {
    let flat: &[TokenTree] = &lexed.flat;
    (0..flat.len()).filter(move |&at| is_word(&flat[at], name) && names_type_parameter(flat, at))
}

/// Whether the word at `at` in a type can be a type parameter. In `Iterator<Item = Item>` only the
/// second `Item` can, and in `m::Item`, `'Item`, `Item<u8>` and `fn(Item: u8)` none can.
pub(crate) fn names_type_parameter(trees: &[TokenTree], at: usize) -> bool {
    let is_mark = |at: usize, mark| trees.get(at).is_some_and(|it| is_punct(it, mark));
    let is_qualified = is_after_path_separator(trees, at) || (at > 0 && is_mark(at - 1, '\''));
    let is_other_name = ['=', '<', '!'].iter().any(|&mark| is_mark(at + 1, mark))
        || (is_mark(at + 1, ':') && !is_mark(at + 2, ':'));
    !is_qualified && !is_other_name
}

/// Parses a list that starts at `offset` in the grammar.
fn list(input: ParseStream<'_>, offset: usize) -> syn::Result<Vec<Generic>> {
    let mut generics = Vec::new();
    while !input.is_empty() {
        let is_const = input.parse::<Option<syn::Token![const]>>()?.is_some();
        let (name, word, mut kind) = match input.parse::<Option<syn::Lifetime>>()? {
            Some(lifetime) => (lifetime.to_string(), lifetime.ident, Kind::Lifetime),
            None => (input.parse::<syn::Ident>()).map(|it| (it.to_string(), it, Kind::Type))?,
        };
        if name == "'static" || name == "'_" || (is_const && kind == Kind::Lifetime) {
            return Err(syn::Error::new(word.span(), "this cannot be a parameter"));
        }
        let mut bounds = Vec::new();
        if is_const {
            input.parse::<syn::Token![:]>()?;
            kind = Kind::Const(text_of::<syn::Type>(input)?);
        } else if input.parse::<Option<syn::Token![:]>>()?.is_some() {
            bounds = self::bounds(input, &kind)?;
        }
        if input.peek(syn::Token![=]) {
            return Err(input.error("the parameters of a function cannot have defaults"));
        }
        if !input.is_empty() {
            input.parse::<syn::Token![,]>()?;
        }
        let range = word.span().byte_range();
        generics.push(Generic {
            name,
            span: Span::new(offset + range.start, offset + range.end),
            kind,
            bounds,
        });
    }
    Ok(generics)
}

fn bounds(input: ParseStream<'_>, kind: &Kind) -> syn::Result<Vec<Bound>> {
    let mut bounds = Vec::new();
    while !input.is_empty() && !input.peek(syn::Token![,]) {
        let text = match kind {
            Kind::Lifetime => text_of::<syn::Lifetime>(input)?,
            Kind::Type | Kind::Const(_) => text_of::<syn::TypeParamBound>(input)?,
        };
        let names = Vec::new();
        bounds.push(Bound { text, names });
        if input.parse::<Option<syn::Token![+]>>()?.is_none() {
            break;
        }
    }
    Ok(bounds)
}

/// Parses a `T`, and returns its text.
fn text_of<T: syn::parse::Parse>(input: ParseStream<'_>) -> syn::Result<String> {
    let start = input.fork();
    input.parse::<T>()?;
    Ok(text_between(&start, input))
}
