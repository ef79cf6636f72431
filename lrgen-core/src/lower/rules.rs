//! Turns each alternative into a rule, and each mid-rule action into a rule before it.

use rustc_hash::FxHashSet;

use super::Lowering;
use super::actions::{Bindings, RuleSite, Site};
use super::types::text_len;
use crate::diagnostic::{Code, Span};
use crate::grammar::{
    Action, Computation, NonterminalId, Operand, Origin, ReferenceKind, Rule, Start, Symbol,
    Target, TokenId, Value,
};
use crate::syntax::ast::{
    ActionSyntax, Alternative, Declaration, Definition, Element, Name, TermKind, Word,
};

/// The value of the symbol at `position`.
pub(super) fn symbol_value(position: usize) -> Value {
    Value {
        computation: Computation::Symbol(position),
        covers: position..position + 1,
    }
}

/// Computes all `count` symbols and keeps one, or none.
pub(super) fn keep(kept: Option<usize>, count: usize) -> Computation {
    Computation::Keep(kept, (0..count).map(symbol_value).collect())
}

/// What becomes of a term's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Dropped,
    /// An action reads it, or it is part of a larger value.
    Read,
    /// It is the value of the rule, which has no action.
    PassedOn,
}

/// An action whose references are bound.
pub(super) struct BoundAction {
    pub code: Span,
    pub bindings: Bindings,
    /// How many symbols come before it.
    position: usize,
}

/// An alternative whose symbols are known, but not yet its left side.
pub(super) struct Draft<'f> {
    pub syntax: &'f Alternative<'f>,
    pub rhs: Vec<Symbol>,
    mid_rules: Vec<BoundAction>,
    pub action: Option<BoundAction>,
}

impl<'f> Lowering<'f> {
    pub(super) fn lower_rules(&mut self) {
        let starts = self.start_symbols();
        let (first, others) = starts.split_at(starts.len().min(1));
        first.iter().for_each(|&start| self.add_start(start));
        for definition in &self.file.definitions {
            match self.names.identifier(definition.name.text) {
                Some(Symbol::Nonterminal(lhs)) if definition.parameters.is_empty() => {
                    self.definition(lhs, definition);
                }
                _ => {}
            }
        }
        self.expand_instances();
        others.iter().for_each(|&start| self.add_start(start));
    }

    fn start_symbols(&mut self) -> Vec<(NonterminalId, Span)> {
        let (mut starts, mut seen) = (Vec::new(), FxHashSet::default());
        for declaration in &self.file.declarations {
            if let Declaration::Start(name) = declaration
                && let Some(symbol) = self.expect_nonterminal(name, "be the start symbol")
                && seen.insert(symbol)
            {
                starts.push((symbol, name.span));
            }
        }
        if starts.is_empty() {
            let written = self.grammar.nonterminals.entries();
            let written = written.filter(|(_, it)| it.origin == Origin::Written);
            let first = written.min_by_key(|(id, _)| self.names.inline.contains(id));
            starts.extend(first.map(|(id, it)| (id, it.span)));
        }
        if starts.is_empty() && !self.report.has_errors() {
            let message = "every rule has parameters, so none can be the start symbol";
            self.report
                .error(Code::NoRules, self.file.settings.rules_marker, message);
        }
        starts
    }

    fn add_start(&mut self, (symbol, span): (NonterminalId, Span)) {
        let has_value = self.grammar.nonterminals[symbol].value_type.is_some();
        let value = keep(has_value.then_some(0), 1);
        let rhs = vec![Symbol::Nonterminal(symbol)];
        let rule = self.plain_rule(NonterminalId::ACCEPT, rhs, value, span);
        let rule = self.grammar.rules.push(rule);
        self.grammar.starts.push(Start { symbol, rule });
    }

