//! Writes `__GUIDE`, from which the runtime explains a syntax error.

use std::fmt::Write;

use super::arrays::{LINE_WIDTH, narrowest};
use super::output::Output;
use crate::messages::GuideTables;

/// Writes it unless all its tables are empty, and tells whether it did.
pub(crate) fn emit(tables: &GuideTables, output: &mut Output) -> bool {
    let numbers = [
        ("continuations", tables.continuations.as_flattened(), 3),
        ("brackets", tables.brackets.as_flattened(), 4),
        ("constructs", tables.constructs.as_flattened(), 4),
        ("examples", tables.examples.as_flattened(), 6),
        ("tokens", tables.tokens.as_slice(), 1),
    ];
    let Some(&largest) = numbers.iter().flat_map(|table| table.1).max() else {
        return false;
    };
    let number = narrowest(largest.into());
    let mut text =
        format!("static __GUIDE: __rt::guide::Guide<'static, {number}> = __rt::guide::Guide {{\n");
    for (name, cells, width) in numbers.into_iter().filter(|table| !table.1.is_empty()) {
        let mut line_start = text.len();
        _ = write!(text, "    {name}: &[");
        for row in cells.chunks(width) {
            if text.len() - line_start > LINE_WIDTH - 12 {
                line_start = text.len();
                text.push_str("\n        ");
            }
            _ = match row {
                [cell] => write!(text, "{cell},"),
                _ => write!(text, "{},", format!("{row:?}").replace(' ', "")),
            };
        }
        text.push_str("],\n");
    }
    if !tables.texts.is_empty() {
        _ = writeln!(text, "    texts: &{:?},", tables.texts);
    }
    output.item(&(text + "    ..__rt::guide::Guide::EMPTY\n};\n"));
    true
}
