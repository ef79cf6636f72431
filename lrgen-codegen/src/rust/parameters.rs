//! `%parse-param`: what the parser's functions take besides their input, and hand to actions.

use lrgen_core::define_id;
use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::UserCode;
use lrgen_core::index::IndexVec;
use syn::parse::ParseStream;

use super::lexed::{Lexed, text_between};
use super::shadows::Shadows;

define_id! {
    /// A parameter, in the order of the declarations.
    pub(crate) ParameterId
}

/// How a parameter reaches an action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    /// `&T`: as it is.
    Shared,
    /// `&mut T`: reborrowed.
    Exclusive,
    /// `impl Trait`: by `&mut`, since it may be a closure and cannot be cloned.
    Opaque,
    /// Any other type: as a clone, so that `scale: f64` is an `f64` in every action.
    Cloned,
}

pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) type_text: String,
    /// For `&mut T`, the `T`. For any other type, the whole type.
    pub(crate) referent: String,
    pub(crate) passing: Passing,
    pub(crate) lifetimes: Vec<String>,
    /// Whether it is a `%var`, which the caller does not pass.
    pub(crate) is_variable: bool,
    /// Whether a pattern's action uses it.
    pub(crate) is_scanned: bool,
}

pub(crate) fn read(
    declarations: &[UserCode],
    shadows: &Shadows,
    diagnostics: &mut Vec<Diagnostic>,
) -> IndexVec<ParameterId, Parameter> {
    let mut parameters: IndexVec<ParameterId, Parameter> = IndexVec::new();
    for code in declarations {
        match Lexed::parse_short(&code.text, list) {
            Ok(declared) => {
                for mut parameter in declared {
                    parameter.type_text = shadows.protect(&parameter.type_text);
                    parameter.referent = shadows.protect(&parameter.referent);
                    if parameters
                        .iter()
                        .any(|earlier| earlier.name == parameter.name)
                    {
                        let message =
                            format!("the parameter `{}` is declared twice", parameter.name);
                        diagnostics
                            .push(Code::DuplicateParameter.error(message).label(code.span, ""));
                    }
                    parameters.push(parameter);
                }
            }
            Err(error) => {
                let error = error.diagnostic("this parameter", code.span.start);
                diagnostics
                    .push(error.help("write it as a function would: `%parse-param {name: Type}`"));
            }
        }
    }
    parameters
}

fn list(input: ParseStream<'_>) -> syn::Result<Vec<Parameter>> {
    let mut parameters = Vec::new();
    while !input.is_empty() {
        if input.peek(syn::Token![mut]) {
            return Err(
                input.error("for state that actions change, make the type `&mut T` instead")
            );
        }
        let name = input.parse::<syn::Ident>()?.to_string();
        input.parse::<syn::Token![:]>()?;
        let (referent, start) = (input.fork(), input.fork());
        let passing = match input.parse()? {
            syn::Type::Reference(reference) if reference.mutability.is_none() => Passing::Shared,
            syn::Type::Reference(_) => {
                referent.parse::<syn::Token![&]>()?;
                referent.parse::<Option<syn::Lifetime>>()?;
                referent.parse::<syn::Token![mut]>()?;
                Passing::Exclusive
            }
            syn::Type::ImplTrait(_) => Passing::Opaque,
            _ => Passing::Cloned,
        };
        let (type_text, referent) = (text_between(&start, input), text_between(&referent, input));
        let lifetimes = Lexed::new(&type_text)
            .map(|lexed| lexed.free_lifetimes())
            .unwrap_or_default();
        parameters.push(Parameter {
            name,
            type_text,
            referent,
            passing,
            lifetimes,
            is_variable: false,
            is_scanned: false,
        });
        if !input.is_empty() {
            input.parse::<syn::Token![,]>()?;
        }
    }
    Ok(parameters)
}