    /// A rule with no `%prec`, all of which is written at `span`.
    pub(super) fn plain_rule(
        &self,
        lhs: NonterminalId,
        rhs: Vec<Symbol>,
        computation: Computation,
        span: Span,
    ) -> Rule {
        Rule {
            lhs,
            rhs_spans: vec![span; rhs.len()],
            precedence_token: self.default_precedence(&rhs),
            prec_span: None,
            context: Vec::new(),
            value: Value {
                computation,
                covers: 0..rhs.len(),
            },
            rhs,
            as_written: None,
            useless: false,
            span,
        }
    }

    fn default_precedence(&self, rhs: &[Symbol]) -> Option<TokenId> {
        let last = rhs.iter().rev().find_map(|symbol| symbol.token());
        last.filter(|_| self.file.default_precedence)
    }

    /// Adds the alternatives of `definition` as rules of `lhs`.
    pub(super) fn definition(&mut self, lhs: NonterminalId, definition: &'f Definition) {
        self.enclosing = lhs;
        let own = definition.label.unwrap_or(definition.name);
        let has_value = self.grammar.nonterminals[lhs].value_type.is_some();
        let fate = |position| match position {
            0 if has_value => Fate::PassedOn,
            _ => Fate::Dropped,
        };
        let tree = self.tree_type(lhs);
        for alternative in &definition.alternatives {
            if let (Some(tree), None) = (tree, alternative.action) {
                self.tree_alternative((lhs, tree), alternative, own);
                continue;
            }
            let draft = self.draft(alternative, Some(own), &fate);
            let count = draft.rhs.len();
            self.finish(lhs, draft, || {
                keep((has_value && count > 0).then_some(0), count)
            });
        }
    }

