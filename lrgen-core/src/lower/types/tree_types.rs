//! Gives each nonterminal with a `#Label` or `#_` its type in the typed tree.
//!
//! `a : b #_` makes `a` and `b` one type, which is named after the earlier. So the types are the
//! connected components of that relation.

use rustc_hash::FxHashMap;

use crate::diagnostic::Code;
use crate::diagnostic::report::Report;
use crate::digraph::{Relation, for_each_component};
use crate::ebnf::Symbol;
use crate::grammar::{DefinitionId, TreeType, TreeTypeId, ValueType};
use crate::index::IndexVec;
use crate::lower::resolve::Resolved;
use crate::lower::scope::Scope;
use crate::lower::symbols::Symbols;
use crate::syntax::ast::{Alternative, Definition, NodeLabel, TermKind};

pub(super) fn assign(
    resolved: &mut Resolved,
    report: &mut Report,
) -> IndexVec<TreeTypeId, TreeType> {
    let scope = Scope {
        file: resolved.file,
        tags: &resolved.tags,
        names: &resolved.names,
        arguments: &[],
    };
    let symbols = &mut resolved.symbols;
    let labelled = labelled_nonterminals(scope, symbols, report);
    if labelled.is_empty() {
        return IndexVec::new();
    }
    let count = symbols.definitions.len();
    // For each nonterminal, the one after which its type is named.
    let mut namesakes: IndexVec<_, _> = symbols.definitions.ids().collect();
    // Each gets a type of its own first, so that it is known to have a value.
    name_types(symbols, &labelled, &namesakes);

    let mut linked: Relation<DefinitionId> = IndexVec::filled(Vec::new(), count);
    for &(id, definition) in &labelled {
        for child in
            (definition.alternatives.iter()).filter_map(|it| passed_tree(it, scope, symbols))
        {
            linked[id].push(child);
            linked[child].push(id);
        }
    }
    for_each_component(&linked, |members| {
        let by_place = |id: &&DefinitionId| symbols.definitions[**id].span;
        let first = members.iter().min_by_key(by_place);
        for &member in members {
            namesakes[member] = *first.unwrap_or(&member);
        }
    });
    name_types(symbols, &labelled, &namesakes)
}

/// The definitions that have a label. Reports those that are not allowed one.
fn labelled_nonterminals<'f>(
    scope: Scope<'_, 'f>,
    symbols: &Symbols,
    report: &mut Report,
) -> Vec<(DefinitionId, &'f Definition<'f>)> {
    let mut labelled = Vec::new();
    for definition in &scope.file.definitions {
        let Some(label) = definition.alternatives.iter().find_map(|it| it.node) else {
            continue;
        };
        let name = definition.name.text;
        let Some(Symbol::Nonterminal(id)) = scope.names.identifier(name) else {
            if !definition.parameters.is_empty() {
                let message = "a rule with parameters cannot have labels";
                let error = Code::MisplacedLabel.error(message);
                let help =
                    "label the alternative that uses it, and give this rule a type and actions";
                report.add(error.label(label.span(), "").help(help));
            }
            continue;
        };
        match &symbols.definitions[id].value_type {
            None => labelled.push((id, definition)),
            Some(declared) => {
                let message = format!("`{name}` has both a declared type and labels");
                let error = Code::LabelAndType
                    .error(message)
                    .label(label.span(), "this asks for a generated type")
                    .label(declared.span().unwrap_or_default(), "declared here");
                report.add(error.help("remove the declared type"));
            }
        }
    }
    labelled
}

/// Gives each labelled nonterminal the type that is named after its namesake.
fn name_types(
    symbols: &mut Symbols,
    labelled: &[(DefinitionId, &Definition)],
    namesakes: &IndexVec<DefinitionId, DefinitionId>,
) -> IndexVec<TreeTypeId, TreeType> {
    let (mut types, mut known) = (IndexVec::new(), FxHashMap::default());
    for &(id, _) in labelled {
        let namesake = &symbols.definitions[namesakes[id]];
        let (name, span) = (namesake.name.clone(), namesake.span);
        let tree = *known.entry(namesakes[id]).or_insert_with(|| {
            let (name, nodes) = (name.clone(), Vec::new());
            types.push(TreeType { name, span, nodes })
        });
        let value_type = ValueType::Tree { tree, name, span };
        symbols.definitions[id].value_type = Some(value_type);
    }
    types
}

/// The nonterminal of the tree that `alternative` passes on as it is, if it does.
fn passed_tree(alternative: &Alternative, scope: Scope, symbols: &Symbols) -> Option<DefinitionId> {
    let NodeLabel::PassThrough(_) = alternative.node? else {
        return None;
    };
    let mut valued = scope.valued_terms(alternative, symbols);
    let (TermKind::Symbol(name), None) = (&valued.next()?.kind, valued.next()) else {
        return None;
    };
    let Symbol::Nonterminal(id) = scope.symbol(name)? else {
        return None;
    };
    symbols.tree_type(id).map(|_| id)
}
