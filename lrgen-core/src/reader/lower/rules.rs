//! Turns each alternative into a rule, and each mid-rule action into a rule before it.

use super::Lowering;
use super::actions::{Bindings, RuleSite, Site};
use crate::diagnostic::Span;
use crate::grammar::{
    Action, Computation, NonterminalId, Operand, Origin, Rule, Start, Symbol, Target, TokenId,
    Value,
};
use crate::reader::syntax::{ActionSyntax, Alternative, Declaration, Term, TermKind, Word};

/// The value of the symbol at `position`.
pub(super) fn symbol_value(position: usize) -> Value {
    Value {
        computation: Computation::Symbol(position),
        covers: position..position + 1,
    }
}

fn symbol_values(count: usize) -> Vec<Value> {
    (0..count).map(symbol_value).collect()
}

impl<'f> Lowering<'f> {
    pub(super) fn lower_rules(&mut self) {
        let starts = self.start_symbols();
        starts
            .iter()
            .take(1)
            .for_each(|&start| self.add_start(start));
        for definition in &self.file.definitions {
            if let Some(Symbol::Nonterminal(lhs)) = self.names.identifier(definition.name.text) {
                let own = definition.label.unwrap_or(definition.name);
                for alternative in &definition.alternatives {
                    self.alternative(lhs, Some(own), alternative);
                }
            }
        }
        starts
            .iter()
            .skip(1)
            .for_each(|&start| self.add_start(start));
    }

    fn start_symbols(&mut self) -> Vec<(NonterminalId, Span)> {
        let mut starts = Vec::new();
        for declaration in &self.file.declarations {
            if let Declaration::Start(name) = declaration
                && let Some(symbol) = self.expect_nonterminal(name, "be the start symbol")
                && starts.iter().all(|&(known, _)| known != symbol)
            {
                starts.push((symbol, name.span));
            }
        }
        if starts.is_empty() {
            let mut written = self.grammar.nonterminals.entries();
            let first = written.find(|(_, it)| it.origin == Origin::Written);
            starts.extend(first.map(|(id, it)| (id, it.span)));
        }
        if starts.is_empty() && !self.report.has_errors() {
            let message = "every rule has parameters, so none can be the start symbol";
            self.report
                .error("no-rules", self.file.settings.rules_marker, message);
        }
        starts
    }

    fn add_start(&mut self, (symbol, span): (NonterminalId, Span)) {
        let has_value = self.grammar.nonterminals[symbol].value_type.is_some();
        let value = Computation::Keep(has_value.then_some(0), symbol_values(1));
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
            useless: false,
            span,
        }
    }

    pub(super) fn default_precedence(&self, rhs: &[Symbol]) -> Option<TokenId> {
        let last = rhs.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Nonterminal(_) => None,
        });
        last.filter(|_| self.file.default_precedence)
    }

    fn alternative(&mut self, lhs: NonterminalId, own: Option<Word>, alternative: &'f Alternative) {
        let elements = &alternative.elements;
        let rhs: Vec<_> = elements.iter().map(|it| self.term(&it.term)).collect();
        let bind = |this: &mut Self, action: ActionSyntax, own, visible| {
            let site = RuleSite {
                own,
                elements,
                visible,
            };
            match alternative.is_damaged {
                true => Bindings::default(),
                false => this.bind(action.code, Site::Rule(site)),
            }
        };
        let mut mid_rules = Vec::new();
        for (position, element) in elements.iter().enumerate() {
            if let (TermKind::MidRule(action), Symbol::Nonterminal(id)) =
                (&element.term.kind, rhs[position])
            {
                let mut bindings = bind(self, *action, element.label, position);
                bindings
                    .tags
                    .splice(0..0, action.tag.map(|tag| (Target::Own, tag)));
                self.type_mid_rules(&bindings, id, &rhs);
                mid_rules.push((id, position, action.code, bindings));
            }
        }
        let last = alternative
            .action
            .map(|action| (action.code, bind(self, action, own, rhs.len())));
        if let Some((_, bindings)) = &last {
            self.type_mid_rules(bindings, lhs, &rhs);
        }
        for (id, position, code, bindings) in mid_rules {
            let value = self.action(id, code, bindings, &rhs[..position], alternative);
            let mut rule = self.plain_rule(id, Vec::new(), value, elements[position].term.span);
            rule.context = rhs[..position].to_vec();
            self.grammar.rules.push(rule);
        }
        let value = match last {
            Some((code, bindings)) => self.action(lhs, code, bindings, &rhs, alternative),
            None => {
                let passes_on =
                    self.grammar.nonterminals[lhs].value_type.is_some() && !rhs.is_empty();
                Computation::Keep(passes_on.then_some(0), symbol_values(rhs.len()))
            }
        };
        let mut rule = self.plain_rule(lhs, rhs, value, alternative.span);
        rule.rhs_spans = elements.iter().map(|it| it.term.span).collect();
        if let Some((name, span)) = &alternative.precedence
            && let Some(Symbol::Token(token)) = self.names.get(name)
        {
            (rule.precedence_token, rule.prec_span) = (Some(token), Some(*span));
        }
        self.grammar.rules.push(rule);
    }

    fn term(&mut self, term: &'f Term) -> Symbol {
        let stand_in = Symbol::Token(TokenId::ERROR);
        match &term.kind {
            TermKind::Symbol(name) => self.names.get(name).unwrap_or(stand_in),
            TermKind::MidRule(_) => {
                self.mid_rules += 1;
                let name = format!("$@{}", self.mid_rules);
                Symbol::Nonterminal(self.add_nonterminal(name, Origin::MidRule, term.span))
            }
            _ => stand_in,
        }
    }

    /// A mid-rule action has the type of the first tag that is put on its value.
    fn type_mid_rules(&mut self, bindings: &Bindings, own: NonterminalId, rhs: &[Symbol]) {
        for &(target, tag) in &bindings.tags {
            let tagged = match target {
                Target::Own => Symbol::Nonterminal(own),
                Target::Operand(index) => rhs[index],
                _ => continue,
            };
            if let Symbol::Nonterminal(id) = tagged
                && self.grammar.nonterminals[id].origin == Origin::MidRule
                && self.grammar.nonterminals[id].value_type.is_none()
            {
                self.grammar.nonterminals[id].value_type = Some(self.written_type(tag));
            }
        }
    }

    fn action(
        &mut self,
        owner: NonterminalId,
        code: Span,
        bindings: Bindings,
        operands: &[Symbol],
        alternative: &Alternative,
    ) -> Computation {
        let owner = &self.grammar.nonterminals[owner];
        let operand = |(&symbol, element): (&Symbol, &crate::reader::syntax::Element)| Operand {
            name: self.grammar.name(symbol).to_owned(),
            value_type: self.grammar.value_type(symbol).cloned(),
            span: element.term.span,
        };
        let action = Action {
            code: self.file.code(code),
            references: bindings.references,
            operands: operands
                .iter()
                .zip(&alternative.elements)
                .map(operand)
                .collect(),
            is_mid_rule: owner.origin == Origin::MidRule,
            owner: owner.name.clone(),
            value_type: owner.value_type.clone(),
        };
        Computation::Action(
            self.grammar.actions.push(action),
            symbol_values(operands.len()),
        )
    }
}
