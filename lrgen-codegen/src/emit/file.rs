//! The outline of a generated file.

use super::line_comments::LineComments;
use super::output::Output;
use super::{exports, functions, line_comments, standalone, syntax_tree, token, typed_tree};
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
}

/// The whole file. `parser` adds the back end's own part, after the actions and the public types.
pub(crate) fn write(
    semantics: &Semantics<'_>,
    options: FileOptions<'_>,
    parser: impl FnOnce(&mut Output),
) -> String {
    let (scope, mut output) = (&semantics.scope, Output::default());
    let file_name = line_comments::file_name(scope.sources.main_file());
    output.raw(&header(&file_name, options.flags));
    user_items(semantics, &semantics.prologue, &mut output);
    output.item(match options.standalone {
        true => "use self::__runtime::v1 as __rt;\n",
        false => "use ::lrgen_runtime::v1 as __rt;\n",
    });
    functions::emit(scope, &semantics.functions, &mut output);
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
        output.item(&standalone::runtime(&runtime_features(semantics)));
    }
    user_items(semantics, &semantics.epilogue, &mut output);
    output.into_text()
}

fn user_items(semantics: &Semantics<'_>, items: &UserItems, output: &mut Output) {
    for block in &items.blocks {
        let mut text = String::from("\n");
        LineComments::new(semantics.scope.sources).copy(block, "", &mut text);
        output.raw(&text);
    }
}

/// The runtime's cargo features that the parser needs.
fn runtime_features(semantics: &Semantics<'_>) -> Vec<&'static str> {
    let repair = semantics.scope.defines().repairs().then_some("repair");
    let tree = semantics.kinds.is_some().then_some("tree");
    repair.into_iter().chain(tree).collect()
}
