//! `%var`: state that the parser owns, and lends to the actions of rules and patterns.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::UserCode;
use lrgen_core::index::IndexVec;
use syn::parse::{Parse, ParseStream};

use super::types::{TypeId, Types};
use crate::rust::items::part;
use crate::rust::lexed::Lexed;
use crate::rust::parameters::{Parameter, ParameterId, Passing};
use crate::rust::snippet::Snippet;

/// A `%var`. To an action it is one more parameter, of type `&mut T`.
pub(crate) struct Variable {
    pub(crate) parameter: ParameterId,
    pub(crate) of_type: TypeId,
    /// Its value at the start of each input. Without one, that is the type's default.
    pub(crate) initial: Option<Snippet>,
    /// Where it is declared.
    pub(crate) start: usize,
}

/// Where the parts of `name: Type = initial` are.
struct Declaration {
    name: syn::Ident,
    of_type: Range<usize>,
    initial: Option<Range<usize>>,
}

/// Reads the declarations, and adds a parameter for each variable.
pub(super) fn read(
    blocks: &[UserCode],
    types: &mut Types,
    parameters: &mut IndexVec<ParameterId, Parameter>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Variable> {
    let mut variables = Vec::new();
    for block in blocks {
        let list = |input: ParseStream<'_>| list(input, block.text.len());
        let declarations = Lexed::parse_short(&block.text, list).unwrap_or_else(|error| {
            let error = error.diagnostic("this variable", block.span.start);
            diagnostics.push(error.help("write it as in `%var {depth: u32 = 0}`"));
            Vec::new()
        });
        for declaration in declarations {
            let name = part(block, declaration.name.span().byte_range());
            if parameters.iter().any(|earlier| earlier.name == name.text) {
                let message = format!("`{}` is declared twice", name.text);
                diagnostics.push(Code::DuplicateParameter.error(message).label(name.span, ""));
            }
            let of_type = types.written(&part(block, declaration.of_type), diagnostics);
            let referent = types.all[of_type].text.clone();
            let initial = declaration.initial.and_then(|range| {
                let code = part(block, range);
                let lexed = Lexed::new(&code.text).ok()?;
                Some(Snippet::new(
                    &code.text,
                    code.span.start,
                    &lexed,
                    Vec::new(),
                ))
            });
            let parameter = parameters.push(Parameter {
                name: name.text,
                type_text: format!("&mut {referent}"),
                referent,
                passing: Passing::Exclusive,
                lifetimes: Vec::new(),
                is_variable: true,
                is_scanned: false,
            });
            variables.push(Variable {
                parameter,
                of_type,
                initial,
                start: name.span.start,
            });
        }
    }
    variables
}

/// `end` is the length of the text that `input` reads.
fn list(input: ParseStream<'_>, end: usize) -> syn::Result<Vec<Declaration>> {
    let mut declarations = Vec::new();
    while !input.is_empty() {
        let name = input.parse()?;
        input.parse::<syn::Token![:]>()?;
        let of_type = range_of::<syn::Type>(input, end)?;
        let equals = input.parse::<Option<syn::Token![=]>>()?;
        let initial = equals.map(|_| range_of::<syn::Expr>(input, end));
        declarations.push(Declaration {
            name,
            of_type,
            initial: initial.transpose()?,
        });
        if !input.is_empty() {
            input.parse::<syn::Token![,]>()?;
        }
    }
    Ok(declarations)
}

/// Reads a `T`, and gives the text from its start up to the next token.
fn range_of<T: Parse>(input: ParseStream<'_>, end: usize) -> syn::Result<Range<usize>> {
    let here = || match input.is_empty() {
        true => end,
        false => input.span().byte_range().start,
    };
    let start = here();
    input.parse::<T>()?;
    Ok(start..here())
}
