//! The checks of the typed tree that need every alternative.

use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::digraph::{Relation, for_each_component};
use crate::ebnf::{Alternative, Element, Yield};
use crate::grammar::{Field, Node, TreeTypeId, TypedTree};
use crate::index::IndexVec;
use crate::lower::symbols::Symbols;

pub(super) fn check(
    tree: &TypedTree,
    symbols: &Symbols,
    alternatives: &[Alternative],
    report: &mut Report,
) {
    if tree.types.is_empty() || report.has_errors() {
        return;
    }
    // A type with only `#_` is another name for the types that it holds, and must not hold itself.
    let mut renames: Relation<TreeTypeId> = IndexVec::filled(Vec::new(), tree.types.len());
    for (id, each) in tree.types.entries() {
        let nodes = || each.nodes.iter().map(|&node| &tree.nodes[node]);
        let (alias, labelled) = (
            nodes().find(|node| node.label.is_none()),
            nodes().find(|node| node.label.is_some()),
        );
        match (alias, labelled) {
            (Some(alias), Some(labelled)) => report.add(mixed(&each.name, alias, labelled)),
            (Some(alias), None) => renames[id] = alias.fields[0].content.trees(),
            (None, Some(_)) => {}
            (None, None) => report.add(endless(&each.name, each.span)),
        }
    }
    for_each_component(&renames, |members| {
        if members.len() > 1 || renames[members[0]].contains(&members[0]) {
            let first = &tree.types[members[0]];
            report.add(endless(&first.name, first.span));
        }
    });
    warn_of_lost_nodes(symbols, alternatives, report);
}

/// A rule without labels has no value, so it drops any nodes that it is made of. Most likely its
/// labels were forgotten.
fn warn_of_lost_nodes(symbols: &Symbols, alternatives: &[Alternative], report: &mut Report) {
    let holds_nodes = |element: &&Element| {
        (symbols.value_type(element.symbol)).is_some_and(|it| !it.trees().is_empty())
    };
    let mut is_done = IndexVec::filled(false, symbols.definitions.len());
    for alternative in alternatives {
        let lhs = &symbols.definitions[alternative.owner];
        if !matches!(alternative.value, Yield::Nothing) || lhs.value_type.is_some() {
            continue;
        }
        let Some(lost) = alternative.elements.iter().find(holds_nodes) else {
            continue;
        };
        if !std::mem::replace(&mut is_done[alternative.owner], true) {
            let message = format!("`{}` has no labels, so the tree loses its parts", lhs.name);
            let warning = Code::LostNodes
                .warning(message)
                .label(lost.span, "this is built and dropped")
                .help("end the alternative with a `#Label` or `#_`, or with `{}` to drop it");
            report.add(warning);
        }
    }
}

fn mixed(name: &str, alias: &Node, labelled: &Node) -> Diagnostic {
    let Field { content, span, .. } = &alias.fields[0];
    let message = format!("`#_` cannot pass this on as a node of `{name}`");
    Code::PassThrough
        .error(message)
        .label(*span, format!("this is `{content}`"))
        .label(
            labelled.span,
            format!("`{name}` is made of nodes like this"),
        )
        .suggest("give it a label", alias.span, "#Label")
}

fn endless(name: &str, span: Span) -> Diagnostic {
    let message = format!("`{name}` has no type: `#_` only ever leads back to it");
    let error = Code::PassThrough.error(message).label(span, "");
    error.help("give one of the alternatives a `#Label`")
}
