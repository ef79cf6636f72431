//! The lossless syntax tree: its shape, what holds of it for any input, and recovery from errors.

mod properties;
mod recovery;
mod shape;

use lrgen_core::reader::read;
use lrgen_core::syntax::tree::{Notation, Step};
use lrgen_core::syntax::yacc::{Node, NodeKind, Yacc};

/// `node` on one line, without trivia, as in `Rule(Name(s) : Alternative())`. A broken node has `!`.
fn outline(node: Node, text: &str) -> String {
    let mut line = String::new();
    for step in node.walk() {
        let piece = match step {
            Step::Enter(node) if node.is_broken() => format!("{:?}!(", node.kind()),
            Step::Enter(node) => format!("{:?}(", node.kind()),
            Step::Token(token) if Yacc::is_trivia(token.kind) => continue,
            Step::Token(token) => format!("{} ", &text[token.span.range()]),
            Step::Leave(_) => {
                line.truncate(line.trim_end().len());
                ") ".to_owned()
            }
        };
        line += &piece;
    }
    line.trim_end().to_owned()
}

/// The outline of each node in one section of `text`.
fn items(text: &str, section: NodeKind) -> Vec<String> {
    let tree = read(text).tree;
    let section = tree.root().child(section).unwrap();
    section.children().map(|it| outline(it, text)).collect()
}
