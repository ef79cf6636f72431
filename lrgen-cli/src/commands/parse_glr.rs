//! `lrgen parse --glr`: the count of an input's parses, each of them, or the one that is chosen.

use std::io::{self, Write};

use lrgen_codegen::messages;
use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::RuleId;
use lrgen_core::index::Id;
use lrgen_core::table::Table;
use lrgen_core::trace::{Ending, Input, Step, Trace};
use lrgen_runtime::glr::{Ambiguity, Reading};

use crate::args::{self, Show, TreeFormat};
use crate::failure::{Failure, Fallible};
use crate::messages::{MessageFormat, note};
use crate::output::{self, Sink};
use crate::parse::forest::{self, Forest};
use crate::parse::{self, ParseView};
use crate::{escape, progress};

/// How many parses `--all` shows.
const MOST_PARSES: usize = 1_000;
/// How many readings a drawing of the forest shows.
const MOST_DRAWN: usize = 100_000;

/// The trace of `view` is replaced by each parse that is shown.
pub(super) fn run(
    mut view: ParseView,
    table: &Table,
    input: Input,
    args: &args::Parse,
) -> Fallible {
    let (grammar, tokens, sources) = (view.names.grammar, view.input, view.text.sources());
    let refuse = |error| Failure::refuse(error, sources, MessageFormat::Human);
    let forest = match progress::during("parsing", || Forest::parse(grammar, table, input)) {
        Ok(forest) => forest,
        Err(ending) => {
            if args.show == Show::Count && ending != Ending::OutOfSteps {
                output::print(|out| writeln!(out, "0"))?;
            }
            view.trace.ending = ending;
            return view
                .error(None, input.step_limit, false)
                .map_or(Ok(()), |error| Err(refuse(error)));
        }
    };
    let count = || {
        forest
            .count()
            .map_or("infinite".to_owned(), |count| count.to_string())
    };
    if args.show == Show::Count {
        return output::print(|out| writeln!(out, "{}", count()));
    }
    if args.format == TreeFormat::Dot && forest.parses().nth(1).is_some() {
        return output::print(|out| {
            if !forest.write_dot(out, &view.names, tokens, MOST_DRAWN)? {
                note(&format!("the drawing stops after {MOST_DRAWN} readings"));
            }
            Ok(())
        });
    }
    let mut show = |out: &mut Sink, steps: Vec<Step>| -> io::Result<()> {
        view.trace = Trace::of_steps(table, input.start, steps);
        parse::show(out, &view, args.show, args.format)
    };
    if !args.all {
        return match forest.chosen(|extent| forest::text_of(tokens, &extent).len()) {
            Ok(steps) => output::print(|out| show(out, steps)),
            Err(found) => Err(refuse(ambiguity(&view, &found))),
        };
    }
    let mut parses = forest.parses();
    output::print(|out| {
        for (index, steps) in parses.by_ref().take(MOST_PARSES).enumerate() {
            if index > 0 && args.format == TreeFormat::Text {
                writeln!(out)?;
            }
            show(out, steps)?;
        }
        Ok(())
    })?;
    if parses.next().is_some() {
        note(&format!(
            "`--all` stops after {MOST_PARSES} parses; their number is {}",
            count()
        ));
    }
    Ok(())
}

fn ambiguity(view: &ParseView, found: &Ambiguity) -> Diagnostic {
    let rules =
        (found.readings.each_ref()).map(|it| view.names.grammar.rule_text(RuleId::new(it.step)));
    let texts = |Reading { symbols, .. }: &Reading| {
        symbols
            .iter()
            .map(|it| forest::text_of(view.input, it).to_owned())
            .collect()
    };
    let message =
        messages::ambiguous([0, 1].map(|it| (rules[it].as_str(), texts(&found.readings[it]))));
    (Code::AmbiguousInput.error(escape::line(&message)))
        .label(
            view.input
                .span_of(&forest::within(view.input, &found.extent)),
            "this has more than one reading",
        )
        .help("`--all` shows each parse, and `--show count` counts them")
}
