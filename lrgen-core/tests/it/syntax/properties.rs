//! What holds for every input, checked on the project's grammars and on damaged copies of them.

use fastrand::Rng;
use lrgen_core::diagnostic::{Span, has_errors};
use lrgen_core::reader::read;
use lrgen_core::source::Sources;
use lrgen_core::syntax::tree::{Notation, Step};
use lrgen_core::syntax::yacc::{self, TokenKind, Tree, Yacc};
use lrgen_test_support::{grammars_in, repository};

use super::outline;

const INSERTIONS: &str = r#"%% %{ %} { } ( ) [ ] < > ' " / /* */ // \ | ; : , ? * -> => ::= é ‘ #A #
    %token %mode %skip %prec %push %inline %define %nope a f( 'a' "b" /c/ [d] <e> 7 /(?x"#;

/// The small grammars of the tests and examples, and then `count` damaged ones. Lines end in LF.
fn inputs(seed: u64, count: usize) -> Vec<String> {
    let folders = ["tests/grammars", "tests/messages", "examples"].map(|it| repository().join(it));
    let paths = folders.iter().flat_map(|it| grammars_in(it));
    let mut inputs: Vec<String> = paths
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .filter(|text| text.len() < 3000 && !text.contains('\r'))
        .collect();
    let originals = inputs.len();
    assert!(originals > 50);
    let others = ["\n", "\\\n", "\u{A0}", "\u{FEFF}"];
    let insertions: Vec<_> = INSERTIONS.split_whitespace().chain(others).collect();
    let mut rng = Rng::with_seed(seed);
    for _ in 0..count {
        let mut text: Vec<char> = inputs[rng.usize(..originals)].chars().collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..=text.len());
            match rng.usize(..8) {
                0 => text.truncate(at),
                1..=2 => _ = text.drain(at..text.len().min(at + rng.usize(1..8))),
                _ => _ = text.splice(at..at, insertions[rng.usize(..insertions.len())].chars()),
            }
        }
        inputs.push(String::from_iter(text));
    }
    inputs
}

/// Prints `tree`, and checks on the way that its tokens tile `file` and that its nodes nest.
fn print(tree: &Tree, text: &str, file: Span) -> String {
    let (mut printed, mut open) = (String::new(), Vec::<yacc::Node>::new());
    for step in tree.root().walk() {
        let at = file.start + printed.len();
        match step {
            Step::Enter(node) => {
                assert_eq!(node.span().start, at);
                let place = |it: yacc::Node| (it.kind(), it.span());
                assert_eq!(node.parent().map(place), open.last().copied().map(place));
                let mut edges = node
                    .tokens()
                    .first()
                    .into_iter()
                    .chain(node.tokens().last());
                assert!(open.is_empty() || edges.all(|it| !Yacc::is_trivia(it.kind)));
                open.push(node);
            }
            Step::Token(token) => {
                assert_eq!(token.span.start, at);
                assert!(token.span.end > at || token.kind == TokenKind::Epilogue);
                printed += &text[token.span.range()];
            }
            Step::Leave(node) => {
                assert_eq!(node.span().end, at);
                assert_eq!(open.pop().map(|it| it.span()), Some(node.span()));
            }
        }
    }
    assert!(open.is_empty());
    printed
}

#[test]
fn the_tree_prints_back_its_input() {
    let (mut valid, mut broken) = (0, 0);
    for (index, text) in inputs(1, 3000).into_iter().enumerate() {
        let text = text.replace('\n', ["\n", "\r\n", "\r"][index % 3]);
        let reading = read(&text);
        assert_eq!(print(&reading.tree, &text, Span::new(0, text.len())), text);
        let mut steps = reading.tree.root().walk();
        if steps.any(|step| matches!(step, Step::Enter(node) if node.is_broken())) {
            assert!(has_errors(&reading.diagnostics), "{text}");
            broken += 1;
        }
        valid += usize::from(reading.grammar.is_some());
    }
    assert!(valid > 200 && broken > 200, "{valid} and {broken}");
}

#[test]
fn a_file_has_the_same_tree_among_other_files() {
    for text in inputs(2, 500) {
        let mut sources = Sources::from_text("first.y", "%% s : 'a' { ' \"");
        let file = sources.append(Sources::from_text("second.y", &text));
        sources.append(Sources::from_text("third.y", "\" */ } > %} ;"));
        let tree = yacc::parse(sources.text(), file).tree;
        assert_eq!(print(&tree, sources.text(), file), text);
        let alone = yacc::parse(&text, Span::new(0, text.len())).tree;
        assert_eq!(
            outline(tree.root(), sources.text()),
            outline(alone.root(), &text)
        );
    }
}

/// All that a user can see of reading `text`, with lines and columns in place of offsets.
fn observed(text: &str) -> Vec<String> {
    let (reading, sources) = (read(text), Sources::from_text("", text));
    let place = |span: Span| [span.start, span.end].map(|it| sources.position(it));
    let mut seen = Vec::new();
    for found in &reading.diagnostics {
        seen.push(format!(
            "{} {} {:?}",
            found.code, found.message, found.notes
        ));
        seen.extend(found.helps.iter().cloned());
        let labels = found.labels.iter();
        seen.extend(labels.map(|it| format!("{:?} {}", place(it.span), it.message)));
        let suggestions = found.suggestions.iter();
        seen.extend(suggestions.map(|it| format!("{:?} {}", place(it.span), it.replacement)));
    }
    for step in reading.tree.root().walk() {
        if let Step::Enter(node) = step {
            seen.push(format!("{:?} {:?}", node.kind(), place(node.span())));
        }
    }
    if let Some(grammar) = &reading.grammar {
        seen.extend(grammar.rules.ids().map(|id| grammar.rule_text(id)));
    }
    seen
}

#[test]
fn a_file_with_crlf_reads_as_its_twin_with_lf() {
    let line_ends_in_tokens = [
        "%%\ns : \"a\\\nb\" 'c\\\n' ;\n",
        "%%\n# comment\ns : 'a' [ \n /(?x) a\n b/ ;\n",
        "%%\n<a\nb> ::= c\n",
        "%token A /a\n%token B \"b\n%%\ns : A { '\n'{' } ;\n",
        "%language \"Go\"\n%%\ns : 'a' { '\\\n}' } ;\n",
    ];
    let texts = line_ends_in_tokens.map(String::from).into_iter();
    for text in texts.chain(inputs(3, 1500)) {
        let twin = text.replace('\n', "\r\n");
        assert_eq!(observed(&twin), observed(&text), "{text}");
    }
}
