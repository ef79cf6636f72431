//! Checks each `%define`, and turns them all into [`Defines`]. No later stage sees a variable's name.

use rustc_hash::FxHashMap;

use crate::diagnostic::Code;
use crate::diagnostic::report::Report;
use crate::grammar::{DefaultReduction, Defined, Defines, Method, Stream};
use crate::syntax::ast::Define;

/// The variables of `%define`: lrgen's, and then Bison's.
const VARIABLES: &str = "\
    api.ast.derive api.error.type api.token.type lr.search-limit lr.state-limit parse.repair parse.repair-limit parse.stack-limit \
    parse.depth-limit parse.forest-limit parse.trace scanner.input scanner.state-limit scanner.stream scanner.token-limit \
    api.filename.type api.header.include api.location.file api.location.include \
    api.location.type api.namespace api.parser.abstract api.parser.annotations api.parser.class \
    api.parser.extends api.parser.final api.parser.implements api.parser.public \
    api.parser.strictfp api.package api.position.type api.prefix api.pure api.push-pull \
    api.symbol.prefix api.token.constructor api.token.prefix api.token.raw api.value.automove \
    api.value.type api.value.union.name init_throws lex_throws locations lr.default-reduction \
    lr.keep-unreachable-state lr.type parse.assert parse.error parse.lac \
    parse.lac.es-capacity-initial parse.lac.memory-trace throws global_tokens_and_yystype";

/// The values of `api.value.type` that say where Bison takes the types from, and name none.
const NOT_TYPES: &[&str] = &["", "none", "union", "union-directive", "variant", "yystype"];

const METHODS: &[(&str, Method)] = &[
    ("lalr", Method::Lalr),
    ("ielr", Method::Ielr),
    ("canonical-lr", Method::Canonical),
    ("canonical", Method::Canonical),
    ("slr", Method::Slr),
    ("lr0", Method::Lr0),
];

const DEFAULT_REDUCTIONS: &[(&str, DefaultReduction)] = &[
    ("most", DefaultReduction::Most),
    ("consistent", DefaultReduction::Consistent),
    ("accepting", DefaultReduction::Accepting),
];

const STREAMS: &[(&str, Option<Stream>)] = &[
    ("true", Some(Stream::FeedAndRead)),
    ("feed", Some(Stream::Feed)),
    ("false", None),
];

/// A variable keeps its first value. One whose value is refused keeps its default.
pub(crate) fn read(declared: &[Define], report: &mut Report) -> Defines {
    let mut defines = Defines::default();
    let mut first_of: FxHashMap<&str, &Define> = FxHashMap::default();
    for define in declared {
        warn_if_unknown(define, report);
        if let Some(first) = first_of.get(define.name) {
            refuse_other_value(define, first, report);
        } else {
            first_of.insert(define.name, define);
            set(&mut defines, define, report);
        }
    }
    defines
}

fn set(defines: &mut Defines, define: &Define, report: &mut Report) {
    let Define { value, span, .. } = define;
    match define.name {
        "api.ast.derive" => defines.ast_derive = Some(value.clone()),
        "api.error.type" => defines.error_type = Some(value.clone()),
        "api.token.type" => defines.token_type = Some(value.clone()),
        "api.value.type" if !NOT_TYPES.contains(&value.text.as_str()) => {
            defines.value_type = Some(value.clone());
        }
        "lr.default-reduction" => {
            defines.default_reduction = choice(define, DEFAULT_REDUCTIONS, report);
        }
        "lr.keep-unreachable-state" => defines.keep_unreachable_states = switch(define, report),
        "lr.search-limit" => defines.search_limit = limit(define, report),
        "lr.state-limit" => defines.state_limit = limit(define, report),
        "lr.type" => {
            let method = choice(define, METHODS, report);
            defines.lr_type = method.map(|value| Defined { value, span: *span });
        }
        "parse.depth-limit" => defines.depth_limit = limit(define, report),
        "parse.forest-limit" => defines.forest_limit = limit(define, report),
        "parse.lac" => {
            let choices = [("full", true), ("none", false)];
            defines.lac = choice(define, &choices, report).unwrap_or(false);
        }
        "parse.repair" => {
            let value = switch(define, report);
            defines.repair = Some(Defined { value, span: *span });
        }
        "parse.repair-limit" => defines.repair_limit = limit(define, report),
        "parse.stack-limit" => defines.stack_limit = limit(define, report),
        "parse.trace" => defines.trace = switch(define, report),
        "scanner.input" => {
            let choices = [("text", false), ("bytes", true)];
            defines.scans_bytes = choice(define, &choices, report).unwrap_or(false);
        }
        "scanner.stream" => {
            let stream = match value.text.is_empty() {
                true => Some(Stream::FeedAndRead),
                false => choice(define, STREAMS, report).flatten(),
            };
            defines.stream = stream.map(|value| Defined { value, span: *span });
        }
        "scanner.token-limit" => defines.token_limit = limit(define, report),
        "scanner.state-limit" => defines.scanner_state_limit = limit(define, report),
        // Bison's other variables mean nothing for Rust.
        _ => {}
    }
}

/// `true` or `false`; no value at all is `true`.
fn switch(define: &Define, report: &mut Report) -> bool {
    define.value.text.is_empty()
        || choice(define, &[("true", true), ("false", false)], report).unwrap_or(false)
}

fn choice<T: Copy>(define: &Define, choices: &[(&str, T)], report: &mut Report) -> Option<T> {
    let Define { name, value, .. } = define;
    let chosen = choices.iter().find(|(word, _)| *word == value.text);
    if chosen.is_none() {
        let words = Vec::from_iter(choices.iter().map(|&(word, _)| word));
        let message = format!("`{}` is not a value of `{name}`", value.text);
        let error = Code::InvalidDefine
            .error(message)
            .label(value.span, "")
            .note(format!("the values are: {}", words.join(", ")));
        report.add_misspelt(error, (&value.text, value.span), words);
    }
    chosen.map(|&(_, meaning)| meaning)
}

fn limit(define: &Define, report: &mut Report) -> Option<usize> {
    let digits = define.value.text.trim().replace('_', "");
    let limit = digits.parse::<u32>().ok().filter(|&limit| limit > 0);
    if limit.is_none() {
        let message = format!("`{}` takes a number from 1 to {}", define.name, u32::MAX);
        report.error(Code::InvalidDefine, define.span, message);
    }
    limit.map(|limit| limit as usize)
}

fn warn_if_unknown(define: &Define, report: &mut Report) {
    let &Define {
        name, name_span, ..
    } = define;
    if !VARIABLES.split(' ').any(|known| known == name) {
        let warning = Code::UnknownDefine
            .warning(format!("unknown variable `{name}`"))
            .label(name_span, "this has no effect");
        report.add_misspelt(warning, (name, name_span), VARIABLES.split(' '));
    }
}

fn refuse_other_value(define: &Define, first: &Define, report: &mut Report) {
    if define.value.text != first.value.text {
        let message = format!("`{}` is defined twice", define.name);
        let error = Code::Redeclared.error(message).label(define.span, "");
        report.add(error.label(first.span, "first defined here"));
    }
}
