//! Puts the generated module together.

mod api;
mod entries;
mod exports;
mod observer;
mod repair;
mod standalone;
mod token;
mod values;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Grammar, Symbol, TokenId};
use lrgen_core::scanner::Dfa;
use lrgen_core::table::Table;

pub(crate) use self::observer::Observer;
use self::repair::Insertions;
use crate::actions::Actions;
use crate::header::header;
use crate::output::Output;
use crate::rust::origin::Origin;
use crate::rust::prologue::UserItems;
use crate::scanner::{self, Matches};
use crate::scope::Scope;
use crate::tables::{self, Features, Liberties, Packed};
use crate::tree::Kinds;

/// A grammar's Rust, checked and ready to be joined with its tables.
pub(crate) struct Module<'g> {
    scope: Scope<'g>,
    actions: Actions,
    matches: Option<Matches<'g>>,
    insertions: Option<Insertions>,
    prologue: UserItems,
    epilogue: UserItems,
}

impl<'g> Module<'g> {
    /// Makes every check that needs no table. Nothing may be emitted if any reports an error.
    pub(crate) fn new(
        grammar: &'g Grammar,
        origin: Origin,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let prologue = UserItems::new(&grammar.settings.prologue, &origin, diagnostics);
        let mut scope = Scope::new(grammar, origin, diagnostics);
        let mut actions = Actions::compile(&mut scope, diagnostics);
        let matches = Matches::compile(&mut scope, &mut actions.functions, diagnostics);
        let insertions = Insertions::compile(&mut scope, &mut actions.functions, diagnostics);
        let epilogue = UserItems::new(&grammar.settings.epilogue, &scope.origin, diagnostics);
        let module = Self {
            scope,
            actions,
            matches,
            insertions,
            prologue,
            epilogue,
        };
        exports::report_clashes(&module, diagnostics);
        values::check_fallbacks(&module.scope, diagnostics);
        module
    }

    /// Has the parser return a syntax tree. The grammar must have no actions and no types.
    pub(crate) fn build_tree(&mut self) {
        self.scope.kinds = Some(Kinds::new(&self.scope));
    }

    pub(crate) fn pack(&self, table: &Table) -> Packed {
        let config = &self.scope.config;
        // A trace shows the table's own steps, so it needs each state and each reduction.
        let liberties = Liberties {
            defaults: config.defaults,
            fuse: !config.traces,
            pass_through: self.actions.pass_through(&self.scope),
        };
        tables::pack(self.scope.grammar, table, &liberties)
    }

    /// The whole file. `flags` are those of the command that makes it.
    pub(crate) fn emit(
        &self,
        table: &Table,
        packed: &Packed,
        dfa: Option<&Dfa>,
        flags: &str,
        is_standalone: bool,
    ) -> String {
        let (scope, features) = (&self.scope, self.features());
        let mut output = Output::default();
        output.raw(&header(scope.origin.name(), flags));
        output.raw(&self.prologue.text);
        output.item(match is_standalone {
            true => "use self::__runtime::v1 as __rt;\n",
            false => "use ::lrgen_runtime::v1 as __rt;\n",
        });
        self.actions.functions.emit(scope, &mut output);
        exports::emit(self, &mut output);
        token::emit(scope, &mut output);
        if let Some(kinds) = &scope.kinds {
            kinds.emit(scope, &packed.numbering, &mut output);
        }
        if let Some(ast) = &scope.ast {
            ast.emit(scope, &packed.numbering, &mut output);
        }
        api::emit(scope, &packed.numbering, &mut output);
        self.actions.emit_dispatch(scope, packed, &mut output);
        values::emit(
            scope,
            table,
            &packed.numbering,
            features.recovers || scope.config.repairs,
            &mut output,
        );
        tables::emit(scope.grammar, packed, &features, &mut output);
        if let Some((dfa, matches)) = dfa.zip(self.matches.as_ref()) {
            scanner::emit(scope, dfa, matches, &mut output);
        }
        if let Some(insertions) = &self.insertions {
            insertions.emit(self, &packed.numbering, is_standalone, &mut output);
        }
        if is_standalone {
            let needed = [
                scope.config.repairs.then_some("repair"),
                scope.kinds.is_some().then_some("tree"),
            ];
            let needed = Vec::from_iter(needed.into_iter().flatten());
            output.item(&standalone::runtime(&needed));
        }
        output.raw(&self.epilogue.text);
        output.into_text()
    }

    fn features(&self) -> Features {
        let (config, error) = (&self.scope.config, Symbol::Token(TokenId::ERROR));
        Features {
            spans: self.actions.need_spans() || self.scope.ast.is_some(),
            recovers: self
                .scope
                .grammar
                .useful_rules()
                .any(|(_, rule)| rule.rhs.contains(&error)),
            checks_ahead: config.checks_ahead,
            traces: config.traces,
            stack_limit: config.stack_limit,
        }
    }
}
