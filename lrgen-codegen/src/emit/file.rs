//! The outline of a generated file.

use super::line_comments::LineComments;
use super::output::{NO_LINTS, Output};
use lrgen_core::scanner::Dfa;

use super::standalone::Parts;
use super::{
    exports, functions, line_comments, parameters, scanner, standalone, syntax_tree, token,
    typed_tree,
};
use crate::header::header;
use crate::rust::items::UserItems;
use crate::semantics::Semantics;

/// What the caller chooses about the file.
#[derive(Clone, Copy)]
pub(crate) struct FileOptions<'a> {
    /// The flags of the command that makes the file, for its header.
    pub(crate) flags: &'a str,
    /// Whether the file embeds the runtime.
    pub(crate) standalone: bool,
    /// Whether the file is for `include_parser!`, and so can have no inner attribute.
    pub(crate) is_included: bool,
}

/// The whole file. `parser` adds the back end's own part, after the actions and the public types.
pub(crate) fn write(
    semantics: &Semantics<'_>,
    dfa: Option<&Dfa>,
    options: FileOptions<'_>,
    parser: impl FnOnce(&mut Output),
) -> String {
    let scope = &semantics.scope;
    let mut output = Output::new(scope.types.shadows.clone());
    let file_name = line_comments::file_name(scope.sources.main_file());
    output.raw(&header(&file_name, options.flags));
    if !options.is_included {
        for (attribute, _) in scope
            .prologue
            .module_attributes
            .iter()
            .chain(&scope.epilogue.module_attributes)
        {
            output.verbatim(&format!("{}\n", attribute.text.replace('\r', "")));
        }
    }
    user_items(semantics, &scope.prologue, &mut output);
    output.item(match options.standalone {
        true => "use self::__runtime::v1 as __rt;\n",
        false => "use ::lrgen_runtime::v1 as __rt;\n",
    });
    functions::emit(scope, &semantics.functions, &mut output);
    parameters::emit_variables(scope, &mut output);
    exports::emit(semantics, &mut output);
    token::emit(scope, &mut output);
    if let Some(kinds) = &semantics.kinds {
        syntax_tree::emit(kinds, &mut output);
    }
    if let Some(ast) = &scope.ast {
        typed_tree::emit(scope, ast, &mut output);
    }
    parser(&mut output);
    if options.standalone {
        let runtime = standalone::runtime(&runtime_parts(semantics, dfa));
        output.verbatim(&format!("\n{NO_LINTS}\n{runtime}"));
    }
    user_items(semantics, &scope.epilogue, &mut output);
    match scope.prologue.allowances.as_str() {
        "" => output.into_text(),
        // Every item of the scaffolding starts so. What the module allows is allowed there too.
        allowances => output
            .into_text()
            .replace(NO_LINTS, &format!("{allowances}{NO_LINTS}")),
    }
}

fn user_items(semantics: &Semantics<'_>, items: &UserItems, output: &mut Output) {
    for block in &items.blocks {
        let mut text = String::from("\n");
        LineComments::new(semantics.scope.sources).copy(block, "", &mut text);
        output.verbatim(&text);
    }
}

/// How much of the runtime the parser needs.
fn runtime_parts(semantics: &Semantics<'_>, dfa: Option<&Dfa>) -> Parts {
    let defines = semantics.scope.defines();
    let features = [
        ("repair", defines.repairs()),
        ("tree", semantics.kinds.is_some()),
    ];
    let modules = [
        (
            "extended",
            dfa.is_some_and(|dfa| scanner::is_extended(semantics, dfa)),
        ),
        ("stream", defines.stream.is_some()),
        ("glr", semantics.scope.grammar.settings.glr.is_on()),
    ];
    Parts {
        features: features.iter().filter(|it| it.1).map(|it| it.0).collect(),
        unused_modules: modules.iter().filter(|it| !it.1).map(|it| it.0).collect(),
    }
}
