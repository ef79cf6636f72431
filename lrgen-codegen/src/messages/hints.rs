//! Runs the examples of each `%hint`, to learn the situations in which it applies (Jeffery,
//! "Generating LR syntax error messages from examples", 2003).
//!
//! Invariant: no two examples that are kept have one situation, one token at fault and two texts.

use lrgen_core::automaton::CoreId;
use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Grammar, TokenId};
use lrgen_core::index::Id;
use lrgen_core::input::Tokens;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::scanner::Dfa;
use lrgen_core::table::StateId;
use lrgen_runtime::v1::guide::are_nested;

use super::Messages;

/// The error that an example leads to.
#[derive(Debug)]
pub(super) struct Example {
    /// The index of its `%hint`.
    pub(super) hint: usize,
    span: Span,
    /// The expected token that stands for the situation.
    pub(super) anchor: TokenId,
    /// The core of the state that shifts the anchor.
    pub(super) core: CoreId,
    pub(super) found: TokenId,
    /// The numbers of the expected tokens, sorted.
    pub(super) expected: Vec<usize>,
}

/// A parser that has taken `taken` tokens of an example, and refuses the next.
struct Stuck<'a> {
    parser: Interpreter<'a>,
    taken: usize,
}

pub(super) fn examples(
    messages: &Messages<'_>,
    scanner: Option<&Dfa>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Example> {
    let (grammar, analysis) = (messages.grammar, messages.analysis);
    let (hints, tables) = (&grammar.settings.hints, messages.plain_tables());
    let (guide, mut examples) = (tables.guide(&[]), Vec::<Example>::new());
    let written = hints.iter().enumerate().flat_map(|(index, hint)| {
        (hint.examples.iter()).map(move |(text, span)| (index, text, *span))
    });
    for (hint, text, span) in written {
        let stuck =
            read(grammar, scanner, text, span).and_then(|tokens| run(messages, &tokens, span));
        let Ok((parsers, found)) = stuck.map_err(|error| diagnostics.push(error)) else {
            continue;
        };
        for Stuck { parser, .. } in parsers {
            let expected = messages.landings(&parser, |_| "");
            let Some(anchor) = guide.anchor(&expected) else {
                let error = Code::BadHint.error("this example's error cannot be told from others");
                diagnostics
                    .push(error.label(span, "no token could come in place of the wrong one"));
                break;
            };
            let item_set = analysis.table.item_set(StateId::new(anchor.state));
            let (core, anchor) = (
                analysis.automaton.core(item_set),
                TokenId::new(anchor.token),
            );
            let rival = examples.iter().find(|it| {
                (it.core, it.anchor, it.found) == (core, anchor, found)
                    && hints[it.hint].text != hints[hint].text
                    && are_nested(&it.expected, &expected)
            });
            if let Some(rival) = rival {
                diagnostics.push(clash(grammar, span, rival));
                break;
            }
            let mut expected = Vec::from_iter(expected.iter().map(|it| it.token));
            expected.sort_unstable();
            examples.push(Example {
                hint,
                span,
                anchor,
                core,
                found,
                expected,
            });
        }
    }
    examples
}

/// The tokens of an example, with the end of input.
fn read(
    grammar: &Grammar,
    scanner: Option<&Dfa>,
    text: &str,
    span: Span,
) -> Result<Vec<TokenId>, Diagnostic> {
    let tokens = match scanner {
        Some(scanner) => Tokens::scan(grammar, scanner, text, usize::MAX),
        None => Tokens::by_name(grammar, text, usize::MAX, str::to_owned),
    };
    let Some(fault) = &tokens.fault else {
        return Ok(tokens.ids.iter().copied().chain([TokenId::END]).collect());
    };
    let error = Code::BadHint.error("this example is not made of the grammar's tokens");
    let error = error.label(span, &fault.message);
    Err(match scanner {
        Some(_) => {
            error.note("a hint is for tokens in a wrong order, and not for text that is no token")
        }
        None => error.help(
            "the grammar has no patterns, so write the names of tokens, with spaces between them",
        ),
    })
}

/// The parsers of the start symbols that get farthest in `tokens`, and the token that they refuse.
fn run<'a>(
    messages: &Messages<'a>,
    tokens: &[TokenId],
    span: Span,
) -> Result<(Vec<Stuck<'a>>, TokenId), Diagnostic> {
    let (grammar, mut parsers) = (messages.grammar, Vec::new());
    for (id, start) in grammar.starts.entries() {
        let mut parser = Interpreter::for_start(grammar, &messages.analysis.table, id);
        // A token is tried before it is fed, so that no reduction is made on the wrong one.
        let refused = tokens.iter().position(|&token| {
            !(parser.admits(parser.after_fallback(token)) && parser.feed(token, drop))
        });
        let Some(taken) = refused else {
            let label = format!(
                "this is a valid `{}`",
                grammar.nonterminals[start.symbol].name
            );
            let error = Code::BadHint.error("the example of this hint has no syntax error");
            let help = "an example is a wrong input, of the kind for which the hint is meant";
            return Err(error.label(span, label).help(help));
        };
        parsers.push(Stuck { parser, taken });
    }
    let farthest = parsers.iter().map(|it| it.taken).max().unwrap_or(0);
    parsers.retain(|it| it.taken == farthest);
    Ok((parsers, tokens[farthest]))
}

fn clash(grammar: &Grammar, span: Span, earlier: &Example) -> Diagnostic {
    let [found, anchor] = [earlier.found, earlier.anchor].map(|it| grammar.display_name(it));
    let note = format!("both find {found} at one place of a rule, where {anchor} could come");
    (Code::BadHint.error("two hints are for one situation"))
        .label(span, "the parser cannot tell this error")
        .label(earlier.span, "from this one")
        .note(note)
        .help("make one hint of the two")
}
