//! Reads an [`ast::File`](File) off the syntax tree.
//!
//! It takes all that is complete, even from inside a broken node, so that lowering can find the
//! errors that do not depend on a syntax error. It reports parts that are well formed but do not
//! fit together, such as two `%prec` in one alternative.

mod alternatives;
mod glr;
mod include;
mod node_labels;
mod settings;
mod symbols;

use rustc_hash::FxHashSet;

use super::contents::contents;
use super::parser::Role;
use super::{Directive, Node, NodeKind, Token, TokenKind, Tree, language};
use crate::diagnostic::report::Report;
use crate::diagnostic::{Code, Span};
use crate::grammar::{Language, Settings};
use crate::index::IndexVec;
use crate::sort::sort_by_key;
use crate::source::Sources;
use crate::syntax::ast::{Declaration, Definition, File, ModeBlockId, Name, NameKind, Word};
use crate::syntax::host_code::Dialect;
use crate::syntax::limits::{self, MAX_PARAMETERS};
use crate::syntax::literal;
use settings::PrologueSection;

/// `tree` must have been parsed from `text` in `dialect`. With `sources`, it also reads the files
/// that they hold for each `%include`, and returns their trees.
pub(super) fn to_ast<'t>(
    tree: &Tree,
    text: &'t str,
    sources: Option<&'t Sources>,
    dialect: Dialect,
    report: &mut Report,
) -> (File<'t>, Vec<Tree>) {
    let file = File {
        text,
        dialect,
        is_whole: !tree.root().is_broken(),
        skipped_words: FxHashSet::default(),
        settings: Settings::default(),
        defines: Vec::new(),
        declarations: Vec::new(),
        definitions: Vec::new(),
        unions: Vec::new(),
        mode_blocks: IndexVec::new(),
        default_precedence: true,
    };
    let mut reader = TreeReader {
        file,
        sources,
        included: Vec::new(),
        report,
        mode_block: None,
        prologue: Vec::new(),
    };
    reader.sections(tree.root(), Role::Main);
    reader.outside_settings();
    reader.finish(tree)
}

struct TreeReader<'t, 'r> {
    file: File<'t>,
    sources: Option<&'t Sources>,
    included: Vec<Tree>,
    report: &'r mut Report,
    /// The `%mode` block whose declarations are being read.
    mode_block: Option<ModeBlockId>,
    prologue: Vec<(PrologueSection, Span)>,
}

