//! Binds the references of an action to the symbols of its alternative, by Bison's rules.

mod macro_variables;
mod mentions;

use super::budget::Budget;
use crate::diagnostic::report::{Report, nearest};
use crate::diagnostic::{Code, Span};
use crate::grammar::{Reference, ReferenceKind, Target};
use crate::phrase::count;
use crate::syntax::ast::{Element, File, NameKind, Term, TermKind, Word};
use crate::syntax::{host_code, limits};
use macro_variables::MacroVariables;
use mentions::{Mention, Subject};

/// Where an action stands.
#[derive(Clone, Copy)]
pub(super) enum Site<'a> {
    Pattern,
    Rule(RuleSite<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct RuleSite<'a> {
    /// The name by which the action can call its own value.
    pub own: Option<Word<'a>>,
    /// The whole alternative.
    pub elements: &'a [Element<'a>],
    /// How many of the elements come before the action.
    pub visible: usize,
}

impl<'a> RuleSite<'a> {
    /// What a name can stand for. A label hides the symbol's own name.
    fn names(self) -> impl Iterator<Item = (Word<'a>, Target)> {
        let operands = self.elements.iter().enumerate().filter_map(|(index, it)| {
            let name = it.label.or_else(|| plain_name(&it.term))?;
            Some((name, Target::Operand(index)))
        });
        self.own
            .map(|name| (name, Target::Own))
            .into_iter()
            .chain(operands)
    }

    fn is_visible(self, target: Target) -> bool {
        !matches!(target, Target::Operand(index) if index >= self.visible)
    }
}

/// The identifier in `x`, `x?`, `x*` or `x(a)`.
fn plain_name<'a>(term: &'a Term) -> Option<Word<'a>> {
    match &term.kind {
        TermKind::Symbol(name) if name.kind == NameKind::Identifier => Some(Word {
            text: &name.text,
            span: name.span,
        }),
        TermKind::Call(name, _) => Some(*name),
        TermKind::Repeat(inner, _) => plain_name(inner),
        _ => None,
    }
}

/// The references of an action, and the tags that they put on their targets.
#[derive(Default)]
pub(super) struct Bindings {
    pub references: Vec<Reference>,
    pub tags: Vec<(Target, Span)>,
}

impl Bindings {
    /// The targets of the `$` references.
    pub fn values(&self) -> impl Iterator<Item = Target> {
        let references = self.references.iter();
        references.filter_map(|it| (it.kind == ReferenceKind::Value).then_some(it.target))
    }
}

/// Binds actions. It goes by the names that an alternative is written with, and needs no symbols.
pub(super) struct Binder<'a> {
    file: &'a File<'a>,
    budget: &'a mut Budget,
    report: &'a mut Report,
}

impl<'a> Binder<'a> {
    pub fn new(file: &'a File<'a>, budget: &'a mut Budget, report: &'a mut Report) -> Self {
        Self {
            file,
            budget,
            report,
        }
    }

    pub fn bind(&mut self, code: Span, site: Site) -> Bindings {
        let mentions = mentions::mentions(self.file, code);
        let source = &self.file.text[code.range()];
        let is_named = |it: &&Mention| matches!(it.subject, Subject::Name(_));
        let names = mentions.iter().filter(is_named).count();
        // Each name is looked for among all the symbols.
        if let Site::Rule(rule) = site {
            if !self.budget.spend_bytes(
                names.saturating_mul(rule.elements.len()),
                code,
                self.report,
            ) {
                return Bindings::default();
            }
        }
        let has_names = names > 0;
        let defines_macro = has_names && source.contains("macro_rules");
        let variables = match defines_macro {
            true => MacroVariables::find(self.file.text, code, &mentions),
            false => MacroVariables::default(),
        };

        // In a call such as `walk!(@inner x)`, `@inner` belongs to the macro.
        let calls_macro = has_names && source.contains('!');
        let mut bindings = Bindings::default();
        for mention in mentions {
            let target = match mention.subject {
                Subject::Name(name) if variables.has(name, mention.span) => Target::Unknown,
                _ => self.target(mention, site),
            };
            let may_be_unknown = match mention.kind {
                ReferenceKind::Value => variables.is_in_rule(mention.span),
                ReferenceKind::Span => calls_macro,
            };
            if let (Target::Unknown, Subject::Name(name)) = (target, mention.subject) {
                if !(self.file.settings.language.is_foreign() || may_be_unknown) {
                    self.unknown_name(mention, name, site);
                }
            }
            if let Some(tag) = mention.tag {
                match limits::too_deep_in_type(self.file.text, tag) {
                    Some(place) => self.report.add(limits::too_deep("this type", place)),
                    None => bindings.tags.push((target, tag)),
                }
            }
            bindings.references.push(Reference {
                span: mention.span,
                kind: mention.kind,
                target,
            });
        }
        bindings
    }

    /// A reference as a message quotes it. Its tag may run over several lines.
    fn written(&self, mention: Mention) -> String {
        self.file.text[mention.span.range()].replace("\r\n", "\n")
    }

