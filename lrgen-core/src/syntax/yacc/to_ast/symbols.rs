//! The declarations of symbols, and of the scanner that produces tokens.

use super::{Node, NodeKind, TokenKind, TreeReader, first_token};
use crate::diagnostic::{Code, Span};
use crate::grammar::Associativity;
use crate::grammar::Hint;
use crate::syntax::ast::{
    Declaration, Declared, MatcherSyntax, PatternSyntax, Switch, TokenDeclaration,
};

impl<'t> TreeReader<'t, '_> {
    fn declare(&mut self, declaration: Declaration<'t>) {
        self.file.declarations.push(declaration);
    }

    /// Each complete symbol of a declaration, with its node. A type applies to all that follow it.
    fn declared_symbols<'s>(&self, declaration: Node<'s>) -> Vec<(Declared<'t>, Node<'s>)> {
        let (mut symbols, mut tag) = (Vec::new(), None);
        for node in complete_children(declaration) {
            if node.kind() == NodeKind::Type {
                tag = Some(self.contents(node));
            } else if let Some(symbol) = node.first_child() {
                let (name, number) = (self.symbol(symbol), self.number(node));
                symbols.push((Declared { name, tag, number }, node));
            }
        }
        symbols
    }

    pub(super) fn each_symbol(&mut self, node: Node, wrap: fn(Declared<'t>) -> Declaration<'t>) {
        for (symbol, _) in self.declared_symbols(node) {
            self.declare(wrap(symbol));
        }
    }

    pub(super) fn nonterminals(&mut self, declaration: Node) {
        for (symbol, node) in self.declared_symbols(declaration) {
            if let Some(alias) = node.child(NodeKind::Alias).and_then(Node::first_child) {
                let description = self.symbol(alias).text.to_string();
                (self.file.settings.descriptions).push((symbol.name.text.to_string(), description));
            }
            self.declare(Declaration::Nonterminal(symbol));
        }
    }

    pub(super) fn hint(&mut self, node: Node) {
        let strings = complete_children(node).map(|it| self.symbol(it));
        let mut strings = strings.map(|it| (it.text.to_string(), it.span));
        if let Some((text, _)) = strings.next() {
            let examples = strings.collect();
            self.file.settings.hints.push(Hint { text, examples });
        }
    }

    pub(super) fn precedence(&mut self, node: Node, associativity: Associativity) {
        let symbols = self.declared_symbols(node).into_iter();
        let level = symbols.map(|(symbol, _)| symbol).collect();
        let directive = first_token(node).span;
        self.declare(Declaration::Precedence(associativity, directive, level));
    }

    pub(super) fn tokens(&mut self, declaration: Node, are_keywords: bool) {
        for (symbol, node) in self.declared_symbols(declaration) {
            let alias = node.child(NodeKind::Alias).and_then(Node::first_child);
            let alias = alias.map(|it| self.symbol(it));
            let span = alias.as_ref().unwrap_or(&symbol.name).span;
            let mut nodes = node.children_of(NodeKind::Pattern).peekable();
            // A pattern with no regex holds the action of the token's own text.
            let own = nodes.next_if(|&it| first_token(it).kind != TokenKind::Regex);
            let mut patterns = Vec::new();
            if are_keywords {
                patterns.push(self.pattern(MatcherSyntax::Keyword, span, own));
            } else if nodes.peek().is_none() {
                patterns.push(self.pattern(MatcherSyntax::Implied, span, own));
            }
            patterns.extend(nodes.map(|it| self.written_pattern(it)));
            self.declare(Declaration::Token(TokenDeclaration {
                symbol,
                alias,
                patterns,
            }));
        }
    }

    /// A pattern that starts with a regex or a literal.
    fn written_pattern(&self, node: Node) -> PatternSyntax<'t> {
        let matcher = match node.child(NodeKind::Symbol) {
            Some(literal) => MatcherSyntax::Text(self.symbol(literal).text),
            None if self.is_end_pattern(node) => MatcherSyntax::End,
            None => MatcherSyntax::Regex(self.contents(node)),
        };
        self.pattern(matcher, first_token(node).span, Some(node))
    }

    /// Whether a pattern is `<<EOF>>`, which the lexer takes for a regex.
    fn is_end_pattern(&self, pattern: Node) -> bool {
        !self.slice(first_token(pattern).span).starts_with('/')
    }

    /// `node` holds the pattern's action and its switch of modes, if it has either.
    fn pattern(
        &self,
        matcher: MatcherSyntax<'t>,
        span: Span,
        node: Option<Node>,
    ) -> PatternSyntax<'t> {
        let switch = node.and_then(|it| it.child(NodeKind::ModeSwitch));
        PatternSyntax {
            matcher,
            action: node.and_then(|it| self.child_contents(it, NodeKind::Code)),
            switch: switch.map(|it| self.mode_switch(it)),
            mode_block: self.mode_block,
            span,
        }
    }

    fn mode_switch(&self, node: Node) -> Switch<'t> {
        match node.child(NodeKind::Name).map(|it| self.word(it)) {
            Some(mode) if self.slice(first_token(node).span) == "%push" => Switch::Push(mode),
            Some(mode) => Switch::Replace(mode),
            None => Switch::Pop,
        }
    }

    pub(super) fn skips(&mut self, node: Node) {
        for pattern in complete_children(node) {
            self.declare(Declaration::Skip(self.written_pattern(pattern)));
        }
    }

    pub(super) fn fragments(&mut self, node: Node) {
        for fragment in complete_children(node) {
            let pattern = fragment.child(NodeKind::Pattern);
            if let Some(end) = pattern.filter(|&it| self.is_end_pattern(it)) {
                let message = r"`<<EOF>>` cannot be part of a pattern; write `/\z/`";
                self.report.error(Code::Syntax, end.span(), message);
            } else if let Some(regex) = self.child_contents(fragment, NodeKind::Pattern) {
                self.declare(Declaration::Fragment(self.word(fragment), regex));
            }
        }
    }

    pub(super) fn mode(&mut self, node: Node) {
        let Some(block) = node.child(NodeKind::ModeBlock) else {
            return;
        };
        let id = self.file.mode_blocks.push(self.names(node));
        // A block in a block is an error. The parser has left it empty, and put what it holds in
        // the outer one, where those declarations follow it.
        if self.mode_block.replace(id).is_none() {
            self.items(block);
            self.mode_block = None;
        }
    }

    pub(super) fn fallback(&mut self, node: Node) {
        let mut symbols = complete_children(node).map(|it| self.symbol(it));
        if let Some(target) = symbols.next().filter(|_| !node.is_broken()) {
            let keywords = symbols.collect();
            self.declare(Declaration::Fallback(target, keywords));
        }
    }

    pub(super) fn insert(&mut self, node: Node) {
        let value = self.child_contents(node, NodeKind::Code);
        if let Some((token, value)) = node.child(NodeKind::Symbol).zip(value) {
            self.declare(Declaration::Insert(self.symbol(token), value));
        }
    }
}

fn complete_children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.is_broken())
}
