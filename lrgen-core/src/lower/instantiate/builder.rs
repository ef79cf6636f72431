//! What instantiation makes, and what it remembers while it does.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::diagnostic::Span;
use crate::diagnostic::report::Report;
use crate::ebnf::{Alternative, AlternativeId, Form, RuleSource, Symbol};
use crate::grammar::{Action, ActionId, DefinitionId, ValueType};
use crate::index::IndexVec;
use crate::lower::budget::Budget;
use crate::lower::symbols::Symbols;
use crate::source::{ceil_boundary, floor_boundary};
use crate::syntax::limits::{self, MAX_TYPE_BYTES};

/// The right sides of all definitions.
#[derive(Default)]
pub(in crate::lower) struct Rules {
    pub alternatives: IndexVec<AlternativeId, Alternative>,
    pub actions: IndexVec<ActionId, Action>,
    /// The alternatives of the file's own rules, in order.
    pub written: Vec<RuleSource>,
    /// The sugar and the instances, each after its parts.
    pub implied: Vec<RuleSource>,
}

/// Two pieces of sugar share a definition if they have the same key.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key<'f> {
    /// An option, a list or an instance.
    Form(Form),
    Group {
        /// `None` stands for a mid-rule action.
        alternatives: Vec<Vec<Option<Symbol>>>,
        /// Its lines of text and the arguments in force, if it has actions or `%prec`.
        source: Option<(Vec<&'f str>, Vec<Symbol>)>,
        value_type: Option<String>,
        /// Where it is written, if an action defines a `static`, which equal groups must not share.
        place: Option<usize>,
    },
}

/// The definitions that the file does not name.
#[derive(Default)]
pub(super) struct Unnamed<'f> {
    pub by_key: FxHashMap<Key<'f>, DefinitionId>,
    /// How many definitions want each name.
    spellings: FxHashMap<String, usize>,
    /// The instances that have no alternatives yet, each with its template and arguments.
    pub unfilled: VecDeque<(DefinitionId, &'f str, Vec<Symbol>)>,
    pub instance_count: usize,
    mid_rule_count: usize,
}

pub(super) struct Builder<'a, 'f> {
    pub symbols: &'a mut Symbols,
    pub rules: Rules,
    pub unnamed: Unnamed<'f>,
    pub budget: &'a mut Budget,
    pub report: &'a mut Report,
}

impl<'a, 'f> Builder<'a, 'f> {
    pub fn new(symbols: &'a mut Symbols, budget: &'a mut Budget, report: &'a mut Report) -> Self {
        Self {
            symbols,
            rules: Rules::default(),
            unnamed: Unnamed::default(),
            budget,
            report,
        }
    }

    pub fn define_mid_rule(&mut self, span: Span) -> DefinitionId {
        self.unnamed.mid_rule_count += 1;
        let name = format!("$@{}", self.unnamed.mid_rule_count);
        self.symbols.define(name, Form::MidRule, span)
    }

    /// Defines a piece of sugar that is used for the first time.
    pub fn define_sugar(
        &mut self,
        key: Key<'f>,
        spelling: String,
        value_type: Option<ValueType>,
        span: Span,
    ) -> DefinitionId {
        let form = match &key {
            Key::Form(form) => form.clone(),
            Key::Group { .. } => Form::Group,
        };
        let name = self.unique_name(spelling);
        let id = self.symbols.define(name, form, span);
        self.symbols.definitions[id].value_type =
            value_type.filter(|it| self.admits_type(it, span));
        self.unnamed.by_key.insert(key, id);
        id
    }

    /// Shortens a long spelling in the middle, and adds `#2` or the like if it is taken.
    fn unique_name(&mut self, mut name: String) -> String {
        const LONGEST_NAME: usize = 120;
        if name.len() > LONGEST_NAME {
            let head = floor_boundary(&name, LONGEST_NAME / 2);
            let tail = ceil_boundary(&name, name.len() - LONGEST_NAME / 3);
            name.replace_range(head..tail, "…");
        }
        let uses = self.unnamed.spellings.entry(name.clone()).or_default();
        *uses += 1;
        match *uses {
            1 => name,
            _ => format!("{name}#{uses}"),
        }
    }

    fn admits_type(&mut self, value_type: &ValueType, span: Span) -> bool {
        let text = value_type.to_string();
        if text.len() > MAX_TYPE_BYTES
            || limits::too_deep_in_type(&text, Span::new(0, text.len())).is_some()
        {
            self.budget
                .exceed(limits::type_too_large(span), self.report);
        }
        !self.budget.is_exceeded()
    }
}