    fn target(&mut self, mention: Mention, site: Site) -> Target {
        match (mention.subject, site) {
            (Subject::Own, _) => Target::Own,
            (Subject::Name("text"), Site::Pattern) => match mention.kind {
                ReferenceKind::Value => Target::Text,
                ReferenceKind::Span => Target::Own,
            },
            (Subject::Name("rest"), Site::Pattern) if mention.kind == ReferenceKind::Value => {
                Target::Rest
            }
            (Subject::Name(_), Site::Pattern) => Target::Unknown,
            (_, Site::Pattern) => {
                let message = "the action of a pattern has no symbols to refer to";
                let error = Code::BadReference.error(message).label(mention.span, "");
                self.report
                    .add(error.suggest("use the matched text", mention.span, "$text"));
                Target::Unknown
            }
            (Subject::Outside, _) => Target::Outside,
            (Subject::Position(n), Site::Rule(rule)) if n <= rule.visible => Target::Operand(n - 1),
            (Subject::Position(n), Site::Rule(rule)) => {
                self.out_of_range(mention, n, rule);
                Target::Unknown
            }
            (Subject::Name(name), Site::Rule(rule)) => self.named_target(mention, name, rule),
        }
    }

    fn named_target(&mut self, mention: Mention, name: &str, rule: RuleSite) -> Target {
        let named = || {
            rule.names()
                .filter(|it| it.0.text == name && rule.is_visible(it.1))
        };
        let mut matches = named();
        let Some((_, target)) = matches.next() else {
            return Target::Unknown;
        };
        if matches.next().is_some() {
            const CANDIDATES_SHOWN: usize = 8;
            let written = self.written(mention);
            let message = format!("`{written}` is ambiguous");
            let mut error = Code::AmbiguousReference
                .error(message)
                .label(mention.span, "");
            for (word, target) in named().take(CANDIDATES_SHOWN) {
                let spelling = by_position(mention, target);
                error = error.label(
                    word.span,
                    format!("it could be this, which is `{spelling}`"),
                );
            }
            let help = format!("use a position, or give each a name: `{name}[left]`");
            self.report.add(error.help(help));
        }
        target
    }

    fn out_of_range(&mut self, mention: Mention, position: usize, rule: RuleSite) {
        let written = self.written(mention);
        let symbols = count(rule.visible, "symbol");
        let message = match rule.visible < rule.elements.len() {
            true => format!("`{written}` is out of range: the action follows {symbols}"),
            false => format!("`{written}` is out of range: the alternative has {symbols}"),
        };
        let mut error = Code::BadReference.error(message).label(mention.span, "");
        if let Some(later) = rule.elements.get(position - 1) {
            error = error.label(
                later.term.span,
                "this is not yet parsed when the action runs",
            );
        } else if let Some(last) = rule.visible.checked_sub(1) {
            let spelling = by_position(mention, Target::Operand(last));
            error = error
                .label(
                    rule.elements[last].term.span,
                    format!("this is `{spelling}`"),
                )
                .suggest("for the last symbol", mention.span, spelling);
        }
        self.report.add(error);
    }

    fn unknown_name(&mut self, mention: Mention, name: &str, site: Site) {
        let written = self.written(mention);
        let error = |message| Code::BadReference.error(message).label(mention.span, "");
        let Site::Rule(rule) = site else {
            let error = error(format!(
                "`{written}` means nothing in the action of a pattern"
            ));
            return self
                .report
                .add(error.suggest("use the matched text", mention.span, "$text"));
        };
        let mut error = error(format!(
            "`{written}` names no symbol that this action can see"
        ));
        let is_named = |it: &&Element| plain_name(&it.term).is_some_and(|it| it.text == name);
        let hiding_label = rule
            .elements
            .iter()
            .filter(is_named)
            .find_map(|it| it.label);
        let visible = rule.names().filter(|it| rule.is_visible(it.1));
        if let Some((later, _)) = rule.names().find(|it| it.0.text == name) {
            error = error.label(later.span, "this is not yet parsed when the action runs");
        } else if let Some(label) = hiding_label {
            error = error
                .label(label.span, format!("this name hides `{name}`"))
                .suggest("use it", mention.span, by_name(mention, label.text));
        } else if let Some(meant) = nearest(name, visible.map(|it| it.0.text)) {
            let meant = by_name(mention, meant);
            error = error.suggest(format!("did you mean `{meant}`?"), mention.span, meant);
        }
        self.report.add(error);
    }
}

fn sigil(mention: Mention) -> char {
    match mention.kind {
        ReferenceKind::Value => '$',
        ReferenceKind::Span => '@',
    }
}

fn by_position(mention: Mention, target: Target) -> String {
    match target {
        Target::Operand(index) => format!("{}{}", sigil(mention), index + 1),
        _ => format!("{}$", sigil(mention)),
    }
}

fn by_name(mention: Mention, name: &str) -> String {
    match host_code::leading_word(name) == name {
        true => format!("{}{name}", sigil(mention)),
        false => format!("{}[{name}]", sigil(mention)),
    }
}