impl<'t> TreeReader<'t, '_> {
    fn sections(&mut self, root: Node, role: Role) {
        for section in root.children() {
            match section.kind() {
                NodeKind::Declarations => self.items(section),
                NodeKind::Rules if role == Role::Main => self.rules(section),
                NodeKind::Rules => self.items(section),
                NodeKind::Epilogue if role == Role::Part => {
                    let code = section.children_of(NodeKind::Code);
                    let place = PrologueSection::IncludedEpilogue;
                    self.prologue.extend(code.map(|it| (place, it.span())));
                }
                NodeKind::Epilogue => {
                    let code = section.child(NodeKind::Code);
                    self.file.settings.epilogue = code.map(|it| self.file.code(it.span()));
                }
                _ => {}
            }
        }
    }

    fn finish(mut self, tree: &Tree) -> (File<'t>, Vec<Tree>) {
        if !self.included.is_empty() {
            // The main file has the lowest offsets, so its first rule stays the default start.
            sort_by_key(&mut self.file.definitions, |it| it.name.span.start);
        }
        let lacks_rules = self.sources.is_some() && self.file.definitions.is_empty();
        if lacks_rules && !self.report.has_errors() {
            let error = Code::NoRules.error("the grammar has no rules");
            let marker = self.file.settings.rules_marker;
            self.report.add(error.label(marker, "rules follow this"));
        }
        sort_by_key(&mut self.prologue, |&(section, _)| section);
        let prologue = self.prologue.iter();
        self.file.settings.prologue = prologue.map(|&(_, span)| self.file.code(span)).collect();
        let included = std::mem::take(&mut self.included);
        let trees = Vec::from_iter([tree].into_iter().chain(&included));
        if self.report.has_errors() {
            trees.iter().for_each(|tree| self.note_unclosed_text(tree));
        }
        if self.file.settings.language == Language::Undecided {
            self.file.settings.language = language::detect(&self.file, &trees);
        }
        (self.file, included)
    }

    fn rules(&mut self, rules: Node) {
        let marker = rules.previous_token();
        let marker = marker.filter(|it| it.kind == TokenKind::Marker);
        let marker = marker.map(|it| it.span).unwrap_or_default();
        self.file.settings.rules_marker = marker;
        self.items(rules);
    }

    /// Reads the children of a section or of a `%mode` block.
    fn items(&mut self, list: Node) {
        for item in list.children() {
            match (item.kind(), first_token(item).kind) {
                (NodeKind::Rule, _) => self.rule(item),
                (NodeKind::Declaration, TokenKind::Directive(directive)) => {
                    self.declaration(item, directive);
                }
                (NodeKind::Code, _) => {
                    let code = self.contents(item);
                    self.prologue.push((PrologueSection::Rest, code));
                }
                _ => {}
            }
            if item.is_broken() {
                self.note_skipped_words(item);
            }
        }
    }

    fn declaration(&mut self, node: Node, directive: Directive) {
        match directive {
            Directive::Token => self.tokens(node, false),
            Directive::Keywords => self.tokens(node, true),
            Directive::Skip => self.skips(node),
            Directive::Fragment => self.fragments(node),
            Directive::Mode => self.mode(node),
            Directive::Fallback => self.fallback(node),
            Directive::Insert => self.insert(node),
            Directive::Precedence(associativity) => self.precedence(node, associativity),
            Directive::Type => self.each_symbol(node, Declaration::Type),
            Directive::Nonterminal => self.nonterminals(node),
            Directive::Hint => self.hint(node),
            Directive::Start => self.each_symbol(node, |it| Declaration::Start(it.name)),
            Directive::Inline => self.each_symbol(node, |it| Declaration::Inline(it.name)),
            Directive::Include => self.include(node),
            Directive::Union => {
                let body = self.child_contents(node, NodeKind::Code);
                self.file.unions.extend(body);
            }
            Directive::Code => self.code_section(node),
            Directive::Define => self.define(node),
            Directive::Expect | Directive::ExpectReduceReduce => {
                self.file.settings.expected = self.expect(node, self.file.settings.expected);
            }
            Directive::Parameters => self.parameters(node),
            Directive::Generics => self.generics(node),
            Directive::Variables => self.variables(node),
            Directive::Language => self.language(node),
            Directive::Skeleton => self.skeleton(node),
            Directive::DefaultPrecedence(is_on) => self.file.default_precedence = is_on,
            Directive::Glr => self.ask_for_glr(node),
            Directive::Unsupported(_) => self.unsupported(node),
            Directive::Ignored(_) => {}
            // The parser has reported these.
            Directive::Prec
            | Directive::Empty
            | Directive::DynamicPrecedence
            | Directive::Merge
            | Directive::Predicate
            | Directive::ModeSwitch
            | Directive::Unknown => {}
        }
    }

    fn rule(&mut self, rule: Node) {
        let name = rule.first_child().expect("a rule has a name");
        let mut definition = Definition {
            name: self.word(name),
            parameters: Vec::new(),
            label: None,
            value_type: None,
            is_inline: matches!(first_token(rule).kind, TokenKind::Directive(_)),
            alternatives: Vec::new(),
        };
        for part in rule.children() {
            match part.kind() {
                NodeKind::Parameters => definition.parameters = self.names(part),
                NodeKind::Label => definition.label = Some(self.word(part)),
                NodeKind::Type => definition.value_type = Some(self.contents(part)),
                NodeKind::Alternative => definition.alternatives.push(self.alternative(part)),
                _ => {}
            }
        }
        if let Some(extra) = definition.parameters.get(MAX_PARAMETERS) {
            self.report.add(limits::too_many_parameters(extra.span));
            self.file.is_whole = false;
        }
        self.file.definitions.push(definition);
    }

    /// Records the words of a broken declaration or rule, since it may have declared any of them.
    fn note_skipped_words(&mut self, broken: Node) {
        use TokenKind::{Code, Directive, Identifier, Invalid};
        for token in broken.tokens() {
            if matches!(token.kind, Identifier | Invalid | Code | Directive(_)) {
                let words = self.slice(token.span).split_whitespace();
                self.file.skipped_words.extend(words);
            }
        }
    }

    /// Does the same for unclosed code and comments, which may have taken in whole rules.
    fn note_unclosed_text(&mut self, tree: &Tree) {
        let is_in_name = |it: char| it.is_alphanumeric() || "_.-".contains(it);
        for token in tree.tokens() {
            if token.kind == TokenKind::Unclosed {
                let text = self.slice(token.span);
                let names = text.split(|it| !is_in_name(it));
                self.file.skipped_words.extend(names);
            }
        }
    }

    fn slice(&self, span: Span) -> &'t str {
        &self.file.text[span.range()]
    }

    /// What the first token of `node` holds, without its delimiters.
    fn contents(&self, node: Node) -> Span {
        contents(self.file.text, first_token(node))
    }

    fn child_contents(&self, node: Node, kind: NodeKind) -> Option<Span> {
        Some(self.contents(node.child(kind)?))
    }

    /// The text of a node of one token, without its delimiters.
    fn word(&self, node: Node) -> Word<'t> {
        let span = self.contents(node);
        let text = self.slice(span);
        Word { text, span }
    }

    fn names(&self, node: Node) -> Vec<Word<'t>> {
        let names = node.children_of(NodeKind::Name);
        names.map(|name| self.word(name)).collect()
    }

    fn symbol(&self, symbol: Node) -> Name<'t> {
        let Token { kind, span } = first_token(symbol);
        if matches!(kind, TokenKind::Identifier) {
            let (kind, text) = (NameKind::Identifier, self.slice(span).into());
            return Name { kind, text, span };
        }
        // The parser has reported any bad escape.
        let text = literal::unescape(self.file.text, self.contents(symbol), drop);
        let kind = match kind {
            TokenKind::Character if text.chars().count() == 1 => NameKind::Character,
            _ => NameKind::String,
        };
        Name { kind, text, span }
    }

    /// The number among the children of `node`, if there is a valid one.
    fn number(&self, node: Node) -> Option<usize> {
        literal::number(self.slice(node.child(NodeKind::Value)?.span()))
    }
}

/// Only a section or an alternative can have no token.
fn first_token(node: Node) -> Token {
    node.tokens()[0]
}
