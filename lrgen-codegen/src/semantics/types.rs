//! The Rust types of a grammar's values. Two types are the same if they have the same tokens.

use lrgen_core::define_id;
use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{TreeTypeId, UserCode, ValueType};
use lrgen_core::index::IndexVec;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rustc_hash::FxHashMap;
use syn::parse::Parse;

use crate::rust::generics::{Generics, names_type_parameter};
use crate::rust::lexed::{Lexed, MAX_PARSED_TOKENS, SyntaxError, is_punct, is_word, tokens};
use crate::rust::lifetimes::with_input_for_elided;
use crate::rust::names::is_word_part;
use crate::rust::shadows::Shadows;

define_id! {
    /// A type that the grammar mentions.
    pub(crate) TypeId
}

pub(crate) struct RustType {
    /// On one line, without comments.
    pub(crate) text: String,
    /// Its named lifetimes, without their quotes.
    pub(crate) lifetimes: Vec<String>,
    /// The generic parameters that an item needs in order to hold it.
    pub(crate) generics: Vec<String>,
    /// Its first mention.
    pub(crate) span: Span,
    pub(crate) builtin: Option<Builtin>,
}

impl RustType {
    /// Whether it names a type or a constant of `%generics`.
    pub(crate) fn is_generic(&self) -> bool {
        self.generics.iter().any(|it| !it.starts_with('\''))
    }

    pub(crate) fn is_unit(&self) -> bool {
        self.builtin == Some(Builtin::Unit)
    }
}

/// The types of the language itself that lrgen treats specially.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Builtin {
    /// `()`.
    Unit,
    /// A number, `bool` or `char`.
    Scalar,
    /// `&str`, with any lifetime.
    Str,
}

