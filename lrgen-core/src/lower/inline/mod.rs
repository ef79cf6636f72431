//! Writes out `%inline` rules, options and groups where they are used, so that the parser need not
//! decide on them early, and their operators lend precedence to the rule around them.
//!
//! Nonterminals are expanded innermost first, so each rule is rewritten once, from parts that are
//! final. An option or group stays a nonterminal where writing it out would multiply a rule too
//! far. So does anything that a mid-rule action borrows, since that must be on the stack.

mod sweep;
mod variant;

use std::sync::Arc;

use super::budget::Budget;
use super::expand::placed_rule;
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Span};
use crate::ebnf::{Alternative, Definition, Ebnf, Form, Yield};
use crate::grammar::{
    Computation, DefinitionId, Grammar, Nonterminal, NonterminalId, Origin, Rule, RuleId, Symbol,
    Target,
};
use crate::index::IndexVec;
use crate::sort::sort_by_key;
use crate::syntax::limits::{self, MAX_NESTING};
use crate::wording::Names;
use variant::{Expansion, Variant};

/// How many rules options may make of one alternative.
const MOST_VARIANTS_BY_OPTIONS: usize = 256;
/// Groups gain less from being written out, so they stop sooner.
const MOST_VARIANTS_BY_GROUPS: usize = 64;
/// How deep options and groups are written out into each other.
const DEEPEST_SUGAR: usize = 16;

/// Why a symbol is written out, the most pressing reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    /// `%inline`.
    Declared,
    /// An option that [`recurs`].
    ContestedOption,
    Option,
    Group,
}

/// The rules before inlining, and what each inlinable nonterminal is written out as.
struct Originals {
    rules: IndexVec<RuleId, Rule>,
    rules_of: IndexVec<NonterminalId, Vec<RuleId>>,
    expansions: IndexVec<NonterminalId, Option<Expansion>>,
}

impl Originals {
    fn expansion(&self, symbol: Symbol) -> Option<&Expansion> {
        self.expansions[symbol.nonterminal()?].as_ref()
    }

    /// Each nonterminal in the rules of `lhs`, with its place.
    fn uses_in(
        &self,
        lhs: NonterminalId,
    ) -> impl DoubleEndedIterator<Item = (NonterminalId, Span)> {
        let rules = self.rules_of[lhs].iter().map(|&id| &self.rules[id]);
        let symbols = rules.flat_map(|rule| rule.rhs.iter().zip(&rule.rhs_spans));
        symbols.filter_map(|(symbol, &span)| Some((symbol.nonterminal()?, span)))
    }
}

pub(super) fn inline(
    mut grammar: Grammar,
    ebnf: &Ebnf,
    budget: &mut Budget,
    report: &mut Report,
) -> Grammar {
    let is_plain = |it: &Definition| {
        !it.is_inline && matches!(it.form, Form::Rule | Form::MidRule | Form::Undefined)
    };
    if budget.is_exceeded() || ebnf.definitions.iter().all(is_plain) {
        return grammar;
    }
    let nonterminals = &grammar.nonterminals;
    let mid_rules = nonterminals
        .iter()
        .filter(|it| it.origin == Origin::MidRule);
    let may_inline = |it: &Nonterminal| it.definition.is_some_and(|id| is_inlinable(ebnf, id));
    let mut inliner = Inliner {
        mid_rule_count: mid_rules.count(),
        is_inlinable: nonterminals.iter().map(may_inline).collect(),
        grammar: &mut grammar,
        ebnf,
        budget,
        report,
    };
    let originals = inliner.replace_rules();
    sweep::sweep(&mut grammar, ebnf, &originals);
    grammar
}

fn is_inlinable(ebnf: &Ebnf, id: DefinitionId) -> bool {
    let definition = &ebnf.definitions[id];
    let has_action = |&id| {
        let alternative: &Alternative = &ebnf.alternatives[id];
        matches!(alternative.value, Yield::Action(_))
            || alternative.elements.iter().any(|it| it.action.is_some())
    };
    match definition.form {
        Form::Optional(_) => true,
        // Written out, its actions would run later than where they stand.
        Form::Group => !definition.alternatives.iter().any(has_action),
        _ => definition.is_inline,
    }
}

struct Inliner<'a> {
    grammar: &'a mut Grammar,
    ebnf: &'a Ebnf,
    is_inlinable: IndexVec<NonterminalId, bool>,
    /// The highest number in a name such as `$@3`.
    mid_rule_count: usize,
    budget: &'a mut Budget,
    report: &'a mut Report,
}

