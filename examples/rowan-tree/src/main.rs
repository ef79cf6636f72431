//! Renames a setting in the text on standard input, and keeps every other byte, errors included.
//!
//! lrgen's tree cannot be edited, so its events are fed to `rowan`, whose trees can.

use std::io::Write;
use std::process::ExitCode;
use std::{env, io};

use config::{Event, Kind};
use rowan::{GreenNodeBuilder, GreenToken, Language, SyntaxKind};

lrgen_runtime::include_parser!(config);

/// `rowan` drops its trees recursively, so it is given none deeper than this.
const DEEPEST: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Config {}

impl Language for Config {
    type Kind = Kind;

    fn kind_from_raw(raw: SyntaxKind) -> Kind {
        Kind::all()[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: Kind) -> SyntaxKind {
        SyntaxKind(kind as u16)
    }
}

type SyntaxNode = rowan::SyntaxNode<Config>;

fn to_rowan(tree: &config::Tree<'_>) -> SyntaxNode {
    let mut builder = GreenNodeBuilder::new();
    for event in tree.root().events() {
        match event {
            Event::Enter(node) => builder.start_node(Config::kind_to_raw(node.kind())),
            Event::Token(token) => builder.token(Config::kind_to_raw(token.kind()), token.text()),
            Event::Leave(_) => builder.finish_node(),
        }
    }
    SyntaxNode::new_root(builder.finish())
}

/// Values that are spelled `old`, and names in comments and errors, stay as they are.
fn rename(mut root: SyntaxNode, old: &str, new: &str) -> SyntaxNode {
    let renamed = GreenToken::new(Config::kind_to_raw(Kind::NAME), new);
    let settings = root
        .descendants()
        .filter(|node| node.kind() == Kind::setting);
    let names = settings.filter_map(|setting| setting.first_child_or_token()?.into_token());
    let places = names
        .filter(|name| name.text() == old)
        .map(|name| name.text_range());
    // From the end, so that no edit moves a place that is still to come.
    for place in Vec::from_iter(places).into_iter().rev() {
        if let Some(name) = root.covering_element(place).into_token() {
            root = SyntaxNode::new_root(name.replace_with(renamed.clone()));
        }
    }
    root
}

fn run() -> Result<(), String> {
    let Ok([old, new]) = <[String; 2]>::try_from(Vec::from_iter(env::args().skip(1))) else {
        return Err("usage: rowan-tree OLD NEW < FILE".to_owned());
    };
    let text = io::read_to_string(io::stdin()).map_err(|error| error.to_string())?;
    let mut parser = config::Parser::new();
    // No rule here is left-recursive, so the stack is at least as deep as the tree.
    parser.set_stack_limit(DEEPEST);
    let (tree, errors) = parser.parse_recovering(&text);
    for error in errors {
        eprintln!("{}", error.render(&text));
    }
    let tree = tree.ok_or("the parser could not recover")?;
    let renamed = rename(to_rowan(&tree), &old, &new);
    write!(io::stdout(), "{renamed}").map_err(|error| error.to_string())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