    /// `default_fate` tells what becomes of each position's value if there is no final action.
    pub(super) fn draft(
        &mut self,
        syntax: &'f Alternative,
        own: Option<Word>,
        default_fate: &dyn Fn(usize) -> Fate,
    ) -> Draft<'f> {
        let elements = &syntax.elements;
        let mut mid_rules = Vec::new();
        for (position, element) in elements.iter().enumerate() {
            if let TermKind::MidRule(action) = element.term.kind {
                mid_rules.push(self.bind_action(action, syntax, element.label, position));
            }
        }
        let action = syntax
            .action
            .map(|it| self.bind_action(it, syntax, own, elements.len()));
        let mut fates: Vec<_> = match action {
            None => (0..elements.len()).map(default_fate).collect(),
            Some(_) => vec![Fate::Dropped; elements.len()],
        };
        let actions = || mid_rules.iter().chain(&action);
        for reference in actions().flat_map(|it| &it.bindings.references) {
            if let (ReferenceKind::Value, Target::Operand(index)) =
                (reference.kind, reference.target)
            {
                fates[index] = Fate::Read;
            }
        }
        let terms = elements.iter().zip(fates);
        let rhs: Vec<_> = terms.map(|(it, fate)| self.term(&it.term, fate)).collect();
        actions().for_each(|action| self.type_mid_rules(action, &rhs));
        actions().for_each(|it| self.default_mid_rules(&it.bindings, it.position, &rhs));
        Draft {
            syntax,
            rhs,
            mid_rules,
            action,
        }
    }

    fn bind_action(
        &mut self,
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
        let has_room = self.spend(position, action.code)
            && self.spend_text(action.code.range().len(), action.code);
        let mut bindings = match has_room && !alternative.is_damaged {
            true => self.bind(action.code, Site::Rule(site)),
            false => Bindings::default(),
        };
        let own_tag = action.tag.map(|tag| (Target::Own, tag));
        bindings.tags.splice(0..0, own_tag);
        BoundAction {
            code: action.code,
            bindings,
            position,
        }
    }

    pub(super) fn add_mid_rule_symbol(&mut self, span: Span) -> NonterminalId {
        self.mid_rules += 1;
        self.add_nonterminal(format!("$@{}", self.mid_rules), Origin::MidRule, span)
    }

    /// A mid-rule action has the type of the first tag that is put on its value.
    fn type_mid_rules(&mut self, action: &BoundAction, rhs: &[Symbol]) {
        for &(target, tag) in &action.bindings.tags {
            let position = match target {
                Target::Own => action.position,
                Target::Operand(index) => index,
                _ => continue,
            };
            if let Some(&Symbol::Nonterminal(id)) = rhs.get(position)
                && self.grammar.nonterminals[id].origin == Origin::MidRule
                && self.grammar.nonterminals[id].value_type.is_none()
            {
                self.grammar.nonterminals[id].value_type = Some(self.written_type(tag));
            }
        }
    }

    /// Adds the rules of `draft`. `default` is its value if it has no final action.
    pub(super) fn finish(
        &mut self,
        lhs: NonterminalId,
        draft: Draft,
        default: impl FnOnce() -> Computation,
    ) {
        let (syntax, rhs) = (draft.syntax, draft.rhs);
        let elements = &syntax.elements;
        let bytes = self
            .operand_bytes(lhs, &rhs)
            .saturating_mul(draft.mid_rules.len() + 1);
        if !self.spend(1 + rhs.len(), syntax.span) || !self.spend_text(bytes, syntax.span) {
            return;
        }
        for action in draft.mid_rules {
            let position = action.position;
            if let Symbol::Nonterminal(id) = rhs[position] {
                let value = self.action(id, action, &rhs, elements);
                let mut rule = self.plain_rule(id, Vec::new(), value, elements[position].term.span);
                rule.context = rhs[..position].to_vec();
                self.add_rule(lhs, rule);
            }
        }
        let value = match draft.action {
            Some(action) => self.action(lhs, action, &rhs, elements),
            None => default(),
        };
        let mut rule = self.plain_rule(lhs, rhs, value, syntax.span);
        for (span, element) in rule.rhs_spans.iter_mut().zip(elements) {
            *span = element.term.span;
        }
        if let Some((name, span)) = &syntax.precedence
            && let Some(token) = self.precedence_token(name)
        {
            (rule.precedence_token, rule.prec_span) = (Some(token), Some(*span));
        }
        self.add_rule(lhs, rule);
    }

    /// How much an action copies: the names and types of its own symbol and of its operands.
    fn operand_bytes(&self, lhs: NonterminalId, rhs: &[Symbol]) -> usize {
        let copied = |&symbol: &Symbol| {
            self.grammar.name(symbol).len() + self.grammar.value_type(symbol).map_or(0, text_len)
        };
        copied(&Symbol::Nonterminal(lhs)) + rhs.iter().map(copied).sum::<usize>()
    }

    /// The token after `%prec`. Only a parameter's fault is still to be reported.
    fn precedence_token(&mut self, name: &Name) -> Option<TokenId> {
        let token = self.resolve(name).and_then(Symbol::token);
        if token.is_none() && self.is_parameter(name) {
            self.not_a_token(name, "follow `%prec`");
        }
        token
    }

    /// The rules that sugar needs wait, so that they follow those of the file.
    fn add_rule(&mut self, holder: NonterminalId, rule: Rule) {
        match self.grammar.nonterminals[holder].origin {
            Origin::Written => _ = self.grammar.rules.push(rule),
            _ => self.sugar.rules.push(rule),
        }
    }

    fn action(
        &mut self,
        owner: NonterminalId,
        action: BoundAction,
        rhs: &[Symbol],
        elements: &[Element],
    ) -> Computation {
        let owner = &self.grammar.nonterminals[owner];
        let operand = |(&symbol, element): (&Symbol, &Element)| Operand {
            name: self.grammar.name(symbol).to_owned(),
            value_type: self.grammar.value_type(symbol).cloned(),
            span: element.term.span,
        };
        let values = (0..action.position).map(symbol_value).collect();
        let action = Action {
            code: self.file.code(action.code),
            references: action.bindings.references,
            operands: rhs[..action.position]
                .iter()
                .zip(elements)
                .map(operand)
                .collect(),
            is_mid_rule: owner.origin == Origin::MidRule,
            owner: owner.name.clone(),
            value_type: owner.value_type.clone(),
        };
        Computation::Action(self.grammar.actions.push(action), values)
    }
}