impl Inliner<'_> {
    /// Replaces each rule by its variants, and returns the rules as they were.
    fn replace_rules(&mut self) -> IndexVec<RuleId, Rule> {
        let count = self.grammar.nonterminals.len();
        let mut originals = Originals {
            rules: std::mem::take(&mut self.grammar.rules),
            rules_of: IndexVec::filled(Vec::new(), count),
            expansions: IndexVec::filled(None, count),
        };
        for (id, rule) in originals.rules.entries() {
            originals.rules_of[rule.lhs].push(id);
        }
        // What replaces each rule: its variants, after the rules of their mid-rule actions.
        let mut replacements = IndexVec::filled(None, originals.rules.len());
        for id in self.innermost_first(&originals) {
            let mut expansion = Expansion::default();
            for &rule in &originals.rules_of[id] {
                let (rules, depth) = self.variants(&originals, rule).unwrap_or_default();
                expansion
                    .rules
                    .extend(rules.iter().filter(|it| it.lhs == id).cloned());
                expansion.depth = expansion.depth.max(depth + 1);
                replacements[rule] = Some(rules);
            }
            if expansion.depth > MAX_NESTING {
                let error = limits::too_deep("`%inline`", self.grammar.nonterminals[id].span);
                self.budget.exceed(error, self.report);
            }
            originals.expansions[id] = Some(expansion);
        }
        for (id, rule) in originals.rules.entries() {
            let rules = match self.grammar.nonterminals[rule.lhs].origin {
                Origin::Accept => vec![rule.clone()],
                Origin::MidRule => continue,
                _ => replacements[id]
                    .take()
                    .unwrap_or_else(|| self.variants(&originals, id).unwrap_or_default().0),
            };
            for rule in rules {
                self.grammar.rules.push(rule);
            }
        }
        originals.rules
    }

    /// The inlinable nonterminals, each after those that it uses. Reports those that use themselves.
    fn innermost_first(&mut self, originals: &Originals) -> Vec<NonterminalId> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Due,
            Open,
            Done,
        }
        let mut visits = IndexVec::filled(Visit::Due, originals.rules_of.len());
        let mut order = Vec::new();
        // An entry with a span is a use to visit. One without marks that all its parts are done.
        let roots = self
            .grammar
            .nonterminals
            .ids()
            .rev()
            .filter(|&id| self.is_inlinable[id]);
        let mut stack: Vec<_> = roots.map(|id| (id, Some(Span::default()))).collect();
        while let Some((id, used_at)) = stack.pop() {
            match (visits[id], used_at) {
                (_, None) => {
                    visits[id] = Visit::Done;
                    order.push(id);
                }
                (Visit::Done, _) => {}
                (Visit::Open, Some(span)) => self.recursive_inline(id, span),
                (Visit::Due, _) => {
                    visits[id] = Visit::Open;
                    stack.push((id, None));
                    let parts = originals
                        .uses_in(id)
                        .rev()
                        .filter(|&(part, _)| self.is_inlinable[part]);
                    stack.extend(parts.map(|(part, span)| (part, Some(span))));
                }
            }
        }
        order
    }

    fn recursive_inline(&mut self, id: NonterminalId, used_at: Span) {
        let nonterminal = &self.grammar.nonterminals[id];
        let message = format!(
            "`{}` is recursive, so `%inline` cannot write it out",
            nonterminal.name
        );
        let error = Code::RecursiveInline
            .error(message)
            .label(used_at, "this leads back to it")
            .help("remove `%inline` from one rule of the cycle");
        self.budget.exceed(error, self.report);
    }

    /// The rules that replace `id`, and how deep the inlining in them goes. `None` past a limit.
    fn variants(&mut self, originals: &Originals, id: RuleId) -> Option<(Vec<Rule>, usize)> {
        let rule = &originals.rules[id];
        let chosen = self.choose(originals, rule);
        let mut variants = vec![Variant::default()];
        let mut rules = Vec::new();
        for ((&symbol, &span), expansion) in rule.rhs.iter().zip(&rule.rhs_spans).zip(&chosen) {
            if let Some(expansion) = expansion {
                self.budget
                    .spend(expansion.cost_after(&variants), rule.span, self.report)
                    .then_some(())?;
                variants = expansion.after(&variants, span);
                continue;
            }
            let mid_rule = self.mid_rule_of(originals, symbol);
            let cost = variants.len() * (1 + mid_rule.map_or(0, |it| it.context.len()));
            self.budget
                .spend(cost, rule.span, self.report)
                .then_some(())?;
            for (index, variant) in variants.iter_mut().enumerate() {
                let copy = mid_rule.map(|it| self.mid_rule_after(it, variant, &chosen, index == 0));
                let symbol = copy
                    .as_ref()
                    .map_or(symbol, |it| Symbol::Nonterminal(it.lhs));
                variant.push_symbol(symbol, span);
                rules.extend(copy);
            }
        }
        let depth = chosen.iter().flatten().map(|it| it.depth).max();
        let as_written = depth.and_then(|_| self.spelling(rule));
        rules.extend(variants.into_iter().map(|variant| Rule {
            as_written: as_written.clone(),
            ..self.variant_rule(rule, variant)
        }));
        Some((rules, depth.unwrap_or(0)))
    }

    /// The right side of `rule`, unless it is a rule of an option or a list, which nobody wrote.
    fn spelling(&self, rule: &Rule) -> Option<Arc<str>> {
        match self.grammar.nonterminals[rule.lhs].origin {
            Origin::Optional | Origin::List => None,
            _ => Some(Names::new(self.grammar).symbols(&rule.rhs).into()),
        }
    }

    fn mid_rule_of<'i>(&self, originals: &'i Originals, symbol: Symbol) -> Option<&'i Rule> {
        match symbol {
            Symbol::Nonterminal(id) if self.grammar.nonterminals[id].origin == Origin::MidRule => {
                originals.rules_of[id]
                    .first()
                    .map(|&rule| &originals.rules[rule])
            }
            _ => None,
        }
    }

    /// The expansion to write out at each position of `rule`, if any.
    fn choose<'i>(&self, originals: &'i Originals, rule: &Rule) -> Vec<Option<&'i Expansion>> {
        let mut chosen: Vec<_> = rule.rhs.iter().map(|&it| originals.expansion(it)).collect();
        for mid_rule in rule
            .rhs
            .iter()
            .filter_map(|&it| self.mid_rule_of(originals, it))
        {
            if let Computation::Action(action, _) = mid_rule.value.computation {
                for reference in &self.grammar.actions[action].references {
                    if let Target::Operand(position) = reference.target {
                        chosen[position] = None;
                    }
                }
            }
        }
        self.limit_variants(rule, &mut chosen);
        chosen
    }

    /// Gives up the least pressing of the `chosen` options and groups, if they multiply too far.
    fn limit_variants(&self, rule: &Rule, chosen: &mut [Option<&Expansion>]) {
        let mut candidates = Vec::new();
        for (position, expansion) in chosen.iter().enumerate() {
            if let (Some(expansion), Symbol::Nonterminal(id)) = (*expansion, rule.rhs[position]) {
                let urgency = match self.grammar.nonterminals[id].origin {
                    Origin::Optional if recurs(expansion, &rule.rhs[position + 1..]) => {
                        Urgency::ContestedOption
                    }
                    Origin::Optional => Urgency::Option,
                    Origin::Group => Urgency::Group,
                    _ => Urgency::Declared,
                };
                candidates.push((urgency, position, expansion));
            }
        }
        sort_by_key(&mut candidates, |&(urgency, ..)| urgency);
        let mut variants = 1_usize;
        for (urgency, position, expansion) in candidates {
            let multiplied = variants.saturating_mul(expansion.rules.len());
            let fits =
                |most: usize| multiplied <= most.max(variants) && expansion.depth <= DEEPEST_SUGAR;
            let is_kept = match urgency {
                Urgency::Declared => true,
                Urgency::ContestedOption | Urgency::Option => fits(MOST_VARIANTS_BY_OPTIONS),
                Urgency::Group => fits(MOST_VARIANTS_BY_GROUPS),
            };
            if is_kept {
                variants = multiplied;
            } else {
                chosen[position] = None;
            }
        }
    }

    /// The rule of a mid-rule action that follows `variant`. Each context needs its own nonterminal.
    fn mid_rule_after(
        &mut self,
        original: &Rule,
        variant: &Variant,
        chosen: &[Option<&Expansion>],
        is_first: bool,
    ) -> Rule {
        let mut rule = original.clone();
        if !is_first {
            self.mid_rule_count += 1;
            rule.lhs = self.grammar.nonterminals.push(Nonterminal {
                name: format!("$@{}", self.mid_rule_count),
                ..self.grammar.nonterminals[original.lhs].clone()
            });
        }
        rule.context.clone_from(&variant.rhs);
        if let Computation::Action(action, operands) = &mut rule.value.computation {
            for (position, operand) in operands.iter_mut().enumerate() {
                operand.clone_from(&variant.values[position]);
                // Its value is not computed until the whole rule is reduced, and is not read here.
                if chosen[position].is_some() {
                    operand.computation = Computation::Keep(None, Vec::new());
                    self.grammar.actions[*action].operands[position].value_type = None;
                }
            }
        }
        rule
    }

    fn variant_rule(&self, original: &Rule, variant: Variant) -> Rule {
        let value = variant.translate(&original.value).computation;
        let rhs = (variant.rhs, variant.spans);
        let mut rule = placed_rule(self.ebnf, original.lhs, rhs, value, original.span);
        let own = original
            .prec_span
            .map(|span| (original.precedence_token, span));
        if let Some((token, span)) = own.or(variant.precedence) {
            (rule.precedence_token, rule.prec_span) = (token, Some(span));
        }
        rule
    }
}

/// Whether an option starts with a symbol that comes again soon, as in `W? W`. Left a nonterminal,
/// such an option is a conflict.
fn recurs(option: &Expansion, later: &[Symbol]) -> bool {
    let later = &later[..later.len().min(MOST_VARIANTS_BY_OPTIONS)];
    let mut firsts = option.rules.iter().filter_map(|rule| rule.rhs.first());
    firsts.any(|first| later.contains(first))
}