impl Builtin {
    fn of(lexed: &Lexed) -> Option<Self> {
        const SCALARS: &str =
            "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
        match &lexed.flat[..] {
            [TokenTree::Group(empty)] if empty.delimiter() == Delimiter::Parenthesis => {
                Some(Self::Unit)
            }
            [word] if SCALARS.split(' ').any(|scalar| is_word(word, scalar)) => Some(Self::Scalar),
            [reference, quote, _, word]
                if is_punct(reference, '&') && is_punct(quote, '\'') && is_word(word, "str") =>
            {
                Some(Self::Str)
            }
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Types {
    pub(crate) all: IndexVec<TypeId, RustType>,
    /// What `%generics` declares.
    pub(crate) declared: Generics,
    /// The words that the prologue has taken from lrgen. Each type is protected from their respelling.
    pub(crate) shadows: Shadows,
    /// How each type of the typed tree is spelled.
    pub(crate) trees: IndexVec<TreeTypeId, String>,
    by_text: FxHashMap<String, TypeId>,
    by_tokens: FxHashMap<String, TypeId>,
}

impl Types {
    pub(crate) fn new(declared: Generics, shadows: Shadows) -> Self {
        Self {
            declared,
            shadows,
            ..Self::default()
        }
    }

    /// Checks a type the first time that it is met. One that has an error is reported, and then
    /// counts as `()`.
    pub(crate) fn resolve(
        &mut self,
        value_type: &ValueType,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> TypeId {
        let mut inner = |inner: &ValueType| {
            let id = self.resolve(inner, diagnostics);
            (self.all[id].text.clone(), self.all[id].span)
        };
        let (text, span) = match value_type {
            ValueType::Written { code, parameters } if parameters.is_empty() => {
                return self.written(code, diagnostics);
            }
            ValueType::Written { code, parameters } => {
                let arguments: Vec<_> = parameters
                    .iter()
                    .map(|(name, argument)| (name.as_str(), inner(argument).0))
                    .collect();
                let Ok(stream) = code.text.parse() else {
                    return self.written(code, diagnostics);
                };
                (substitute(stream, &arguments).to_string(), code.span)
            }
            ValueType::Option(element) => {
                map_text(inner(element), |text| format!("__rt::Option<{text}>"))
            }
            ValueType::List(element) => {
                map_text(inner(element), |text| format!("__rt::Vec<{text}>"))
            }
            ValueType::Tuple(fields) => {
                let fields: Vec<_> = fields.iter().map(inner).collect();
                let text: String = fields.iter().map(|(text, _)| format!("{text}, ")).collect();
                (
                    format!("({})", text.trim_end()),
                    fields.first().map_or(Span::default(), |&(_, span)| span),
                )
            }
            ValueType::Tree { tree, span, .. } => (self.trees[*tree].clone(), *span),
        };
        self.written(&UserCode { text, span }, diagnostics)
    }

    /// As [`resolve`](Self::resolve), for a type in a declaration.
    pub(crate) fn written(&mut self, code: &UserCode, diagnostics: &mut Vec<Diagnostic>) -> TypeId {
        if let Some(&known) = self.by_text.get(&code.text) {
            return known;
        }
        let text = on_one_line(code).unwrap_or_else(|error| {
            diagnostics.push(error);
            "()".to_owned()
        });
        let text = self.shadows.protect(&text);
        let lexed = Lexed::new(&text).ok().expect("the type was checked");
        // `to_string` keeps some of the spacing between punctuation, which must not make
        // `Vec<Vec<u8>>` and `Vec<Vec<u8> >` two types.
        let key = lexed
            .stream
            .to_string()
            .split_whitespace()
            .fold(String::new(), join_words);
        let new = || {
            self.all.push(RustType {
                text,
                lifetimes: lexed.free_lifetimes(),
                generics: self.declared.needed_by(&lexed),
                builtin: Builtin::of(&lexed),
                span: code.span,
            })
        };
        let id = *self.by_tokens.entry(key).or_insert_with(new);
        self.by_text.insert(code.text.clone(), id);
        id
    }

    /// The text of a type, which is `()` for a symbol that has none.
    pub(crate) fn text(&self, id: Option<TypeId>) -> &str {
        id.map_or("()", |id| &self.all[id].text)
    }

    pub(crate) fn tokens(&self, id: Option<TypeId>) -> TokenStream {
        tokens(self.text(id))
    }

    /// The generic parameters of an item that holds these types.
    pub(crate) fn generics<'a>(&self, ids: impl IntoIterator<Item = &'a TypeId>) -> Generics {
        let names = ids.into_iter().flat_map(|&id| &self.all[id].generics);
        self.declared.select(names)
    }
}

fn map_text((text, span): (String, Span), wrap: impl FnOnce(String) -> String) -> (String, Span) {
    (wrap(text), span)
}

/// The type on one line, without comments and with its lifetimes filled in; or why it is no type.
fn on_one_line(code: &UserCode) -> Result<String, Diagnostic> {
    let refused = |error: SyntaxError| error.diagnostic_at("this type", code.span);
    let lexed = Lexed::new(&code.text).map_err(refused)?;
    let Some(parsed) = lexed.parse(&code.text, syn::Type::parse) else {
        let message = format!("this type passes the limit of {MAX_PARSED_TOKENS} tokens");
        let error = Code::TypeLimit.error(message).label(code.span, "");
        return Err(error.help("name its parts with `type` in the prologue"));
    };
    parsed.map_err(refused)?;
    let text = with_input_for_elided(&code.text, lexed.stream).map_err(|word| {
        let error = Code::InferredType
            .error(format!("`{word}` cannot stand in this type"))
            .label(code.span, "the parser's stacks need it in full");
        match is_word(&word, "impl") {
            true => error.help("name the type, or use `Box<dyn Trait>`"),
            false => error.help("name the type"),
        }
    })?;
    Ok(match text.contains(['/', '\n']) {
        true => tokens(&text.replace("\r\n", "\n")).to_string(),
        false => text.trim().to_owned(),
    })
}

/// Replaces each parameter's name by its argument's type. The reader bounds the nesting.
fn substitute(stream: TokenStream, arguments: &[(&str, String)]) -> TokenStream {
    let trees: Vec<TokenTree> = stream.into_iter().collect();
    let mut result = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let starts_path = trees.get(index + 1).is_some_and(|next| is_punct(next, ':'));
        match (
            tree,
            arguments
                .iter()
                .find(|(name, _)| is_word(tree, name) && names_type_parameter(&trees, index)),
        ) {
            (_, Some((_, text))) if starts_path => result.extend(tokens(&format!("<{text}>"))),
            (_, Some((_, text))) => result.extend(tokens(text)),
            (TokenTree::Group(group), _) => {
                result.extend([TokenTree::from(Group::new(
                    group.delimiter(),
                    substitute(group.stream(), arguments),
                ))]);
            }
            _ => result.extend([tree.clone()]),
        }
    }
    result
}

/// Appends `piece`, after a space only where two words would otherwise run together.
fn join_words(mut text: String, piece: &str) -> String {
    if text.ends_with(is_word_part) && piece.starts_with(is_word_part) {
        text.push(' ');
    }
    text + piece
}
