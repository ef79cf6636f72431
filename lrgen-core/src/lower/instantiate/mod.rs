//! Turns the file's nested terms into rows of symbols. Each piece of sugar, and each use of a
//! parameterised rule, gets a definition and a type. Each action is bound to its operands.

mod alternatives;
mod builder;
mod draft;
mod group_type;
mod nodes;
mod sugar;
mod tree_checks;

use super::budget::Budget;
use super::resolve::Resolved;
use super::scope::Scope;
use super::types::Typed;
use crate::diagnostic::Code;
use crate::diagnostic::report::Report;
use crate::ebnf::Symbol;
use crate::grammar::TypedTree;
use builder::Builder;
pub(super) use builder::Rules;
use nodes::TreeBuilder;

/// A file all of whose rules have been read.
pub(super) struct Instantiated<'f> {
    /// Its symbols now include the sugar, the instances and the mid-rule actions.
    pub resolved: Resolved<'f>,
    pub rules: Rules,
    pub typed_tree: TypedTree,
}

pub(super) fn instantiate<'f>(
    typed: Typed<'f>,
    budget: &mut Budget,
    report: &mut Report,
) -> Instantiated<'f> {
    let mut resolved = typed.resolved;
    let file = resolved.file;
    if resolved.starts.is_empty() && !report.has_errors() {
        let message = "every rule has parameters, so none can be the start symbol";
        report.error(Code::NoRules, file.settings.rules_marker, message);
    }
    let scope = Scope {
        file,
        tags: &resolved.tags,
        names: &resolved.names,
        arguments: &[],
    };
    let mut tree = TreeBuilder::new(typed.tree_types);
    let mut builder = Builder::new(&mut resolved.symbols, budget, report);
    for definition in file.definitions.iter() {
        match scope.names.identifier(definition.name.text) {
            Some(Symbol::Nonterminal(lhs)) if definition.parameters.is_empty() => {
                builder.definition(scope, lhs, definition, &mut tree);
            }
            _ => {}
        }
    }
    builder.fill_instances(scope, &mut tree);
    let (rules, typed_tree) = (builder.rules, tree.finish());
    tree_checks::check(&typed_tree, &resolved.symbols, &rules.alternatives, report);
    Instantiated {
        resolved,
        rules,
        typed_tree,
    }
}
