//! The lifetimes that the user's types name, and those that they leave out.

use std::ops::Range;

use lrgen_core::sort::{sort, sort_by_key};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::lexed::{is_punct, is_word};

/// Lifetimes by name, `'input` first and the rest sorted, so that their order never depends on the
/// order of declarations. They print as a list of generics, or as nothing.
#[derive(Clone, Default)]
pub(crate) struct Lifetimes(Vec<String>);

impl Lifetimes {
    pub(crate) fn new<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Self {
        let mut names: Vec<String> = names
            .into_iter()
            .map(|name| name.as_ref().to_owned())
            .collect();
        sort(&mut names);
        sort_by_key(&mut names, |name| name != "input");
        names.dedup();
        Self(names)
    }
}

impl std::fmt::Display for Lifetimes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0.is_empty() {
            Ok(())
        } else {
            write!(f, "<'{}>", self.0.join(", '"))
        }
    }
}

/// Writes `'input` for each lifetime that the type `text` leaves out, so that `&str` becomes
/// `&'input str`. `stream` is its tokens. The error is a `_` or an `impl`, which leaves the type to
/// be inferred.
pub(crate) fn with_input_for_elided(text: &str, stream: TokenStream) -> Result<String, TokenTree> {
    let mut edits = Vec::new();
    find_elisions(stream, &mut edits)?;
    let mut text = text.to_owned();
    for (range, lifetime) in edits.into_iter().rev() {
        text.replace_range(range, lifetime);
    }
    Ok(text)
}

/// The limit on a type's tokens bounds the recursion.
fn find_elisions(
    stream: TokenStream,
    edits: &mut Vec<(Range<usize>, &'static str)>,
) -> Result<(), TokenTree> {
    let trees = Vec::from_iter(stream);
    // A function type such as `fn(&str) -> &str` has its own rules of elision, so it is left alone.
    // `signature_at` is the depth of angle brackets at which one is open. It ends at the next `,`
    // or `>` of that depth.
    let (mut angles, mut signature_at) = (0_usize, None);
    for (index, tree) in trees.iter().enumerate() {
        let follows = |mark| index > 0 && is_punct(&trees[index - 1], mark);
        let is_any = |words: &[&str]| words.iter().any(|word| is_word(tree, word));
        let range = tree.span().byte_range();
        match tree {
            TokenTree::Punct(mark) => match mark.as_char() {
                '<' => angles += 1,
                '>' if !follows('-') => {
                    angles = angles.saturating_sub(1);
                    signature_at.take_if(|at| *at > angles);
                }
                ',' => _ = signature_at.take_if(|at| *at == angles),
                // An array's length follows.
                ';' => break,
                '&' if signature_at.is_none()
                    && !trees.get(index + 1).is_some_and(|it| is_punct(it, '\'')) =>
                {
                    edits.push((range, "&'input "));
                }
                _ => {}
            },
            _ if signature_at.is_some() => {}
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && !follows('!') => {
                find_elisions(group.stream(), edits)?;
            }
            _ if is_any(&["fn", "Fn", "FnMut", "FnOnce"]) => signature_at = Some(angles),
            _ if is_any(&["_"]) && follows('\'') => edits.push((range, "input")),
            _ if is_any(&["_", "impl"]) => return Err(tree.clone()),
            _ => {}
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    fn filled(text: &str) -> Option<String> {
        super::with_input_for_elided(text, text.parse().unwrap()).ok()
    }

    #[test]
    fn elided_lifetimes_are_the_inputs() {
        for (written, meant) in [
            ("&str", "&'input str"),
            ("&&mut [&é]", "&'input &'input mut [&'input é]"),
            (
                "Vec<(Cow<'_, str>, &'a u8)>",
                "Vec<(Cow<'input, str>, &'a u8)>",
            ),
            ("(fn(&str) -> &str, &u8)", "(fn(&str) -> &str, &'input u8)"),
            (
                "P<Box<dyn Fn(&A) -> R<&A, &B>>, &C>",
                "P<Box<dyn Fn(&A) -> R<&A, &B>>, &'input C>",
            ),
            ("[&u8; 1 & 3]", "[&'input u8; 1 & 3]"),
            ("ty!(& _)", "ty!(& _)"),
        ] {
            assert_eq!(filled(written).unwrap(), meant);
        }
    }

    #[test]
    fn a_type_must_be_whole() {
        assert_eq!(["Vec<_>", "impl Fn(u8)"].map(filled), [None, None]);
    }
}
