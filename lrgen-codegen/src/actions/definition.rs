//! The text of an action's function: the user's lines, and the frame around them.

use std::fmt::Write;

use lrgen_core::grammar::Action;

use super::body::{Body, LABEL};
use super::references::OWN_VALUE;
use crate::rust::origin::Origin;

const INDENT: &str = "                ";

/// A function from its opening parenthesis on, given that text up to its brace and its value's type.
pub(super) fn definition(
    origin: &Origin,
    action: &Action,
    body: &Body,
    signature: String,
    value: &str,
) -> String {
    let start = action.code.span.start;
    let mut writer = Writer {
        origin,
        start,
        text: signature,
        depth: 2,
    };
    origin.end_line(start, &mut writer.text);
    let macros = body.macros.iter().map(|each| each.definition());
    for definition in macros.chain(body.mode_macros.iter().cloned()) {
        _ = writeln!(writer.text, "        {definition}");
    }
    match body.returns_result() {
        true => writer.result(body, value),
        false => writer.value(body, value),
    }
    writer.text + "    }\n"
}

struct Writer<'a> {
    origin: &'a Origin,
    /// Where the action starts in the grammar.
    start: usize,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    fn result(&mut self, body: &Body, value: &str) {
        let label = body.is_labelled.then(|| format!("{LABEL}: "));
        let label = label.unwrap_or_default();
        self.line(&format!("let __result: {value} = {label}{{"));
        self.depth += 1;
        self.value(body, value);
        let result = match body.exits() {
            true => "__rt::Ok(__result)",
            false => "__result",
        };
        let allowance = "#[allow(unreachable_code, clippy::needless_return)]";
        _ = writeln!(
            self.text,
            "        }};\n        {allowance} return __rt::Ok({result});"
        );
    }

    fn value(&mut self, body: &Body, value: &str) {
        if !body.code.assigns {
            return self.code(body, self.depth);
        }
        self.line(&format!("let mut {OWN_VALUE}: {value};"));
        if body.ends_in_own_value {
            return self.code(body, self.depth);
        }
        self.line("{");
        self.code(body, self.depth + 1);
        self.line("};");
        self.line(OWN_VALUE);
    }

    fn code(&mut self, body: &Body, depth: usize) {
        let (code, indent) = (&body.code.text, &INDENT[..4 * depth]);
        (self.origin).copy(code, self.start, &body.literals, indent, &mut self.text);
    }

    fn line(&mut self, code: &str) {
        self.text.extend([&INDENT[..4 * self.depth], code]);
        self.origin.end_line(self.start, &mut self.text);
    }
}
