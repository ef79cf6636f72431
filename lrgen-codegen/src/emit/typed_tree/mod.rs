//! The module `ast`: a type for each rule that has labels, and a visitor.
//!
//! `ast` names the user's types only through aliases outside it. So a rule called `string` may have
//! the type `ast::String` while a field holds the usual `String`.

mod derives;
mod items;
mod printer;
mod traits;
mod visitor;
mod wide;

use lrgen_core::grammar::NodeId;

use self::printer::Printer;
use super::output::{NO_LINTS, Output};
use crate::semantics::scope::Scope;
use crate::semantics::typed_tree::{AstTypes, MODULE};

/// The function that makes a node. It takes the value for each field, and then the node's span.
pub(super) fn constructor_path(node: NodeId) -> String {
    format!("self::{MODULE}::__node{node}")
}

pub(super) fn emit(scope: &Scope<'_>, ast: &AstTypes<'_>, output: &mut Output) {
    let mut printer = Printer {
        ast,
        types: &scope.types,
        wide_aliases: wide::aliases(ast),
        exports_span: !scope.user_declares("Span"),
        text: String::new(),
    };
    printer.types();
    printer.visitor();
    printer.traits();
    printer.wide_tuples();
    printer.span_twin();
    printer.constructors();
    let has_users_paths = scope.types.declared.types_and_constants().next().is_some()
        || ast.derives.macros().next().is_some();
    let imported = if has_users_paths { "*" } else { "__rt" };
    let mut text = format!(
        "\n/// The typed tree, and its [`Visitor`]({MODULE}::Visitor).\n{NO_LINTS}\npub mod {MODULE} {{\n    use super::{imported};\n"
    );
    for line in printer.text.lines() {
        text.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
    }
    text.push_str("}\n");
    printer.leaf_aliases(scope, &mut text);
    output.verbatim(&text);
}
