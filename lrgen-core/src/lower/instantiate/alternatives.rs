//! Reads the alternatives of a rule: their symbols, their actions, and how each makes its value.

use super::builder::Builder;
use super::draft::{BoundAction, Draft, Usage};
use super::nodes::{self, TreeBuilder};
use crate::diagnostic::Span;
use crate::ebnf::{self, RuleSource, Symbol, Yield};
use crate::grammar::{
    Action, ActionId, DefinitionId, Operand, ReferenceKind, Target, TokenId, ValueType,
};
use crate::lower::bind::{Binder, Bindings, RuleSite, Site};
use crate::lower::resolve::not_a_token;
use crate::lower::scope::{Scope, pair};
use crate::syntax::ast::{ActionSyntax, Alternative, Definition, Element, Name, TermKind, Word};

impl<'f> Builder<'_, 'f> {
    /// Adds the alternatives of `definition` to `lhs`.
    pub(super) fn definition(
        &mut self,
        scope: Scope<'_, 'f>,
        lhs: DefinitionId,
        definition: &'f Definition,
        tree: &mut TreeBuilder<'f>,
    ) {
        let own = Some(definition.label.unwrap_or(definition.name));
        let has_value = self.symbols.definitions[lhs].value_type.is_some();
        let usage = |position| match position {
            0 if has_value => Usage::PassedOn { wrappers: 0 },
            _ => Usage::Dropped,
        };
        let tree_type = self.symbols.tree_type(lhs);
        for alternative in &definition.alternatives {
            if let (Some(tree_type), None) = (tree_type, alternative.action) {
                let usages = nodes::usages(alternative, scope, self.symbols);
                let draft = self.draft(scope, lhs, alternative, own, &|at| usages[at]);
                let value = tree.value(tree_type, lhs, &draft, scope, self.symbols, self.report);
                self.finish(scope, lhs, draft, value);
            } else {
                let draft = self.draft(scope, lhs, alternative, own, &usage);
                let value = match has_value && !draft.rhs.is_empty() {
                    true => Yield::Element(0),
                    false => Yield::Nothing,
                };
                self.finish(scope, lhs, draft, value);
            }
        }
    }

    /// Gives every instance its alternatives, which may ask for further instances.
    pub(super) fn fill_instances(&mut self, scope: Scope<'_, 'f>, tree: &mut TreeBuilder<'f>) {
        while let Some((id, template, arguments)) = self.unnamed.unfilled.pop_front() {
            if self.budget.is_exceeded() {
                return;
            }
            for definition in &scope.names.templates[template].definitions {
                let arguments = &pair(&definition.parameters, &arguments);
                self.definition(Scope { arguments, ..scope }, id, definition, tree);
            }
        }
    }

    /// Reads an alternative that is written somewhere in the rule of `enclosing`. Its final action
    /// may call its value `own`. Without one, `usage` tells what becomes of each position's value.
    pub(super) fn draft(
        &mut self,
        scope: Scope<'_, 'f>,
        enclosing: DefinitionId,
        syntax: &'f Alternative,
        own: Option<Word>,
        usage: &dyn Fn(usize) -> Usage,
    ) -> Draft<'f> {
        let elements = &syntax.elements[..];
        let mut mid_rules = Vec::new();
        for (position, element) in elements.iter().enumerate() {
            if let TermKind::MidRule(action) = element.term.kind {
                mid_rules.push(self.bind_action(scope, action, syntax, element.label, position));
            }
        }
        let action =
            (syntax.action).map(|it| self.bind_action(scope, it, syntax, own, elements.len()));
        let mut usages: Vec<_> = match action {
            None => (0..elements.len()).map(usage).collect(),
            Some(_) => vec![Usage::Dropped; elements.len()],
        };
        for action in mid_rules.iter().chain(&action) {
            for reference in &action.bindings.references {
                if let (ReferenceKind::Value, Target::Operand(index)) =
                    (reference.kind, reference.target)
                {
                    usages[index] = Usage::Read;
                }
            }
        }
        // `{ $1 }` passes a value on just as no action does. That tells the type of a group in a list.
        if let Some(index) = action
            .as_ref()
            .and_then(|it| it.lone_operand(scope.file.text))
        {
            let is_wrapped = matches!(
                elements[index].term.kind,
                TermKind::Repeat(..) | TermKind::Call(..)
            );
            if is_wrapped && matches!(usage(0), Usage::PassedOn { .. }) {
                usages[index] = usage(0);
            }
        }
        let mut rhs = Vec::with_capacity(elements.len());
        for element in elements {
            rhs.push(self.term(scope, enclosing, &element.term, usages[rhs.len()]));
        }
        let draft = Draft {
            syntax,
            rhs,
            mid_rules,
            action,
        };
        self.type_mid_rules(scope, &draft);
        draft
    }

    fn bind_action(
        &mut self,
        scope: Scope,
        action: ActionSyntax,
        alternative: &Alternative,
        own: Option<Word>,
        position: usize,
    ) -> BoundAction {
        let site = RuleSite {
            own,
            elements: &alternative.elements,
            visible: position,
        };
        let (budget, report, code) = (&mut *self.budget, &mut *self.report, action.code);
        let has_room = budget.spend(position, code, report)
            && budget.spend_copy(scope.file.text, code, report);
        let mut bindings = match has_room && !alternative.is_damaged {
            true => Binder::new(scope.file, budget, report).bind(code, Site::Rule(site)),
            false => Bindings::default(),
        };
        if let Some(tag) = action.tag {
            bindings.tags.insert(0, (Target::Own, tag));
        }
        BoundAction {
            code,
            bindings,
            position,
        }
    }

    /// A mid-rule action has the type of the first tag that is put on its value, as in `$<T>2`.
    /// With no tag, it has the default type if some action mentions its value.
    fn type_mid_rules(&mut self, scope: Scope, draft: &Draft) {
        let actions = || draft.mid_rules.iter().chain(&draft.action);
        for action in actions() {
            for &(target, tag) in &action.bindings.tags {
                if let Some(symbol) = self.untyped_mid_rule(draft, action, target) {
                    let value_type = scope.written_type(tag, self.symbols);
                    self.symbols.set_type(symbol, value_type);
                }
            }
        }
        let Some(tag) = scope.tags.default else {
            return;
        };
        for action in actions() {
            for target in action.bindings.values() {
                if let Some(symbol) = self.untyped_mid_rule(draft, action, target) {
                    if self.budget.spend_copy(scope.file.text, tag, self.report) {
                        let value_type = scope.written_type(tag, self.symbols);
                        self.symbols.set_type(symbol, value_type);
                    }
                }
            }
        }
    }

    /// The symbol that `target` means in `action`, if it is a mid-rule action with no type yet.
    fn untyped_mid_rule(
        &self,
        draft: &Draft,
        action: &BoundAction,
        target: Target,
    ) -> Option<Symbol> {
        let position = match target {
            Target::Own => action.position,
            Target::Operand(index) => index,
            Target::Text | Target::Rest | Target::Outside | Target::Unknown => return None,
        };
        let symbol = *draft.rhs.get(position)?;
        let is_untyped = self.symbols.value_type(symbol).is_none();
        (is_untyped && self.symbols.is_mid_rule(symbol)).then_some(symbol)
    }

    /// Makes `draft` an alternative of `lhs`. `default` is its value if it has no final action.
    pub(super) fn finish(&mut self, scope: Scope, lhs: DefinitionId, draft: Draft, default: Yield) {
        let (syntax, rhs) = (draft.syntax, &draft.rhs[..]);
        let (written, span) = (&syntax.elements[..], syntax.span);
        let bytes = (self.operand_bytes(lhs, rhs)).saturating_mul(draft.mid_rules.len() + 1);
        if !self.budget.spend(1 + rhs.len(), span, self.report)
            || !self.budget.spend_bytes(bytes, span, self.report)
        {
            return;
        }
        let mut elements = Vec::with_capacity(rhs.len());
        for &symbol in rhs {
            elements.push(ebnf::Element {
                symbol,
                action: None,
                span: written[elements.len()].term.span,
            });
        }
        for action in draft.mid_rules {
            let element = &mut elements[action.position];
            element.action = Some(self.add_action(scope, element.symbol, action, rhs, written));
        }
        let owner = Symbol::Nonterminal(lhs);
        let value = match draft.action {
            Some(action) => Yield::Action(self.add_action(scope, owner, action, rhs, written)),
            None => default,
        };
        let precedence = match &syntax.precedence {
            Some((name, clause)) => self.precedence_token(scope, name).zip(Some(*clause)),
            None => None,
        };
        let id = self.rules.alternatives.push(ebnf::Alternative {
            owner: lhs,
            elements,
            value,
            precedence,
            span,
        });
        let definition = &mut self.symbols.definitions[lhs];
        definition.alternatives.push(id);
        match definition.is_rule() {
            true => self.rules.written.push(RuleSource::Alternative(id)),
            false => self.rules.implied.push(RuleSource::Alternative(id)),
        }
    }

    /// How much an action copies: the names and types of its own symbol and of its operands.
    fn operand_bytes(&self, lhs: DefinitionId, rhs: &[Symbol]) -> usize {
        let copied = |symbol: Symbol| match self.symbols.value_type(symbol) {
            Some(it) => self.symbols.name(symbol).len() + self.budget.type_bytes(it),
            None => self.symbols.name(symbol).len(),
        };
        let mut bytes = copied(Symbol::Nonterminal(lhs));
        for &symbol in rhs {
            bytes += copied(symbol);
        }
        bytes
    }

    /// The token after `%prec`. Resolving has checked the name, unless it is a parameter.
    fn precedence_token(&mut self, scope: Scope, name: &Name) -> Option<TokenId> {
        let token = scope.symbol(name).and_then(Symbol::token);
        if token.is_none() && scope.argument(name).is_some() {
            self.report.add(not_a_token(name, "follow `%prec`"));
        }
        token
    }

    /// The rule's parameters that `code` mentions, each with its argument's type.
    fn parameters_of(&mut self, scope: Scope, code: Span) -> Vec<(String, ValueType)> {
        let (text, mut parameters) = (&scope.file.text[code.range()], Vec::new());
        for &(name, argument) in scope.arguments {
            if text
                .match_indices(name)
                .any(|(at, _)| !text[..at].ends_with(['$', '@']))
            {
                let value_type = self.symbols.type_or_unit(argument);
                let bytes = self.budget.type_bytes(&value_type);
                if self.budget.spend_bytes(bytes, code, self.report) {
                    parameters.push((name.to_owned(), value_type));
                }
            }
        }
        parameters
    }

    fn add_action(
        &mut self,
        scope: Scope,
        owner: Symbol,
        action: BoundAction,
        rhs: &[Symbol],
        elements: &[Element],
    ) -> ActionId {
        let parameters = self.parameters_of(scope, action.code);
        let symbols = &*self.symbols;
        let operand = |(&symbol, element): (&Symbol, &Element)| Operand {
            name: symbols.name(symbol).to_owned(),
            value_type: symbols.value_type(symbol).cloned(),
            span: element.term.span,
        };
        let before = rhs[..action.position].iter().zip(elements);
        self.rules.actions.push(Action {
            code: scope.file.code(action.code),
            references: action.bindings.references,
            operands: before.map(operand).collect(),
            parameters,
            is_mid_rule: symbols.is_mid_rule(owner),
            owner: symbols.name(owner).to_owned(),
            value_type: symbols.value_type(owner).cloned(),
        })
    }
}
